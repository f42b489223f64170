"""Whatever libjpeg writes is read, and written again as it was coded."""

import io
import tempfile
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from PIL import Image

from autowb import containers
from autowb.files import jpeg_coding, read_picture, write_picture
from tests.cli.pictures import cast, distance, load, right, save
from tests.files.samples import jpeg, photo, segment

KINDS = {"baseline": {}, "progressive": {"progressive": True}, "restarts": {"restart_marker_blocks": 3}}


@pytest.mark.parametrize("mode", [[], ["-progressive"], ["-rgb"], ["-arithmetic"]], ids=str)
@pytest.mark.parametrize(
    "sampling", ["1x2", "4x1", "1x4", "4x2", "3x1", "2x2,2x1,1x2", "2x2,2x2,1x1", "1x1,2x2,2x2"]
)
def test_any_subsampling_is_kept(balance, run, sampling, mode):
    save("a.ppm", np.pad(cast(), ((0, 1), (0, 3), (0, 0)), "edge"))
    Path("a.jpg").write_bytes(run("cjpeg", "-quality", 97, "-sample", sampling, *mode, "a.ppm"))
    assert balance("a.jpg")[::2] == (0, "")
    with Image.open("a.jpg") as before, Image.open("a-balanced.jpg") as after:
        for old, new in zip(before.layer, after.layer, strict=True):
            assert old[1:3] == new[1:3]
            assert before.quantization[old[3]] == after.quantization[new[3]]
    # djpeg fails on any warning.
    assert distance(load(io.BytesIO(run("djpeg", "a-balanced.jpg")))[:48, :64], right()) <= 8


@pytest.mark.parametrize("size", [(201, 75), (192, 64)])
@pytest.mark.parametrize(
    "options",
    [*({"subsampling": each} for each in range(3)), {"keep_rgb": True}, {"progressive": True}],
    ids=str,
)
def test_bands_decode_as_the_whole_picture_would(run, monkeypatch, tmp_path, size, options):
    monkeypatch.setattr(jpeg_coding, "_BAND_PIXELS", 1)
    (path := tmp_path / "a.jpg").write_bytes(jpeg(photo(*size), **options))
    picture = read_picture(path)
    (whole := tmp_path / "whole.jpg").write_bytes(jpeg(picture.pixels, **options))
    write_picture(picture, path, overwrite=True)
    assert run("djpeg", path) == run("djpeg", whole) and not containers.examine(path)


def test_no_folder_for_temporary_files_is_needed(balance, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "missing")
    save("a.jpg", quality=98)
    assert balance("a.jpg").status == 0 and distance(load("a-balanced.jpg"), right()) <= 8


def test_twelve_bits_are_kept(balance):
    Path("a.jpg").write_bytes(imagecodecs.jpeg8_encode(cast(np.uint16) >> 4, 98, bitspersample=12))
    assert balance("a.jpg").status == 0
    result = imagecodecs.jpeg8_decode(Path("a-balanced.jpg").read_bytes())
    assert distance(result, right(np.uint16) >> 4) <= 40


def test_lossless_stays_lossless(balance):
    Path("a.jpg").write_bytes(imagecodecs.jpeg8_encode(cast(), lossless=True))
    assert balance("a.jpg").status == 0
    assert distance(imagecodecs.jpeg8_decode(Path("a-balanced.jpg").read_bytes()), right()) <= 1


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("tail", [b"", b"\xff", bytes(500), b"the maker's own record" * 9], ids=len)
def test_no_end_marker_is_no_damage(balance, kind, tail):
    whole = jpeg(photo(64, 80), **KINDS[kind])
    Path("whole.jpg").write_bytes(whole)
    Path("a.jpg").write_bytes(whole[:-2] + tail)
    assert balance("whole.jpg", "a.jpg").status == 0
    assert distance(load("a-balanced.jpg"), load("whole-balanced.jpg")) == 0
    assert Path("a-balanced.jpg").read_bytes().endswith(tail.strip(b"\0\xff"))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("missing", [60, 1000])
@pytest.mark.parametrize("tail", [b"", bytes(2000)], ids=["cut", "zeros"])
def test_missing_pixels_are_damage(refused, kind, missing, tail):
    Path("a.jpg").write_bytes(jpeg(photo(64, 80), **KINDS[kind])[:-missing] + tail)
    assert "cut short" in refused("a.jpg")


def test_a_gray_corner_is_not_taken_for_missing_pixels(balance):
    pixels = cast()
    pixels[16:] = 128
    Path("a.jpg").write_bytes(jpeg(pixels))
    assert balance("a.jpg").status == 0


def test_stray_bytes_between_segments_are_no_damage(balance):
    Path("a.jpg").write_bytes(jpeg().replace(b"\xff\xdb", b"\0\0stray\xff\xff\xdb", 1))
    assert balance("a.jpg")[::2] == (0, "")
    assert distance(load("a-balanced.jpg"), right()) <= 7


def test_metadata_after_the_pixels_is_kept(balance):
    Path("a.jpg").write_bytes(jpeg(progressive=True)[:-2] + segment(0xFE, b"scanned") + b"\xff\xd9")
    assert balance("a.jpg")[::2] == (0, "")
    with Image.open("a-balanced.jpg") as result:
        assert result.info["comment"] == b"scanned"
        assert distance(np.asarray(result), right()) <= 7


def test_the_quality_is_told_on_libjpegs_scale():
    told = [containers.split(jpeg(quality=quality)).coding["quality"] for quality in range(1, 101)]
    assert told == list(range(1, 101))
