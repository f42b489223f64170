"""Profile, EXIF, XMP, resolution and orientation."""

import io
import json
import struct
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import tifffile
from PIL import Image, ImageCms, ImageOps, PngImagePlugin
from PIL.ExifTags import GPS, IFD, Base

import autowb as core
from tests.cli import pictures
from tests.cli.pictures import LIGHT, cast, distance, load, profile, quantize, right, save, scene
from tests.files.samples import without_mark, xmp

pillow_heif.register_heif_opener()

SUFFIXES = ["jpg", "png", "tif", "webp", "heic"]
XMP = xmp('xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" photoshop:City="Zürich"')
ADOBE = (0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
SPACES = {
    "Adobe RGB": (ADOBE, 563 / 256),
    "P3": ((0.68, 0.32, 0.265, 0.69, 0.15, 0.06), 2.6),
    "ProPhoto": ((0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001), 1.8, (0.3457, 0.3585)),
}


def camera_exif(orientation=1):
    exif = Image.Exif()
    exif[Base.Artist] = "Zoë".encode()
    exif[Base.Orientation] = orientation
    exif[Base.XResolution], exif[Base.YResolution], exif[Base.ResolutionUnit] = 300, 300, 2
    exif[IFD.Exif] = {Base.DateTimeOriginal: "2020:01:02 03:04:05", Base.ExposureBiasValue: -0.5}
    exif[IFD.GPSInfo] = {GPS.GPSLatitude: (47.0, 22.0, 30.5)}
    loaded = Image.Exif()
    loaded.load(exif.tobytes())
    loaded[Base.Artist] = "Zoë".encode()
    return loaded


@pytest.mark.parametrize("target", SUFFIXES)
@pytest.mark.parametrize("source", SUFFIXES)
def test_metadata_survives(balance, source, target):
    icc, exif, text = profile(*SPACES["Adobe RGB"]), camera_exif(), PngImagePlugin.PngInfo()
    text.add_itxt("XML:com.adobe.xmp", XMP.decode())
    if source == "tif":
        exif[700] = XMP
    save(f"a.{source}", exif=exif, icc_profile=icc, xmp=XMP, pnginfo=text, dpi=(300, 300))
    assert balance(f"a.{source}", "-o", f"b.{target}")[::2] == (0, "")
    with Image.open(f"b.{target}") as result:
        tags = result.getexif()
        assert tags[Base.Artist].encode("latin-1").decode() == "Zoë"
        assert tags.get_ifd(IFD.Exif)[Base.DateTimeOriginal] == "2020:01:02 03:04:05"
        assert tags.get_ifd(IFD.Exif)[Base.ExposureBiasValue] == -0.5
        assert tags.get_ifd(IFD.GPSInfo)[GPS.GPSLatitude] == (47, 22, 30.5)
        assert result.info["icc_profile"] == icc
        assert without_mark(result.info["xmp"]) == XMP
        dpi = tags[Base.XResolution] if target in ("webp", "heic") else result.info["dpi"][0]
        assert float(dpi) == pytest.approx(300, abs=0.01)


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("target", ["png", "tif"])
def test_the_picture_stays_the_right_way_up(balance, orientation, target):
    save("a.png", exif=camera_exif(orientation))
    save("wanted.png", right(), exif=camera_exif(orientation))
    balance("a.png", "-o", f"b.{target}")
    with Image.open("wanted.png") as wanted, Image.open(f"b.{target}") as result:
        assert distance(*(np.asarray(ImageOps.exif_transpose(image)) for image in (wanted, result))) <= 1


@pytest.mark.parametrize("target", ["heic", "jpg"])
def test_a_turned_heic_is_turned_once(balance, target):
    exif = camera_exif(6).tobytes()
    pillow_heif.encode("RGB", (64, 48), cast().tobytes(), "a.heic", quality=95, exif=exif)
    balance("a.heic", "-o", f"b.{target}")
    with Image.open(f"b.{target}") as result:
        assert distance(np.asarray(ImageOps.exif_transpose(result)), np.rot90(right(), -1)) <= 8


@pytest.mark.parametrize("name", SPACES)
def test_a_wide_profile_is_corrected_in_its_own_space(balance, name):
    icc, gamma = profile(*SPACES[name]), SPACES[name][1]
    pixels = quantize(scene(LIGHT) ** (1 / gamma), np.uint16)
    tifffile.imwrite("a.tif", pixels, photometric="rgb", iccprofile=icc)
    assert balance("a.tif").err == ""
    result = tifffile.imread("a-balanced.tif")
    means = ((result / 65535) ** gamma).mean(axis=(0, 1))
    assert means / means[1] == pytest.approx([1, 1, 1], abs=1e-3)
    # The plug-in's engine makes this very call.
    assert distance(result, core.balance(pixels, "gray-world", space=core.Space.from_icc(icc))) == 0


def test_a_cameras_adobe_rgb_mark_counts_as_the_profile(autowb):
    exif = Image.Exif()
    exif[IFD.Exif] = {Base.ColorSpace: 65535, IFD.Interop: {1: "R03"}}
    save("marked.jpg", exif=exif.tobytes())
    save("tagged.jpg", icc_profile=profile(*SPACES["Adobe RGB"]))
    save("plain.jpg")
    found = json.loads(autowb("estimate", "*.jpg", "-m", "gray-world", "--json").out)
    marked, plain, tagged = (record["temperature"] for record in found)
    assert marked == pytest.approx(tagged, abs=2)
    assert abs(marked - plain) > 50


def test_png_gamma_is_honoured_and_kept(balance):
    gamma = pictures.png_chunk(b"gAMA", struct.pack(">I", 100_000))
    rows = pictures.png_rows(quantize(scene(LIGHT), np.uint16))
    Path("a.png").write_bytes(pictures.png_file(64, 48, 16, rows, chunks=gamma))
    balance("a.png")
    assert gamma in Path("a-balanced.png").read_bytes()
    balance("a.png", "-o", "b.tif")
    assert distance(tifffile.imread("b.tif"), scene() * 65535) <= 4


def test_png_code_points_become_a_profile(balance):
    display_p3 = pictures.png_chunk(b"cICP", bytes([12, 13, 0, 1]))
    Path("a.png").write_bytes(pictures.png_file(64, 48, 8, pictures.png_rows(cast()), chunks=display_p3))
    balance("a.png", "-o", "b.tif")
    with Image.open("b.tif") as result:
        made = ImageCms.ImageCmsProfile(io.BytesIO(result.info["icc_profile"])).profile
        assert distance(np.asarray(result), right()) <= 1
    assert made.red_colorant[0] == pytest.approx((0.5151, 0.2412, -0.0011), abs=1e-3)


def test_an_unusable_profile_is_kept_and_said(balance):
    save("a.png", icc_profile=b"not a profile" * 20)
    assert "sRGB is assumed" in balance("a.png").err
    with Image.open("a-balanced.png") as result:
        assert result.info["icc_profile"] == b"not a profile" * 20
        assert distance(np.asarray(result), right()) <= 1


def test_damaged_exif_does_not_stop_the_picture(balance):
    save("a.jpg", exif=b"Exif\0\0garbage")
    assert balance("a.jpg").status == 0
    assert b"Exif\0\0garbage" in Path("a-balanced.jpg").read_bytes()
    assert "EXIF data is damaged" in balance("a.jpg", "-o", "b.tif").err


def test_iptc_and_comments_are_kept_or_said_to_be_lost(balance):
    iptc = b"Photoshop 3.0\x008BIM\x04\x04\0\0\0\0\0\x08\x1c\x02\x19\0\x03cat"
    save("a.jpg", comment="hello", extra=b"\xff\xed" + struct.pack(">H", len(iptc) + 2) + iptc)
    assert balance("a.jpg").err == ""
    with Image.open("a-balanced.jpg") as result:
        assert (result.app["APP13"], result.info["comment"]) == (iptc, b"hello")
    assert "PNG file: comment" in balance("a.jpg", "-o", "b.png").err


def test_a_motion_photos_video_is_said_to_be_lost_in_another_format(balance):
    save("a.jpg")
    Path("a.jpg").write_bytes(Path("a.jpg").read_bytes() + b"\0\0\0\x18ftypmp42")
    assert "video" in balance("a.jpg", "-o", "b.png").err


@pytest.mark.parametrize(("target", "turns"), [("jpg", 0), ("png", -1)])
def test_the_exif_thumbnail_follows_the_picture(balance, target, turns):
    save("thumbnail.jpg", quality=95)
    thumbnail = Path("thumbnail.jpg").read_bytes()
    first = struct.pack("<HHHIII", 1, Base.Orientation, 3, 1, 6, 26)
    second = struct.pack("<HHHIIHHIII", 2, 513, 4, 1, 56, 514, 4, 1, len(thumbnail), 0)
    save("a.jpg", exif=b"Exif\0\0II*\0\x08\0\0\0" + first + second + thumbnail)
    balance("a.jpg", "-o", f"b.{target}")
    with Image.open(f"b.{target}") as result:
        assert distance(load(io.BytesIO(result.info["exif"][6 + 56 :])), np.rot90(right(), turns)) <= 10
