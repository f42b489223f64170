"""Colour spaces, against colour-science and Little CMS."""

import struct

import colour
import imagecodecs
import numpy as np
import pytest

import autowb

RAMP = np.random.default_rng(0).uniform(0.1, 0.9, (20, 20, 3))


def little_cms_profile(space, **curve):
    primaries = [value for x, y in space.primaries for value in (x, y, 1.0)]
    return imagecodecs.cms_profile("rgb", whitepoint=[*space.whitepoint, 1.0], primaries=primaries, **curve)


@pytest.mark.parametrize(
    ("name", "gamma"), [("Adobe RGB (1998)", 2.2), ("Display P3", 2.4), ("ProPhoto RGB", 1.8)]
)
def test_a_profile_converts_as_colour_science_does(name, gamma):
    known = colour.RGB_COLOURSPACES[name]
    wanted = colour.RGB_to_RGB(RAMP**gamma, known, "sRGB", "Bradford")
    for space in (
        autowb.Space.from_icc(little_cms_profile(known, gamma=gamma)),
        autowb.Space.from_chromaticities(*known.primaries, known.whitepoint, gamma),
    ):
        assert np.abs(space.to_linear_srgb(RAMP) - wanted).max() < 1e-3


def test_an_srgb_profile_is_srgb():
    assert autowb.Space.from_icc(imagecodecs.cms_profile("srgb")) == autowb.SRGB


def test_a_profile_with_a_table_for_each_channel():
    gammas = np.array([1.6, 2.0, 2.5])
    profile = bytearray(little_cms_profile(colour.RGB_COLOURSPACES["sRGB"], gamma=2.2))
    for name, gamma in zip([b"rTRC", b"gTRC", b"bTRC"], gammas, strict=True):
        table = np.rint(65535 * np.linspace(0, 1, 512) ** gamma).astype(">u2").tobytes()
        struct.pack_into(">II", profile, profile.index(name) + 4, len(profile), 12 + len(table))
        profile += b"curv" + struct.pack(">II", 0, 512) + table
    space = autowb.Space.from_icc(bytes(profile))
    pixels = np.rint(255 * RAMP * [1, 0.9, 0.8]).astype(np.uint8)
    light = (pixels / 255) ** gammas
    wanted = 255 * (light * light[..., 1].mean() / light.mean(axis=(0, 1))).clip(0, 1) ** (1 / gammas)
    fix = autowb.Correction.from_json(autowb.estimate(pixels, "gray-world", space=space).to_json())
    assert np.abs(fix.apply(pixels) - wanted).max() < 0.6


@pytest.mark.parametrize("length", [0, 50, 140, 400])
def test_a_cut_short_profile_is_refused(length):
    with pytest.raises(autowb.Error, match="profile"):
        autowb.Space.from_icc(imagecodecs.cms_profile("srgb")[:length])


@pytest.mark.parametrize("method", ["auto", "gray-world", "stretch"])
def test_a_correction_carries_over_to_another_space(orange, method):
    known = colour.RGB_COLOURSPACES["ITU-R BT.2020"]
    space = autowb.Space.from_chromaticities(*known.primaries, known.whitepoint, gamma=1)
    light = colour.models.eotf_sRGB(orange / 255)
    fix = autowb.estimate(light, method, linear=True, protect_highlights=False)
    wide = fix.apply(colour.RGB_to_RGB(light, "sRGB", known), space=space)
    inside = (fix.apply(light) > 0).all(axis=2)
    assert np.abs(colour.RGB_to_RGB(wide, known, "sRGB") - fix.apply(light))[inside].max() < 2e-3


def test_a_wide_picture_is_shown_as_colour_science_converts_it():
    known = colour.RGB_COLOURSPACES["Display P3"]
    space = autowb.Space.from_chromaticities(*known.primaries, known.whitepoint)
    pixels = np.random.default_rng(0).random((300, 200, 4))
    wanted = colour.RGB_to_RGB(pixels[..., :3], known, "sRGB", "Bradford", True, True).clip(0, 1)
    pixels[0, 0], wanted[0, 0] = np.nan, 0
    assert (
        np.abs(space.to_display(pixels) - 255 * np.dstack([wanted, np.nan_to_num(pixels[..., 3])])).max() < 1
    )
