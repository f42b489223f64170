"""The sheet of alternatives, applying one by its id, and `--brighten` on photos that share a correction."""

import numpy as np
import pytest

from autowb import alternatives
from tests.cli.pictures import load, save
from tests.core.pictures import WARM, photo, to_bytes

LAMPLIT = to_bytes(photo() * WARM)


def test_an_id_from_the_sheet_gives_the_librarys_picture(autowb):
    save("a.png", LAMPLIT)
    listed = autowb("alternatives", "a.png", "--size", 128)
    ids = [line.split()[0] for line in listed.out.splitlines()[1:]]
    assert listed.status == 0 and ids[0] == "auto" and len(ids) == 6
    assert load("a-alternatives.png").size > 7 * LAMPLIT.size
    assert autowb("balance", "a.png", "--alternative", ids[2]).status == 0
    assert np.array_equal(load("a-balanced.png"), alternatives(LAMPLIT)[ids[2]].apply(LAMPLIT))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--alternative", "colder"], "cooler"),
        (["--alternative", "glow", "-m", "faded"], "leave out --method"),
    ],
)
def test_a_wrong_id_or_a_second_choice_is_refused(autowb, flags, message):
    save("a.png", LAMPLIT)
    refused = autowb("balance", "a.png", *flags)
    assert refused.status == 2 and message in refused.err


@pytest.mark.parametrize("flags", [["--together"], ["--same-as", "in/0.png"], ["--region", "0,0,20,20"]])
def test_each_photo_keeps_a_brightness_of_its_own(autowb, flags):
    for number, stops in enumerate((0.5, 0.9, 1.4)):
        save(f"in/{number}.png", to_bytes(photo() * WARM / 2**stops))
    assert autowb("balance", "in", "-o", "out", "--brighten", 1, *flags).status == 0
    levels = [load(f"out/{number}.png").mean() for number in range(3)]
    assert np.ptp(levels) < 4 and min(levels) > LAMPLIT.mean() - 5


def test_a_time_lapse_does_not_flicker_when_something_white_passes(autowb):
    for number in range(9):
        frame = photo() * WARM / 4
        frame[100:, :40] = 0.5 if number == 4 else frame[100:, :40]
        save(f"in/{number}.png", to_bytes(frame))

    def levels(folder, *flags):
        assert autowb("balance", "in", "-o", folder, "--brighten", 1, *flags).status == 0
        return np.array([load(f"{folder}/{number}.png")[:90].mean() for number in range(9)])

    each, smooth = levels("each"), levels("smooth", "--smooth", 9)
    assert np.abs(np.diff(smooth)).max() < 3 < 15 < np.abs(np.diff(each)).max()
    assert smooth.min() > 1.4 * load("in/0.png")[:90].mean()
