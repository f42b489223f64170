"""`SplitFile.join` puts another program's pixels among a file's metadata and attachments."""

import io
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import tifffile

from autowb import Error, containers
from tests.cli.pictures import cast, distance, load, right, save
from tests.files.samples import VIDEO, box, heic, jpeg, maker_exif, motion_xmp, multi_picture, samsung_trailer


def test_jpeg(balance, extract):
    second = jpeg(cast()[..., 0])
    original = multi_picture(second, 0) + samsung_trailer(0x0A30, b"MotionPhoto_Data", VIDEO)
    joined = containers.split(original).join(jpeg(right(), quality=98))
    Path("a.jpg").write_bytes(joined.data)
    assert not joined.lost and distance(load("a.jpg"), right()) <= 5
    assert (extract("a.jpg", "MPImage2"), extract("a.jpg", "EmbeddedVideoFile")) == (second, VIDEO)


def test_heic():
    joined = containers.split(heic(xmp=motion_xmp()) + box(b"mpvd", VIDEO)).join(heic(right()))
    result = pillow_heif.open_heif(io.BytesIO(joined.data))
    assert not joined.lost and joined.data.endswith(box(b"mpvd", VIDEO))
    assert result.info["xmp"] == motion_xmp() and distance(np.asarray(result), right()) <= 6


def test_tiff(balance, tags):
    save("a.jpg", exif=maker_exif(b"Canon", b"", 6, b"a camera\0\0"))
    balance("a.jpg", "-o", "a.tif")
    tifffile.imwrite("a.tif", cast()[..., 0], append="force", metadata=None)
    save("new.tif", right())
    joined = containers.split(Path("a.tif").read_bytes()).join(Path("new.tif").read_bytes())
    Path("b.tif").write_bytes(joined.data)
    assert not joined.lost and distance(load("b.tif"), right()) == 0
    assert distance(tifffile.imread("b.tif", key=1), cast()[..., 0]) == 0
    found = tags("b.tif")
    assert found["Canon:CanonImageType"] == "a camera" and "ExifTool:Warning" not in found


def test_turned_pixels_are_refused():
    with pytest.raises(Error, match="turned or sized"):
        containers.split(jpeg() + VIDEO).join(jpeg(np.rot90(right())))
