"""The sliders, the methods and the view of the main dialog."""

import numpy as np
import pytest
import skimage.data

import autowb
from tests.gimp.dialogs.user import mean_difference
from tools.gimp.desktop import FADED, LAST_METHOD, MIXED_LIGHT, UNDERWATER

CARD = (190, 150, 105)


def with_card(pixels, rows, columns, colour=CARD):
    pixels = pixels.copy()
    pixels[rows, columns] = colour
    return pixels


def test_a_typed_light_is_one_undo_step_repeats_and_does_not_stick(user, orange):
    layer, found = user.show(orange), autowb.estimate(orange)
    # Light that is taken to be bluer leaves the picture warmer, by the difference in mireds.
    wanted = autowb.balance(orange, warmth=1e6 / found.temperature - 1e6 / 4500, tint=found.tint + 20)
    user.open()
    at_first = user.dialog.readings
    assert at_first == [f"{round(found.temperature, -1):.0f}", str(round(found.tint))]
    user.dialog.type("t", "4500")
    user.dialog.type("i", "-20")
    assert user.dialog.readings == ["4500", "-20"]
    user.ok()
    assert user.has(layer, wanted)
    user.undo_until(lambda: user.has(layer, orange))
    assert not layer.get_image().is_dirty()
    user.undo_until(lambda: user.has(layer, wanted), "ctrl+f")
    user.wait_for_the_plug_in()
    user.show(orange)
    user.open()
    assert user.dialog.readings == at_first


def test_dragging_towards_the_tracks_colour_gives_that_colour(user, orange):
    user.show(orange)
    user.open()
    temperature, tint, _brighten = user.dialog.all_of("GtkScale")
    track = user.desktop.capture()
    for slider, (more, less) in ((temperature, (0, 2)), (tint, (1, 0))):
        left, right = (track.getpixel(slider.at(across)) for across in (0.08, 0.92))
        assert right[more] > right[less] and left[more] < left[less]
        before = user.dialog.pixels().mean(axis=(0, 1))
        user.desktop.drag(slider.at(0.5), slider.at(0.8))
        after = user.dialog.pixels().mean(axis=(0, 1))
        assert after[more] / after[less] > 1.05 * before[more] / before[less]


def test_a_cast_bluer_than_any_light_has_a_figure_and_room_on_both_sides(user):
    blue = np.rint(skimage.data.astronaut()[::2, ::2] * [0.3, 0.55, 1]).astype(np.uint8)
    layer, found = user.show(blue), autowb.estimate(blue, "gray-world")
    user.open()
    user.choose_method("Gray World")
    user.dialog.find("The photo was far too blue.")
    reading = int(user.dialog.readings[0])
    assert 25_000 < reading == round(found.temperature, -1) < 50_000
    user.keys("alt+t", "Tab", "End")
    at_one_end = int(user.dialog.readings[0])
    user.keys("Home")
    low, high = sorted([at_one_end, int(user.dialog.readings[0])])
    assert low < reading - 10_000 and high > reading + 10_000
    user.keys("ctrl+z", "ctrl+z", "alt+t", "Tab")
    user.ok()
    assert user.has(layer, autowb.balance(blue, "gray-world"))


def test_no_cast_found_is_no_dead_end(user):
    neutral = skimage.data.camera()[::2, ::2, None].repeat(3, axis=2)
    layer = user.show(neutral)
    user.open()
    user.dialog.find("left as it is")
    assert "Nothing was changed." in user.dialog.texts()
    user.dialog.click("Warmer")
    user.ok()
    red, _green, blue = user.gimp.pixels(layer).mean(axis=(0, 1))
    assert red > blue + 5


def test_a_click_on_a_small_gray_at_full_size_pins_autos_neutral(user, orange):
    large = with_card(orange.repeat(6, 0).repeat(6, 1), slice(762, 774), slice(812, 824))
    layer = user.show(large)
    user.open(adjusting=False)
    user.keys("1")
    user.dialog.find("100%")
    x, y = user.dialog.picture.at()  # the layer's middle, column 672 of row 768
    user.desktop.drag((x + 146, y), (x, y), button=3)
    user.desktop.click(x, y)
    user.dialog.find("Balanced on the gray")
    user.ok()
    result = user.gimp.pixels(layer)
    assert np.ptp(result[768, 818]) <= 1
    assert mean_difference(result, autowb.balance(large, color=CARD)) < 0.1
    assert mean_difference(result, autowb.balance(large, "gray-point", color=CARD)) > 1


def test_the_keyboard_alone_picks_a_gray(user, orange):
    layer = user.show(with_card(orange, slice(110, 146), slice(0, 100)))
    user.open(adjusting=False)
    user.keys("shift+Left", "shift+Left", "space")
    user.dialog.find("Balanced on the gray")
    user.ok()
    assert np.ptp(user.gimp.pixels(layer)[128, 50]) <= 1


def test_tab_reaches_every_control(user, orange):
    user.show(orange)
    user.open()
    kinds = ("GtkLayout", "GtkCheckButton", "GtkToggleButton", "GimpSpinButton", "GtkScale", "GtkExpander")
    wanted = {tuple(each.box) for each in user.dialog.widgets() if each.kind in kinds and each.enabled}
    reached = set()
    for _ in range(4 * len(wanted)):
        reached |= {tuple(each.box) for each in user.dialog.widgets() if each.focused}
        if wanted <= reached:
            break
        user.keys("Tab")
    assert len(wanted) >= 12 and wanted <= reached


def test_the_picture_follows_the_size_and_that_and_the_folds_are_remembered(user, orange):
    user.show(orange)
    window = user.open()
    large = user.dialog.pixels().shape
    user.desktop.resize(window, 1100, 590)
    assert user.dialog.pixels().shape[0] < large[0] - 80
    user.keys("alt+a")
    user.dialog.find("Gray World")
    user.cancel()
    assert user.desktop.size(user.open(adjusting=False)) == (1100, 590)
    assert "Gray World" in user.dialog.texts()


def test_the_picture_is_the_result_in_the_images_colours(user):
    gimp = user.gimp.Gimp
    pixels = np.full((200, 300, 3), CARD, np.uint8)
    pixels[140:] = 150, 130, 60
    layer = user.show(pixels, profile=bytes(gimp.ColorProfile.new_rgb_adobe().get_icc_profile()))
    user.open()
    user.dialog.click_picture(0.5, 0.3)
    previewed = user.dialog.pixels()[-5, -5]
    user.ok()
    assert np.ptp(user.gimp.pixels(layer)[0, 0]) <= 1 and np.ptp(previewed) > 20
    intent = gimp.ColorRenderingIntent.RELATIVE_COLORIMETRIC
    layer.get_image().convert_color_profile(gimp.ColorProfile.new_rgb_srgb(), intent, False)
    assert np.abs(user.gimp.pixels(layer)[-1, -1].astype(int) - previewed).max() <= 1


def test_a_methods_entry_opens_on_that_method_and_can_go_on_to_another(user, orange):
    layer = user.show(orange)
    user.open(LAST_METHOD)
    user.choose_method("Gray World")
    user.ok()
    assert user.has(layer, autowb.balance(orange, "gray-world"))
    layer = user.show(orange)
    user.open(LAST_METHOD)
    user.ok()
    assert user.has(layer, autowb.balance(orange, "white-patches"))


@pytest.fixture(scope="module")
def under_water():
    return np.rint(skimage.data.astronaut()[::2, ::2] * [0.1, 0.6, 0.55] + [2, 60, 80]).astype(np.uint8)


def test_auto_says_which_job_it_did_and_the_method_has_its_sliders(user, under_water):
    layer = user.show(under_water)
    user.open()
    user.dialog.find("The water had taken the photo's reds.")
    at_first = len(user.dialog.all_of("GimpSpinScale"))
    user.keys("alt+m")
    user.desktop.press("space")  # in the closed list, each method on the way would be a step
    user.keys("Down", "Down", "Return")
    user.dialog.find("That changed nothing.")
    assert len(user.dialog.all_of("GimpSpinScale")) > at_first
    user.ok()
    assert user.has(layer, autowb.balance(under_water, "underwater"))


@pytest.mark.parametrize(("entry", "label"), [(FADED, "Faded Photo"), (UNDERWATER, "Underwater")])
def test_a_job_has_its_entry_and_its_preview(user, under_water, entry, label):
    layer = user.show(under_water)
    user.open(entry, adjusting=False)  # it opens on that page by itself
    assert user.dialog.all_of("GtkComboBoxText")[0].text == label
    previewed = user.dialog.pixels().mean(axis=(0, 1))
    user.ok()
    assert not user.has(layer, under_water)
    assert np.abs(previewed - user.gimp.pixels(layer).mean(axis=(0, 1))).max() < 2


def test_a_click_keeps_a_faded_photos_curves_and_makes_the_spot_gray(user):
    faded = np.rint(skimage.data.astronaut()[::2, ::2] * [0.6, 0.55, 0.5] + [80, 40, 50]).astype(np.uint8)
    layer = user.show(with_card(faded, slice(0, 40), slice(0, 40), (180, 125, 120)))
    user.open(FADED)
    user.dialog.click_picture(0.07, 0.07)
    user.ok()
    result = user.gimp.pixels(layer)
    assert np.ptp(result[20, 20]) <= 3 and np.percentile(result, 2) < 30


def test_a_click_under_each_light_makes_both_gray_and_each_has_its_sliders(user):
    scene = skimage.data.camera()[::2, ::2, None] * 0.6 + 60
    scene[:60] = 170
    lamp, window = np.array([1.1, 0.9, 0.6]), np.array([0.75, 0.95, 1.15])
    lit = np.rint(np.hstack([scene[:, :128] * lamp, scene[:, 128:] * window])).astype(np.uint8)
    layer = user.show(lit)
    user.open(MIXED_LIGHT)
    user.dialog.click_picture(0.15, 0.1)
    user.dialog.click_picture(0.85, 0.1)
    user.dialog.find("The canvas cannot show")
    assert layer.get_filters() == []

    def on_each_side():
        shown = user.dialog.pixels().astype(int)
        return shown[shown.shape[0] // 6, [shown.shape[1] // 12, -shown.shape[1] // 12]]

    plain = on_each_side()
    assert np.ptp(plain, axis=1).max() <= 6
    user.dialog.click("Show where")
    sides = {}
    for light in ("Light 1", "Light 2"):
        user.dialog.click(light)
        (sides[light],) = np.flatnonzero(np.abs(on_each_side() - plain).max(axis=1) < 15)
    assert set(sides.values()) == {0, 1}
    user.dialog.click("Show where")
    user.dialog.type("i", str(int(user.dialog.readings[1]) + 40))  # the second light's side turns green
    second = user.dialog.readings
    user.dialog.click("Light 1")
    user.dialog.type("t", str(round(1e6 / (1e6 / int(user.dialog.readings[0]) - 40))))
    user.dialog.click("Light 2")
    assert user.dialog.readings == second
    user.ok()
    result = user.gimp.pixels(layer)[25, [38, 218]].astype(int)
    warmer, greener = result[sides["Light 1"]], result[sides["Light 2"]]
    assert warmer[0] > warmer[1] > warmer[2] + 8 and greener[1] > greener[[0, 2]].max() + 5
