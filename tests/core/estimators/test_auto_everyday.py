"""What everyday photos hold besides their cast: a wrong exposure, a window, a caption, and their EXIF."""

import numpy as np
import pytest
import skimage.data
from PIL import Image, ImageDraw

import autowb
from autowb import Capture
from tests.core.estimators.photos import PHOTOS, difference
from tests.core.pictures import decode, to_bytes

LAMP, LEFTOVER, PRESET = np.array([1, 0.62, 0.27]), np.array([1, 0.9, 0.68]), np.array([0.3, 0.6, 1])
SUN, ROOM = Capture(light_value=14, is_automatic=True), Capture(light_value=4, is_automatic=True)
SCENES = {name: decode(PHOTOS[name] / 255) for name in ("astronaut", "motorcycle")}
every_scene = pytest.mark.parametrize("scene", SCENES.values(), ids=SCENES)


def cast_left(fix, scene, light, exposure=1.0):
    """The share of log(R/B) that is left on the scene's mean colour."""
    result = fix.apply(scene * light * exposure, linear=True)
    warmth = [np.log(each[..., 0].mean() / each[..., 2].mean()) for each in (result, scene, scene * light)]
    return (warmth[0] - warmth[1]) / (warmth[2] - warmth[1])


@every_scene
def test_what_a_camera_leaves_of_a_lamp_is_mostly_taken_out(scene):
    assert abs(cast_left(autowb.estimate(to_bytes(scene * LEFTOVER)), scene, LEFTOVER)) < 0.5


@every_scene
@pytest.mark.parametrize("stops", [1, 0, -1, -2, -3, -4])
def test_a_lamps_cast_is_taken_out_at_any_exposure_and_a_speck_changes_nothing(scene, stops):
    shot = to_bytes(scene * LAMP * 2.0**stops)
    fix = autowb.estimate(shot)
    assert abs(cast_left(fix, scene, LAMP, 2.0 ** min(stops, 0))) < 0.3
    shot[100:102, 100:102] = 255
    assert 1e6 / autowb.estimate(shot).temperature == pytest.approx(1e6 / fix.temperature, abs=10)


def with_window(shot):
    shot[10:80, 10:70] = skimage.data.rocket()[:350:5, :300:5]
    return shot


def with_caption(shot):
    picture = Image.fromarray(shot)
    ImageDraw.Draw(picture, "RGBA").text((10, 215), "Example Studio", (255, 255, 255, 180), font_size=24)
    return np.asarray(picture)


def in_video_range(shot):
    return np.rint(16 + shot * (219 / 255)).astype(np.uint8)


def in_oval_mat(shot):
    down, across = np.meshgrid(*(np.linspace(-1, 1, side) for side in shot.shape[:2]), indexing="ij")
    return np.where(np.hypot(down, across)[..., None] < 0.92, shot, np.uint8(230))


@every_scene
@pytest.mark.parametrize("spoil", [with_window, with_caption, in_video_range, in_oval_mat])
def test_a_part_that_escapes_the_lamp_does_not_hide_it(scene, spoil):
    assert cast_left(autowb.estimate(spoil(to_bytes(scene * LAMP))), scene, LAMP) < 0.4


@pytest.mark.parametrize("shade", [(0.6, 0.75, 1), (0.7, 0.84, 1)])
def test_blue_snow_does_not_turn_beige(shade):
    light = (0.55 + 0.3 * decode(skimage.data.moon()[::2, ::2, None] / 255)) * np.ones(3)
    light[100:140, 150:180] = SCENES["astronaut"][180:220, 40:70]
    red, _, blue = autowb.balance(to_bytes(light * shade))[:90].mean(axis=(0, 1))
    assert red - blue < 6


def test_in_daylight_on_automatic_a_brown_picture_is_left_nearly_alone():
    shot = to_bytes(SCENES["motorcycle"] * LEFTOVER**2)
    fix = autowb.estimate(shot, capture=SUN)
    assert difference(fix.apply(shot), shot) < 0.2 * difference(autowb.balance(shot), shot)
    assert "unsure" not in fix.details


@pytest.mark.parametrize(
    "capture",
    [Capture(light_value=14, is_automatic=False), Capture(light_value=14), Capture(is_automatic=True)],
)
def test_a_preset_or_a_scan_is_judged_by_its_picture(capture):
    shot = to_bytes(SCENES["motorcycle"] * LEFTOVER**2)
    assert np.array_equal(autowb.balance(shot, capture=capture), autowb.balance(shot))


@every_scene
def test_daylight_bluer_than_a_camera_leaves_it_is_corrected_whatever_the_file_says(scene):
    assert abs(cast_left(autowb.estimate(to_bytes(scene * PRESET), capture=SUN), scene, PRESET)) < 0.3


def test_without_caution_the_file_does_not_count():
    shot = to_bytes(SCENES["motorcycle"] * LEFTOVER)
    assert np.array_equal(autowb.balance(shot, caution=0, capture=SUN), autowb.balance(shot, caution=0))


def test_in_dim_light_a_doubtful_warmth_is_a_lamp():
    shot = PHOTOS["cat"]
    assert difference(autowb.balance(shot, capture=ROOM), shot) > difference(autowb.balance(shot), shot)
