"""How an estimate ended: its status, the released details, and the remarks that front ends word."""

import numpy as np
import pytest
import skimage.data

import autowb
from autowb.api import find_in
from autowb.sampling.sample import Sample
from autowb.shoot.evidence import Evidence
from autowb.status import Status, notes_on, remarks_in, what_is_missing

PHOTO = skimage.data.astronaut()[::4, ::4]
GRAY = np.repeat(skimage.data.camera()[::4, ::4, None], 3, axis=2)


def sample_of(pixels):
    return Sample.of(pixels, None, autowb.SRGB)


@pytest.mark.parametrize("method", autowb.methods().values(), ids=autowb.methods())
def test_the_registry_holds_the_function_that_runs(method):
    selected = Sample.of(PHOTO, PHOTO[..., 0] > 0, autowb.SRGB)  # for the methods that need a selection
    found = find_in(selected, method.id, {"border": "count"})
    with np.errstate(all="ignore"):
        direct = method.find(found.sample, **{each.name: each.default for each in method.own_options})
    assert direct.public_details == found.finding.public_details
    assert np.array_equal(direct.matrix, found.finding.matrix)


@pytest.mark.parametrize(
    ("pixels", "method", "status", "details"),
    [
        (0 * PHOTO, "auto", Status.NOT_JUDGED, {"note": "the picture is black"}),
        (GRAY, "auto", Status.NOT_JUDGED, {"note": "black and white, left as it is", "confidence": 1.0}),
        (GRAY, "gray-world", Status.NO_CAST, {"note": "already balanced"}),
        (PHOTO, "gray-world", Status.MEASURED, {}),
        (PHOTO, "chart", Status.NOT_FOUND, {"note": "no colour chart found, left as it is", "found": False}),
    ],
)
def test_each_status_gives_the_details_that_were_released(pixels, method, status, details):
    assert find_in(sample_of(pixels), method, {}).finding.status is status
    assert autowb.estimate(pixels, method).details == details
    has_a_say = status in (Status.MEASURED, Status.NO_CAST)
    assert Evidence.of(sample_of(pixels), method, {}).has_a_say == has_a_say


def test_a_hint_leaves_a_photo_its_say_in_its_group(monkeypatch):
    monkeypatch.setattr("autowb.estimators.suggestion.looks_like_white_ground", lambda sample: True)
    monkeypatch.setattr("autowb.estimators.learned_light._UNSEEN", 9)
    monkeypatch.setattr("autowb.estimators.learned_light._FAINT", 10)
    evidence = Evidence.of(sample_of(PHOTO), "auto", {})
    assert evidence.alone.is_identity and evidence.alone.details["suggestion"] == "white-background"
    assert evidence.has_a_say


@pytest.mark.parametrize(
    ("details", "kinds"),
    [
        ({"confidence": 0.9}, []),
        ({"job": "faded", "suggestion": "faded", "note": "restored"}, ["job"]),
        ({"suggestion": "faded", "note": "try faded", "unsure": True}, ["suggestion", "unsure"]),
        ({"note": "no cast found", "unsure": True}, ["note", "unsure"]),
        ({"note": "no chart", "found": False}, ["not-found"]),
        ({"note": "alike", "alike": True}, ["alike"]),
    ],
)
def test_a_stored_correction_makes_its_remarks(details, kinds):
    stored = autowb.estimate(PHOTO, "gray-world").to_dict() | {"details": details}
    loaded = autowb.Correction.from_dict(stored).details
    assert loaded == details
    assert [each.kind for each in remarks_in(loaded)] == kinds
    assert ("this is only a guess" in notes_on(loaded)) == ("unsure" in details)
    assert what_is_missing(loaded) == ("no chart" if "found" in details else None)
