"""New layers, layer filters, and comparing on layers."""

import colour
import numpy as np
import pytest

import autowb
from autowb.colour.differences import mean_difference

COMPARE = "python-fu-awb-compare"


def names(layers):
    return [layer.get_name() for layer in layers]


def test_a_new_layer_is_named_after_the_method_and_may_come_from_a_locked_one(gimp, orange):
    layer = gimp.layer(orange)
    layer.set_lock_content(True)
    gimp.balance(layer, method="gray-world", output="new-layer")
    top, _ = layers = layer.get_image().get_layers()
    assert names(layers) == ["Gray World", "Photo"]
    assert np.array_equal(gimp.pixels(top), autowb.balance(orange, "gray-world"))
    assert np.array_equal(gimp.pixels(layer), orange)


@pytest.mark.parametrize(("strength", "operation"), [(0.4, "gegl:channel-mixer"), (1, "gegl:svg-matrix")])
def test_a_filter_can_be_switched_off_and_survives_an_xcf(gimp, orange, folder, strength, operation):
    options = {"method": "gray-world", "strength": strength, "adaptation": "bradford"}
    layer = gimp.layer(orange)
    gimp.balance(layer, output="filter", **options)
    file = folder / "saved.xcf"
    gimp.call("gimp-xcf-save", image=layer.get_image(), file=file)
    loaded = gimp.open(file)
    (effect,) = loaded.get_filters()
    assert effect.get_operation_name() == operation
    wanted = autowb.balance(orange, protect_highlights=False, **options)
    assert np.abs(gimp.view(loaded.get_image()).astype(int) - wanted).max() <= 1
    effect.set_visible(False)
    loaded.update(0, 0, loaded.get_width(), loaded.get_height())
    assert np.array_equal(gimp.view(loaded.get_image()), orange)


def test_autos_filter_is_near_its_full_correction(gimp, orange):
    layer = gimp.layer(orange)
    gimp.balance(layer, output="filter")
    assert len(layer.get_filters()) == 1 and np.array_equal(gimp.pixels(layer), orange)
    shown, full, untouched = (
        colour.models.eotf_sRGB(each / 255)
        for each in (gimp.view(layer.get_image()), autowb.balance(orange), orange)
    )
    assert mean_difference(shown, full) < mean_difference(untouched, full) / 5


@pytest.mark.parametrize("repeat", [1, 5])
def test_a_second_filter_measures_what_the_first_one_shows(gimp, orange, repeat):
    layer = gimp.layer((orange // 4 * 3).repeat(repeat, 0).repeat(repeat, 1))
    gimp.balance(layer, method="gray-world", output="filter")
    once = gimp.view(layer.get_image())
    gimp.balance(layer, method="gray-world", output="filter")
    assert np.abs(gimp.view(layer.get_image()).astype(int) - once).max() <= 2


def test_a_method_with_curves_makes_a_layer_and_says_why(gimp, orange):
    layer = gimp.layer(orange)
    assert gimp.balance(layer, method="gray-world-retinex", output="filter").status == "success"
    assert layer.get_filters() == []
    top = layer.get_image().get_layers()[0]
    assert np.array_equal(gimp.pixels(top), autowb.balance(orange, "gray-world-retinex"))
    assert "needs curves" in gimp.log.read_text()


def test_filters_are_right_in_a_decimal_comma_locale(workshop, orange):
    with workshop.gimp(language="de_DE.UTF-8") as german:
        if workshop.system.root:
            german.module("locale").setlocale(german.module("locale").LC_ALL, "")
            assert german.module("locale").str(0.5) == "0,5"
        for strength in (0.4, 1):
            layer = german.layer(orange)
            german.balance(layer, method="gray-world", output="filter", strength=strength)
            wanted = autowb.balance(orange, "gray-world", strength=strength, protect_highlights=False)
            assert np.abs(german.view(layer.get_image()).astype(int) - wanted).max() <= 1


def test_compare_puts_a_named_layer_for_each_method_in_a_group(gimp, orange):
    layer = gimp.layer(orange)
    assert gimp.balance(layer, procedure=COMPARE, methods="retinex, auto,gray-world").status == "success"
    group, original = layer.get_image().get_layers()
    assert np.array_equal(gimp.pixels(original), orange)
    assert names(group.get_children()) == ["Retinex", "Auto", "Gray World"]
    for child, method in zip(group.get_children(), ["retinex", "auto", "gray-world"], strict=True):
        assert np.array_equal(gimp.pixels(child), autowb.balance(orange, method))


def test_compare_takes_every_method_that_can_work(gimp, orange):
    layer = gimp.layer(orange)
    gimp.balance(layer, procedure=COMPARE)
    labels = [each.label for each in autowb.methods().values() if each.id != "gray-point"]
    assert names(layer.get_image().get_layers()[0].get_children()) == labels


def test_compare_names_the_valid_methods(gimp, orange):
    layer = gimp.layer(orange)
    outcome = gimp.balance(layer, procedure=COMPARE, methods="auto,grey")
    assert (
        outcome.status == "execution-error" and "grey" in outcome.message and "gray-world" in outcome.message
    )
    assert len(layer.get_image().get_layers()) == 1


def test_compare_warns_with_the_size_before_it_fills_memory(workshop, altered):
    altered("../../gimprc", lambda text: text + "(tile-cache-size 8M)\n")
    with workshop.gimp() as small:
        layer = small.layer(np.full((500, 400, 3), (190, 150, 110), np.uint8))
        small.balance(layer, procedure=COMPARE, methods="auto")
        assert "new layers need" not in small.log.read_text()
        small.balance(layer, procedure=COMPARE)
        assert "19 new layers need 11.4" in small.log.read_text()  # 19 × 500 × 400 × 3 bytes
