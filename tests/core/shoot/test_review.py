"""The decisions of a review. Gray World on flat pictures makes every expected light known."""

import numpy as np
import pytest

from autowb.colour.space import SRGB
from autowb.sampling.sample import Sample
from autowb.shoot.capture import Capture
from autowb.shoot.evidence import Evidence
from autowb.shoot.grouping import verdicts
from autowb.shoot.review import Review
from autowb.shoot.review_file import ReviewFile

WARM, COOL = [0, 1, 2, 3], [4, 5, 6]
REDS = [0.70, 0.705, 0.71, 0.718, 0.40, 0.405, 0.41]  # of each photo's colour, whose green is 0.55


def stamps(settings=""):
    return [(f"{photo}.jpg", f"stamp {photo} {settings}") for photo in range(len(REDS))]


def opened(path, edited=(), conclude=True):
    review, evidence, captures = Review(path, are_joint=True), [], []
    for photo, (red, (name, stamp)) in enumerate(zip(REDS, stamps(), strict=True)):
        sample = Sample.of(np.full((16, 16, 3), (red, 0.55, 1.1 - red)), None, SRGB)
        captures.append(Capture("warm" if photo in WARM else "cool", time=60.0 * photo, is_automatic=False))
        evidence.append(Evidence.of(sample, "gray-world", {}))
        sha256 = f"{photo + 100 * (photo in edited):064x}"
        review.add(photo, name, sha256, stamp, evidence[-1], evidence[-1].alone)
    if conclude:
        review.conclude(dict(enumerate(verdicts(evidence, captures))))
    return review


@pytest.fixture
def path(tmp_path):
    return tmp_path / "review.json"


@pytest.fixture
def review(path):
    return opened(path)


def decisions(path):
    return [each.decision for each in ReviewFile(path).entries.values()]


def test_nothing_is_written_until_something_is_decided(review, path):
    assert review.groups() == {1: WARM, 2: COOL}
    review.accept([])
    assert not path.exists() and not review.can_undo


def test_each_decision_is_in_the_file_at_once_and_a_new_review_resumes_it(review, path):
    review.accept([0])
    assert decisions(path) == ["accepted", *["proposed"] * 6]
    review.leave_as_shot([1])
    review.take({4: review.photos[4].evidence.alone}, "alone")
    review.move_out([3])
    resumed = opened(path)
    assert [resumed.entry_of(each) for each in range(7)] == [review.entry_of(each) for each in range(7)]
    assert resumed.correction_of(1) is None and resumed.groups()[1] == [0, 1, 2]


def test_accepting_a_group_keeps_what_was_decided_in_it(review, path):
    review.leave_as_shot([1])
    review.accept(WARM)
    assert decisions(path)[:4] == ["accepted", "as-shot", "accepted", "accepted"]


def test_a_photo_that_changed_loses_its_decision_and_comes_first(review, path):
    review.leave_as_shot([5, 6])
    resumed = opened(path, edited=[5, 2])
    assert [each.has_changed for each in resumed.photos.values()] == [photo == 5 for photo in range(7)]
    assert resumed.doubtful[0] == 5 and resumed.correction_of(5) is not None
    assert resumed.correction_of(6) is None


def test_a_photo_that_is_moved_out_has_its_own_light_and_no_longer_pulls_the_group(review):
    with_it = review.correction_of(0).illuminant[0]
    review.accept([3])
    review.move_out([3])
    assert review.correction_of(3) == review.photos[3].evidence.alone
    assert review.correction_of(0).illuminant[0] < with_it  # it was the reddest
    review.move_out([4, 5])
    assert review.groups() == {1: [0, 1, 2]}  # one photo is no group


def test_giving_hands_on_a_correction_or_the_lack_of_one(review):
    review.give(0, [0, 4])
    assert review.correction_of(4) == review.correction_of(0) != review.correction_of(5)
    review.leave_as_shot([1])
    review.give(1, [2])
    assert review.correction_of(2) is None


def test_undo_takes_back_one_step_at_a_time_in_the_file_too(review, path):
    before = [review.entry_of(each) for each in range(7)]
    review.move_out([3])
    review.leave_as_shot(COOL)
    assert review.undo() == COOL and review.groups()[1] == [0, 1, 2]
    assert review.undo() == [3] and review.undo() == []
    assert list(ReviewFile(path).entries.values()) == before


def test_the_doubtful_are_the_fifth_with_most_doubt_whatever_is_decided(review):
    doubts = [each.verdict.doubt for each in review.photos.values()]
    first = list(review.doubtful)
    assert [doubts[each] for each in first] == sorted(doubts, reverse=True)[:2]
    review.move_out(first)
    assert review.doubtful == first


def test_a_review_resumes_from_its_file_alone_while_photos_and_settings_are_the_same(review, path):
    review.leave_as_shot([1])
    review.move_out([3])
    resumed = Review(path, are_joint=True)
    assert resumed.resume([*stamps(), ("new.jpg", "new")]) == [7]
    assert list(map(resumed.entry_of, range(7))) == list(map(review.entry_of, range(7)))
    assert not resumed.is_provisional and len(resumed.doubtful) == 2
    resumed.reopen([1])
    assert resumed.correction_of(1) == review.correction_of(0)
    assert Review(path, are_joint=True).resume(stamps("other settings")) == list(range(7))


def test_proposals_from_before_the_groups_were_found_are_not_resumed(path):
    opened(path, conclude=False).accept([0])
    assert Review(path, are_joint=True).resume(stamps()) == list(range(7))


def test_brightness_goes_with_the_folder_unless_a_photo_has_its_own(review, path):
    review.brighten = 0.5
    review.take_brightness([0], 1.0, "brighter")
    review.take({0: review.photos[0].evidence.alone}, "neutral")
    review.give(0, [2])
    review.leave_as_shot([1])
    assert [each.brighten for each in ReviewFile(path).entries.values()][:4] == [1, 0, 0.5, 0.5]
    assert list(map(opened(path).brighten_of, range(4))) == [1, 0, 0, 0]
