"""Groups, and text, link and vector layers: a result is real pixels or a filter, and survives saving."""

import numpy as np
import pytest
from PIL import Image

import autowb

COMPARE = "python-fu-awb-compare"
PLAIN = {"method": "gray-world", "protect_highlights": False}
WARM = "#be966e"  # 190, 150, 110


def grouped(gimp, *layers):
    image = layers[0].get_image()
    group = gimp.Gimp.GroupLayer.new(image, "Group")
    image.insert_layer(group, None, 0)
    for layer in layers:
        image.reorder_item(layer, group, 0)
    return group


def link_layer(gimp, image, folder):
    Image.new("RGB", (80, 60), WARM).save(folder / "linked.png")
    layer = gimp.Gimp.LinkLayer.new(image, gimp.Gio.File.new_for_path(folder / "linked.png"))
    image.insert_layer(layer, None, 0)
    layer.set_offsets(10, 10)
    return layer


def vector_layer(gimp, image, folder):
    path = gimp.Gimp.Path.new(image, "Box")
    corners = [(10, 10), (90, 10), (90, 70), (10, 70)]
    path.stroke_new_from_points(0, [float(each) for corner in corners for each in corner * 3], True)
    image.insert_path(path, None, 0)
    layer = gimp.Gimp.VectorLayer.new(image, path)
    image.insert_layer(layer, None, 0)
    layer.set_enable_stroke(False)
    layer.set_fill_color(gimp.module("gi.repository.Gegl").Color.new(WARM))
    layer.refresh()
    return layer


def text_layer(gimp, image, folder):
    layer = gimp.Gimp.TextLayer.new(image, "██", gimp.Gimp.context_get_font(), 60, gimp.Gimp.Unit.pixel())
    image.insert_layer(layer, None, 0)
    layer.set_color(gimp.module("gi.repository.Gegl").Color.new(WARM))
    layer.set_offsets(10, 10)
    return layer


@pytest.fixture
def generated(gimp, folder):
    """A warm layer of each kind that this GIMP has. Each covers (30, 40), over black."""
    makers = [text_layer] if gimp.Gimp.version().startswith("3.0") else [text_layer, link_layer, vector_layer]
    return [make(gimp, gimp.layer(np.zeros((100, 120, 3), np.uint8)).get_image(), folder) for make in makers]


@pytest.mark.parametrize("output", ["replace", "new-layer", "filter", "compare"])
def test_a_result_on_a_generated_layer_survives_saving(gimp, generated, reopened, output):
    arguments = {"procedure": COMPARE, "methods": "gray-world"} if output == "compare" else {"output": output}
    for layer in generated:
        image = layer.get_image()
        before = gimp.view(image)
        assert before[40, 30].tolist() == [190, 150, 110]
        assert gimp.balance(layer, **arguments, **({} if output == "compare" else PLAIN)).status == "success"
        for shown in (gimp.view(image), gimp.view(reopened(image))):
            assert np.abs(shown[40, 30].astype(int) - 150).max() <= 1
            assert np.array_equal(shown.any(axis=2), before.any(axis=2))
        if output == "new-layer":
            assert "(GimpLayer at" in gimp.module("builtins").repr(image.get_layers()[0])


@pytest.mark.parametrize(("output", "repeat"), [("replace", 1), ("new-layer", 5), ("filter", 1)])
def test_a_group_is_measured_as_it_looks(gimp, orange, reopened, output, repeat):
    pixels = orange.repeat(repeat, 0).repeat(repeat, 1)
    photo = gimp.layer(pixels)
    image = photo.get_image()
    veil = gimp.layer(np.full((90, 120, 3), (255, 200, 90), np.uint8), image)
    veil.set_offsets(30, 40)
    veil.set_mode(gimp.Gimp.LayerMode.MULTIPLY)
    hidden = gimp.layer(np.full_like(pixels, (0, 0, 255)), image)
    hidden.set_visible(False)
    group = grouped(gimp, photo, veil, hidden)
    wanted = autowb.balance(gimp.view(image), **PLAIN)
    assert gimp.balance(group, output=output, **PLAIN).status == "success"
    assert np.abs(gimp.view(reopened(image)).astype(int) - wanted).max() <= 2
    assert len(image.get_layers()) == (1 if output == "filter" else 2)
    assert np.array_equal(gimp.pixels(photo), pixels)


def test_a_groups_new_layer_has_its_place_mask_and_opacity(gimp, orange):
    photo = gimp.layer(orange, gimp.inside.new_image(300, 300, "U8_NON_LINEAR", None))
    photo.set_offsets(20, 30)
    group = grouped(gimp, photo)
    group.set_opacity(60)
    group.add_mask(group.create_mask(gimp.Gimp.AddMaskType.COPY))
    gimp.balance(group, output="new-layer", **PLAIN)
    new = group.get_image().get_layers()[0]
    assert (new.get_offsets()[1:], round(new.get_opacity())) == ([20, 30], 60)
    assert np.array_equal(gimp.pixels(new.get_mask()), gimp.pixels(group.get_mask()))
    assert np.array_equal(gimp.pixels(new)[..., :3], autowb.balance(orange, **PLAIN))


@pytest.mark.parametrize("output", ["new-layer", "filter"])
def test_a_pass_through_group_is_measured_with_what_shows_through(gimp, orange, output):
    image = gimp.layer(orange).get_image()
    veil = gimp.layer(np.full_like(orange, (255, 230, 200)), image)
    veil.set_mode(gimp.Gimp.LayerMode.MULTIPLY)
    group = grouped(gimp, veil)
    group.set_mode(gimp.Gimp.LayerMode.PASS_THROUGH)
    wanted = autowb.balance(gimp.view(image), **PLAIN)
    gimp.balance(group, output=output, **PLAIN)
    assert np.abs(gimp.view(image).astype(int) - wanted).max() <= 2
