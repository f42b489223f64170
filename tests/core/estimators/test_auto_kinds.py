"""Lights and grounds that ordinary photo sets lack, on pictures that training did not draw."""

import numpy as np
import pytest
import skimage.data

import autowb
from tests.core.estimators.photos import CASTS, PHOTOS, as_jpeg, difference
from tests.core.pictures import decode, to_bytes
from tools.pictures import with_cast

LAMPS = {"magenta": (1, 0.3, 0.9), "purple": (0.7, 0.3, 1.2), "pink": (1.1, 0.4, 0.7)}
TINTS = {"window": (0.7, 0.85, 1), "halogen": (1, 0.78, 0.5)}


def page():
    gray = skimage.data.page()[..., None]
    return to_bytes(0.85 * decode(gray / 255) * np.ones(3))


def goods():
    rows, columns = np.mgrid[:300, :400]
    light = (0.75 - rows / 2000)[..., None] * np.ones(3)
    cup = np.hypot(rows - 150, columns - 200) < 70
    light[cup] = decode(PHOTOS["coffee"][rows[cup] - 60, columns[cup] - 55] / 255)
    return to_bytes(light + np.random.default_rng(0).normal(0, 0.006, light.shape))


def slide():
    return to_bytes(0.85 * decode(skimage.data.immunohistochemistry()[256:, 256:] / 255))


def lit(photo, light):
    return as_jpeg(to_bytes(decode(photo / 255) * light), 92)


@pytest.mark.parametrize("name", ["astronaut", "motorcycle"])
@pytest.mark.parametrize("lamp", LAMPS.values(), ids=LAMPS)
def test_coloured_lamps_are_mended(name, lamp):
    shot = lit(PHOTOS[name], lamp)
    assert difference(autowb.balance(shot), PHOTOS[name]) < 0.4 * difference(shot, PHOTOS[name])


@pytest.mark.parametrize("make", [page, goods, slide])
@pytest.mark.parametrize("tint", TINTS.values(), ids=TINTS)
def test_a_white_ground_loses_most_of_its_tint_by_auto_or_the_method_that_it_names(make, tint):
    truth = make()
    shot = lit(truth, tint)
    advised = autowb.estimate(shot).details.get("suggestion", "auto")
    assert difference(autowb.balance(shot, advised), truth) < 0.5 * difference(shot, truth)


@pytest.mark.parametrize("radius", [3, 5, 8])
def test_a_small_lamp_does_not_make_the_answer_hang_on_jpeg_quality(radius):
    room = with_cast(PHOTOS["motorcycle"] // 2, CASTS["tungsten"])
    rows, columns = np.indices(room.shape[:2])
    glow = np.exp(-((np.hypot(rows - 40, columns - 250) / radius) ** 4))[..., None]
    photo = np.rint(room + glow * (255 - room)).astype(np.uint8)
    assert difference(*(autowb.estimate(each).apply(room) for each in (photo, as_jpeg(photo, 70)))) < 1.5
