"""`estimate_together`, on real scenes that share a known mistake."""

import pickle
import weakref

import numpy as np
import pytest

import autowb
from autowb import Correction, Error, estimate, estimate_together
from autowb.sampling.sample import Sample
from autowb.shoot.capture import Capture
from autowb.shoot.evidence import Evidence
from autowb.shoot.grouping import verdicts
from autowb.shoot.pooling import pooled
from tests.core.pictures import METHODS, decode, degrees, needs, to_bytes
from tests.core.shoots import LAMP, SHADE, error, faded, lit, scenes
from tools.accuracy.scenes import chart_corners, with_chart

GOAL = 3.9  # the ΔE that a faded box may keep


def under(light, count=10):
    return [lit(scene, light) for scene in scenes()[:count]]


def errors(shots, method):
    together = estimate_together(shots, method)
    pairs = list(zip(shots, scenes(), strict=True))
    alone = np.mean([error(autowb.balance(shot, method), truth) for shot, truth in pairs])
    return np.mean([error(together.apply(shot), truth) for shot, truth in pairs]), alone


def test_a_wrong_preset_is_fixed_better_than_photo_by_photo():
    together, alone = np.mean(
        [errors(under(light), "auto") for light in (LAMP, SHADE, (0.75, 0.88, 1))], axis=0
    )
    assert together < alone


@pytest.mark.parametrize("method", ["faded", "auto"])
def test_a_faded_box_is_fixed_better_than_slide_by_slide(method):
    together, alone = errors([faded(scene) for scene in scenes()], method)
    assert together < min(alone, GOAL)


def test_auto_says_that_it_restored_a_box():
    assert estimate_together(faded(scene) for scene in scenes()).details["job"] == "faded"


def test_a_right_shoot_is_left_alone():
    right = [autowb.balance(scene, caution=0, pick_job=False) for scene in scenes()]  # some were shot warm
    correction = estimate_together(right)
    assert np.mean([error(correction.apply(scene), scene) for scene in right]) < 1


@pytest.mark.parametrize("method", [each for each in METHODS if each not in ("chart", "match")])
def test_every_method_gives_one_correction_that_can_be_stored(method):
    shots = under(LAMP, 3)
    correction = estimate_together(iter(shots), method, **needs(method))
    assert (correction.method, correction.varies, correction.details["photos"]) == (method, False, 3)
    stored = Correction.from_json(correction.to_json())
    assert np.array_equal(stored.apply(shots[0]), correction.apply(shots[0]))


@pytest.mark.parametrize("method", ["auto", "gray-world", "faded"])
def test_one_picture_gets_what_it_gets_alone(method):
    (shot,) = under(LAMP, 1)
    assert estimate_together([shot], method).formula == estimate(shot, method).formula


@pytest.mark.parametrize("method", ["auto", "shades-of-gray"])
def test_odd_frames_do_not_pull_the_rest(method):
    shots, odd = under(LAMP, 8), [lit(scene, SHADE) for scene in scenes()[8:]]
    clean, mixed = (estimate_together(each, method).illuminant for each in (shots, odd + shots))
    mean = np.exp(0.8 * np.log(clean) + 0.2 * np.log(SHADE))
    assert degrees(clean, mixed) < 0.25 * degrees(clean, mean)


def test_a_burst_counts_as_little_more_than_one_photo():
    shots, wall = under(LAMP, 5), lit(scenes()[7], (1, 0.55, 0.2))
    burst = [wall[shift : 88 + shift, shift : 88 + shift] for shift in range(8)] * 4
    once, often = (estimate_together(shots + each).illuminant for each in (burst[:1], burst))
    assert degrees(once, often) < 1 < degrees(once, estimate(wall).illuminant)


def test_confidence_rises_with_agreement_and_not_with_repetition():
    def confidence(shots):
        return estimate_together(shots).details["confidence"]

    shots = under(LAMP)
    usual = np.mean([estimate(shot).details["confidence"] for shot in shots])
    assert confidence(shots[:5] + under(SHADE)[5:]) < usual < confidence(shots)
    assert confidence([shots[0]] * 6) == pytest.approx(confidence(shots[:1]), abs=0.1)


def test_what_cannot_be_judged_has_no_say():
    shots = under(LAMP, 3)
    blanks = [np.zeros((8, 8, 3), np.uint8), np.zeros((8, 8, 4), np.uint8), scenes()[0][..., [1, 1, 1]]]
    assert estimate_together(blanks * 2 + shots).formula == estimate_together(shots).formula
    assert estimate_together(blanks).is_identity


def test_no_picture_is_kept_while_the_next_is_loaded():
    alive = []

    def loading():
        for scene in scenes()[:3]:
            assert not any(each() is not None for each in alive)
            shot = [lit(scene, LAMP)]
            alive.append(weakref.ref(shot[0]))
            yield shot.pop()

    assert estimate_together(loading()).details["photos"] == 3


def test_the_evidence_of_a_large_photo_is_small():
    large = scenes()[0].repeat(8, axis=0).repeat(8, axis=1)
    assert len(pickle.dumps(Evidence.of(Sample.of(large, None, autowb.SRGB), "auto", {}))) < 16_000


def test_depth_and_linear_light_do_not_matter():
    shots = under(LAMP, 4)
    usual = estimate_together(shots)
    mixed = estimate_together([shots[0] / 255, shots[1].astype(np.uint16) * 257, *shots[2:]])
    linear = estimate_together(np.array([decode(shot / 255) for shot in shots]), linear=True)
    assert degrees(usual.illuminant, mixed.illuminant) < 0.1
    assert np.abs(linear.apply(decode(shots[0] / 255)) - decode(usual.apply(shots[0]) / 255)).max() < 0.02


@pytest.mark.parametrize("method", ["auto", "gray-world"])
def test_options_count_and_can_be_changed_afterwards(method):
    shots = under(LAMP, 3)
    assert estimate_together(shots, method, strength=0).is_identity
    evidence = [Evidence.of(Sample.of(shot, None, autowb.SRGB), method, {}) for shot in shots]
    asked = estimate_together(shots, method, warmth=40)
    assert degrees(pooled(evidence, {"warmth": 40}).gains, asked.gains) < 0.2
    assert degrees(pooled(evidence).gains, asked.gains) > 3


@pytest.mark.parametrize(
    ("pictures", "options", "words"),
    [
        ([], {}, "no pictures"),
        (np.zeros((8, 8, 3)), {}, "for one picture, use estimate"),
        ("holiday", {}, "iterable of arrays"),
        (None, {}, "iterable of arrays"),
        ([np.zeros((8, 8, 3)), np.zeros(5)], {}, r"pictures\[1\]"),
        ([np.ones((8, 8, 3))], {"method": "gray-point"}, "what is neutral"),
        ([], {"strenght": 1}, "no option"),
    ],
)
def test_bad_input_is_explained(pictures, options, words):
    with pytest.raises(Error, match=words):
        estimate_together(pictures, **options)


def test_one_chart_serves_the_photos_that_have_none():
    scene = 0.8 * decode(scenes()[1].repeat(4, axis=0).repeat(4, axis=1) / 255)
    chart = to_bytes(with_chart(scene, chart_corners(scene.shape)) * LAMP)
    shots = [*under(LAMP, 3), chart, *under(LAMP)[3:7]]
    assert degrees(estimate_together(shots, "chart").illuminant, LAMP) < 2
    evidence = [Evidence.of(Sample.of(shot, None, autowb.SRGB), "chart", {}) for shot in shots]
    found = verdicts(evidence, [Capture(is_automatic=False)] * 8)
    assert sum(degrees(each.correction.illuminant, LAMP) < 2 for each in found) >= 6
