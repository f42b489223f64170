"""`auto` hands faded and underwater pictures to their methods, and no others."""

import numpy as np
import pytest
import skimage.data
from skimage.filters import gaussian

import autowb
from autowb.series.averaging import mean_correction
from tests.core.estimators.photos import FADINGS, JOBS, SLIDE, faded, sunset
from tests.core.pictures import decode, to_bytes

each_job = pytest.mark.parametrize(("job", "pixels"), JOBS.items(), ids=JOBS)


@each_job
@pytest.mark.parametrize("options", [{}, {"strength": 0.6, "warmth": 20}, {"adaptation": "bradford"}])
def test_auto_gives_the_jobs_result_and_says_so(job, pixels, options):
    fix = autowb.estimate(pixels, **options)
    assert (fix.method, fix.details["job"]) == ("auto", job)
    assert "looks like" in fix.details["note"] and 0 < fix.details["confidence"] < 1
    assert np.array_equal(fix.apply(pixels), autowb.balance(pixels, job, **options))


@each_job
def test_the_stored_correction_and_the_cube_are_the_jobs(job, pixels):
    fix, own = autowb.estimate(pixels), autowb.estimate(pixels, job)
    assert np.array_equal(autowb.Correction.from_json(fix.to_json()).apply(pixels), own.apply(pixels))
    assert fix.to_cube(5).splitlines()[1:] == own.to_cube(5).splitlines()[1:]


@each_job
@pytest.mark.parametrize("choice", ["switched off", "gray click", "selection"])
def test_the_users_choice_is_not_overruled_but_gets_a_hint(job, pixels, choice):
    selection = np.zeros(pixels.shape[:2], bool)
    selection[4:-4, 4:-4] = True
    options = {"switched off": {"pick_job": False}, "gray click": {"color": "#a08878"}}
    fix = autowb.estimate(pixels, **options.get(choice, {"mask": selection}))
    assert "job" not in fix.details and fix.formula.curves is None
    assert fix.details["suggestion"] == job and f"try the method {job}" in fix.details["note"]


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "coffee", "rocket"])
@pytest.mark.parametrize("light", [[1, 1, 1], [1, 0.6, 0.25], [0.4, 0.65, 1], [1, 0.4, 1]])
def test_a_wrong_light_is_no_job(name, light):
    pixels = to_bytes(decode(getattr(skimage.data, name)()[::4, ::4] / 255) * light)
    assert "job" not in autowb.estimate(pixels).details


def grainy(codes, grain=2):
    return (
        np.rint(codes + np.random.default_rng(0).normal(0, grain, codes.shape)).clip(0, 255).astype(np.uint8)
    )


def before(backdrop):
    """A sitter who fills an eighth of the frame."""
    codes = np.linspace(1.1, 0.9, 240)[:, None, None] * np.ones((240, 320, 1)) * backdrop
    codes[-100:, 110:210] = skimage.data.astronaut()[:300:3, 80:380:3]
    return grainy(codes)


def pool():
    ripples = np.abs(gaussian(np.random.default_rng(0).normal(size=(240, 320)), 4)) < 0.01
    codes = gaussian(ripples.astype(float))[..., None] * [70, 45, 25] + [60, 190, 220]
    codes[:25] = (215, 200, 175)
    return grainy(codes)


def snow_in_shade():
    return to_bytes((skimage.data.moon()[::2, ::2, None] / 140) ** 2 * [0.5, 0.62, 0.85])


def graded():
    values = skimage.data.astronaut()[::2, ::2] / 255
    gray = values.mean(axis=2, keepdims=True)
    return grainy(255 * (0.06 + 0.92 * values + (1 - gray) * [-0.04, 0.02, 0.06] + gray * [0.03, 0, -0.06]))


LOOKALIKES = {
    "blue wall": lambda: before((40, 110, 190)),
    "teal wall": lambda: before((30, 150, 160)),
    "green screen": lambda: before((40, 170, 80)),
    "pool from above": pool,
    "snow": snow_in_shade,
    "sunset": sunset,
    "graded": graded,
    "sepia": lambda: to_bytes(
        decode(skimage.data.camera()[::2, ::2, None] / 255) ** [0.8, 1, 1.25] * [0.85, 0.78, 0.62]
    ),
}


@pytest.mark.parametrize("name", LOOKALIKES)
def test_what_only_looks_like_a_job_is_none(name):
    assert autowb.estimate(LOOKALIKES[name]()).details.get("suggestion") not in JOBS


def test_a_picture_with_a_clean_white_needs_more_than_a_likely_job(monkeypatch):
    """Snow, and a lawn with white lines, are what the classifier mistakes most."""
    monkeypatch.setattr("autowb.estimators.suggestion.classify_degradation", lambda *_: ("faded", 0.98))
    with_white = JOBS["faded"].copy()
    with_white[20:60, 20:60] = 245
    assert "job" in autowb.estimate(JOBS["faded"]).details
    assert "job" not in autowb.estimate(with_white).details


@pytest.mark.parametrize("fading", FADINGS)
def test_each_kind_of_fading_is_known_in_most_scenes(fading):
    scenes = [getattr(skimage.data, name)()[::2, ::2] for name in ("astronaut", "coffee", "rocket")]
    jobs = [autowb.estimate(faded(scene, *FADINGS[fading])).details.get("job") for scene in scenes]
    assert jobs.count("faded") >= 2


def test_a_time_lapse_does_not_flicker_where_one_frame_is_not_recognised():
    pixels = JOBS["faded"]
    usual, odd = autowb.estimate(pixels), autowb.estimate(pixels, pick_job=False)
    mean = mean_correction([usual, odd, usual], np.array([0.3, 0.4, 0.3]))
    assert np.array_equal(mean.apply(pixels), usual.apply(pixels))


def test_a_dark_blue_slide_is_at_least_named():
    slide = grainy(
        skimage.data.camera()[::2, ::2, None] // 4 * [1.2, 1.3, 1.6] + SLIDE * 0.12 + [0, 18, 28], grain=1
    )
    assert autowb.estimate(slide).details["suggestion"] == "faded"
