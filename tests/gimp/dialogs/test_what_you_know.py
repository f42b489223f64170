"""The row that asks what the user knows, and going on from any result."""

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
    user.dialog.find("with the skin that you chose")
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


def test_an_open_image_or_a_file_is_the_reference_and_repeat_keeps_it(user, orange, typed_folder):
    wanted = skimage.data.astronaut()[::2, 32:480:2]
    Image.fromarray(wanted).save(typed_folder / "wanted.png")
    (typed_folder / "notes.png").write_text("milk, eggs")
    layer = user.show(orange)
    newest = user.gimp.layer(wanted).get_image()
    user.open()
    user.dialog.click("Reference")
    user.keys("Home", "Return")
    user.dialog.find(f"-{newest.get_id()}”, by what both pictures show")
    for name, answer in (("notes.png", "cannot be opened"), ("wanted.png", "Matched to “wanted.png”")):
        user.dialog.click("Reference")
        user.keys("End", "Return")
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
    user.dialog.click("Chart")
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
