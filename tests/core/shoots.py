"""Shoots for the tests: ten real scenes, and the mistakes that they can share."""

from functools import cache

import numpy as np
import skimage.data
from PIL import Image
from skimage.color import deltaE_ciede2000, rgb2lab

from tests.core.pictures import LUMINANCE, decode, encode, to_bytes

LAMP, SHADE = (1.0, 0.62, 0.27), (0.4, 0.65, 1.0)


@cache
def scenes():
    astronaut, motorcycle = skimage.data.astronaut(), skimage.data.stereo_motorcycle()[0]
    rocket = skimage.data.rocket()
    parts = [astronaut, motorcycle, rocket, astronaut[:256, 100:356], motorcycle[:250, :370]]
    parts += [astronaut[256:, 256:], motorcycle[250:, 370:], skimage.data.chelsea(), motorcycle[:250, 370:]]
    parts.append(astronaut[:300, 300:])
    return [np.asarray(Image.fromarray(part).resize((96, 96), Image.Resampling.BOX)) for part in parts]


def lit(scene, light):
    return to_bytes(decode(scene / 255) * light)


def faded(scene, kept=(0.5, 0.85, 0.8), base=(0.95, 0.85, 0.8)):
    """Each dye keeps a share of its density."""
    return to_bytes(np.multiply(base, (0.004 + 0.996 * decode(scene / 255)) ** kept))


def error(result, truth):
    """Mean CIEDE2000 by scikit-image, at the same brightness."""
    got, wanted = decode(result[::3, ::3] / 255), decode(truth[::3, ::3] / 255)
    got *= (wanted @ LUMINANCE).mean() / (got @ LUMINANCE).mean()
    return deltaE_ciede2000(rgb2lab(encode(got).clip(0, 1)), rgb2lab(encode(wanted))).mean()


def exif(camera="Maker", time=None, mode=None):
    """`time` is in minutes after noon. `mode` is EXIF's: 0 automatic, 1 manual."""
    tags = Image.Exif()
    tags[271], tags[272] = camera, "One"
    details = tags.get_ifd(34665)
    if time is not None:
        details[36867] = f"2024:05:01 {12 + time // 60:02}:{time % 60:02}:00"
    if mode is not None:
        details[41987] = mode
    return tags
