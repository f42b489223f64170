"""The default method, on photos that its training never saw."""

import colour
import numpy as np
import pytest
import skimage.data
from PIL import Image, ImageDraw
from skimage.color import rgb2lab

import autowb
from autowb.learned.weights import WEIGHTS_FILE
from tests.core.estimators.photos import CASTS, PHOTOS, as_jpeg, difference, sunset
from tools.pictures import with_cast

decode, encode = colour.models.eotf_sRGB, colour.models.eotf_inverse_sRGB
LUMA = np.array([0.2126, 0.7152, 0.0722])
SLIGHT = (0.88, 1, 1.14)
every_photo = pytest.mark.parametrize("photo", PHOTOS.values(), ids=PHOTOS)
every_cast = pytest.mark.parametrize("cast", CASTS.values(), ids=CASTS)


def textured(colours):
    """Brick shading and sensor noise on sRGB `colours`."""
    shading = skimage.data.brick()[:256, :256, None] / 130
    noise = np.random.default_rng(0).normal(0, 2, (256, 256, 3))
    return (255 * encode(decode(np.asarray(colours) / 255) * shading) + noise).clip(0, 255).astype(np.uint8)


@every_photo
@every_cast
def test_a_cast_is_reduced(photo, cast):
    shot = with_cast(photo, cast)
    assert difference(autowb.balance(shot), photo) < 0.7 * difference(shot, photo)


def test_photos_that_were_right_barely_move():
    assert np.mean([difference(autowb.balance(photo), photo) for photo in PHOTOS.values()]) < 1.5


@pytest.mark.parametrize(
    "pixels",
    [textured((170, 45, 40)), textured((70, 115, 40)), sunset()],
    ids=["red wall", "foliage", "sunset"],
)
def test_a_coloured_subject_is_not_mended(pixels):
    assert difference(autowb.balance(pixels), pixels) < 1.5


def test_black_and_white_stays_exactly():
    pixels = as_jpeg(np.dstack([skimage.data.camera()] * 3))
    assert np.array_equal(autowb.balance(pixels), pixels)


@pytest.mark.parametrize("background", ["#fdf6e3", "#002b36", "#ff9900", "white", "black"])
def test_a_screenshot_stays_exactly(background):
    picture = Image.new("RGB", (800, 500), background)
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, 0, 800, 40), "#e9873a")
    for line in range(12):
        draw.text(
            (20, 60 + 30 * line), "The quick brown fox jumps over the lazy dog", "#b58900", font_size=22
        )
    assert np.array_equal(autowb.balance(np.asarray(picture)), picture)


def test_a_photo_of_a_plain_wall_is_no_graphic():
    shading = np.linspace(1, 0.92, 600)[:, None]
    wall = shading * (220, 180, 120) + np.random.default_rng(0).normal(0, 1.5, (400, 600, 3))
    assert "graphic" not in autowb.estimate(as_jpeg(wall.astype(np.uint8), 60)).details.get("note", "")


@pytest.mark.parametrize("border", [(255, 255, 255), (0, 0, 0)])
def test_a_wide_border_does_not_make_a_photo_a_graphic(border):
    shot = with_cast(PHOTOS["motorcycle"], CASTS["tungsten"])
    framed = np.full((500, 700, 3), border, np.uint8)
    framed[: shot.shape[0], : shot.shape[1]] = shot
    assert difference(autowb.estimate(framed).apply(shot), autowb.balance(shot)) < 1.5


@every_photo
@every_cast
def test_a_second_run_changes_little(photo, cast):
    once = autowb.balance(with_cast(photo, cast))
    assert difference(autowb.balance(once), once) < 1.5


@every_photo
@every_cast
def test_a_thumbnail_and_the_next_frame_get_nearly_the_same_correction(photo, cast):
    shot = with_cast(photo, cast)
    thumbnail = np.asarray(Image.fromarray(shot).reduce(2))
    for other in (thumbnail, shot[4:, 7:]):
        assert difference(autowb.estimate(other).apply(shot), autowb.balance(shot)) < 1.5


@every_photo
@every_cast
def test_so_does_the_next_frame_saved_as_a_jpeg(photo, cast):
    shot = with_cast(photo, cast)
    assert difference(autowb.estimate(as_jpeg(shot[4:, 7:])).apply(shot), autowb.balance(shot)) < 1.5


def test_more_caution_changes_less():
    shot = with_cast(PHOTOS["motorcycle"], SLIGHT)
    moves = [difference(autowb.balance(shot, caution=each), shot) for each in (0, 0.5, 0.8, 1)]
    assert moves == sorted(moves, reverse=True) and moves[0] > 2 * moves[-1]


@every_photo
def test_without_caution_there_is_always_a_guess(photo):
    assert not autowb.estimate(photo, caution=0).formula.is_identity


ALL_FUR = pytest.mark.xfail(
    strict=True, reason="a slightly cool ginger cat passes for a grayer cat in good light"
)


@pytest.mark.parametrize("name", ["astronaut", pytest.param("cat", marks=ALL_FUR), "motorcycle"])
def test_a_slight_cast_is_reduced_and_strength_acts_on_it(name):
    shot = with_cast(PHOTOS[name], SLIGHT)
    usual, stronger = (autowb.balance(shot, strength=each) for each in (1, 1.5))
    assert difference(usual, PHOTOS[name]) < 0.9 * difference(shot, PHOTOS[name])
    assert difference(stronger, shot) > 1.3 * difference(usual, shot)


def test_close_ups_of_fur_and_wood_are_doubted_more_than_scenes_and_come_out_worse():
    casts = [SLIGHT, *CASTS.values(), (1.6, 0.85, 0.2), (0.4, 0.95, 2.2)]

    def confidence_and_cast_left(name):
        results = []
        for shot in (with_cast(PHOTOS[name], cast) for cast in casts):
            fix = autowb.estimate(shot)
            apart = rgb2lab(fix.apply(shot)[::4, ::4]) - rgb2lab(PHOTOS[name][::4, ::4])
            results.append((fix.details["confidence"], np.hypot(*apart.mean(axis=(0, 1))[1:])))
        return np.mean(results, axis=0)

    cat, coffee, astronaut, motorcycle = map(
        confidence_and_cast_left, ("cat", "coffee", "astronaut", "motorcycle")
    )
    assert 0 < max(cat[0], coffee[0]) < min(astronaut[0], motorcycle[0]) <= 1
    assert min(cat[1], coffee[1]) > 1.5 * max(astronaut[1], motorcycle[1])


@pytest.mark.parametrize("name", ["astronaut", "motorcycle"])
@every_cast
def test_a_strong_cast_alone_does_not_make_the_answer_a_guess(name, cast):
    assert "unsure" not in autowb.estimate(with_cast(PHOTOS[name], cast)).details


@every_cast
def test_a_clicked_colour_comes_out_gray_and_the_rest_better_than_by_gains(cast):
    photo = PHOTOS["astronaut"]
    shot, gray = with_cast(photo, cast), with_cast(np.full((1, 1, 3), 140, np.uint8), cast)
    fix, gains = (autowb.estimate(shot, name, color=gray[0, 0] / 255) for name in ("auto", "gray-point"))
    assert np.ptp(fix.apply(gray)) <= 1
    assert difference(fix.apply(shot), photo) < difference(gains.apply(shot), photo)


def test_a_click_on_black_is_refused():
    with pytest.raises(autowb.Error, match="black says nothing"):
        autowb.estimate(PHOTOS["cat"], color="#000000")


@every_cast
def test_black_stays_black_and_gray_never_turns_back(cast):
    fix = autowb.estimate(with_cast(PHOTOS["astronaut"], cast), protect_highlights=False)
    ramp = np.linspace(0, 4, 4000)[None, :, None] * fix.illuminant
    result = fix.apply(ramp, linear=True)[0]
    assert not result[0].any() and (np.diff(result @ LUMA) > 0).all()


@every_cast
def test_depths_agree_and_floats_keep_their_range(cast):
    shot = with_cast(PHOTOS["motorcycle"], cast)
    wanted = autowb.balance(shot)
    light = decode(shot / 255).astype(np.float32)
    light[0, 0] = 8
    result = autowb.balance(light, linear=True)
    assert result[0, 0].min() > 1
    assert np.abs(255 * encode(result.clip(0, 1)) - wanted)[1:].max() < 2
    assert np.abs(autowb.balance(shot.astype(np.uint16) * 257) / 257 - wanted).max() < 1.1


def test_a_wide_picture_is_judged_in_srgb_and_not_clipped_to_it():
    known = colour.RGB_COLOURSPACES["ITU-R BT.2020"]
    space = autowb.Space.from_chromaticities(*known.primaries, known.whitepoint, gamma=1)
    light = decode(with_cast(PHOTOS["astronaut"], CASTS["tungsten"]) / 255)
    wide = colour.RGB_to_RGB(light, "sRGB", known)
    fix = autowb.estimate(wide, space=space)
    assert fix.temperature == pytest.approx(autowb.estimate(light, linear=True).temperature, rel=0.02)
    greens = fix.apply(np.array([[[0.02, 0.5, 0.02]]]))
    assert colour.RGB_to_RGB(greens, known, "sRGB").min() < -0.02


def test_the_weights_are_small_and_hold_no_pickle():
    assert WEIGHTS_FILE.stat().st_size < 8_000_000
    with np.load(WEIGHTS_FILE, allow_pickle=False) as weights:
        assert all(np.isfinite(weights[name]).all() for name in weights.files)
