"""The main dialog's first page: what was wrong, the small pictures and the brightness."""

import numpy as np
from PIL import Image

import autowb
from tests.gimp.dialogs.user import mean_difference

CHEEK = (205, 128, 70)
CONTROLS = ("Button", "Scale", "Expander")


def shrunk(pixels):
    return np.asarray(Image.fromarray(pixels).resize((14, 16), Image.Resampling.BOX))


def test_it_opens_calm_with_help_and_ok_gives_auto(user, orange):
    layer = user.show(orange)
    user.open(adjusting=False)
    assert user.dialog.find("too orange.").text.startswith("The photo was")
    assert next(iter(user.dialog.small_pictures().items()))[0] == "Auto"
    assert sum(each.kind.endswith(CONTROLS) for each in user.dialog.widgets()) <= 20
    assert user.dialog.pixels().shape[0] > 480 and user.dialog.readings == []
    user.dialog.click("Help")
    user.dialog.find("Ctrl+Z takes back a step")
    user.dialog.click("Close")
    user.ok()
    assert user.has(layer, autowb.balance(orange))


def test_each_small_picture_shows_large_under_the_pointer_and_a_click_takes_it(user, orange):
    layer = user.show(orange)
    wanted = [each.apply(orange) for each in autowb.alternatives(orange).values()]
    user.open(adjusting=False)
    pictures = list(user.dialog.small_pictures().values())
    for picture, result in zip(pictures[:4], wanted, strict=False):
        user.desktop.point_at(*picture.at())
        for shown in (user.dialog.pixels(picture), user.dialog.pixels()):
            assert mean_difference(shrunk(shown), shrunk(result)) < 1.5
    user.desktop.point_at(0, 0)
    assert mean_difference(shrunk(user.dialog.pixels()), shrunk(wanted[0])) < 1.5
    user.desktop.click(*pictures[2].at())
    assert [each.chosen for each in user.dialog.small_pictures().values()].index(True) == 2
    user.ok()
    assert user.has(layer, wanted[2])
    user.show(orange)
    user.open(adjusting=False)
    assert user.dialog.small_pictures()["Auto"].chosen  # the pick was for that photo


def test_after_a_click_on_skin_they_show_it_from_warmer_to_cooler(user, orange):
    photo = orange.copy()
    photo[96:160, 84:140] = CHEEK
    layer = user.show(photo)
    user.open(adjusting=False)
    user.desktop.press("alt+s")
    user.dialog.click_picture(0.5, 0.5)
    user.dialog.find("Natural skin")
    pictures = list(user.dialog.small_pictures().values())
    skins = [shrunk(user.dialog.pixels(each))[8, 7].astype(int) for each in pictures]
    assert len(skins) >= 3 and (np.diff([red - blue for red, _green, blue in skins]) < 0).all()
    user.desktop.click(*pictures[-1].at())
    user.ok()
    assert np.abs(user.gimp.pixels(layer)[128, 112] - skins[-1]).max() <= 1


def test_they_outlast_a_click_that_gives_no_result(user, orange):
    dark = orange // 2
    dark[:64, :56] = 0
    layer = user.show(dark)
    user.open(adjusting=False)
    for tool in ("alt+g", "alt+s"):
        user.desktop.press(tool)
        user.dialog.click_picture(0.12, 0.12)
        user.dialog.find("Black says nothing")
        user.dialog.click("Auto")
    user.ok()
    assert user.has(layer, autowb.balance(dark))


def test_a_dark_photo_is_offered_brighter_and_that_is_remembered(user, orange):
    dark = orange // 2
    layer = user.show(dark)
    user.open(adjusting=False)
    user.dialog.find("If it is too dark or flat")
    user.dialog.click("Brighter")
    user.dialog.find("Original brightness")
    user.desktop.click(*list(user.dialog.small_pictures().values())[1].at())
    user.dialog.click("Auto")
    user.ok()
    assert (
        user.has(layer, autowb.balance(dark, brighten=1))
        and user.gimp.pixels(layer).mean() > 1.3 * dark.mean()
    )
    layer = user.show(dark[::-1].copy())
    user.open(adjusting=False)
    user.keys("alt+b", *["Left"] * 4)
    user.ok()
    assert user.has(layer, autowb.balance(dark[::-1], brighten=0.8))
