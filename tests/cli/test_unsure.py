"""The command says when `auto` is guessing, and what to try."""

import pytest
import skimage.data
from PIL import Image

from tools.pictures import with_cast

PHOTO = skimage.data.stereo_motorcycle()[0][::4, ::4]
FUR = skimage.data.chelsea()[::4, ::4]
ALL_BUT_NO_BLUE = (1.9, 0.7, 0.02)  # sodium light: what was blue cannot be known


@pytest.mark.parametrize("command", ["balance", "estimate"])
def test_a_guess_is_called_one_and_a_sound_photo_is_not(autowb, command):
    Image.fromarray(with_cast(FUR, ALL_BUT_NO_BLUE)).save("sodium.png")
    Image.fromarray(PHOTO).save("sound.png")
    status, _, err = autowb(command, "sodium.png", "sound.png")
    (line,) = (each for each in err.splitlines() if "guess" in each)
    assert status == 0 and "sodium.png" in line and "--color" in line and "--skin" in line


def test_with_a_colour_named_it_is_no_guess(autowb):
    Image.fromarray(with_cast(FUR, ALL_BUT_NO_BLUE)).save("sodium.png")
    assert "guess" not in autowb("estimate", "sodium.png", "--color", "#d08020").err
