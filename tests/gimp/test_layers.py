"""The plug-in on layers of every kind, against formulas worked out here."""

import colour
import numpy as np
import pytest

import autowb

decode, encode = colour.models.eotf_sRGB, colour.models.eotf_inverse_sRGB
GRAY_WORLD = "python-fu-awb-gray-world"


def scene(height=40, width=60, seed=1):
    """Linear light with a warm cast and nothing clipped, before or after."""
    return np.random.default_rng(seed).uniform(0.05, 0.6, (height, width, 3)) * [1, 0.7, 0.4]


def codes(light):
    return np.rint(255 * encode(light)).astype(np.uint8)


def gray_world(light, voters=...):
    mean = light[voters].reshape(-1, 3).mean(axis=0)
    return light * mean[1] / mean


def expected(pixels, voters=...):
    return 255 * encode(gray_world(decode(pixels[..., :3] / 255), voters))


def select(gimp, layer, *rectangle):
    layer.get_image().select_rectangle(gimp.Gimp.ChannelOps.REPLACE, *rectangle)


def test_gimps_own_python_has_no_numpy(gimp, workshop):
    found = gimp.module("importlib.util").find_spec("numpy")
    assert found is None or workshop.system.root is None


@pytest.mark.parametrize("trc", ["NON_LINEAR", "LINEAR", "PERCEPTUAL"])
@pytest.mark.parametrize(
    ("dtype", "white", "tolerance"),
    [
        ("u1", 255, 0.51),
        ("u2", 65535, 0.6),
        ("u4", 2**32 - 1, 2000),
        ("f2", 1, 5e-4),
        ("f4", 1, 2e-6),
        ("f8", 1, 2e-7),
    ],
)
def test_every_precision_at_full_depth(gimp, dtype, white, tolerance, trc):
    to_light, to_stored = (np.asarray, np.asarray) if trc == "LINEAR" else (decode, encode)
    values = np.dstack([to_stored(scene()), np.linspace(0.1, 1, 2400).reshape(40, 60)]) * white
    pixels = (values if white == 1 else np.rint(values)).astype(dtype)
    layer = gimp.layer(pixels, trc=trc)
    assert gimp.balance(layer, procedure=GRAY_WORLD).status == "success"
    result = gimp.pixels(layer)
    wanted = to_stored(gray_world(to_light(pixels[..., :3].astype(float) / white))) * white
    assert np.abs(result[..., :3] - wanted).max() <= tolerance
    assert np.array_equal(result[..., 3], pixels[..., 3])


@pytest.mark.parametrize("output", ["replace", "new-layer", "filter"])
def test_adobe_rgb_is_corrected_in_its_own_space(gimp, adobe_rgb, output):
    light = scene()
    light[:8] = 0.01, 0.6, 0.01  # far outside sRGB
    pixels = np.rint(255 * light ** (256 / 563)).astype(np.uint8)
    layer = gimp.layer(pixels, profile=adobe_rgb)
    assert gimp.balance(layer, method="gray-world", output=output).status == "success"
    wanted = 255 * gray_world((pixels / 255) ** (563 / 256)).clip(0, 1) ** (256 / 563)
    assert np.abs(gimp.view(layer.get_image()) - wanted).max() <= 1


def test_auto_is_the_default_and_agrees_with_the_library(gimp, orange):
    layer = gimp.layer(orange)
    gimp.balance(layer)
    assert np.array_equal(gimp.pixels(layer), autowb.balance(orange))
    assert not np.array_equal(gimp.pixels(layer), orange)


@pytest.mark.parametrize("method", [id for id in autowb.methods() if id != "gray-point"])
def test_each_method_has_its_procedure_and_its_own_defaults(gimp, orange, method):
    own, main = gimp.layer(orange), gimp.layer(orange)
    assert gimp.balance(own, procedure=f"python-fu-awb-{method}").status == "success"
    assert gimp.balance(main, method=method).status == "success"
    assert np.array_equal(gimp.pixels(own), autowb.balance(orange, method))
    assert np.array_equal(gimp.pixels(main), gimp.pixels(own))


def test_options_reach_the_method(gimp, orange):
    options = {"percentile": 90, "reference": "white", "strength": 0.7, "warmth": 12, "domain": "encoded"}
    layer = gimp.layer(orange)
    gimp.balance(layer, method="retinex", **options)
    assert np.array_equal(gimp.pixels(layer), autowb.balance(orange, "retinex", **options))


def test_gray_point_neutralises_a_colour(gimp):
    layer = gimp.layer(np.full((8, 8, 3), (200, 160, 110), np.uint8))
    assert "neutral" in gimp.balance(layer, method="gray-point").message
    assert gimp.balance(layer, method="gray-point", color="#c8a06e").status == "success"
    assert np.ptp(gimp.pixels(layer)) <= 1


@pytest.mark.parametrize("channels", [3, 4])
def test_a_large_layer_is_sampled_as_the_library_samples_it(gimp, orange, adobe_rgb, channels):
    pixels = (
        np.dstack([orange, np.full(orange.shape[:2], 200, np.uint8)])
        .repeat(5, 0)
        .repeat(7, 1)[..., :channels]
    )
    layer = gimp.layer(pixels, profile=adobe_rgb)
    gimp.balance(layer, method="gray-world")
    wanted = autowb.balance(pixels, "gray-world", space=autowb.Space.from_icc(adobe_rgb))
    assert np.abs(gimp.pixels(layer).astype(int) - wanted).max() <= 1


@pytest.mark.parametrize("size", [60, 1500])
def test_transparent_pixels_do_not_vote(gimp, size):
    pixels = np.full((size, size, 4), (0, 200, 0, 0), np.uint8)
    pixels[21:23, 31:33] = np.dstack([codes(scene(2, 2)), np.full((2, 2), 255)])
    layer = gimp.layer(pixels)
    assert gimp.balance(layer, procedure=GRAY_WORLD).status == "success"
    assert np.abs(gimp.pixels(layer)[21:23, 31:33, :3] - expected(pixels[21:23, 31:33])).max() <= 0.51
    assert np.array_equal(gimp.pixels(layer)[..., 3], pixels[..., 3])


@pytest.mark.parametrize("output", ["replace", "new-layer", "filter"])
@pytest.mark.parametrize("selection", ["limit", "measure", "ignore"])
def test_selection_on_an_offset_layer(gimp, selection, output):
    pixels = codes(scene() * np.linspace([1, 1, 1], [0.7, 1, 1.5], 60))
    layer = gimp.layer(pixels, gimp.inside.new_image(100, 80, "U8_NON_LINEAR", None))
    layer.set_offsets(25, 15)
    select(gimp, layer, 10, 20, 35, 20)
    assert gimp.balance(layer, method="gray-world", selection=selection, output=output).status == "success"
    inside = np.s_[5:25, :20]
    wanted = expected(pixels, ... if selection == "ignore" else inside)
    if selection == "limit":
        whole, wanted = wanted, pixels.astype(float)
        wanted[inside] = whole[inside]
    image = layer.get_image()
    assert np.abs(gimp.view(image)[15:55, 25:85] - wanted).max() <= 1
    assert gimp.Gimp.Selection.bounds(image)[1:] == [True, 10, 20, 45, 40]
    assert image.get_channels() == [] and len(image.get_selected_layers()) == 1


def test_a_gray_card_on_a_large_layer(gimp):
    pixels = np.full((1400, 1600, 3), (40, 120, 30), np.uint8)
    pixels[100:1300, 200:1500] = 190, 150, 110
    pixels[100:250, 200:350] = 40, 120, 30  # inside the selection's bounds, outside the ellipse
    layer = gimp.layer(pixels)
    layer.get_image().select_ellipse(gimp.Gimp.ChannelOps.REPLACE, 200, 100, 1300, 1200)
    gimp.balance(layer, method="gray-world", selection="measure")
    result = gimp.pixels(layer)
    assert result[700, 800].tolist() == [150, 150, 150]
    assert result[0, 0, 2] > 30


@pytest.mark.parametrize("output", ["replace", "new-layer"])
def test_a_feathered_selection_fades_and_stays(gimp, output):
    pixels = np.full((60, 60, 4), (190, 150, 110, 180), np.uint8)
    layer = gimp.layer(pixels)
    image = layer.get_image()
    select(gimp, layer, 15, 15, 30, 30)
    gimp.Gimp.Selection.feather(image, 12)
    mask = gimp.pixels(image.get_selection())
    gimp.balance(layer, method="gray-world", output=output)
    before, after = decode(pixels[..., :3] / 255), decode(150 / 255)
    result = gimp.pixels(image.get_layers()[0])
    assert np.abs(result[..., :3] - 255 * encode(before + (after - before) * mask / 255)).max() <= 1.5
    assert (result[..., 3] == 180).all()
    gimp.balance(layer, method="gray-world", selection="measure")
    assert np.abs(gimp.pixels(image.get_selection()).astype(int) - mask).max() == 0


def test_several_layers_each_get_their_own_correction_and_keep_their_masks(gimp):
    warm, cool = codes(scene()), codes(scene()[..., ::-1])
    first = gimp.layer(warm)
    second = gimp.layer(cool, first.get_image())
    second.add_mask(second.create_mask(gimp.Gimp.AddMaskType.COPY))
    mask = gimp.pixels(second.get_mask())
    assert gimp.balance(first, second, procedure=GRAY_WORLD).status == "success"
    assert np.abs(gimp.pixels(first) - expected(warm)).max() <= 0.51
    assert np.abs(gimp.pixels(second) - expected(cool)).max() <= 0.51
    assert np.array_equal(gimp.pixels(second.get_mask()), mask)


def lock(gimp, layer):
    layer.set_lock_content(True)


def in_group(gimp, layer):
    group = gimp.Gimp.GroupLayer.new(layer.get_image(), "Group")
    layer.get_image().insert_layer(group, None, 0)
    layer.get_image().reorder_item(layer, group, 0)
    return group


def lock_group(gimp, layer):
    in_group(gimp, layer).set_lock_content(True)


def gray(gimp, layer):
    layer.get_image().convert_grayscale()


def indexed(gimp, layer):
    kinds = gimp.Gimp.ConvertDitherType.NONE, gimp.Gimp.ConvertPaletteType.GENERATE
    layer.get_image().convert_indexed(*kinds, 16, False, False, "")


@pytest.mark.parametrize(
    ("spoil", "said"),
    [(lock, "locked"), (lock_group, "locked"), (gray, "Mode → RGB"), (indexed, "Mode → RGB")],
)
def test_what_cannot_be_balanced_is_refused_and_nothing_changes(gimp, spoil, said):
    layer = gimp.layer(codes(scene()))
    good = gimp.layer(codes(scene()), layer.get_image())
    spoil(gimp, layer)
    before = gimp.pixels(good), gimp.pixels(layer)
    outcome = gimp.balance(good, layer, procedure=GRAY_WORLD)
    assert outcome.status == "execution-error" and said in outcome.message
    assert np.array_equal(gimp.pixels(good), before[0]) and np.array_equal(gimp.pixels(layer), before[1])


def empty_group(gimp, layer):
    group = gimp.Gimp.GroupLayer.new(layer.get_image(), "Group")
    layer.get_image().insert_layer(group, None, 0)
    return group


def miss(gimp, layer):
    select(gimp, layer, 0, 0, 60, 40)
    layer.set_offsets(60, 0)


def clear(gimp, layer):
    layer.add_alpha()
    layer.edit_clear()


@pytest.mark.parametrize(
    ("spoil", "said"), [(empty_group, "is empty"), (miss, "does not touch"), (clear, "transparent")]
)
def test_a_layer_with_nothing_to_measure_is_refused_alone_and_passed_over_among_others(gimp, spoil, said):
    pixels = codes(scene())
    good = gimp.layer(pixels, gimp.inside.new_image(120, 40, "U8_NON_LINEAR", None))
    layer = gimp.layer(pixels, good.get_image())
    layer = spoil(gimp, layer) or layer
    outcome = gimp.balance(layer, procedure=GRAY_WORLD)
    assert outcome.status == "execution-error" and said in outcome.message
    assert gimp.balance(layer, good, procedure=GRAY_WORLD).status == "success"
    assert np.abs(gimp.pixels(good) - expected(pixels)).max() <= 0.51


def test_a_mask_stands_for_its_layer_and_a_channel_is_refused(gimp):
    pixels = codes(scene())
    layer = gimp.layer(pixels)
    layer.add_mask(layer.create_mask(gimp.Gimp.AddMaskType.COPY))
    mask = gimp.pixels(layer.get_mask())
    assert gimp.balance(layer.get_mask(), procedure=GRAY_WORLD).status == "success"
    assert np.abs(gimp.pixels(layer) - expected(pixels)).max() <= 0.51
    assert np.array_equal(gimp.pixels(layer.get_mask()), mask)
    channel = gimp.Gimp.Selection.save(layer.get_image())
    assert "is a channel" in gimp.balance(channel, procedure=GRAY_WORLD).message


def test_no_hidden_image_stays_behind(gimp, orange):
    layer = gimp.layer(orange.repeat(5, 0).repeat(5, 1))
    count = len(gimp.Gimp.get_images())
    gimp.balance(layer)
    assert len(gimp.Gimp.get_images()) == count
