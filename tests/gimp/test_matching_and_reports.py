"""Matching to a reference from a script, and what one click says."""

import numpy as np
import pytest
import skimage.data
from PIL import Image

import autowb

MATCH = "python-fu-awb-match"


@pytest.fixture(scope="module")
def wanted():
    return skimage.data.astronaut()[::2, 32:480:2]


@pytest.mark.parametrize("kind", ["image", "layer", "file"])
def test_the_reference_is_an_image_a_layer_or_a_file(gimp, orange, wanted, folder, kind):
    Image.fromarray(wanted).save(folder / "wanted.png")
    other, layer = gimp.layer(wanted), gimp.layer(orange)
    reference = {"image": other.get_image(), "layer": other, "file": folder / "wanted.png"}[kind]
    images = len(gimp.Gimp.get_images())
    outcome = gimp.balance(layer, procedure=MATCH, **{f"reference_{kind}": reference})
    assert np.array_equal(gimp.pixels(layer), autowb.match(orange, wanted))
    assert np.array_equal(autowb.Correction.from_json(outcome.results[0]).apply(orange), gimp.pixels(layer))
    assert len(gimp.Gimp.get_images()) == images


def test_a_matched_filter_can_be_copied_after_its_reference_is_closed(gimp, orange, wanted):
    other, layer, target = gimp.layer(wanted), gimp.layer(orange), gimp.layer(orange)
    gimp.balance(layer, procedure=MATCH, reference_layer=other, output="filter")
    other.get_image().delete()
    gimp.balance(layer, procedure="python-fu-awb-copy")
    gimp.balance(target, procedure="python-fu-awb-paste")
    assert np.abs(gimp.pixels(target).astype(int) - wanted).mean() < 3
    assert layer.get_filters() and np.abs(gimp.view(layer.get_image()).astype(int) - wanted).mean() < 4


def test_a_missing_reference_is_named_and_nothing_changes(gimp, orange, folder):
    layer = gimp.layer(orange)
    assert "exactly one reference" in gimp.balance(layer, procedure=MATCH).message
    assert "“gone.jpg”" in gimp.balance(layer, procedure=MATCH, reference_file=folder / "gone.jpg").message
    assert np.array_equal(gimp.pixels(layer), orange)


def said_by_one_click(gimp, pixels):
    said_before = len(gimp.log.read_text())
    gimp.balance(gimp.layer(pixels), procedure="python-fu-awb-now", run_mode=gimp.Gimp.RunMode.WITH_LAST_VALS)
    return gimp.log.read_text()[said_before:]


def test_one_click_says_which_job_it_chose(gimp, wanted, altered):
    # Good news is the text of the progress bar, which a GIMP without windows does not show.
    echo = "Gimp.progress_init = lambda t, real=Gimp.progress_init: print(t, flush=True) or real(t)\n"
    altered("awb_gimp/procedures/on_layers.py", lambda text: text + echo)
    dive = np.rint(wanted * [0.1, 0.6, 0.55] + [2, 60, 80]).astype(np.uint8)
    assert "The water had taken the photo's reds." in said_by_one_click(gimp, dive)


def test_one_click_says_when_it_guesses_and_what_to_try(gimp, orange, altered):
    altered("engine/autowb/learned/confidence.py", lambda text: text + "UNSURE = 2  # always\n")
    assert "A guess. If it is wrong, try the dialog." in said_by_one_click(gimp, orange)
