"""Temperatures, adaptation and the spectral methods, against colour-science."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import autowb
from autowb.colour.temperature import bias_toward, camera_setting, kelvin_of, mireds_of, temperature_and_tint
from autowb.estimators.correlation import load_tables
from tests.core.pictures import LUMINANCE, WARM, degrees, noise, photo
from tools import correlation_tables
from tools.experiments.spectra import colour

D65 = np.array([0.3127, 0.329])
TO_XYZ = colour.normalised_primary_matrix(colour.RGB_COLOURSPACES["sRGB"].primaries, D65)
ADOBE = autowb.Space.from_chromaticities(*colour.RGB_COLOURSPACES["Adobe RGB (1998)"].primaries, D65, 2.2)


def ohno(xyz):
    return colour.temperature.XYZ_to_CCT_Ohno2013(xyz)


def matrix_of(fix):
    """Measured through `apply`, around a gray so that nothing is clipped at 0."""
    result = fix.apply(0.2 + 0.01 * np.vstack([np.zeros(3), np.eye(3)])[None])[0]
    return (result[1:] - result[0]).T / 0.01


@pytest.mark.parametrize("kelvin", [1500, 2000, 2856, 4000, 5000, 6504, 10000, 25000])
@pytest.mark.parametrize("duv", [-0.02, 0, 0.01])
def test_temperature_and_tint(kelvin, duv):
    found, tint = temperature_and_tint(colour.temperature.CCT_to_XYZ_Ohno2013([kelvin, duv]))
    assert 1e6 / found == pytest.approx(1e6 / kelvin, abs=0.5)
    assert tint == pytest.approx(-3000 * (duv - ohno(colour.xy_to_XYZ(D65))[1]), abs=0.3)


def test_a_correction_reports_the_temperature_of_its_light():
    tungsten = colour.xy_to_XYZ(colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]["A"])
    fix = autowb.estimate(noise()[..., :1] * np.linalg.solve(TO_XYZ, tungsten) / 2, "gray-world", linear=True)
    assert fix.temperature == pytest.approx(2856, abs=5)


@pytest.mark.parametrize(("warmth", "tint"), [(40, 0), (-40, 0), (0, 30), (20, -30)])
def test_warmth_is_in_mireds_and_tint_across_them(warmth, tint):
    gray = np.full((2, 2, 3), 0.2)
    result = autowb.balance(gray, "gray-world", linear=True, warmth=warmth, tint=tint)[0, 0]
    (kelvin, duv), (kelvin_before, duv_before) = ohno(TO_XYZ @ result), ohno(TO_XYZ @ gray[0, 0])
    assert 1e6 / kelvin - 1e6 / kelvin_before == pytest.approx(warmth, abs=0.5)
    assert -3000 * (duv - duv_before) == pytest.approx(tint, abs=0.3)


@pytest.mark.parametrize(("name", "theirs"), [("bradford", "Bradford"), ("cat16", "CAT16")])
def test_adaptation_matrices(name, theirs):
    fix = autowb.estimate(noise()[..., :1] * WARM, "gray-world", linear=True, adaptation=name)
    in_xyz = colour.adaptation.matrix_chromatic_adaptation_VonKries(
        TO_XYZ @ WARM / WARM[1], TO_XYZ.sum(axis=1), theirs
    )
    assert_allclose(matrix_of(fix), np.linalg.inv(TO_XYZ) @ in_xyz @ TO_XYZ, atol=1e-6)


def responses(light):
    equal_energy = np.linalg.solve(TO_XYZ, np.ones(3))
    return light / (LUMINANCE @ light) - equal_energy, 1 - equal_energy


def test_opponent_adaptation_is_equation_8_with_both_k_at_1():
    a, b = responses(WARM)
    fix = autowb.estimate(noise()[..., :1] * WARM, "gray-world", linear=True, adaptation="opponent")
    assert_allclose(matrix_of(fix), np.eye(3) - np.outer(a - b, LUMINANCE), atol=1e-6)


def test_opponent_response_solves_for_k1_and_k2():
    light = noise(25, 40)
    pixels = light.reshape(-1, 3)
    brightest = pixels[np.argsort(pixels @ LUMINANCE)[-20:]].sum(axis=0)
    a, b = responses(pixels.mean(axis=0))
    k1, k2 = np.linalg.solve(np.array([a, -b]).T[::2], (brightest / (brightest @ LUMINANCE) - 1)[::2])
    fix = autowb.estimate(light, "opponent-response", linear=True)
    assert_allclose([fix.details["k1"], fix.details["k2"]], [k1, k2], atol=1e-5)
    assert_allclose(matrix_of(fix), np.eye(3) - np.outer(k1 * a - k2 * b, LUMINANCE), atol=1e-6)
    assert np.ptp(matrix_of(fix) @ brightest) < 1e-5
    other = autowb.estimate(light, "opponent-response", linear=True, estimator="correlation")
    assert other.details["k1"] != fix.details["k1"]
    assert_allclose(matrix_of(other), matrix_of(fix), atol=1e-6)


def test_opponent_response_holds_k_near_1_when_a_and_b_are_parallel():
    # The mean is exactly white, so a = b, and no k could make the green highlights neutral.
    light = np.full((10, 10, 3), 0.3)
    light[0, :, 1], light[1, :, 1] = 0.33, 0.27
    details = autowb.estimate(light, "opponent-response", linear=True).details
    assert_allclose([details["k1"], details["k2"]], 1, atol=0.25)


def error_on_a_chart(name):
    shape = colour.SpectralShape(400, 700, 5)
    lamp = colour.SDS_ILLUMINANTS[name][shape.wavelengths]
    observer = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"][shape.wavelengths].T
    chart = [each[shape.wavelengths] for each in colour.SDS_COLOURCHECKERS["BabelColor Average"].values()]
    response = np.linalg.solve(TO_XYZ, observer * lamp)
    white = response.sum(axis=1)
    pixels = (np.array(chart) @ response.T / white.max()).clip(0).reshape(4, 6, 3)
    fix = autowb.estimate(pixels, "correlation", linear=True)
    return degrees(fix.illuminant, white)


def test_correlation_recognises_lights_from_surfaces_it_has_not_seen():
    errors = [error_on_a_chart(name) for name in ("A", "FL2", "FL11", "D50", "D65", "D75")]
    assert np.mean(errors) < 4  # about the mean error of statistical methods on real scenes


def test_correlation_counts_colours_and_not_their_area():
    scene = np.concatenate([photo(), np.full((20, 128, 3), [0.1, 0.4, 0.1])])
    larger = np.concatenate([photo(), np.full((128, 128, 3), [0.1, 0.4, 0.1])])

    def moved(method):
        return degrees(*(autowb.estimate(each, method, linear=True).illuminant for each in (scene, larger)))

    assert moved("correlation") < moved("gray-world") / 4


def test_correlation_sees_the_same_light_in_a_wide_space():
    to_adobe = colour.matrix_RGB_to_RGB("sRGB", "Adobe RGB (1998)")
    narrow = autowb.estimate(photo() * WARM, "correlation", linear=True)
    wide = autowb.estimate(photo() * WARM @ to_adobe.T, "correlation", linear=True, space=ADOBE)
    assert degrees(wide.illuminant, to_adobe @ narrow.illuminant) < 0.1


def test_the_shipped_tables_are_what_the_script_builds():
    built, shipped = correlation_tables.build(), load_tables()
    assert built.names.tolist() == shipped.names.tolist()
    assert_allclose(built.lights, shipped.lights, rtol=1e-6)
    assert np.abs(built.surprise.astype(int) - shipped.surprise).max() <= 1  # rounding to bytes


@pytest.mark.parametrize("setting", [3500, 3200, 2850, 2500])
def test_daylight_with_the_camera_set_for_lamps_reads_by_how_far_that_was_off(setting):
    lamp = np.linalg.solve(TO_XYZ, colour.temperature.CCT_to_XYZ_Ohno2013([setting, 0.0032]))
    kelvin, tint = temperature_and_tint(TO_XYZ @ (1 / lamp))
    assert 25_000 < kelvin < 50_000 and abs(tint) < 40
    assert camera_setting(kelvin) == pytest.approx(setting, rel=0.01)


@pytest.mark.parametrize("kelvin", [3000, 6504, 24_000, 40_000])
def test_naming_the_light_gives_the_bias_that_leads_there(kelvin):
    assert kelvin_of(mireds_of(kelvin)) == pytest.approx(kelvin)
    mireds = 1e6 / kelvin if kelvin < 25_000 else 40 - 150
    assert bias_toward((4000, 5), kelvin, -10) == pytest.approx({"warmth": 250 - mireds, "tint": 15})
