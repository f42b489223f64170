"""The editable filter: at any gain, with curves, in both GIMPs, and found again."""

import colour
import numpy as np
import pytest

import autowb
from autowb.colour.differences import mean_difference

decode, encode = colour.models.eotf_sRGB, colour.models.eotf_inverse_sRGB
MIXER, EXPOSURE, CURVES = "gegl:channel-mixer", "gegl:exposure", "gimp:curves"


def operations(layer):
    return [effect.get_operation_name() for effect in layer.get_filters()][::-1]


def distance(gimp, image, wanted):
    return np.abs(gimp.view(image).astype(int) - wanted)


@pytest.mark.parametrize(("strength", "chain"), [(0.4, [MIXER]), (1, [EXPOSURE, MIXER])])
def test_a_filter_can_be_switched_off_and_survives_an_xcf(gimp, orange, reopened, strength, chain):
    options = {
        "method": "gray-world",
        "strength": strength,
        "adaptation": "bradford",
        "protect_highlights": False,
    }
    layer = gimp.layer(orange)
    gimp.balance(layer, output="filter", **options)
    image = reopened(layer.get_image())
    (loaded,) = image.get_layers()
    assert operations(loaded) == chain
    assert distance(gimp, image, autowb.balance(orange, **options)).max() <= 1
    for effect in loaded.get_filters():
        effect.set_visible(False)
    loaded.update(0, 0, loaded.get_width(), loaded.get_height())
    assert np.array_equal(gimp.view(image), orange)


def test_a_strong_filter_leaves_no_halo_along_a_feathered_selection(gimp):
    layer = gimp.layer(np.full((60, 60, 3), (190, 150, 70), np.uint8))
    image = layer.get_image()
    image.select_rectangle(gimp.Gimp.ChannelOps.REPLACE, 15, 15, 30, 30)
    gimp.Gimp.Selection.feather(image, 12)
    gimp.balance(layer, method="gray-world", output="filter")
    shown = gimp.view(image)
    assert shown[30, 30].tolist() == [150, 150, 150] and shown[0, 0].tolist() == [190, 150, 70]
    assert (shown[..., 1] == 150).all() and (np.diff(shown[30, :30, 2].astype(int)) >= 0).all()


@pytest.mark.parametrize("options", [{}, {"wide": True}, {"brighten": 1.0}])
def test_autos_filter_is_short_and_near_its_full_correction(gimp, orange, has_curves, adobe_rgb, options):
    options, photo = dict(options), orange // 2 if "brighten" in options else orange
    profile = adobe_rgb if options.pop("wide", False) else None
    layer, space = (
        gimp.layer(photo, profile=profile),
        autowb.Space.from_icc(profile) if profile else autowb.Space(),
    )
    gimp.balance(layer, output="filter", **options)
    corrected = autowb.balance(photo, space=space, **options)
    shown, full, untouched = map(space.to_linear_srgb, (gimp.view(layer.get_image()), corrected, photo))
    most = 1 if has_curves or options else mean_difference(untouched, full) / 5
    assert mean_difference(shown, full, match_brightness=False) < most and np.array_equal(
        gimp.pixels(layer), photo
    )
    assert not has_curves or 1 <= len(operations(layer)) <= 3


@pytest.mark.parametrize("repeat", [1, 5])
def test_a_second_filter_measures_what_the_first_one_shows(gimp, orange, repeat):
    layer = gimp.layer((orange // 4 * 3).repeat(repeat, 0).repeat(repeat, 1))
    gimp.balance(layer, method="gray-world", output="filter")
    once = gimp.view(layer.get_image())
    gimp.balance(layer, method="gray-world", output="filter")
    assert distance(gimp, layer.get_image(), once).max() <= 2


@pytest.mark.parametrize("method", ["gray-world-retinex", "faded"])
def test_curves_are_a_filter_where_gimp_allows_and_else_a_layer(gimp, orange, reopened, has_curves, method):
    layer = gimp.layer(orange)
    assert gimp.balance(layer, method=method, output="filter").status == "success"
    image = reopened(layer.get_image())
    if has_curves:
        assert operations(layer) == [CURVES] and len(image.get_layers()) == 1
        assert distance(gimp, image, autowb.balance(orange, method, protect_highlights=False)).max() <= 1
    else:
        assert operations(layer) == [] and "needs curves" in gimp.log.read_text()
        assert np.array_equal(gimp.pixels(image.get_layers()[0]), autowb.balance(orange, method))


def test_curves_that_would_clip_light_beyond_white_become_a_layer(gimp, orange):
    layer = gimp.layer((4 * decode(orange / 255)).astype(np.float32), trc="LINEAR")
    gimp.balance(layer, method="gray-world-retinex", output="filter")
    assert operations(layer) == [] and gimp.pixels(layer.get_image().get_layers()[0]).max() > 2


def test_filters_are_right_in_a_decimal_comma_locale(workshop, orange):
    with workshop.gimp(language="de_DE.UTF-8") as german:
        if workshop.system.root:
            german.module("locale").setlocale(german.module("locale").LC_ALL, "")
            assert german.module("locale").str(0.5) == "0,5"
        for strength in (0.4, 1):
            layer = german.layer(orange)
            german.balance(layer, method="gray-world", output="filter", strength=strength)
            wanted = autowb.balance(orange, "gray-world", strength=strength, protect_highlights=False)
            assert distance(german, layer.get_image(), wanted).max() <= 1


def test_our_filter_is_found_after_saving_and_replaced(gimp, orange, reopened):
    layer = gimp.layer(orange)
    gimp.balance(layer, method="retinex", output="filter", percentile=90)
    (layer,) = reopened(layer.get_image()).get_layers()
    effects, settings = gimp.inside.plug_in_module("layers.filters").find(layer)
    assert len(effects) == len(layer.get_filters())
    assert settings.get("method") == "retinex" and settings.get("options").get("percentile") == 90

    gimp.inside.replace_filter(layer, "gray-world", strength=0.4)
    assert operations(layer) == [MIXER]
    wanted = autowb.balance(orange, "gray-world", strength=0.4, protect_highlights=False)
    assert distance(gimp, layer.get_image(), wanted).max() <= 1


def test_a_new_filter_takes_the_place_of_those_that_it_would_cover(gimp, orange):
    layer = gimp.layer(orange)
    image, filters = layer.get_image(), gimp.inside.plug_in_module("layers.filters")

    def corrections_after(*rectangle):
        gimp.Gimp.Selection.none(image)
        if rectangle:
            image.select_rectangle(gimp.Gimp.ChannelOps.REPLACE, *rectangle)
        gimp.inside.replace_filter(layer, "gray-world", strength=0.4)
        return len(filters.kept_on(layer))

    assert corrections_after(10, 10, 50, 50) == 1
    assert corrections_after(100, 10, 50, 50) == 2
    assert corrections_after(15, 15, 50, 50) == 2
    assert corrections_after() == 1
    assert distance(gimp, image, autowb.balance(orange, "gray-world", strength=0.4)).mean() < 1
    assert corrections_after(10, 10, 50, 50) == 2  # a part on top of the whole is measured on its result


@pytest.mark.parametrize("host", ["layer", "moved layer", "whole image"])
def test_a_limited_filters_selection_comes_back_for_editing(gimp, orange, host):
    layer = gimp.layer(orange, gimp.inside.new_image(300, 300, "U8_NON_LINEAR", None))
    layer.set_offsets(20, 10)
    image = layer.get_image()
    image.select_ellipse(gimp.Gimp.ChannelOps.REPLACE, 60, 50, 90, 60)
    gimp.Gimp.Selection.feather(image, 10)
    selection = gimp.pixels(image.get_selection()).astype(int)
    gimp.balance(layer, output="image" if host == "whole image" else "filter")
    gimp.Gimp.Selection.none(image)
    if host == "moved layer":
        layer.set_offsets(120, 10)
    layer = image.get_layers()[0]
    restored = gimp.inside.plug_in_module("layers.filter_areas").selection_restored(layer)
    stack = gimp.module("contextlib").ExitStack()
    stack.enter_context(restored)
    assert gimp.inside.plug_in_module("layers.filters").find(layer)
    if host != "moved layer":
        assert np.abs(gimp.pixels(image.get_selection()) - selection).max() <= 2
    stack.close()
    assert gimp.Gimp.Selection.is_empty(image) and image.get_channels() == []


@pytest.mark.parametrize("method", ["auto", "gray-world"])
def test_blown_white_stays_white_under_a_filter(gimp, orange, reopened, method):
    photo = np.dstack([orange, np.full(orange.shape[:2], 255, np.uint8)])
    photo[:20, :40] = 255
    photo[-9:, :, 3] = 128
    layer = gimp.layer(photo)
    gimp.balance(layer, method=method, output="filter")
    (loaded,) = reopened(layer.get_image()).get_layers()
    loaded.merge_filters()
    shown, wanted = gimp.pixels(loaded).astype(int), autowb.balance(photo, method)
    assert shown[10, 20].min() >= 253 and np.array_equal(shown[..., 3], photo[..., 3])
    assert np.abs(shown - wanted).mean() < (1 if method == "gray-world" else 4)
