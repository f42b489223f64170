"""The row under the picture, where the user says what they know, and going on from any result."""

import colour
import numpy as np
import skimage.data
from PIL import Image

import autowb
from tests.gimp.dialogs.user import mean_difference
from tools.gimp.desktop import wait_for

CARD, CHEEK = (190, 150, 105), (205, 128, 70)


def with_chart(photo):
    """The published patches in a warm light, from column 40 to 160 and from row 80 to 160."""
    checker = colour.CCS_COLOURCHECKERS["ColorChecker24 - After November 2014"]
    xyz = colour.xyY_to_XYZ(np.array(list(checker.data.values())))
    light = colour.XYZ_to_sRGB(xyz, checker.illuminant, apply_cctf_encoding=False).clip(0) * [0.9, 0.6, 0.3]
    patches = np.rint(255 * colour.models.eotf_inverse_sRGB(light)).reshape(4, 6, 3)
    photo = photo.copy()
    photo[76:164, 36:164] = 25
    for row, column in np.ndindex(4, 6):
        photo[82 + 20 * row :, 42 + 20 * column :][:16, :16] = patches[row, column]
    return photo


def test_nudges_go_on_from_a_click_and_each_step_can_be_undone(user, orange):
    photo = orange.copy()
    photo[:64, :56], photo[-64:, :56] = CARD, CHEEK
    layer = user.show(photo)
    user.open()
    user.dialog.click("Skin")
    user.dialog.click_picture(0.12, 0.88)
    user.dialog.find("in which that skin looks right")
    by_skin = autowb.estimate(photo, skin=CHEEK)
    assert user.dialog.readings[0] == f"{round(by_skin.temperature, -1):.0f}"
    user.dialog.click("Gray")
    user.dialog.click_picture(0.12, 0.12)
    steps = [user.dialog.readings]
    for nudge in ("Warmer", "Greener", "Warmer"):
        user.dialog.click(nudge)
        steps.append(user.dialog.readings)
    assert len({tuple(each) for each in steps}) == 4
    for key, step in (("ctrl+z", 2), ("ctrl+z", 1), ("ctrl+z", 0), ("ctrl+y", 1), ("ctrl+shift+z", 2)):
        user.keys(key)
        assert user.dialog.readings == steps[step]
    user.ok()
    assert (
        mean_difference(user.gimp.pixels(layer), autowb.balance(photo, color=CARD, warmth=30, tint=-12)) < 0.1
    )


def test_a_drag_averages_an_area_and_shows_its_colour_before_and_after(user, orange):
    photo = orange.copy()
    photo[:64, :32], photo[:64, 32:64] = (200, 140, 105), (180, 160, 105)
    mean = colour.models.eotf_inverse_sRGB(colour.models.eotf_sRGB(photo[0, 31:33] / 255).mean(axis=0))
    layer = user.show(photo)
    user.open()
    picture = user.dialog.picture
    user.desktop.drag(picture.at(8 / 224, 8 / 256), picture.at(56 / 224, 56 / 256))
    user.dialog.find("Balanced on the gray")
    before, after = (user.dialog.pixels(each)[5, 5] for each in user.dialog.all_of("AwbPicture")[1:])
    assert np.abs(before - 255 * mean).max() <= 1.5 and np.ptp(after) <= 3
    user.ok()
    assert mean_difference(user.gimp.pixels(layer), autowb.balance(photo, color=mean)) < 0.5


def test_poor_spots_idle_steps_and_a_reference_that_is_alike_are_named(user, orange):
    photo = orange.copy()
    photo[:64, :56], photo[96:160, :56], photo[-64:, :56] = (20, 12, 9), (255, 250, 220), CARD
    user.show(photo)
    user.gimp.layer(photo)
    user.open()
    for down, cause in ((0.12, "nearly black"), (0.5, "so bright that"), (0.88, "Balanced on the gray")):
        user.dialog.click_picture(0.12, down)
        user.dialog.find(cause)
    assert not any("changed nothing" in each for each in user.dialog.texts())
    user.dialog.click_picture(0.18, 0.92)
    assert "another small picture" in user.dialog.find("That changed nothing.").text
    user.dialog.click("Other")
    user.keys("Home", "Right", "Home", "Return")
    user.dialog.find("is alike already")


def test_an_open_image_or_a_file_is_the_reference_and_repeat_keeps_it(user, orange, typed_folder):
    wanted = skimage.data.astronaut()[::2, 32:480:2]
    Image.fromarray(wanted).save(typed_folder / "wanted.png")
    (typed_folder / "notes.png").write_text("milk, eggs")
    layer = user.show(orange)
    newest = user.gimp.layer(wanted).get_image()
    user.open()
    user.dialog.click("Other")
    user.keys("Home", "Right", "Home", "Return")
    user.dialog.find(f"-{newest.get_id()}”, by what both pictures show")
    for name, answer in (("notes.png", "cannot be opened"), ("wanted.png", "Matched to “wanted.png”")):
        user.dialog.click("Other")
        user.keys("Home", "Right", "End", "Return")
        user.name_file(typed_folder / name, "Reference$")
        user.dialog.find(answer)
    user.ok()
    assert user.has(layer, autowb.match(orange, wanted))
    blue = np.rint(wanted * [0.7, 0.85, 1]).astype(np.uint8)
    layer = user.show(blue)
    user.desktop.keys_in_main_window("ctrl+f")
    wait_for(lambda: user.has(layer, autowb.match(blue, wanted)))
    user.wait_for_the_plug_in()


def test_a_charts_patches_are_drawn_and_its_corners_can_be_dragged(user, orange):
    photo = with_chart(orange)
    layer = user.show(photo)
    user.open()
    user.dialog.click("Other")
    user.dialog.click("Colour chart")
    shown = user.dialog.pixels()
    x, y = round(150 / 224 * shown.shape[1]), round(150 / 256 * shown.shape[0])
    assert shown[y - 3 : y + 4, x - 3 : x + 4].min(axis=2).max() == 255  # a mark on the black patch
    corner, away = user.dialog.picture.at(40 / 224, 80 / 256), user.dialog.picture.at(0.9, 0.95)
    user.desktop.drag(corner, away)
    user.dialog.find("between the corners")
    user.desktop.drag(away, corner)
    assert not any("between the corners" in each for each in user.dialog.texts())
    user.ok()
    assert np.ptp(user.gimp.pixels(layer)[150, 70:131:20], axis=1).max() <= 4
