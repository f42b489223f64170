"""Saved settings, and corrections that are copied, saved and loaded in the dialog."""

import shutil
from pathlib import Path

import autowb
from tests.gimp.dialogs.user import mean_difference
from tools.gimp.desktop import LAST_METHOD, wait_for

SAVED = Path(__file__).parents[1] / "saved"


def bring_back(user, name):
    shutil.copytree(SAVED / name, user.workshop.profile / "plug-in-settings", dirs_exist_ok=True)


def recall(user):
    user.share("Use the Remembered Ones")


def test_the_first_releases_last_and_saved_settings_load(user, orange):
    bring_back(user, "first-release-settings")
    layer = user.show(orange)
    user.open()
    user.ok()
    assert user.has(layer, autowb.balance(orange, "retinex", strength=0.8, warmth=20))
    layer = user.show(orange)
    user.open()
    recall(user)
    user.ok()
    assert user.has(layer, autowb.balance(orange, "gray-world", strength=0.5, warmth=20))
    layer = user.show(orange)
    user.open(LAST_METHOD)
    user.ok()
    assert user.has(layer, autowb.balance(orange, "white-patches", strength=0.7))


def test_the_second_releases_last_and_saved_settings_load(user, orange):
    bring_back(user, "second-release-settings")
    dive = orange[..., ::-1].copy()
    layer = user.show(dive)
    user.open()
    user.ok()
    assert user.has(layer, autowb.balance(dive, "underwater", water=0.95))  # its warmth was for one photo
    layer = user.show(orange)
    user.open()
    recall(user)
    user.ok()
    assert user.has(layer, autowb.balance(orange, warmth=30))


def test_the_third_releases_last_settings_load(user, orange):
    bring_back(user, "third-release-settings")
    image = user.show(orange).get_image()
    user.open()
    assert user.dialog.find("Split view").chosen
    user.ok()
    result, original = image.get_layers()
    assert user.has(result, autowb.balance(orange, "faded")) and user.has(original, orange)


def test_save_settings_and_reset(user, orange):
    layer = user.show(orange)
    user.open()
    user.dialog.click("Warmer")
    warmer = user.dialog.readings
    assert "Save Settings" not in user.dialog.texts()
    user.share("Remember the Method and Sliders")
    user.dialog.click("Cooler")
    recall(user)
    assert user.dialog.readings == warmer
    user.desktop.press("alt+r")
    user.desktop.press("alt+f")
    user.ok()
    assert user.has(layer, autowb.balance(orange))


def test_a_correction_goes_to_other_pictures_by_clipboard_and_by_file(user, orange, typed_folder):
    correction, other = autowb.estimate(orange, warmth=30), orange[::-1, :100].copy()
    user.show(orange)
    user.open()
    user.dialog.click("Warmer")
    user.share("Copy White Balance")
    for label, name in (("Save Correction", "lamp"), (".cube", "lamp.cube")):
        user.share(label)
        user.name_file(typed_folder / name)
    user.cancel()
    saved = autowb.Correction.from_json((typed_folder / "lamp.json").read_text())
    assert (saved.apply(other) == correction.apply(other)).all()
    assert (typed_folder / "lamp.cube").read_text().count("\n") == correction.to_cube().count("\n")

    layer = user.show(other)
    user.open()
    user.share("Paste White Balance")
    user.dialog.find("was made before")
    user.dialog.click("Cooler")
    user.ok()
    assert mean_difference(user.gimp.pixels(layer), autowb.estimate(orange).apply(other)) < 1.5

    user.show(other)
    user.open()
    user.share("Paste White Balance")
    user.keys("alt+i", "Tab", "Tab", "ctrl+a", "0", "Tab")  # its strength
    user.dialog.find("Nothing was changed.")
    user.cancel()

    layer = user.show(other)
    (typed_folder / "notes.json").write_text("milk, eggs")
    user.open()
    user.share("Load Correction")
    user.name_file(typed_folder / "notes.json")
    user.dialog.find("JSON")
    user.keys("Escape")
    wait_for(lambda: "Close" not in user.dialog.texts())
    user.share("Load Correction")
    user.name_file(typed_folder / "lamp.json")
    user.ok()
    assert user.has(layer, correction.apply(other))
