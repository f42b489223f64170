"""Captions cross formats, and what metadata says of sizes and places turns with the pixels."""

from pathlib import Path

import numpy as np
import pytest

from tests.cli.pictures import load, save
from tests.files.samples import oriented, without_mark

CAPTION = ("-IPTC:CodedCharacterSet=\x1b%G", "-IPTC:Keywords=cat", "-IPTC:Keywords=Zürich & <more>")
FACE = (slice(6, 18), slice(8, 24))  # Rows and columns of the stored 64×48


@pytest.mark.parametrize(("source", "target"), [("tif", "jpg"), ("jpg", "png"), ("png", "tif")])
def test_iptc_crosses_formats(balance, label, tags, source, target):
    save(f"a.{source}")
    label(f"a.{source}", *CAPTION, "-IPTC:EditStatus=final")
    assert balance(f"a.{source}", "-o", f"b.{target}")[::2] == (0, "")
    found = tags(f"b.{target}")
    assert (found["IPTC:Keywords"], found["IPTC:EditStatus"]) == (["cat", "Zürich & <more>"], "final")


@pytest.mark.parametrize("target", ["webp", "heic", "avif", "jxl"])
def test_iptc_becomes_xmp_where_a_format_has_no_other_place(balance, label, tags, target):
    save("a.jpg")
    label("a.jpg", *CAPTION, "-IPTC:DateCreated=2020:01:02", "-IPTC:City=old", "-XMP-photoshop:City=new")
    assert balance("a.jpg", "-o", f"b.{target}")[::2] == (0, "")
    found = tags(f"b.{target}")
    assert found["XMP-dc:Subject"] == ["cat", "Zürich & <more>"]
    assert (found["XMP-photoshop:DateCreated"], found["XMP-photoshop:City"]) == ("2020:01:02", "new")


def test_iptc_that_xmp_cannot_say_is_named(balance, label):
    save("a.jpg")
    label("a.jpg", "-IPTC:EditStatus=final")
    assert "IPTC fields" in balance("a.jpg", "-o", "b.webp").err


@pytest.fixture
def portrait(balance, label):
    def make(orientation):
        pixels = np.zeros((48, 64, 3), np.uint8)
        pixels[FACE] = 255
        save("a.png", pixels, exif=oriented(orientation))
        label(
            "a.png",
            "-XMP-mwg-rs:RegionInfo={AppliedToDimensions={W=64,H=48,Unit=pixel},"
            "RegionList=[{Area={X=0.25,Y=0.25,W=0.25,H=0.25,Unit=normalized}}]}",
            "-XMP-MP:RegionRectangle=0.125, 0.125, 0.25, 0.25",
            "-XMP-iptcExt:ImageRegion={RegionBoundary={RbUnit=pixel,RbX=8,RbY=6,RbW=16,RbH=12}}",
            *("-EXIF:SubjectArea=16 12 16 12", f"-XMP-tiff:Orientation={orientation}"),
            *(f"-{group}:ExifImage{side}" for group in ("EXIF", "XMP") for side in ("Width=64", "Height=48")),
        )

    return make


@pytest.mark.parametrize("orientation", range(2, 9))
def test_sizes_and_faces_turn_with_the_pixels(balance, portrait, tags, orientation):
    portrait(orientation)
    assert balance("a.png", "-o", "b.webp").status == 0
    found = {name.split(":")[-1]: value for name, value in tags("b.webp").items() if "ExifIFD" not in name}
    details = {name.split(":")[-1]: value for name, value in tags("b.webp").items() if "ExifIFD" in name}
    shown = load("b.webp")[..., 1]
    size = np.array(shown.shape[::-1])
    white = np.argwhere(shown > 128)[:, ::-1]
    corner, extent = white.min(axis=0), np.ptp(white, axis=0) + 1
    centre = corner + extent / 2

    assert found["Orientation"] == 1
    for group in found, details:
        assert [group["ExifImageWidth"], group["ExifImageHeight"]] == [*size]
    assert [found[f"RegionAppliedToDimensions{side}"] for side in "WH"] == [*size]
    assert [found[f"RegionArea{part}"] for part in "XYWH"] == [*centre / size, *extent / size]
    assert [*map(float, found["RegionRectangle"].split(","))] == [*corner / size, *extent / size]
    assert [found[f"ImageRegionBoundary{part}"] for part in "XYWH"] == [*corner, *extent]
    assert [*map(int, details["SubjectArea"].split())] == pytest.approx([*centre, *extent], abs=1)


def test_in_its_own_format_nothing_turns(balance, portrait, extract):
    portrait(6)
    balance("a.png", "--warmth", 0.3)
    assert Path("a.png").read_bytes() != Path("a-balanced.png").read_bytes()
    for part in "XMP", "EXIF":
        assert without_mark(extract("a-balanced.png", part)) == extract("a.png", part)


def test_a_depth_map_that_cannot_turn_is_named(balance, label, extract):
    save("a.jpg", exif=oriented(6))
    Path("depth").write_bytes(b"near and far")
    label("a.jpg", "-XMP-GDepth:DepthImage<=depth")
    assert "depth map" in balance("a.jpg", "-o", "b.png").err
    assert extract("b.png", "DepthImage") == b""
