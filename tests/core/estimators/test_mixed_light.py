"""A photo lit again by a lamp and a window, in shares that the test chooses."""

import tracemalloc

import numpy as np
import pytest
import skimage.data
from skimage.color import deltaE_ciede2000, rgb2lab

import autowb
from autowb.light_map.spreading import spread
from tests.core.pictures import LUMINANCE, decode, encode, to_bytes

METHOD = "mixed-light"
SCENE = 0.003 + 0.7 * decode(skimage.data.astronaut()[::2, ::2] / 255)
LAMP, SKY = np.array([1.3, 0.95, 0.45]), np.array([0.65, 1.0, 1.4])
ROWS, COLUMNS = np.mgrid[:256, :256]
FROM_THE_LEFT = np.interp(COLUMNS, [50, 200], [1, 0])
OUTSIDE_A_WINDOW = (COLUMNS < 130) | (ROWS > 190)


def lit(scene, lamps_share, lamp=LAMP):
    share = lamps_share[..., None]
    return to_bytes(scene * (share * lamp + (1 - share) * SKY))


def error(result):
    light = decode(result / 255)
    light *= (SCENE @ LUMINANCE).mean() / (light @ LUMINANCE).mean()
    return deltaE_ciede2000(rgb2lab(encode(light)), rgb2lab(encode(SCENE))).mean()


def with_cards():
    scene = SCENE.copy()
    scene[20:50, 10:40] = scene[20:50, 216:246] = 0.4
    return scene


def picked(pixels, *columns):
    return dict(zip(("color", "second_color"), (tuple(pixels[35, at] / 255) for at in columns), strict=False))


@pytest.mark.parametrize(
    "share", [FROM_THE_LEFT, FROM_THE_LEFT.T, OUTSIDE_A_WINDOW], ids=["side", "top", "window"]
)
def test_two_lights_are_mended_better_than_by_auto(share):
    pixels = lit(SCENE, share)
    fix = autowb.estimate(pixels, METHOD)
    assert error(fix.apply(pixels)) < 0.7 * min(error(pixels), error(autowb.balance(pixels)))
    assert abs(np.corrcoef(fix.second_share(pixels).ravel(), share.ravel())[0, 1]) > 0.85
    cooler, warmer = sorted([fix.temperature, fix.details["second_temperature"]], reverse=True)
    assert warmer < 5500 < cooler


def difference(first, second):
    return deltaE_ciede2000(rgb2lab(first), rgb2lab(second)).mean()


def test_a_right_photo_under_one_light_moves_little():
    pixels = to_bytes(SCENE)
    fix = autowb.estimate(pixels, METHOD)
    assert fix.details["two_lights"] < 0.5 and difference(fix.apply(pixels), pixels) < 3


@pytest.mark.parametrize("light", [LAMP, SKY])
def test_one_wrong_light_is_mended_too(light):
    pixels = to_bytes(SCENE * light)
    assert error(autowb.balance(pixels, METHOD)) < 0.5 * error(pixels)


@pytest.mark.parametrize("exposure", [1, 0.3, 0.1])
def test_two_faint_lights_are_believed_however_dim(exposure):
    texture = np.random.default_rng(0).uniform(0.1, 0.6, (16, 16, 1)).repeat(16, 0).repeat(16, 1)
    share = FROM_THE_LEFT[..., None]
    pixels = to_bytes(exposure * texture * (share * [1.2, 1, 0.7] + (1 - share) * [1.0, 1, 0.95]))
    result = autowb.balance(pixels, METHOD)
    chroma_left, chroma = (np.hypot(*rgb2lab(each)[..., 1:].T).mean() for each in (result, pixels))
    assert chroma_left < 0.4 * chroma


@pytest.mark.parametrize(
    "paint", [[0.12, 0.25, 0.55], [0.35, 0.45, 0.65], [0.6, 0.4, 0.15], [0.55, 0.04, 0.03]]
)
def test_a_painted_wall_or_a_red_coat_is_no_second_light(paint):
    shading = np.linspace(1, 0.6, 256)[:, None, None] * np.random.default_rng(0).normal(
        1, 0.02, (256, 170, 1)
    )
    pixels = to_bytes(np.hstack([SCENE, shading * paint]))
    fix = autowb.estimate(pixels, METHOD)
    assert fix.details["two_lights"] == 0
    assert difference(*(each.apply(pixels) for each in fix.parts())) < 5
    assert difference(fix.apply(pixels)[:, 256:], pixels[:, 256:]) < 3


@pytest.mark.parametrize("bias", ["warmth", "tint"])
def test_each_light_takes_a_bias_of_its_own(bias):
    pixels = lit(SCENE, FROM_THE_LEFT)
    plain, both, second = (
        [each.formula for each in autowb.estimate(pixels, METHOD, **options).parts()]
        for options in ({}, {bias: 20}, {f"second_{bias}": 20})
    )
    assert second == [plain[0], both[1]] and plain[1] != both[1]


@pytest.mark.parametrize("lamp", [LAMP, [0.9, 1.15, 0.6]], ids=["tungsten", "fluorescent"])
@pytest.mark.parametrize("columns", [(25, 230), (230, 25)])
def test_a_gray_picked_under_each_light_comes_out_gray(columns, lamp):
    pixels = lit(with_cards(), FROM_THE_LEFT, lamp)
    result = autowb.balance(pixels, METHOD, **picked(pixels, *columns))
    assert np.ptp(result[35, columns], axis=1).max() <= 5
    assert error(result) < 0.6 * error(pixels)


@pytest.mark.parametrize("column", [25, 230])
def test_one_pick_replaces_the_nearer_light(column):
    pixels = lit(with_cards(), FROM_THE_LEFT)
    fix = autowb.estimate(pixels, METHOD, **picked(pixels, column))
    assert fix.varies and min(np.ptp(each.apply(pixels)[35, column]) for each in fix.parts()) <= 1


def test_no_halo_at_a_window_frame():
    texture = np.random.default_rng(0).uniform(0.25, 0.45, (32, 32, 1)).repeat(8, 0).repeat(8, 1)
    pixels = lit(texture, OUTSIDE_A_WINDOW).repeat(3, 0).repeat(3, 1)
    picks = {"color": tuple(encode(0.35 * LAMP)), "second_color": tuple(encode(0.35 * SKY))}
    colour_left = np.ptp(autowb.balance(pixels, METHOD, **picks), axis=2)
    assert colour_left.max() < 0.15 * np.ptp(pixels, axis=2).min()


def test_the_map_fits_any_size_depth_and_part():
    pixels = lit(SCENE, FROM_THE_LEFT)
    fix = autowb.Correction.from_json(autowb.estimate(pixels, METHOD).to_json())
    result, large = fix.apply(pixels).astype(int), pixels.repeat(3, 0).repeat(3, 1)
    assert len(fix.to_json()) < 12_000
    assert np.abs(fix.apply(large)[1::3, 1::3] - result).max() <= 1
    assert np.abs(fix.apply(pixels * np.uint16(257)) / 257 - result).max() <= 2
    assert np.abs(255 * encode(fix.apply(decode(pixels / 255), linear=True)) - result).mean() < 0.5
    assert np.array_equal(fix.apply(pixels[70:99, 31:], window=(31, 70, 256, 256)), result[70:99, 31:])


@pytest.mark.parametrize("channels", [3, 4])
def test_bytes_are_the_blend_of_the_two_parts(channels):
    pixels = np.dstack([lit(SCENE, FROM_THE_LEFT), ROWS.astype(np.uint8)])[::-1, :251, :channels]
    fix = autowb.estimate(pixels, METHOD)
    (first, second), share = (each.apply(pixels) for each in fix.parts()), fix.second_share(pixels)[..., None]
    assert np.abs(fix.apply(pixels) - ((1 - share) * first + share * second)).max() < 1


def test_the_map_lies_over_the_photo_within_a_border():
    pixels = lit(SCENE, FROM_THE_LEFT)
    scan = np.pad(pixels, ((20, 20), (150, 20), (0, 0)), constant_values=240)
    assert error(autowb.balance(scan, METHOD)[20:-20, 150:-20]) < error(autowb.balance(pixels, METHOD)) + 1


def test_no_array_is_as_large_as_the_picture():
    pixels = lit(SCENE, FROM_THE_LEFT)
    fix, large = autowb.estimate(pixels, METHOD), pixels.repeat(12, 0).repeat(12, 1)
    fix.apply(pixels)  # builds the tables
    tracemalloc.start()
    fix.apply(large, out=large, threads=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < large.nbytes / 3


def test_spreading_solves_its_least_squares():
    values, trust = np.random.default_rng(0).random((2, 4, 5))
    cells = np.eye(20).reshape(4, 5, 20)
    links = np.vstack([np.diff(cells, axis=axis).reshape(-1, 20) for axis in (0, 1)])
    expected = np.linalg.solve(np.diag(trust.ravel()) + links.T @ links, (trust * values).ravel())
    assert spread(values, trust, guide=np.zeros((4, 5))).ravel() == pytest.approx(expected, abs=1e-3)
