"""The procedures' names and the order of their arguments are a promise: these lists only grow."""

import numpy as np
import pytest
from PIL import Image

import autowb
from autowb.candidates.shortlist import by_id
from autowb.sampling.sample import Sample

COMMON = "strength warmth tint domain adaptation keep-brightness exclude-clipped protect-highlights max-gain"
OPTIONS = (
    f"{COMMON} min-brightness tolerance reference percentile rank top-percent rows columns passes spread "
    "segments luma-low luma-high similarity ratio-low ratio-high iterations chroma-threshold luma-threshold "
    "rough-share precise-share candidates estimator power order sigma clip-shadows clip-highlights color "
    "contrast water neutral-color second-color border caution"
)
ON_LAYERS = "run-mode image drawables"
FOR_FOLDERS = "subfolders keep-dates smooth allow-loss again together match gray-card review"
LATER_OPTIONS = (
    "pick-job skin saturation clear-haze second-warmth second-tint all-patches corners whiten even-out"
    " brighten"
)


@pytest.mark.parametrize(
    ("procedure", "arguments"),
    [
        ("auto-white-balance", f"{ON_LAYERS} method output selection {OPTIONS} {LATER_OPTIONS} alternative"),
        ("awb-gray-world", f"{ON_LAYERS} output selection {COMMON} min-brightness tolerance border brighten"),
        ("awb-compare", f"{ON_LAYERS} methods selection"),
        (
            "awb-batch",
            f"run-mode input-folder output-folder method same-as overwrite "
            f"{OPTIONS} {FOR_FOLDERS} {LATER_OPTIONS} alternative",
        ),
    ],
)
def test_the_order_of_arguments(gimp, procedure, arguments):
    found = gimp.Gimp.get_pdb().lookup_procedure(f"python-fu-{procedure}")
    assert [each.name for each in found.get_arguments()] == arguments.split()


def test_every_method_is_in_the_menu_for_rgb_layers_and_their_masks(gimp):
    for method in autowb.methods().values():
        found = gimp.Gimp.get_pdb().lookup_procedure(f"python-fu-awb-{method.id}")
        assert found.get_menu_label().startswith(method.label) and found.get_image_types() == "RGB*, GRAY"
        assert found.get_menu_paths()[0].startswith("<Image>/Filters/Colors/Auto White Balance")


def test_script_fu_can_name_only_the_arguments_it_needs(gimp, orange):
    layer = gimp.layer(orange)
    script = (
        f"(python-fu-auto-white-balance #:run-mode RUN-NONINTERACTIVE #:image {layer.get_image().get_id()}"
        f' #:drawables (vector {layer.get_id()}) #:method "fuzzy" #:segments 12)'
    )
    assert gimp.call("plug-in-script-fu-eval", script=script).status == "success"
    assert np.array_equal(gimp.pixels(layer), autowb.balance(orange, "fuzzy", segments=12))


def test_a_value_that_the_chosen_method_does_not_allow_is_named(gimp, orange):
    outcome = gimp.balance(gimp.layer(orange), method="pca", top_percent=80.0)
    assert outcome.status == "execution-error" and "0 to 50" in outcome.message


def test_an_alternative_is_picked_by_its_id_with_the_options_on_top(gimp, orange):
    layer = gimp.layer(orange)
    assert "the ids are" in gimp.balance(layer, alternative="nicer").message
    assert "its own method" in gimp.balance(layer, alternative="warmer", method="retinex").message
    assert gimp.balance(layer, alternative="warmer", tint=8.0).status == "success"
    wanted = by_id(Sample.of(orange, None, autowb.Space()), "warmer", autowb.Space(), {"tint": 8})
    assert np.array_equal(gimp.pixels(layer), wanted.correction.apply(orange))


def test_brighten_goes_by_the_whole_layer_when_a_card_is_measured(gimp, orange):
    dim, card = orange // 2, np.zeros(orange.shape[:2], bool)
    dim[:20, :20], card[:20, :20] = (150, 120, 80), True
    layer = gimp.layer(dim)
    layer.get_image().select_rectangle(gimp.Gimp.ChannelOps.REPLACE, 0, 0, 20, 20)
    gimp.balance(layer, method="gray-point", selection="measure", brighten=1.0)
    wanted = autowb.balance(dim, "gray-point", mask=card, brighten=1.0)
    assert np.abs(gimp.pixels(layer).astype(int) - wanted).max() <= 1


def test_the_batch_takes_an_alternative(gimp, orange, folder):
    Image.fromarray(orange).save(folder / "a.png")
    assert gimp.call("python-fu-awb-batch", input_folder=folder, alternative="glow").results[0] == 1
    wanted = by_id(Sample.of(orange, None, autowb.Space()), "glow", autowb.Space()).correction.apply(orange)
    with Image.open(folder / "balanced" / "a.png") as result:
        assert np.abs(np.asarray(result).astype(int) - wanted).max() <= 1
