"""What is attached to a picture is still there afterwards, where exiftool, libultrahdr and libheif look."""

import io
import struct
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image

from tests.cli.pictures import cast, distance, load, png_chunk, png_file, png_rows, right, save
from tests.files import samples
from tests.files.samples import (
    CREDENTIALS,
    PREVIEW,
    VIDEO,
    box,
    heic,
    jpeg,
    maps,
    motion_xmp,
    opened,
    oriented,
    portrait,
    samsung_trailer,
    upright,
    without_mark,
)


def test_videos_survive_in_place(batch, extract):
    records = samsung_trailer(
        0x0A30, b"MotionPhoto_Data", b"mpv2" + struct.pack(">II", len(heic()) + 8, len(VIDEO))
    )
    files = {
        "google.jpg": jpeg(xmp=motion_xmp(), exif=oriented(6)) + VIDEO,
        "unmarked.jpg": jpeg()[:-2] + VIDEO,
        "samsung.jpg": jpeg() + samsung_trailer(0x0A30, b"MotionPhoto_Data", VIDEO),
        "samsung.heic": heic() + box(b"mpvd", VIDEO) + box(b"sefd", records),
    }
    assert batch(files, into=".") == []
    for name in "google.jpg", "unmarked.jpg":
        assert Path(name).read_bytes().endswith(b"\xff\xd9" + VIDEO) and distance(load(name), right()) <= 7
    assert without_mark(extract("google.jpg", "XMP")) == motion_xmp()
    assert extract("google.jpg", "Orientation") == b"6"
    assert extract("samsung.jpg", "EmbeddedVideoFile") == VIDEO
    result = Path("samsung.heic").read_bytes()
    start, length = struct.unpack_from(">II", result, result.rindex(b"mpv2") + 4)
    assert start != len(heic()) + 8 and result[start : start + length] == VIDEO


def test_libultrahdr_still_makes_the_bright_picture(batch):
    (note,) = batch({"a.jpg": samples.ultra_hdr()})
    assert note.startswith("Note: a.jpg: its HDR gain map is in colour")
    before, after = (imagecodecs.ultrahdr_decode(Path(name).read_bytes()) for name in ("a.jpg", "out/a.jpg"))
    assert after[24, 40, :3] == pytest.approx(float(before[24, 40, 1]), rel=0.15) and after[..., 1].max() > 3


def test_a_portraits_maps_stay_in_register(batch):
    assert batch({f"{turn}.heic": portrait(turn) for turn in (5, 6)}) == []
    for turn in 5, 6:
        assert distance(maps(opened(f"out/{turn}.heic")), maps(opened(f"{turn}.heic"))) == 0
        assert distance(np.asarray(opened(f"out/{turn}.heic")), upright(right(), turn)) <= 8


def test_a_scanners_pages_and_infrared_are_kept(batch):
    infrared = np.where(np.arange(64) < 32, 0, cast(np.uint16)[..., 0])
    with tifffile.TiffWriter("pages.tif") as file:
        file.write(cast(np.uint16), photometric="rgb")
        file.write(infrared, photometric="minisblack")
    tifffile.imwrite("rgbi.tif", np.dstack([cast(np.uint16), infrared]), photometric="rgb", extrasamples=[0])
    tifffile.imwrite("two.tif", np.array([cast(), cast()]), photometric="rgb")
    (note,) = batch(into=".")
    assert note.startswith("Note: two.tif: only its main picture is corrected")
    with tifffile.TiffFile("pages.tif") as paged, tifffile.TiffFile("rgbi.tif") as woven:
        assert distance(paged.pages[0].asarray(), right(np.uint16)) <= 3
        assert distance(paged.pages[1].asarray(), infrared) == 0
        assert distance(woven.asarray(), np.dstack([right(np.uint16), infrared])) <= 3
        assert woven.pages[0].extrasamples == (0,)
    assert distance(tifffile.imread("two.tif", key=1), cast()) == 0


def test_previews_show_the_new_colours(batch, label, extract):
    save("small.jpeg")
    with_thumbnails = ["a.jpg", "a.png", "a.webp", "a.heic"]
    for name in with_thumbnails[:-1]:
        save(name)
    Path("a.heic").write_bytes(heic())
    label(*with_thumbnails, "-ThumbnailImage<=small.jpeg")
    with tifffile.TiffWriter("a.tif") as scan:
        scan.write(cast()[::2, ::2], subfiletype=1)
        scan.write(cast(np.uint16))
    assert batch({"b.jpg": samples.multi_picture(jpeg(), PREVIEW)}) == []
    assert distance(tifffile.imread("out/a.tif", key=1), right()[::2, ::2]) <= 1
    for name, part in *((each, "ThumbnailImage") for each in with_thumbnails), ("b.jpg", "PreviewImage"):
        small = Image.open(io.BytesIO(extract(f"out/{name}", part))).resize((64, 48))
        assert np.abs(np.asarray(small) - right().astype(int)).mean() < 3


def test_a_loss_is_named_every_time_and_refused_in_place(batch):
    signed = {name: jpeg(extra=CREDENTIALS) for name in ("a.jpg", "b.jpg")}
    signed["c.png"] = png_file(64, 48, 8, png_rows(cast()), chunks=png_chunk(b"caBX", b"c2pa"))
    named = ["Saved with losses: a.jpg, b.jpg, c.png: left out of the new file: content credentials"]
    assert batch(signed) == named
    assert all("would lose something for good" in line for line in batch(into=".", failed=3))
    assert {each.name: each.read_bytes() for each in Path().glob("*.*")} == signed
    assert batch(into=".", allow_loss=True) == named
    assert b"c2pa" not in Path("a.jpg").read_bytes() and distance(load("a.jpg"), right()) <= 7


def test_a_setting_that_the_exporter_lacks_is_a_loss(batch, altered):
    altered("awb_gimp/folders/exporters.py", lambda text: text.replace('"progressive":', '"gone":'))
    (line,) = batch({"a.jpg": jpeg()})
    assert line.startswith("Saved with losses: a.jpg:") and "“gone”" in line
    batch(into=".", failed=1)


def test_metadata_is_kept_in_every_format(batch, run, label, tags):
    for name in "a.jpg", "a.png", "a.tif", "a.webp":
        save(name)
    run("avifenc", "--speed", 9, "a.png", "a.avif")
    run("cjxl", "--container=1", "-d", 0, "a.png", "a.jxl")
    Path("a.heic").write_bytes(heic())
    names = sorted(map(str, Path().glob("a.*")))
    wanted = {
        "IFD0:Artist": "Zoë",
        "GPS:GPSAltitude": 12,
        "XMP-dc:Title": "Tea",
        "XMP-mwg-rs:RegionAreaX": 0.25,
    }
    label(*names, "-IPTC:Keywords=cup", *(f"-{name}={value}" for name, value in wanted.items()))
    assert batch() == []
    for name in names:
        found = tags(f"out/{name}")
        assert wanted.items() <= found.items() and "ExifTool:Warning" not in found, name
        assert found.get("IPTC:Keywords") == ("cup" if name in ("a.jpg", "a.png", "a.tif") else None)
        assert Path("out", name).read_bytes() != Path(name).read_bytes()
