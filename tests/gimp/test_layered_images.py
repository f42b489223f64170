"""Photos with patches, frames, groups, and the output for the whole image."""

import numpy as np
import pytest

import autowb

PLAIN = {"method": "gray-world", "protect_highlights": False}
ONE_CLICK = "python-fu-awb-now"


def off(shown, wanted):
    return np.abs(shown.astype(int) - wanted).max()


def with_patches(gimp, photo):
    """A cloned disc on a layer of the canvas's size, a small pasted square, and a dodge and burn layer."""
    layer = gimp.layer(photo)
    image = layer.get_image()
    rows, columns = np.indices(photo.shape[:2])
    disc = gimp.layer(np.dstack([photo[::-1], np.uint8(np.hypot(rows - 60, columns - 80) < 25) * 255]), image)
    square = gimp.layer(photo[:30, :30].copy(), image)
    square.set_offsets(120, 100)
    gray = gimp.layer(np.full_like(photo, 128), image)
    gray.set_mode(gimp.Gimp.LayerMode.GRAIN_MERGE)
    return [gray, square, disc, layer]


@pytest.mark.parametrize("output", ["replace", "new-layer", "filter", "image"])
def test_a_photo_and_its_patches_get_one_correction_from_what_is_seen(gimp, orange, reopened, output):
    layers = with_patches(gimp, orange // 4 * 3)
    image = layers[0].get_image()
    wanted = autowb.balance(gimp.view(image), **PLAIN)
    assert gimp.balance(*layers, output=output, **PLAIN).status == "success"
    assert np.abs(gimp.view(reopened(image)).astype(int) - wanted).mean() < 0.7
    assert off(gimp.view(image), wanted) <= 3 and (gimp.pixels(layers[0]) == 128).all()


def test_frames_and_photos_side_by_side_each_get_their_own(gimp, orange):
    height, width = orange.shape[:2]
    image = gimp.inside.new_image(2 * width, height, "U8_NON_LINEAR", None)
    smaller, cut_out = (
        orange[20:-20, 20:-20, ::-1].copy(),
        np.dstack([orange[..., [1, 0, 2]], orange[..., 0] | 1]),
    )
    photos = [orange, smaller, cut_out]
    layers = [gimp.layer(each, image) for each in photos]
    layers[2].set_offsets(width, 0)
    gimp.balance(*layers, **PLAIN)
    for layer, photo in zip(layers, photos, strict=True):
        assert off(gimp.pixels(layer), autowb.balance(photo, **PLAIN)) <= 1


@pytest.mark.parametrize("output", ["replace", "filter"])
def test_a_group_and_its_layer_are_corrected_once(gimp, orange, output):
    layer = gimp.layer(orange)
    image = layer.get_image()
    group = gimp.Gimp.GroupLayer.new(image, "Group")
    image.insert_layer(group, None, 0)
    image.reorder_item(layer, group, 0)
    gimp.balance(layer, group, output=output, **PLAIN)
    assert off(gimp.view(image), autowb.balance(orange, **PLAIN)) <= 1
    if output == "filter":  # a later click on the layer goes to the group's filter
        gimp.balance(layer, procedure=ONE_CLICK)
        assert len(gimp.inside.plug_in_module("layers.filters").kept_on(group)) == 1
    assert layer.get_filters() == [] and np.array_equal(gimp.pixels(layer), orange)


def test_the_whole_image_gets_one_filter_above_all_layers_and_one_click_edits_it(gimp, orange, reopened):
    layers = with_patches(gimp, orange)
    image = layers[0].get_image()
    layers[-1].set_lock_content(True)
    image.set_selected_layers(layers[-1:])
    before = gimp.view(image)
    gimp.balance(layers[-1], output="image", strength=0.5, **PLAIN)
    assert [each.get_id() for each in image.get_selected_layers()] == [layers[-1].get_id()]
    image = reopened(image)
    group, *kept = image.get_layers()
    assert off(gimp.view(image), autowb.balance(before, strength=0.5, **PLAIN)) <= 2
    assert gimp.balance(kept[-1], procedure=ONE_CLICK).status == "success"
    assert np.abs(gimp.view(image).astype(int) - autowb.balance(before)).mean() < 5
    assert len(image.get_layers()) == 5 and not any(each.get_filters() for each in kept)
    group.set_visible(False)
    assert np.array_equal(gimp.view(image), before)


def test_where_no_filter_can_hold_it_each_layer_of_the_image_is_corrected(gimp, orange):
    lit = np.rint(orange * np.linspace((1, 1, 0.85), (0.45, 0.65, 1.6), orange.shape[1])).clip(0, 255)
    layers = with_patches(gimp, lit.astype(np.uint8))
    image = layers[0].get_image()
    correction = autowb.estimate(gimp.view(image), "mixed-light")
    assert correction.varies
    wanted = correction.apply(gimp.view(image))
    apply = {"procedure": "python-fu-awb-apply", "correction": correction.to_json()}
    assert gimp.balance(layers[1], output="image", **apply).status == "success"
    assert len(image.get_layers()) == 4 and np.abs(gimp.view(image).astype(int) - wanted).mean() < 1
    assert np.abs(gimp.view(image).astype(int) - wanted)[100:130, 120:150].mean() < 1
