"""Groups, from evidence with casts that are given, so that no training changes what is expected."""

import weakref
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from autowb import SRGB, Capture
from autowb.learned.answer import Answer
from autowb.learned.confidence import UNSURE
from autowb.sampling.sample import Sample
from autowb.shoot import fitted, grouping
from autowb.shoot.evidence import Evidence
from autowb.shoot.grouping import Member, groups_of, verdicts
from autowb.shoot.shrinkage import own_share
from tests.core.shoots import LAMP, faded, lit, scenes

WARM, RIGHT, COOL = 1.0, 0.0, -1.2


@pytest.fixture(autouse=True)
def fit_of_these_shots(monkeypatch):
    for name, value in {"SCATTER": (0.11, 0.028), "SCATTER_GROWTH": 0.4, "TINT_SLOPE": -0.12}.items():
        monkeypatch.setattr(fitted, name, value)


def on_a_preset(count):
    return [Capture("a", 60 * at, is_automatic=False) for at in range(count)]


def measured(pixels):
    return Evidence.of(Sample.of(pixels, None, SRGB), "auto", {})


@cache
def usual():
    return replace(measured(lit(scenes()[0], LAMP)), as_faded=None)


def shots(*casts, scatter=0.08):
    """A photo of another scene for each cast. A cast of 1 is a lamp's: red up, and green a little."""
    rng = np.random.default_rng(0)
    for cast in casts:
        warmth = cast + rng.normal(0, scatter)
        gains = -warmth * (np.array([1, 0, -1]) / 2**0.5 + 0.12 * np.array([-1, 2, -1]) / 6**0.5)
        prediction = replace(usual().prediction, answer=Answer(np.diag(gains), 0.8, 3.0))
        miniature = replace(usual().miniature, palette=rng.normal(size=15))
        yield replace(usual(), prediction=prediction, miniature=miniature)


def groups(evidence, captures=None):
    evidence = list(evidence)
    return [each and each.group for each in verdicts(evidence, captures or [Capture()] * len(evidence))]


def test_runs_are_found_by_their_evidence_alone():
    assert groups(shots(*[WARM] * 8, *[RIGHT] * 8, *[COOL] * 8)) == [1] * 8 + [None] * 8 + [2] * 8


@pytest.mark.parametrize("warmth", [RIGHT, 0.25])
def test_an_everyday_cast_makes_a_group_only_if_the_files_tell_of_a_shoot(warmth):
    evidence = list(shots(*[warmth] * 12))
    assert groups(evidence) == groups(evidence, [Capture(time=60 * at) for at in range(12)]) == [None] * 12
    in_one_room = [Capture(time=60 * at, light_value=5) for at in range(12)]
    assert groups(evidence, on_a_preset(12)) == groups(evidence, in_one_room) == [1] * 12


def test_a_step_from_a_room_into_daylight_parts_lights_that_are_nearly_alike():
    captures = [Capture(time=60 * at, light_value=5 if at < 8 else 13) for at in range(16)]
    assert groups(shots(*[0.9] * 8, *[1.2] * 8, scatter=0), captures) == [1] * 8 + [2] * 8


def test_a_photo_keeps_more_of_its_own_answer_the_more_the_light_may_differ():
    def share(warmth, minutes=1, stops=0, is_automatic=False):
        captures = [
            Capture("a", 60 * minutes * at, is_automatic, light_value=stops * (at % 2)) for at in range(8)
        ]
        return own_share(warmth, captures)

    assert 0 == share(WARM) < share(RIGHT) < share(RIGHT, minutes=20) < share(RIGHT, 20, stops=2) < 1
    assert share(WARM, is_automatic=True) == share(WARM, is_automatic=None) == 0.5


def test_unrelated_photos_stand_alone():
    casts = [WARM, RIGHT, COOL, 0.4, -0.6, 1.6, RIGHT, -1.8] * 2
    captures = [Capture("a", 60 * at, is_automatic=False) for at in range(len(casts))]
    evidence = list(shots(*casts))
    found = verdicts(evidence, captures)
    assert [(each.group, each.correction) for each in found] == [(None, each.alone) for each in evidence]


def test_an_orange_wall_stays_in_its_group_and_another_light_does_not():
    assert groups(shots(*[RIGHT] * 5, 0.4, *[RIGHT] * 5), on_a_preset(11)) == [1] * 11
    assert groups(shots(*[WARM] * 5, COOL, *[WARM] * 5)) == [1] * 5 + [None] + [1] * 5


@pytest.mark.parametrize(
    "other",
    [{"camera": "b"}, {"preset": 3}, {"has_flash": True}, {"folder": "b"}, {"time": 5 * 3600}],
    ids=str,
)
def test_one_light_is_split_by_what_the_files_say(other):
    first = Capture("a", 0, is_automatic=False)
    assert groups(shots(*[WARM] * 12), [first] * 6 + [replace(first, **other)] * 6) == [1] * 6 + [2] * 6


def test_time_counts_before_names_and_cameras_may_take_turns():
    casts = [WARM, COOL] * 6
    by_time = [Capture("a", 60 * (at // 2 + 6 * (at % 2))) for at in range(12)]
    by_camera = [Capture("ab"[at % 2], 60 * at) for at in range(12)]
    assert groups(shots(*casts), by_time) == groups(shots(*casts), by_camera) == [1, 2] * 6


def test_a_new_name_parts_lights_that_are_nearly_alike():
    casts = [0.9] * 8 + [1.2] * 8
    names = [Capture(series="party_")] * 8 + [Capture(series="dinner_")] * 8
    assert groups(shots(*casts, scatter=0), names) == [1] * 8 + [2] * 8


def test_a_camera_that_chose_for_each_frame_is_pooled_less():
    evidence = [measured(lit(scene, LAMP)) for scene in scenes()]

    def unevenness(is_automatic):
        found = verdicts(evidence, [Capture(time=0, is_automatic=is_automatic)] * 10)
        return np.std([np.log(each.correction.illuminant[0]) for each in found])

    assert unevenness(False) < unevenness(True) <= np.std([np.log(e.alone.illuminant[0]) for e in evidence])


def test_a_burst_is_a_group_and_what_was_not_measured_gets_nothing():
    graphic = measured(np.zeros((8, 8, 3)))
    assert groups([usual(), None, graphic, usual()]) == [1, None, None, 1]
    assert verdicts([], []) == []


def test_two_faded_boxes_get_a_correction_each():
    boxes = [faded(scene, kept) for kept in ((0.5, 0.85, 0.8), (0.85, 0.8, 0.45)) for scene in scenes()[:6]]
    evidence = [Evidence.of(Sample.of(each, None, SRGB), "faded", {}) for each in boxes]
    found = groups(evidence)
    assert set(found[:6]) - {None} == {1} and set(found[6:]) - {None} == {2}
    assert found.count(None) <= 2


def test_a_long_folder_is_grouped_without_holding_all_its_evidence(monkeypatch):
    monkeypatch.setattr(grouping, "LARGEST_GROUP", 100)
    monkeypatch.setattr(grouping, "_UNDECIDED", 10)
    held = weakref.WeakValueDictionary()

    def photos():
        for at, each in enumerate(shots(*([WARM] * 30 + [COOL] * 30) * 8, *[WARM] * 250)):
            held[at] = each.miniature.palette
            assert len(held) <= 200
            yield Member(at, Capture(), each)

    assert [len(group) for group in groups_of(photos())] == [30] * 16 + [100, 100, 50]


def test_a_result_that_goes_against_the_photo_is_more_doubtful():
    evidence = [measured(scene) for scene in scenes()[:4]]
    lamp = measured(lit(scenes()[0], LAMP)).alone
    assert all(grouping.doubt_in(each, lamp) > grouping.doubt_in(each, each.alone) for each in evidence)


def test_the_doubt_follows_the_confidence_and_passes_a_half_where_a_result_is_a_guess():
    def doubt(confidence):
        evidence = replace(usual(), finding=replace(usual().finding, confidence=confidence))
        return grouping.doubt_in(evidence, evidence.alone)

    assert doubt(1.0) < doubt(UNSURE + 0.01) < 0.5 < doubt(UNSURE - 0.01) < doubt(0.0)
