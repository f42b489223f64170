"""What breaks the textbook forms, on every method."""

import io

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from scipy import ndimage

import autowb
from tests.core.pictures import (
    METHODS,
    WARM,
    balance,
    decode,
    degrees,
    encode,
    estimate,
    noise,
    photo,
    to_bytes,
)

pytestmark = pytest.mark.filterwarnings("error")
every_method = pytest.mark.parametrize("method", METHODS)
CAST = photo() * WARM


@every_method
@pytest.mark.parametrize("cast", [WARM, WARM[::-1]], ids=["warm", "cool"])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
def test_a_blown_window_neither_misleads_nor_takes_a_colour(method, cast, dtype):
    white = 1 if dtype == np.float32 else np.iinfo(dtype).max
    window = np.s_[:50, 70:]
    blown = np.dstack([encode(photo() * cast), np.ones((128, 128))])
    blown[window] = 1
    pixels = (blown * white + 0.5 * (white > 1)).astype(dtype)
    cut_out = pixels.copy()
    cut_out[window] = 0
    fix = estimate(pixels, method)
    # The window never votes, but the model also leaves out the rim around it.
    allowed = 0.1 if method == "auto" else 0.01
    assert degrees(fix.illuminant, estimate(cut_out, method).illuminant) < allowed
    assert_allclose(fix.apply(pixels)[window] / white, 1, atol=1e-5)


@every_method
def test_a_soft_blown_sky_in_a_jpeg_stays_white(method):
    light = decode(skimage.data.astronaut() / 255) * 0.65 * WARM
    sky = np.arange(512)[:, None].repeat(512, axis=1) < 150
    file = io.BytesIO()
    blown = light + 4 * ndimage.gaussian_filter(sky * 1.0, 1.5)[..., None] * WARM
    Image.fromarray(to_bytes(blown)).save(file, "JPEG", quality=85)
    pixels = np.array(Image.open(file))
    fix, below = (
        estimate(pixels, method),
        estimate(pixels, method, mask=~ndimage.binary_dilation(sky, iterations=8)),
    )
    assert degrees(fix.illuminant, below.illuminant) < 3
    assert fix.apply(pixels)[:140].min() >= 253


@every_method
@pytest.mark.parametrize(
    "cast",
    [(0.004, 0.6, 1), (1, 0.35, 0.002), (0, 0.7, 1), (1, 0.4, 0), (1, 0.003, 0.8), (1, 0, 0)],
    ids=["underwater", "sodium", "no red", "no blue", "stage", "darkroom"],
)
@pytest.mark.parametrize("adaptation", ["rgb", "bradford", "opponent"])
def test_an_almost_empty_channel_gives_bounded_gains_and_no_inversion(method, cast, adaptation):
    fix = estimate(to_bytes(photo() * cast), method, adaptation=adaptation)
    found = np.array(fix.gains)
    assert found.min() > 0 and found.max() < 256
    assert np.abs(np.log(found / found[1])).max() < np.log(16) + 0.05
    for part in fix.parts():  # a ramp would cross from one light into the other
        ramp = part.apply(encode(np.linspace(0, 0.7, 64)[None, :, None] * cast))[0]
        assert np.diff(ramp, axis=0).min() >= 0
        assert ramp[-1].max() > ramp[0].max() + 0.2


def flat(colour, shape=(12, 16)):
    return np.full((*shape, 3), colour, np.uint8)


ODD = {
    "black": flat(0),
    "white": flat(255),
    "gray": flat(128),
    "flat colour": flat((200, 150, 90)),
    "pure blue": flat((0, 0, 255)),
    "nearly black": flat((1, 0, 1)),
    "one pixel": flat((90, 120, 200), (1, 1)),
    "one row": to_bytes(noise(1, 50)),
    "one column": to_bytes(noise(50, 1)),
    "fewer pixels than blocks": to_bytes(noise(2, 3)),
    "one star": np.pad(flat((250, 200, 90), (1, 1)), ((20, 20), (20, 20), (0, 0))),
    "black and white only": np.concatenate([flat(0), flat(255)]),
    "tiny floats": noise().astype(np.float32) * 1e-30,
    "huge floats": noise().astype(np.float32) * 1e4,
}


@every_method
@pytest.mark.parametrize("name", ODD)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"domain": "encoded", "keep_brightness": True, "strength": 2},
        {"adaptation": "cat16", "warmth": 50},
    ],
    ids=["plain", "encoded", "cat16"],
)
def test_odd_pictures_give_a_proper_correction(method, name, options):
    pixels = ODD[name] / 255 if ODD[name].dtype == np.uint8 else ODD[name]
    fix = estimate(pixels, method, **options)
    assert np.isfinite([*fix.illuminant, *fix.gains, fix.temperature, fix.tint]).all()
    assert all(np.isfinite(value) for value in fix.details.values() if not isinstance(value, str))
    result = fix.apply(pixels)
    assert np.isfinite(result).all() and result.min() >= 0 and result.any() == pixels.any()
    assert autowb.Correction.from_json(fix.to_json()) == fix


@pytest.mark.parametrize("method", [each for each in METHODS if each != "gray-point"])
@pytest.mark.parametrize("name", ["black", "white", "gray", "black and white only"])
def test_neutral_pictures_stay(method, name):
    options = {"whiten": False} if method == "white-background" else {}
    assert_allclose(balance(ODD[name], method, **options), ODD[name], atol=1)


@every_method
def test_all_transparent_is_an_error(method):
    with pytest.raises(autowb.Error, match="transparent"):
        estimate(np.dstack([flat(100), np.zeros((12, 16), np.uint8)]), method)


@every_method
def test_broken_floats_do_not_vote_or_spread(method):
    clean = encode(CAST).astype(np.float32)
    broken, rng = clean.copy(), np.random.default_rng(0)
    bad = rng.random((128, 128)) < 0.02
    broken[bad, rng.integers(0, 3, bad.sum())] = rng.choice([np.nan, np.inf, -np.inf, -0.5], bad.sum())
    fix, without = estimate(broken, method), estimate(np.dstack([clean, ~bad]), method)
    assert fix == without
    assert_array_equal(fix.apply(broken)[~bad], without.apply(clean)[~bad])
    assert np.isfinite(fix.apply(broken)[np.isfinite(broken)]).all()


@pytest.mark.parametrize("method", ["retinex", "perfect-reflector", "white-patches"])
# The 99.5th percentile lies 2.6 σ, or 4 codes, above the paper. A clipped channel cannot show that.
@pytest.mark.parametrize(("paper", "tint_left"), [((232, 214, 168), 4), ((255, 236, 190), 4 + 4)])
@pytest.mark.parametrize("border", [0, 30, 200])
def test_a_yellowed_page_comes_out_white(method, paper, tint_left, border):
    rng = np.random.default_rng(0)
    ink = skimage.data.page() < 60
    page = np.where(ink[..., None], (45, 40, 38), paper)
    scan = np.pad(page, ((border, border), (border, border), (0, 0)), constant_values=6)
    scan = (scan + rng.normal(0, 1.5, scan.shape)).clip(0, 255).round().astype(np.uint8)
    result = autowb.balance(scan, method)[border : border + ink.shape[0], border : border + ink.shape[1]]
    white = result[~ink].mean(axis=0)
    assert np.ptp(white) < tint_left and white.min() > paper[1] - 4
    assert result[ink].mean() < 70


@every_method
def test_every_run_and_every_depth_agree(method):
    values = encode(decode(skimage.data.chelsea() / 255) * WARM[::-1] + 0.002)
    eight, sixteen = np.rint(255 * values).astype(np.uint8), np.rint(65535 * values).astype(np.uint16)
    assert estimate(eight, method) == estimate(eight.copy(), method)
    exact = balance(values, method).clip(0, 1)
    linear = encode(balance(decode(values), method, linear=True)).clip(0, 1)
    for result in (balance(sixteen, method) / 65535, balance(values.astype(np.float32), method), linear):
        assert abs(result.clip(0, 1) - exact).mean() < 0.1 / 255
    assert abs(balance(eight, method) / 255 - exact).mean() < 1.5 / 255


@every_method
def test_each_option_works_at_both_ends_of_its_range(method):
    pixels = encode(CAST[::4, ::4])
    crossed = {("ratio_low", 0), ("ratio_high", -10), ("luma_low", 1), ("luma_high", 0)}
    for option in autowb.methods()[method].options:
        ends = {"choice": option.choices, "bool": (True, False), "color": ("#f00", "#fff")}
        for value in ends.get(option.kind, (option.minimum, option.maximum)):
            if (option.name, value) not in crossed:
                assert np.isfinite(balance(pixels, method, **{option.name: value})).all(), option.name


@every_method
def test_mistakes_are_answered_with_what_is_valid(method):
    with pytest.raises(autowb.Error, match=r"no option 'strenght'.*strength"):
        estimate(CAST, method, strenght=1)
    with pytest.raises(autowb.Error, match=r"from 0 to 2, but is 3"):
        estimate(CAST, method, strength=3)
    with pytest.raises(autowb.Error, match="linear, encoded"):
        estimate(CAST, method, domain="log")
    with pytest.raises(autowb.Error, match=r"\(128, 128\)"):
        estimate(CAST[..., 0], method)
    with pytest.raises(autowb.Error, match="int64"):
        estimate(CAST.astype(np.int64), method)


def test_an_unknown_method_names_them_all():
    with pytest.raises(autowb.Error, match=", ".join(METHODS)):
        autowb.estimate(CAST, "grey-world")
