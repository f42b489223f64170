"""A small shoot: two cameras, each left on one wrong preset."""

import numpy as np
import skimage.data
from PIL import ExifTags, Image

from tools.pictures import with_cast

WARM, COOL = ["a1.png", "a2.png", "a3.png"], ["b1.png", "b2.png", "b3.png"]
_MANUAL = 1


def pictures():
    scenes = skimage.data.astronaut(), skimage.data.stereo_motorcycle()[0], skimage.data.chelsea()
    small = [np.asarray(Image.fromarray(each).resize((192, 144))) for each in scenes]
    lights = (WARM, (1.0, 0.7, 0.35)), (COOL, (0.45, 0.7, 1.0))
    return {
        name: with_cast(scene, light)
        for names, light in lights
        for name, scene in zip(names, small, strict=True)
    }


def save_shoot(folder):
    """Returns the pictures by name."""
    shoot = pictures()
    for minute, (name, pixels) in enumerate(shoot.items()):
        exif = Image.Exif()
        exif[ExifTags.Base.Model] = f"Camera {name[0]}"
        details = exif.get_ifd(ExifTags.IFD.Exif)
        details[ExifTags.Base.DateTimeOriginal] = f"2025:06:01 20:0{minute}:00"
        details[ExifTags.Base.WhiteBalance] = _MANUAL
        Image.fromarray(pixels).save(folder / name, exif=exif.tobytes())
    return shoot


def read(file):
    with Image.open(file) as picture:
        return np.asarray(picture)
