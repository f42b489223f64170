"""Skin, a chart and a white ground, on a layer and as a filter."""

import numpy as np
import pytest
import skimage.data

import autowb
from tests.core.pictures import WARM, decode, to_bytes
from tools.accuracy.scenes import chart_corners, falloff, still_life, with_chart

SCENE = 0.7 * decode(skimage.data.coffee()[::2, ::2] / 255)
CHART = to_bytes((with_chart(SCENE, chart_corners(SCENE.shape, 0.5, 30, 0.2)) * WARM) ** (0.95, 1, 1.05))
GOODS = still_life(120, 160)[0] * WARM * 0.6


@pytest.mark.parametrize(
    ("pixels", "options"),
    [
        (to_bytes(SCENE * (1, 0.5, 0.9)), {"skin": "#c0687c"}),
        (CHART, {"method": "chart"}),
        (to_bytes(GOODS), {"method": "white-background"}),
    ],
    ids=["skin", "chart", "white"],
)
def test_each_can_be_a_filter(gimp, pixels, options):
    layer = gimp.layer(pixels)
    assert gimp.balance(layer, output="filter", **options).status == "success"
    wanted = autowb.balance(pixels, protect_highlights=False, **options)
    assert layer.get_filters()
    assert np.abs(gimp.view(layer.get_image()).astype(int) - wanted).mean() < 2


def test_evened_light_goes_on_one_new_layer(gimp):
    pixels = to_bytes(GOODS * falloff(GOODS.shape, 2))
    layer = gimp.layer(pixels)
    gimp.balance(layer, method="white-background", output="new-layer")
    result, _ = layer.get_image().get_layers()
    assert np.array_equal(gimp.pixels(result), autowb.balance(pixels, "white-background"))
