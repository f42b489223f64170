"""Each formula, on a case worked out by hand or with an independent tool."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import autowb
from tests.core.pictures import (
    LUMA,
    LUMINANCE,
    WARM,
    decode,
    degrees,
    encode,
    gains,
    noise,
    photo,
    picture,
)

# Means .4, .3, .2; maxima .7, .5, .4. The second has the highest luma, the third the highest sum.
FOUR = picture([[0.1, 0.1, 0.1], [0.4, 0.5, 0.1]], [[0.7, 0.2, 0.4], [0.4, 0.4, 0.2]])


def test_gray_world():
    assert_allclose(gains(FOUR, "gray-world"), [0.75, 1, 1.5])


def test_gray_world_leaves_out_dark_pixels():
    assert_allclose(gains(FOUR, "gray-world", min_brightness=0.5), [1.1 / 1.5, 1, 1.1 / 0.7])
    fix = autowb.estimate(FOUR, "gray-world", min_brightness=0.99)
    assert fix.is_identity and "min_brightness" in fix.details["note"]


def test_gray_world_tolerance():
    assert_allclose(gains(FOUR, "gray-world", tolerance=0.51), 1)
    assert_allclose(gains(FOUR, "gray-world", tolerance=0.49), [0.75, 1, 1.5])


def test_retinex():
    assert_allclose(gains(FOUR, "retinex", percentile=100), [5 / 7, 1, 5 / 4])
    assert_allclose(gains(FOUR, "retinex", percentile=100, reference="white"), [1 / 0.7, 2, 2.5])


@pytest.mark.parametrize("percentile", [50, 90, 99.5])
def test_retinex_percentile(percentile):
    tops = np.percentile(noise(), percentile, axis=(0, 1))
    assert_allclose(gains(noise(), "retinex", percentile=percentile), tops[1] / tops)


def test_perfect_reflector():
    assert_allclose(gains(FOUR, "perfect-reflector", top_percent=0), 0.4245 / FOUR[0, 1])
    assert_allclose(gains(FOUR, "perfect-reflector", rank="sum", reference="white"), 1 / FOUR[1, 0])
    assert_allclose(gains(FOUR, "perfect-reflector", top_percent=50), 0.40085 / np.array([0.4, 0.45, 0.15]))


def test_lam_solves_his_two_equations():
    values = encode(photo() * WARM)
    result, green = autowb.balance(values, "gray-world-retinex", percentile=100), values[..., 1]
    assert_allclose(result[..., 1], green, atol=1e-6)
    for channel in (0, 2):
        x = values[..., channel]
        mu, nu = np.linalg.solve(
            [[(x**2).sum(), x.sum()], [x.max() ** 2, x.max()]], [green.sum(), green.max()]
        )
        assert_allclose(result[..., channel], mu * x**2 + nu * x, atol=1e-6)


def test_lam_matches_means_and_percentiles():
    result = autowb.balance(encode(photo() * WARM), "gray-world-retinex", percentile=90)
    assert np.ptp(result.mean(axis=(0, 1))) < 1e-6
    assert np.ptp(np.percentile(result, 90, axis=(0, 1))) < 1e-4


def test_lam_falls_back_to_gray_world_when_singular():
    flat = np.full((4, 4, 3), [0.6, 0.5, 0.4])
    fix = autowb.estimate(flat, "gray-world-retinex")
    assert fix.details["red_fit"] == "gray world"
    assert_allclose(fix.apply(flat / 2), 0.25, atol=1e-6)


def test_lam_never_turns_back():
    # For red, .38μ + ν = 1.5 and .6μ + ν = 1 put the parabola's peak at .52, below red's maximum.
    values = picture([[0.2, 0.4, 0.4], [0.2, 0.5, 0.5], [0.2, 0.6, 0.6], [0.6, 0.6, 0.6], [0.2, 0.0, 0.0]])
    fix = autowb.estimate(values, "gray-world-retinex", percentile=100)
    ramp = np.linspace(0, 1, 200)[None, :, None].repeat(3, axis=2)
    assert fix.details["red_fit"] == "kept rising"
    assert (np.diff(fix.apply(ramp), axis=1) > 0).all()
    assert fix.apply(values)[..., 0].mean() == pytest.approx(0.42)


def blocks_of(pixels, rows=3, columns=4):
    return [block.reshape(-1, 3) for band in np.split(pixels, rows) for block in np.split(band, columns, 1)]


def deviation_weighted(pixels, by_luma):
    blocks = blocks_of(pixels)
    means = [np.average(block, axis=0, weights=block @ LUMA if by_luma else None) for block in blocks]
    return np.average(means, axis=0, weights=[block.std(axis=0) for block in blocks])


def test_sd_gray_world_by_hand():
    # Block means (.3, .2, .2) and (.4, .4, .2); deviations (.1, .1, .1) and (.3, .1, 0).
    row = picture([[0.2, 0.1, 0.1], [0.4, 0.3, 0.3], [0.1, 0.3, 0.2], [0.7, 0.5, 0.2]])
    s = np.array([0.375, 0.3, 0.2])
    assert_allclose(gains(row, "sd-gray-world", rows=1, columns=2), 0.875 / 3 / s, rtol=1e-5)


def test_the_deviation_weighted_family():
    plain, weighted = deviation_weighted(noise(), False), deviation_weighted(noise(), True)
    assert_allclose(gains(noise(), "sd-gray-world"), plain.sum() / (3 * plain))
    assert_allclose(gains(noise(), "sd-luma-gray-world"), weighted.sum() / (3 * weighted))
    assert_allclose(gains(noise(), "sd-luma-green"), weighted[1] / weighted)


def test_adjacent_channels():
    # Blue goes to .4, then red to .35, then green to .375. Again: .3625, .36875, .365625.
    flat = np.full((6, 8, 3), [0.5, 0.3, 0.1])
    assert_allclose(gains(flat, "adjacent-channels") * flat[0, 0], [0.35, 0.375, 0.4])
    assert_allclose(gains(flat, "adjacent-channels", passes=2) * flat[0, 0], [0.36875, 0.365625, 0.3625])
    r, g, b = deviation_weighted(noise(), True)
    assert gains(noise(), "adjacent-channels")[2] == pytest.approx((r + g) / 2 / b)


def test_white_patches():
    light = np.random.default_rng(3).uniform(0.3, 0.7, (48, 64, 3)) * [1, 0.95, 0.9]
    to_chroma = np.array([[-0.169, -0.331, 0.5], [0.5, -0.418, -0.082]]).T
    blocks = [block @ to_chroma for block in blocks_of(encode(light))]
    mb, mr = np.mean([block.mean(axis=0) for block in blocks], axis=0)
    db, dr = np.mean([abs(block - block.mean(axis=0)).mean(axis=0) for block in blocks], axis=0)
    cb, cr = np.moveaxis(encode(light) @ to_chroma, 2, 0)
    near = (abs(cb - mb - db * np.sign(mb)) < 1.5 * db) & (abs(cr - 1.5 * mr - dr * np.sign(mr)) < 1.5 * dr)
    ranked = sorted(light[near], key=lambda pixel: -encode(pixel) @ LUMA)
    white = np.mean(ranked[: round(len(ranked) / 10)], axis=0)
    assert_allclose(gains(light, "white-patches"), (light @ LUMA).max() / white)


def test_shades_of_gray():
    norm = np.linalg.norm(noise().reshape(-1, 3), 6, axis=0)
    assert_allclose(gains(noise(), "shades-of-gray"), norm[1] / norm)
    assert_allclose(gains(FOUR, "shades-of-gray", power=1), [0.75, 1, 1.5])


@pytest.mark.parametrize("order", [1, 2])
def test_gray_edge_agrees_with_gaussian_derivatives(order):
    light = np.pad(photo() * WARM, ((16, 16), (16, 16), (0, 0)), constant_values=0.1)

    def squared(down, across):
        return ndimage.gaussian_filter(light, (3, 3, 0), (down, across, 0), truncate=6) ** 2

    edges = squared(1, 0) + squared(0, 1) if order == 1 else squared(2, 0) + 2 * squared(1, 1) + squared(0, 2)
    norm = np.linalg.norm(np.sqrt(edges).reshape(-1, 3), 4, axis=0)
    # Differences of a smoothed picture only approximate the derivatives of a Gaussian.
    assert_allclose(gains(light, "gray-edge", order=order, sigma=3, power=4), norm[1] / norm, rtol=0.01)


def test_gray_edge_ignores_an_even_veil_and_the_rim_of_a_mask():
    light = noise()[..., :1] * WARM + [0, 0.1, 0.3]
    mask = np.ones(light.shape[:2], bool)
    mask[5:12, 8:20] = False
    assert_allclose(gains(light, "gray-edge", mask=mask), WARM[1] / WARM, rtol=1e-6)


def test_pca():
    pixels = noise(25, 40).reshape(-1, 3)
    ranked = pixels[np.argsort(pixels @ pixels.mean(axis=0))]
    direction = np.linalg.svd(np.vstack([ranked[:35], ranked[-35:]]))[2][0]
    assert_allclose(gains(noise(25, 40), "pca"), direction[1] / direction)


def test_grayness_index_finds_the_gray_surface():
    # Shading and gloss both have the light's colour, so only on gray do they leave the ratios alone.
    rng = np.random.default_rng(0)
    surface = np.full((60, 80, 3), [0.1, 0.6, 0.2])
    surface[10:40, 10:40] = 0.5
    light = (surface * rng.uniform(0.5, 1, (60, 80, 1)) + rng.uniform(0, 0.1, (60, 80, 1))) * WARM
    light[45:] = [0.5, 0.1, 0.1]  # without contrast, constant ratios prove nothing
    assert_allclose(gains(light, "grayness-index"), WARM[1] / WARM)


@pytest.mark.parametrize("domain", ["linear", "encoded"])
def test_stretch(domain):
    values = encode(noise())
    there, back = (decode, encode) if domain == "linear" else (np.asarray, np.asarray)
    low, high = np.percentile(there(values), [0.6, 98], axis=(0, 1))
    wanted = back((there(values) - low) / (high - low)).clip(0)
    assert_allclose(autowb.balance(values, "stretch", domain=domain, clip_highlights=2), wanted, atol=1e-5)


def test_stretch_defaults_to_linear_light_like_gimp():
    # In light, 150 lies (.305 − .1274) / (.5776 − .1274) = .394 of the way, which is code 169.
    ramp = np.array([100, 150, 200], np.uint8)[None, :, None].repeat(3, axis=2).repeat(10, axis=0)
    assert autowb.balance(ramp, "stretch")[0].tolist() == [[0] * 3, [169] * 3, [255] * 3]


def test_stretch_keeps_the_black_point_when_bounded():
    light = np.linspace(0, 1, 100)[None, :, None] * [0.5, 0.5, 0.01] + [0.1, 0.1, 0.2]
    result = autowb.balance(light, "stretch", linear=True, clip_shadows=0, clip_highlights=0, max_gain=4)
    assert_allclose(result[0, [0, -1]], [[0, 0, 0], [1, 1, 0.08]], atol=1e-9)


@pytest.mark.parametrize("domain", ["linear", "encoded"])
def test_gray_point_makes_the_colour_gray_and_keeps_its_luminance(domain):
    pixels = np.array([[[200, 180, 150], [30, 90, 60]]], np.uint8)
    gray = round(255 * float(encode(decode(pixels[0, 0] / 255) @ LUMINANCE)))
    for given in ({"color": "#c8b496"}, {"color": (200, 180, 150)}, {"mask": np.array([[True, False]])}):
        assert autowb.balance(pixels, "gray-point", domain=domain, **given)[0, 0].tolist() == [gray] * 3


def test_gray_point_takes_an_encoded_colour_for_a_linear_picture():
    assert degrees(1 / gains(noise(), "gray-point", color=encode(0.5 * WARM)), WARM) < 1e-3


def test_gray_point_decodes_with_the_curve_of_the_picture():
    space = autowb.Space.from_chromaticities((0.64, 0.33), (0.21, 0.71), (0.15, 0.06), (0.3127, 0.329), 1.8)
    fix = autowb.estimate(noise(), "gray-point", space=space, color=(0.6, 0.5, 0.4))
    assert_allclose(fix.illuminant, [1.2**1.8, 1, 0.8**1.8])


def test_gray_point_says_what_it_needs():
    with pytest.raises(autowb.Error, match=r"color.*select"):
        autowb.estimate(noise(), "gray-point")
    with pytest.raises(autowb.Error, match="black"):
        autowb.estimate(noise(), "gray-point", color="#000000")
