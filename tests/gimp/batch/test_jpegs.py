"""The JPEGs that cameras write, which the plug-in decodes itself."""

import io
import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageOps

import autowb
from tests.files.samples import jpeg, oriented, photo
from tests.gimp.test_mixed_light import two_lights  # noqa: F401


def enlarged(pixels, width, height):
    return np.asarray(Image.fromarray(pixels).resize((width, height), Image.Resampling.BICUBIC))


def as_seen(data):
    return np.asarray(ImageOps.exif_transpose(Image.open(io.BytesIO(data))))


def assert_balanced(name, data, method):
    error = np.abs(
        as_seen(Path("out", name).read_bytes()) - autowb.balance(as_seen(data), method).astype(int)
    )
    # A shifted row or a block left out would stand far above the noise of coding.
    assert max(error.mean(axis=(0, 2)).max(), error.mean(axis=(1, 2)).max()) < 2, name


def test_each_large_one_gets_its_own_pixels_and_quality(batch):
    sizes = {"a.jpg": (5701, 259), "b.jpg": (1303, 901), "c.jpg": (1303, 901), "e.jpg": (131, 8001)}
    files = {
        name: jpeg(enlarged(np.rot90(photo(), turns), *size), quality=96 + turns, subsampling=0)
        for turns, (name, size) in enumerate(sizes.items())
    }
    (failure,) = batch(files | {"d.jpg": files["a.jpg"][:5000]}, failed=1)
    assert failure.startswith("Failed: d.jpg")
    for name, data in files.items():
        assert_balanced(name, data, "gray-world")
        with Image.open(name) as old, Image.open(f"out/{name}") as new:
            assert new.quantization == old.quantization


def test_two_lights_lie_right_on_a_large_one_whichever_way_is_up(batch, two_lights):  # noqa: F811
    pixels = enlarged(two_lights, 1300, 900)
    files = {
        "upright.jpg": jpeg(pixels, quality=100, subsampling=0),
        "turned.jpg": jpeg(np.rot90(pixels), quality=100, subsampling=0, exif=oriented(6)),
    }
    assert autowb.estimate(pixels, "mixed-light").varies
    batch(files, method="mixed-light")
    for name, data in files.items():
        assert_balanced(name, data, "mixed-light")


@pytest.mark.parametrize(
    "options", [{"subsampling": 0}, {"optimize": True}, {"restart_marker_rows": 1}], ids=str
)
def test_missing_pixels_show_however_few_and_gray_ones_are_not_missing(batch, options):
    whole, gray_corner = jpeg(photo(), **options), photo()
    gray_corner[-40:, -40:] = 128
    cut = {f"{lost:05}.jpg": whole[:-lost].rstrip(b"\xff") + b"\xff\xd9" for lost in (300, 1000, 9000)}
    failures = batch(cut | {"gray.jpg": jpeg(gray_corner, **options)}, failed=len(cut))
    assert failures == [f"Failed: {name}: The file is cut short; copy or download it again." for name in cut]
    assert os.listdir("out") == ["gray.jpg"]


def test_reading_one_ahead_does_not_change_the_dates_that_are_kept(batch):
    for name in "a.jpg", "b.jpg":
        Path(name).write_bytes(jpeg())
        os.utime(name, (1_000_000_000, 1_100_000_000))
    batch(keep_dates=True)
    assert (os.stat("out/b.jpg").st_atime, os.stat("out/b.jpg").st_mtime) == (1_000_000_000, 1_100_000_000)
