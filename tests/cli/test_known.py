"""The flags with which users say what they know."""

import json
from pathlib import Path

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose
from PIL import Image

from tests.cli.pictures import save
from tests.core.pictures import WARM, decode, to_bytes
from tools.accuracy.scenes import chart_corners, with_chart

SCENE = 0.8 * decode(skimage.data.coffee()[::2, ::2] / 255)
CHART = with_chart(SCENE, chart_corners(SCENE.shape, 0.4, 200, 0.2))


def codes(path):
    return np.asarray(Image.open(path)).astype(int)


def test_match_gives_frames_the_references_colours_and_leaves_that_alone(autowb):
    save("pano/1.png", to_bytes(SCENE[:, :180]))
    save("pano/2.png", to_bytes(SCENE[:, 120:] * WARM))
    assert autowb("balance", "pano", "-o", "even", "--match", "pano/1.png").status == 0
    assert Path("even/1.png").read_bytes() == Path("pano/1.png").read_bytes()
    assert np.abs(codes("even/2.png") - to_bytes(SCENE[:, 120:])).mean() < 1
    saved = json.loads(autowb("estimate", "pano/2.png", "--match", "pano/1.png", "--json").out)
    assert_allclose(saved["illuminant"], WARM / WARM[1], rtol=0.03)


def test_the_charts_photo_corrects_the_shoot(autowb):
    save("chart.png", to_bytes(CHART * WARM))
    save("shoot/a.png", to_bytes(SCENE * WARM))
    assert autowb("balance", "shoot", "-o", "fixed", "-m", "chart", "--same-as", "chart.png").status == 0
    gains = decode(codes("fixed/a.png") / 255).mean(axis=(0, 1)) / SCENE.mean(axis=(0, 1))
    assert_allclose(gains / gains[1], 1, atol=0.05)


def test_evaluate_finds_the_chart(autowb):
    save("in/chart.png", to_bytes(CHART * WARM))
    save("in/none.png", to_bytes(SCENE))
    status, out, err = autowb("evaluate", "in", "-m", "chart", "--json", "--chart")
    scores = json.loads(out)["methods"]
    assert scores["untouched"]["mean"] == pytest.approx(
        np.degrees(np.arccos(WARM.mean() / np.sqrt((WARM**2).mean()))), abs=0.5
    )
    assert scores["chart"]["mean"] < 1
    assert status == 1 and "none.png: no colour chart" in err


def test_a_gray_card_at_one_place_in_every_frame(autowb):
    scene = SCENE.copy()
    scene[20:60, 30:90] = 0.3
    for name, light in {"a": WARM, "b": WARM[::-1]}.items():
        save(f"in/{name}.png", to_bytes(scene * light))
    assert autowb("balance", "in", "-o", "out", "-m", "gray-point", "--region", "40,30,40,20").status == 0
    assert [np.ptp(codes(f"out/{name}.png")[40, 60]) for name in "ab"] == [0, 0]


def test_kelvin_and_light_tint_state_the_light_as_the_dialog_does(autowb, balance):
    save("a.png", to_bytes(SCENE * WARM))
    found = json.loads(autowb("estimate", "a.png", "-m", "gray-world", "--json").out)
    warmth, tint = 1e6 / found["temperature"] - 1e6 / 3200, found["tint"] - 12
    assert balance("a.png", "-o", "stated.png", "--kelvin", "3200K", "--light-tint", "12").status == 0
    balance("a.png", "-o", "biased.png", f"--warmth={warmth}", f"--tint={tint}")
    assert_allclose(codes("stated.png"), codes("biased.png"), atol=1)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--match missing.png", "--match missing.png"),
        ("--match gray.png", "no colours to match"),
        ("--match a.png -m retinex", "leave out --method"),
        ("--match a.png --skin #c08060", "leave out --skin"),
        ("--match a.png --together", "leave one of them out"),
        ("--kelvin 5000 --warmth 3", "the same thing"),
        ("--kelvin 50", "no temperature"),
        ("--light-tint 900", "too far"),
        ("-m chart --same-as a.png", "no colour chart found; choose"),
        ("-m chart --corners 1,2", "four corners"),
    ],
)
def test_refusals(autowb, words, cause):
    save("a.png", to_bytes(SCENE[::4, ::4]))
    Image.new("L", (8, 8), 99).save("gray.png")
    status, _, err = autowb("balance", "a.png", *words.split())
    assert status != 0 and cause in err and not Path("a-balanced.png").exists()
