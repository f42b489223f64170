"""A correction that varies across the picture: in strips, and as two layers with a mask."""

import numpy as np
import pytest
import skimage.data

import autowb

METHOD = "mixed-light"


@pytest.fixture(scope="module")
def two_lights():
    """A lamp from the left and the sky from the right. Small enough to be measured whole."""
    photo = skimage.data.astronaut()[::2, ::2]
    share = np.linspace(-2, 3, photo.shape[1]).clip(0, 1)[:, None]
    pixels = np.rint(photo * ((1 - share) * [1, 0.78, 0.5] + share * [0.72, 0.86, 1])).astype(np.uint8)
    assert autowb.estimate(pixels, METHOD).varies
    return pixels


def test_each_strip_gets_its_own_part_of_the_map(gimp, two_lights):
    pixels = (two_lights.repeat(3, 0).repeat(3, 1) / 255).astype(np.float32)  # several blocks
    layer = gimp.layer(pixels)
    assert gimp.balance(layer, method=METHOD).status == "success"
    assert np.abs(gimp.pixels(layer) - autowb.balance(pixels, METHOD)).max() < 1e-3


@pytest.mark.parametrize("output", ["new-layer", "filter"])
def test_two_layers_and_a_mask_show_the_correction(gimp, two_lights, reopened, output):
    layer, fix = gimp.layer(two_lights), autowb.estimate(two_lights, METHOD)
    assert gimp.balance(layer, method=METHOD, output=output).status == "success"
    image = reopened(layer.get_image())
    top, below, original = image.get_layers()
    main, second = fix.parts()
    assert np.array_equal(gimp.pixels(original), two_lights)
    assert np.array_equal(gimp.pixels(below), main.apply(two_lights))
    assert np.array_equal(gimp.pixels(top)[..., :3], second.apply(two_lights))
    assert np.abs(gimp.view(image).astype(int) - fix.apply(two_lights)).max() <= 2
    top.get_mask().fill(gimp.Gimp.FillType.WHITE)
    top.update(0, 0, top.get_width(), top.get_height())
    assert np.array_equal(gimp.view(image), second.apply(two_lights))


def test_a_layers_own_mask_and_opacity_go_to_a_group_of_the_two(gimp, two_lights):
    layer = gimp.layer(two_lights, gimp.inside.new_image(300, 300, "U8_NON_LINEAR", None))
    layer.set_offsets(20, 30)
    layer.set_opacity(50)
    layer.add_mask(layer.create_mask(gimp.Gimp.AddMaskType.COPY))
    assert gimp.balance(layer, method=METHOD, output="new-layer").status == "success"
    group = layer.get_image().get_layers()[0]
    assert round(group.get_opacity()) == 50 and len(group.get_children()) == 2
    assert np.array_equal(gimp.pixels(group.get_mask()), gimp.pixels(layer.get_mask()))
    assert np.abs(gimp.pixels(group)[..., :3].astype(int) - autowb.balance(two_lights, METHOD)).max() <= 2
