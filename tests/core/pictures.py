"""Pictures and arithmetic for the tests, written apart from the product."""

from functools import cache

import numpy as np
import skimage.data

import autowb

METHODS = list(autowb.methods())
PUBLISHED = [each for each in METHODS if each != "auto"]
LUMA = np.array([0.299, 0.587, 0.114])
LUMINANCE = np.array([0.21263901, 0.71516868, 0.07219232])
WARM = np.array([1.0, 0.7, 0.4])


def encode(light):
    light = np.maximum(light, 0)
    return np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def decode(values):
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def to_bytes(light):
    return np.rint(255 * encode(light).clip(0, 1)).astype(np.uint8)


def picture(*rows):
    return np.array(rows, float)


@cache
def photo():
    """Linear light, with nothing black and nothing near clipping."""
    light = 0.005 + 0.65 * decode(skimage.data.astronaut()[::4, ::4] / 255)
    light.flags.writeable = False
    return light


def noise(height=24, width=32, seed=0):
    """Linear light whose mean and contrast differ from place to place."""
    rng = np.random.default_rng(seed)
    contrast, base = np.linspace(0.1, 0.4, width)[:, None], np.linspace(0.05, 0.3, height)[:, None, None]
    return (base + contrast * rng.random((height, width, 3))) * WARM


def needs(method):
    """The options without which a method cannot run."""
    return {"color": "#c8b496"} if method == "gray-point" else {}


def estimate(pixels, method, **options):
    return autowb.estimate(pixels, method, **needs(method) | options)


def balance(pixels, method, **options):
    return estimate(pixels, method, **options).apply(pixels)


def gains(light, method, **options):
    """What a method does to a dark gray, for a picture in linear light."""
    return autowb.estimate(light, method, linear=True, **options).apply(picture([[0.01] * 3]))[0, 0] / 0.01


def degrees(first, second):
    cosine = np.dot(first, second) / np.linalg.norm(first) / np.linalg.norm(second)
    return np.degrees(np.arccos(min(cosine, 1)))
