"""The shortest chain of filters. tests/gimp/test_filters.py holds GIMP to what `through` says of them."""

import colour
import numpy as np
import pytest

import autowb
from autowb.engine.filter_plan import draft, plan
from autowb.engine.filter_steps import through
from autowb.sampling.sample import Sample

decode = colour.models.eotf_sRGB


def planned(pixels, correction, has_curves=True):
    return plan(correction, Sample.of(pixels, None, autowb.Space()), has_curves, limited=False)


def shown(steps, pixels):
    return through(steps, decode(pixels.reshape(-1, 3).T / 255)).T.clip(0, 1)


def mean_difference(light, pixels):
    pair = light, decode(pixels.reshape(-1, 3) / 255)
    labs = (colour.XYZ_to_Lab(colour.sRGB_to_XYZ(each, apply_cctf_decoding=False)) for each in pair)
    return colour.delta_E(*labs, method="CIE 2000").mean()


@pytest.mark.parametrize("options", [{}, {"brighten": 1}, {"method": "gray-world"}, {"method": "faded"}])
def test_at_most_three_filters_are_within_one_and_keep_blown_white(orange, options):
    pixels = orange // 3 * 2
    pixels[:10, :30] = 255
    correction = autowb.estimate(pixels, **options)
    steps = planned(pixels, correction).steps
    assert len(steps) <= 3 and mean_difference(shown(steps, pixels), correction.apply(pixels)) < 1
    assert shown(steps, pixels)[0].min() >= decode(253 / 255)


def test_gains_on_a_picture_without_highlights_are_one_mixer(orange):
    pixels = orange // 2
    correction = autowb.estimate(pixels, "gray-world", strength=0.4, adaptation="rgb")
    (step,) = planned(pixels, correction).steps
    assert np.allclose(np.reshape(list(step["values"].values()), (3, 3)), np.diag(correction.gains))


def test_without_curves_only_a_cameras_tone_curve_is_dropped(orange):
    faded = orange // 2 + np.uint8([90, 50, 60])
    assert planned(faded, autowb.estimate(faded, "faded"), has_curves=False) is None
    assert planned(orange, autowb.estimate(orange, "faded"), has_curves=False) is None
    steps = planned(orange, autowb.estimate(orange), has_curves=False).steps
    assert all("curves" not in step for step in steps)


def test_a_drafts_exposure_stays_while_the_gains_move(orange):
    sample = Sample.of(orange, None, autowb.Space())
    first = draft(autowb.estimate(orange, "gray-world"), sample, False, []).steps
    weak = autowb.estimate(orange, "gray-world", strength=0.2)
    second, alone = (draft(weak, sample, False, last).steps for last in (first, []))
    assert first[0] == second[0] == {"operation": "gegl:exposure", "values": {"exposure": 1.0}}
    assert len(alone) == 1 and np.allclose(shown(second, orange), shown(alone, orange))
