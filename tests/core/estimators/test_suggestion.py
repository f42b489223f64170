"""`auto` hands faded and underwater pictures to their methods, and no others."""

import numpy as np
import pytest
import skimage.data

import autowb
from tests.core.estimators.test_faded import SCENE, faded
from tests.core.estimators.test_underwater import SEAS, dive
from tests.core.pictures import decode, to_bytes

JOBS = {"faded": faded(SCENE, [0.35, 0.7, 0.5], [0.8, 0.7, 0.7]), "underwater": dive(*SEAS["green"])}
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
