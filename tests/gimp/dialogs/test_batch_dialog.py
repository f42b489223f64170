"""The Folder Batch dialog."""

import shutil
from pathlib import Path

import numpy as np
from PIL import Image

import autowb
from tests.gimp.shoots import read
from tools.gimp.desktop import BATCH
from tools.gimp.review import BATCH_TITLE, REPORT_TITLE

SAVED = Path(__file__).parents[1] / "saved" / "third-release-settings"
FIELDS = {"Same as", "Like", "Gray card", "Smooth over"}


def fields(user):
    return FIELDS & set(user.dialog.texts())


def test_one_choice_shows_its_own_field_and_only_it_counts(user, orange, typed_folder):
    Image.fromarray(orange).save(typed_folder / "a.png")
    user.show(orange)
    user.open(BATCH, BATCH_TITLE)
    assert user.dialog.find("Review before").chosen and not fields(user)
    keys = [each.mnemonic for each in user.dialog.widgets() if each.mnemonic]
    assert len(keys) == len(set(keys))
    user.dialog.type("p", str(typed_folder))

    user.keys("alt+e", "Down", "Down")
    assert fields(user) == {"Same as"} and not user.dialog.find("OK").enabled
    user.dialog.type("a", str(typed_folder / "missing.png"))
    user.keys("alt+e", "Down", "Down")
    assert fields(user) == {"Same as", "Gray card"}
    user.keys("End")
    assert fields(user) == {"Smooth over"} and user.dialog.find("OK").enabled
    user.keys("Home", "alt+w")
    user.desktop.close_dialog("alt+o", BATCH_TITLE)
    user.title = REPORT_TITLE
    user.desktop.focus(user.desktop.window(REPORT_TITLE))
    user.cancel()
    assert np.array_equal(read(typed_folder / "balanced" / "a.png"), autowb.balance(orange))

    user.open(BATCH, BATCH_TITLE)
    assert str(typed_folder) in user.dialog.texts() and not user.dialog.find("Review before").chosen
    assert "Correct again" not in user.dialog.texts()
    user.dialog.type("v", str(typed_folder))
    assert not user.dialog.find("Correct again").enabled and not user.dialog.find("OK").enabled
    user.keys("alt+f")
    assert user.dialog.find("Correct again").enabled and user.dialog.find("OK").enabled
    user.cancel()


def test_the_settings_of_1_2_0_open(user, orange):
    shutil.copytree(SAVED, user.workshop.profile / "plug-in-settings", dirs_exist_ok=True)
    user.show(orange)
    user.open(BATCH, BATCH_TITLE)
    assert {"/home/ada/party", "In groups that share a light"} <= set(user.dialog.texts())
    assert user.dialog.find("Review before").chosen
    user.cancel()
