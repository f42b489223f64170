"""The option `brighten`. The right result is the photo before it was darkened or flattened."""

import numpy as np
import pytest
import skimage.data
from skimage import color

import autowb
from tests.core.pictures import LUMINANCE, METHODS, WARM, decode, encode, estimate, to_bytes

RIGHT = skimage.data.astronaut()[::4, ::4]
LIGHT = decode(RIGHT / 255)
DARK = to_bytes(LIGHT / 4)
FLAT = np.rint(40 + 0.65 * RIGHT).astype(np.uint8)


def brightened(pixels, amount=1, **options):
    return autowb.balance(pixels, "gray-world", strength=0, brighten=amount, **options)


def difference(first, second):
    return color.deltaE_ciede2000(color.rgb2lab(first), color.rgb2lab(second)).mean()


def stops_gained(before, after):
    return np.log2(np.median(decode(after / 255) @ LUMINANCE) / np.median(decode(before / 255) @ LUMINANCE))


@pytest.mark.parametrize("shot", [DARK, FLAT, RIGHT], ids=["dark", "flat", "right"])
def test_it_gives_the_photo_as_it_was(shot):
    assert difference(brightened(shot), RIGHT) < 2.5


def test_half_the_amount_is_half_the_stops():
    assert stops_gained(DARK, brightened(DARK, 0.5)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("place", [np.s_[4:16, 100:112], np.s_[:50, 84:]], ids=["lamp", "window"])
def test_it_does_not_stop_at_a_light_and_blows_nothing(place):
    shot = DARK.copy()
    shot[place] = np.linspace(215, 275, shot[place].shape[1]).clip(0, 255)[:, None]
    result = brightened(shot)
    assert difference(result[60:], RIGHT[60:]) < 4
    assert np.array_equal(result > 250, shot > 250)
    assert (np.diff(result[place].astype(int), axis=1) >= 0).all()


def test_hue_is_kept():
    before, after = (color.rgb2hsv(each) for each in (DARK, brightened(DARK)))
    coloured = (before[..., 1] > 0.3) & (before[..., 2] > 0.2)
    assert np.percentile(np.abs((after - before + 0.5) % 1 - 0.5)[coloured, 0], 95) * 360 < 3


def test_night_stays_night():
    night = np.random.default_rng(0).uniform(0.001, 0.004, (128, 128, 1)) * np.ones(3)
    night[90:] += LIGHT[:38] / 12
    night[80:86, 10::24] = night[80:86, 11::24] = 1
    shot = to_bytes(night.repeat(2, axis=1))
    assert np.median(brightened(shot)[:70]) < 2 * np.median(shot[:70]) < 25


def test_a_plain_wall_or_sky_is_not_stretched_into_its_noise():
    wall = np.random.default_rng(0).normal(90, 3, (96, 96, 3)).astype(np.uint8)
    assert np.array_equal(brightened(wall), wall)


def test_dark_skin_is_not_taken_for_underexposure():
    shading = (LIGHT @ LUMINANCE).clip(0.02)[..., None] ** 0.6
    skin = decode(np.array([115, 82, 68]) / 255)  # the ColorChecker's dark skin
    face, gray = (
        to_bytes(shading / np.percentile(shading, 65) * each) for each in (skin, np.full(3, skin.max()))
    )
    assert stops_gained(face, brightened(face)) < 0.3
    assert stops_gained(gray, brightened(gray)) > 0.7, "the same picture in gray is dark"


def test_the_answer_follows_the_exposure_without_a_jump():
    shots = [to_bytes(LIGHT / 2**stops) for stops in np.arange(-0.5, 4, 0.1)]
    assert np.abs(np.diff([stops_gained(shot, brightened(shot)) for shot in shots])).max() < 0.3


@pytest.mark.parametrize("method", [each for each in METHODS if each != "gray-point"])
def test_after_any_method_it_is_as_a_second_step_and_needs_no_new_format(method):
    shot = to_bytes(LIGHT * WARM / 4)
    fix = estimate(shot, method, brighten=1)
    assert difference(fix.apply(shot), brightened(estimate(shot, method).apply(shot))) < 1.5
    assert fix.to_dict()["version"] <= 3
    assert np.array_equal(autowb.Correction.from_json(fix.to_json()).apply(shot), fix.apply(shot))


def test_a_dive_is_lifted_without_a_change_of_its_grays():
    dive = to_bytes((LIGHT * (0.2, 0.7, 0.8) + (0, 0.05, 0.1)) / 8)
    plain = autowb.estimate(dive, "underwater", clear_haze=0)
    assert plain.formula.hinges is not None
    assert difference(autowb.brighten(plain, dive).apply(dive), brightened(plain.apply(dive))) < 1.5


def test_linear_floats_get_the_same_picture():
    result = brightened(decode(DARK / 255).astype(np.float32), linear=True)
    assert np.abs(255 * encode(result) - brightened(DARK)).max() <= 1


def test_a_cube_holds_it():
    rows = autowb.estimate(DARK, "gray-world", strength=0, brighten=1).to_cube(5).splitlines()[2:]
    quarter_gray = np.array(rows[1 + 5 + 25].split(), float)
    assert quarter_gray == pytest.approx(encode(4 * decode(np.full(3, 0.25))), abs=0.03)


def test_a_gray_card_does_not_say_how_bright_the_picture_is():
    card = np.zeros(DARK.shape[:2], bool)
    card[:8, :8] = True
    assert np.array_equal(brightened(DARK, mask=card), brightened(DARK))


def test_pictures_that_share_a_correction_each_get_their_own():
    shots = [to_bytes(LIGHT * WARM / each) for each in (2, 5)]
    shared = autowb.estimate_together(shots, "gray-world")
    assert abs(stops_gained(*(autowb.brighten(shared, shot).apply(shot) for shot in shots))) < 0.2
    with pytest.raises(autowb.Error, match=r"use autowb\.brighten"):
        autowb.estimate_together(shots, brighten=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((DARK, DARK), "must be a Correction"), ((autowb.estimate(DARK, "gray-world"), DARK, 2), "from 0 to 1")],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(autowb.Error, match=message):
        autowb.brighten(*arguments)
