"""New layers, and comparing on layers."""

import numpy as np

import autowb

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
        assert "24 new layers need 14.4" in small.log.read_text()  # 24 × 500 × 400 × 3 bytes
