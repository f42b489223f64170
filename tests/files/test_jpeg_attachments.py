"""What is attached to a JPEG file is still there afterwards, where exiftool and libultrahdr look for it."""

import io
import struct
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from PIL import Image

from tests.cli.pictures import cast, distance, load, right
from tests.files import samples
from tests.files.samples import (
    CREDENTIALS,
    PREVIEW,
    STEREO_VIEW,
    UNDEFINED,
    VIDEO,
    jpeg,
    motion_xmp,
    multi_picture,
    oriented,
    samsung_trailer,
    segment,
    without_mark,
    xmp,
)

IN_PLACE = ("a.jpg", "-o", "a.jpg", "--overwrite")
DEPTH = 'xmlns:depthData="http://ns.apple.com/depthData/1.0/" depthData:Accuracy="relative"'
APPLE_GAIN = 'xmlns:HDRGainMap="http://ns.apple.com/HDRGainMap/1.0/" HDRGainMap:HDRGainMapVersion="65536"'


@pytest.mark.parametrize("orientation", [1, 6])
@pytest.mark.parametrize("ending", [b"\xff\xd9", b""], ids=["marked", "unmarked"])
def test_googles_video_survives_in_place(balance, orientation, ending):
    Path("a.jpg").write_bytes(jpeg(xmp=motion_xmp(), exif=oriented(orientation))[:-2] + ending + VIDEO)
    assert balance(*IN_PLACE)[::2] == (0, "")
    # The format finds it by counting back from the end.
    assert Path("a.jpg").read_bytes().endswith(b"\xff\xd9" + VIDEO)
    with Image.open("a.jpg") as result:
        assert without_mark(result.info["xmp"]) == motion_xmp()
        assert result.getexif()[274] == orientation
        assert distance(np.asarray(result), right()) <= 7


@pytest.mark.parametrize(("side", "digits"), [(48, 1000), (256, 10_000)])
def test_a_stated_length_of_the_main_picture_stays_true(balance, side, digits):
    pixels = samples.photo(side, side)
    length = len(jpeg(pixels, xmp=motion_xmp(digits)))
    Path("a.jpg").write_bytes(jpeg(pixels, xmp=motion_xmp(length)) + VIDEO)
    balance(*IN_PLACE, "--quality", 20)
    with Image.open("a.jpg") as result:
        assert without_mark(result.info["xmp"]) == motion_xmp(Path("a.jpg").stat().st_size - len(VIDEO))


@pytest.mark.parametrize("ending", [b"\xff\xd9", b""], ids=["marked", "unmarked"])
def test_samsungs_video_survives_in_place(balance, extract, ending):
    Path("a.jpg").write_bytes(jpeg()[:-2] + ending + samsung_trailer(0x0A30, b"MotionPhoto_Data", VIDEO))
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert extract("a.jpg", "EmbeddedVideoFile") == VIDEO


def test_libultrahdr_still_makes_the_bright_picture(balance):
    Path("a.jpg").write_bytes(samples.ultra_hdr())
    before = imagecodecs.ultrahdr_decode(Path("a.jpg").read_bytes()).astype(float)
    (note,) = balance(*IN_PLACE).err.splitlines()
    assert "gain map is in colour" in note
    after = imagecodecs.ultrahdr_decode(Path("a.jpg").read_bytes()).astype(float)
    assert before[24, 40, 0] / before[24, 40, 2] > 2
    assert after[24, 40, :3] == pytest.approx(before[24, 40, 1], rel=0.15)
    assert after[..., 1].max() > 3


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("marks", "name"), [(DEPTH, "depth map"), (APPLE_GAIN, "HDR gain map")], ids="DG")
def test_apples_maps_are_kept_or_named(balance, extract, tags, order, marks, name):
    second = jpeg(cast()[::2, ::2, 0], xmp=xmp(marks))
    Path("a.jpg").write_bytes(multi_picture(second, UNDEFINED, order, exif=oriented(6)) + VIDEO)
    assert f"left out of the PNG file: motion video, {name}" in balance("a.jpg", "-o", "b.png").err
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert extract("a.jpg", "MPImage2") == second
    assert tags("a.jpg")["MPImage1:MPImageLength"] == Path("a.jpg").stat().st_size - len(second + VIDEO)


@pytest.mark.parametrize(("kind", "tag"), [(PREVIEW, "PreviewImage"), (STEREO_VIEW, "MPImage2")])
def test_previews_and_stereo_views_are_corrected_too(balance, extract, kind, tag):
    Path("a.jpg").write_bytes(multi_picture(jpeg(), kind))
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert distance(load(io.BytesIO(extract("a.jpg", tag))), right()) <= 8


def test_an_index_that_an_editor_left_stale_is_mended(balance, extract):
    second = jpeg(cast()[..., 0], xmp=xmp(DEPTH))
    data = multi_picture(second, UNDEFINED)
    scan = data.index(b"\xff\xda")
    Path("a.jpg").write_bytes(data[:scan] + segment(0xFE, b"added later") + data[scan:])
    balance(*IN_PLACE)
    assert extract("a.jpg", "MPImage2") == second


def test_pointers_to_what_was_gone_already_are_dropped(balance, tags):
    Path("a.jpg").write_bytes(multi_picture(second := jpeg(), PREVIEW, xmp=motion_xmp())[: -len(second)])
    balance(*IN_PLACE)
    assert not [name for name in tags("a.jpg") if "MPImage" in name or "Motion" in name or "Item" in name]


@pytest.mark.parametrize("suffix", ["png", "tif", "webp", "heic", "avif", "jxl"])
def test_another_format_names_the_loss_and_points_to_nothing(balance, tags, suffix):
    Path("a.jpg").write_bytes(jpeg(xmp=motion_xmp()) + VIDEO)
    assert "motion video" in balance("a.jpg", "-o", f"b.{suffix}").err
    found = {name: value for name, value in tags(f"b.{suffix}").items() if name.startswith("XMP")}
    assert found.pop("XMP-autowb:Request") and found == {"XMP-xmp:Rating": 4}


def test_a_loss_in_place_must_be_asked_for(balance, refused):
    Path("a.jpg").write_bytes(original := jpeg(extra=CREDENTIALS))
    assert "content credentials" in balance("a.jpg").err
    assert "--allow-loss" in refused(*IN_PLACE)
    assert Path("a.jpg").read_bytes() == original
    assert "content credentials" in balance(*IN_PLACE, "--allow-loss").err
    assert b"c2pa" not in Path("a.jpg").read_bytes()


@pytest.mark.parametrize("target", ["jpg", "png"])
def test_a_depth_map_in_extended_xmp_is_kept(balance, label, extract, target):
    Path("a.jpg").write_bytes(jpeg())
    Path("depth").write_bytes(depth := np.random.default_rng(0).bytes(100_000))
    label("a.jpg", "-XMP-GDepth:DepthImage<=depth")
    assert balance("a.jpg", "-o", f"b.{target}").err == ""
    balance(f"b.{target}", "-o", "c.jpg")
    assert extract(f"b.{target}", "DepthImage") == extract("c.jpg", "DepthImage") == depth


def test_a_maker_notes_pointer_into_the_trailer_follows_it(balance, extract):
    preview, noise = jpeg(), np.random.default_rng(0).integers(0, 200, (300, 400, 3), np.uint8)

    def camera_file(start):
        first = struct.pack("<HHHIIHHIII", 2, 271, 2, 8, 38, 34665, 4, 1, 46, 0) + b"OLYMPUS\0"
        note = b"OLYMP\0\x01\0" + struct.pack(
            "<HHHIIHHIII", 2, 0x88, 4, 1, start, 0x89, 4, 1, len(preview), 0
        )
        details = struct.pack("<HHHIII", 1, 37500, 7, len(note), 64, 0)
        return jpeg(noise + np.uint8([50, 20, 0]), exif=b"Exif\0\0II*\0\x08\0\0\0" + first + details + note)

    draft = camera_file(0)
    Path("a.jpg").write_bytes(camera_file(len(draft) - draft.index(b"II*\0")) + preview)
    assert extract("a.jpg", "PreviewImage") == preview
    balance(*IN_PLACE)
    assert extract("a.jpg", "PreviewImage") == preview


@pytest.mark.parametrize("suffix", ["jpg", "png", "webp"])
def test_any_other_trailer_is_kept(balance, suffix):
    Image.fromarray(cast()).save(path := Path(f"a.{suffix}"))
    path.write_bytes(path.read_bytes() + b"something of the maker's")
    assert balance(path, "-o", path, "--overwrite")[::2] == (0, "")
    assert path.read_bytes().endswith(b"something of the maker's")
    assert "attached data" in balance(path, "-o", "b.tif").err
