"""One click, and one correction for many pictures, as scripts call them."""

import re

import numpy as np
import pytest
import skimage.data

import autowb
from tools.gimp.system import PROJECT

NOW, ESTIMATE, APPLY, COPY, PASTE = (
    f"python-fu-awb-{each}" for each in ("now", "estimate", "apply", "copy", "paste")
)


@pytest.fixture
def other(orange):
    return orange[::-1, :100].copy()


def clean_layer(gimp, pixels):
    layer = gimp.layer(pixels)
    layer.get_image().clean_all()
    return layer


def test_one_click_is_auto_and_is_also_where_people_look_for_it(gimp, orange):
    layer = gimp.layer(orange)
    assert gimp.balance(layer, procedure=NOW).status == "success"
    assert np.array_equal(gimp.pixels(layer), autowb.balance(orange))
    assert "<Image>/Colors/Auto" in gimp.Gimp.get_pdb().lookup_procedure(NOW).get_menu_paths()


def test_a_picture_that_needs_nothing_stays_clean(gimp):
    layer = clean_layer(gimp, skimage.data.camera()[..., None].repeat(3, axis=2))
    assert gimp.balance(layer, procedure=NOW).status == "success"
    assert not layer.get_image().is_dirty()


def test_estimate_changes_nothing_and_agrees_with_the_library(gimp, orange):
    layer, wanted = clean_layer(gimp, orange), autowb.estimate(orange, "gray-world", strength=0.6)
    temperature, tint, text = gimp.balance(
        layer, procedure=ESTIMATE, method="gray-world", strength=0.6
    ).results
    assert (temperature, tint) == pytest.approx((wanted.temperature, wanted.tint), abs=1)
    assert np.array_equal(autowb.Correction.from_json(text).apply(orange), wanted.apply(orange))
    assert np.array_equal(gimp.pixels(layer), orange) and not layer.get_image().is_dirty()


@pytest.mark.parametrize("output", ["replace", "new-layer", "filter"])
def test_apply_takes_the_librarys_correction_to_each_output(gimp, orange, other, output):
    correction = autowb.estimate(orange, "gray-world", protect_highlights=False)
    layer = gimp.layer(other)
    gimp.balance(layer, procedure=APPLY, correction=correction.to_json(), output=output)
    assert np.abs(gimp.view(layer.get_image()).astype(int) - correction.apply(other)).max() <= 1
    assert np.array_equal(gimp.pixels(layer), other) == (output != "replace")


def test_estimate_measures_the_selection_and_apply_keeps_to_it(gimp, orange):
    layer = gimp.layer(orange)
    layer.get_image().select_rectangle(gimp.Gimp.ChannelOps.REPLACE, 0, 0, 224, 100)
    text = gimp.balance(layer, procedure=ESTIMATE, method="gray-world").results[2]
    gimp.balance(layer, procedure=APPLY, correction=text)
    selected = np.indices(orange.shape[:2])[0] < 100
    wanted = np.vstack([autowb.balance(orange, "gray-world", selected)[:100], orange[100:]])
    assert np.array_equal(gimp.pixels(layer), wanted)


@pytest.mark.parametrize("text", ["", "lamp.json", "{", '{"version": 99}'])
def test_apply_refuses_what_is_no_correction(gimp, orange, text):
    layer = clean_layer(gimp, orange)
    outcome = gimp.balance(layer, procedure=APPLY, correction=text)
    assert outcome.status == "execution-error" and "correction" in outcome.message
    assert "fault" not in outcome.message and not layer.get_image().is_dirty()


@pytest.mark.parametrize("output", ["replace", "new-layer", "filter"])
def test_copy_takes_what_the_picture_was_given(gimp, orange, other, output):
    source, target = gimp.layer(orange), gimp.layer(other)
    gimp.balance(source, method="gray-world", strength=0.5, output=output)
    gimp.balance(source, procedure=COPY)
    gimp.balance(target, procedure=PASTE)
    wanted = autowb.estimate(orange, "gray-world", strength=0.5).apply(other)
    assert np.array_equal(gimp.pixels(target), wanted)


def test_one_click_and_paste_replace_our_filter(gimp, orange):
    layer = gimp.layer(orange)
    gimp.balance(layer, method="gray-world", strength=0.3, output="filter")
    gimp.balance(gimp.layer(orange), procedure=COPY)
    for procedure in (NOW, PASTE):
        gimp.balance(layer, procedure=procedure)
        assert np.array_equal(gimp.pixels(layer), orange)
        assert np.abs(gimp.view(layer.get_image()).astype(int) - autowb.balance(orange)).mean() < 4


def test_the_documented_lines_give_every_open_image_one_correction(gimp, orange, other):
    for image in gimp.Gimp.get_images():
        image.delete()
    target, _source = gimp.layer(other), gimp.layer(orange)  # GIMP lists the newest first
    manual = (PROJECT / "docs/reference/scripting.md").read_text(encoding="utf-8")
    (lines,) = (each for each in re.findall("```python\n(.*?)```", manual, re.DOTALL) if ESTIMATE in each)
    assert gimp.call("python-fu-eval", script=lines).status == "success"
    assert np.array_equal(gimp.view(target.get_image()), autowb.estimate(orange).apply(other))
