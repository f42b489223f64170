"""Where Auto picks a job, its filter and its pixels are that job's."""

import numpy as np
import pytest

import autowb
from tests.core.estimators.photos import JOBS
from tests.gimp.test_filters import CURVES, distance, operations


@pytest.mark.parametrize("job", JOBS)
def test_autos_filter_is_the_jobs_or_else_a_layer(gimp, reopened, has_curves, job):
    layer = gimp.layer(JOBS[job])
    assert gimp.balance(layer, output="filter").status == "success"
    image = reopened(layer.get_image())
    if job == "faded" and has_curves:
        assert operations(layer) == [CURVES]
        assert distance(gimp, image, autowb.balance(JOBS[job], job, protect_highlights=False)).max() <= 1
    else:
        assert operations(layer) == [] and "needs curves" in gimp.log.read_text()
        assert np.array_equal(gimp.pixels(image.get_layers()[0]), autowb.balance(JOBS[job], job))


def test_a_script_can_switch_the_choice_off(gimp):
    layer = gimp.layer(JOBS["faded"])
    gimp.balance(layer, output="replace", pick_job=False)
    assert np.array_equal(gimp.pixels(layer), autowb.balance(JOBS["faded"], pick_job=False))


def test_restored_saturation_is_part_of_the_filter(gimp, has_curves):
    layer = gimp.layer(JOBS["faded"])
    gimp.balance(layer, method="faded", output="filter", saturation=0.4)
    wanted = autowb.balance(JOBS["faded"], "faded", saturation=0.4, protect_highlights=False)
    assert (CURVES in operations(layer)) == has_curves
    assert distance(gimp, layer.get_image(), wanted).mean() < 1
