"""Photos for the tests of `auto` and its jobs: sound ones, faded slides and dives."""

import io

import numpy as np
import skimage.data
from PIL import Image
from skimage.color import deltaE_ciede2000, rgb2lab

from tests.core.pictures import LUMINANCE, decode, encode, to_bytes


def _without_own_cast(photo, white_thing):
    """The photo with the gains that make a patch of it gray."""
    light = decode(photo / 255)
    colour = light[white_thing].mean(axis=(0, 1))
    return to_bytes(light * (colour @ LUMINANCE) / colour)


PHOTOS = {
    "astronaut": skimage.data.astronaut()[::2, ::2],
    "cat": skimage.data.chelsea(),
    "coffee": _without_own_cast(skimage.data.coffee(), np.s_[28:33, 288:293])[::2, ::2],  # by the white cup
    "motorcycle": skimage.data.stereo_motorcycle()[0][::2, ::2],
}
CASTS = {"tungsten": (1.3, 0.9, 0.5), "blue": (0.55, 0.95, 1.55)}  # blue: daylight on the tungsten setting


def difference(result, truth):
    """Mean CIEDE2000, brightness matched first."""
    got, wanted = decode(result / 255), decode(truth / 255)
    got *= (wanted @ LUMINANCE).mean() / (got @ LUMINANCE).mean()
    return deltaE_ciede2000(rgb2lab(encode(got.clip(0, 1))), rgb2lab(truth / 255)).mean()


def as_jpeg(pixels, quality=85):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=quality)
    return np.asarray(Image.open(file))


def sunset():
    heights = [0, 80, 140, 165, 172, 255]
    stops = np.array(
        [(70, 70, 120), (200, 110, 90), (250, 150, 50), (255, 210, 110), (40, 22, 14), (12, 8, 8)]
    )
    sky = np.stack([np.interp(np.arange(256), heights, channel) for channel in stops.T], axis=-1)
    return (sky[:, None] + np.random.default_rng(0).normal(0, 2, (256, 256, 3))).clip(0, 255).astype(np.uint8)


SLIDE = skimage.data.astronaut()[::2, ::2]
# What is left of each dye, and how much light the stain lets through.
FADINGS = {
    "red slide": ([0.5, 0.9, 0.8], [0.95, 0.85, 0.75]),
    "green print": ([0.8, 0.5, 0.75], [0.7, 0.75, 0.5]),
    "blue slide": ([0.9, 0.8, 0.5], [0.7, 0.75, 0.9]),
}


def faded(scene, dyes, stain):
    return to_bytes((0.004 + 0.99 * decode(scene / 255)) ** dyes * stain)


DIVER = skimage.data.astronaut()[::4, ::4]
SUBJECT, WATER = np.s_[64:, 32:160], np.s_[:56]
# What reaches the camera of the subject's light, and the water's own.
SEAS = {"blue": ([0.15, 0.7, 0.8], [0.005, 0.16, 0.4]), "green": ([0.15, 0.75, 0.5], [0.02, 0.3, 0.2])}


def dive(passed, water, noise=1, veil=0.1):
    light = np.linspace(1.2, 0.7, 192)[:, None, None] * np.ones((192, 192, 1)) * water
    light[SUBJECT] = decode(DIVER / 255) * passed + veil * np.array(water)
    grain = np.random.default_rng(0).normal(0, noise, light.shape)
    return np.rint(to_bytes(light) + grain).clip(0, 255).astype(np.uint8)


JOBS = {"faded": faded(SLIDE, [0.35, 0.7, 0.5], [0.8, 0.7, 0.7]), "underwater": dive(*SEAS["green"])}
