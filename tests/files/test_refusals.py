"""Files that cannot be balanced get one line and leave nothing behind."""

import sys
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import tifffile
from PIL import Image

from tests.cli.pictures import cast, distance, png_file, png_rows, right, save

pillow_heif.register_heif_opener()


@pytest.mark.parametrize("share", [0.02, 0.5, 0.9])
@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp", "heic"])
def test_cut_short(refused, suffix, share):
    save(path := Path(f"a.{suffix}"), np.random.default_rng(0).integers(0, 256, (64, 64, 3), np.uint8))
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    assert "cut short" in refused(path)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (b"<html>Not found</html>", "not a picture"),
        (b"GIF89a" + bytes(40), "GIF"),
        (b"II*\0\x10\0\0\0CR\x02\0" + bytes(40), "camera raw"),
        (b"\0\0\0\x18ftypcrx " + bytes(40), "camera raw"),
        (b"FUJIFILMCCD-RAW " + bytes(40), "camera raw"),
        (png_file(64, 48, 8, png_rows(cast()[:20])), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_content(refused, content, reason):
    Path("a.jpg").write_bytes(content)
    assert reason in refused("a.jpg")


def test_missing(refused):
    assert "a.jpg: there is no such file" in refused("a.jpg")
    assert "no picture matches" in refused("*.jpg")
    assert "no pictures in this folder" in refused(".")


@pytest.mark.parametrize("suffix", ["jpg", "tif"])
def test_cmyk(refused, suffix):
    Image.fromarray(cast()).convert("CMYK").save(f"a.{suffix}")
    assert "CMYK" in refused(f"a.{suffix}")


@pytest.mark.parametrize("suffix", ["png", "webp"])
def test_an_animation(refused, suffix):
    save(f"a.{suffix}", save_all=True, append_images=[Image.fromarray(right())])
    assert "animation" in refused(f"a.{suffix}")


def test_raw_data_behind_a_tiff_preview(refused):
    with tifffile.TiffWriter("a.nef") as raw:
        raw.write(cast(), subfiletype=1, subifds=1)
        raw.write(cast(np.uint16)[..., 0], photometric="cfa")
    assert "camera raw" in refused("a.nef")


def test_a_preview_page_is_no_second_picture(balance):
    with tifffile.TiffWriter("a.tif") as scan:
        scan.write(cast())
        scan.write(cast()[::4, ::4], subfiletype=1)
    assert balance("a.tif")[::2] == (0, "")
    assert distance(tifffile.imread("a-balanced.tif", key=1), right()[::4, ::4]) <= 1


def test_other_samples(refused):
    tifffile.imwrite("a.tif", cast().astype(np.int32), photometric="rgb")
    assert "int32" in refused("a.tif")
    tifffile.imwrite("a.tif", cast(), photometric="cielab")
    assert "CIELAB" in refused("a.tif")


def test_transparency_does_not_vanish_into_a_jpeg(refused):
    save("a.png", np.dstack([cast(), cast()[..., 0]]))
    assert "transparency" in refused("a.png", "-o", "b.jpg")


def test_a_giant_is_refused_from_its_header(refused):
    Path("a.png").write_bytes(png_file(30_000, 20_000, 8, b"")[:33])
    assert "600 megapixels, past the limit of 500; raise it with --max-megapixels" in refused("a.png")
    assert "cut short" in refused("a.png", "--max-megapixels", 601)


@pytest.mark.parametrize("suffix", ["jpg", "tif", "webp", "heic"])
def test_the_limit_holds_for_every_format(refused, suffix):
    save(f"a.{suffix}")
    assert "64x48" in refused(f"a.{suffix}", "--max-megapixels", 0.003)


@pytest.mark.parametrize("options", [{"lossless": True}, {"xmp": b"<x/>"}], ids=["lossless", "extended"])
def test_the_limit_holds_for_every_kind_of_webp(refused, options):
    save("a.webp", **options)
    assert "64x48" in refused("a.webp", "--max-megapixels", 0.003)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
def test_pillows_own_limit_does_not_apply(balance, monkeypatch, suffix):
    save(f"a.{suffix}")
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    assert balance(f"a.{suffix}")[::2] == (0, "")


def test_heic_without_its_package(refused, monkeypatch):
    save("a.heic")
    monkeypatch.delitem(sys.modules, "autowb.files.heic", raising=False)
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    assert "pip install pillow-heif" in refused("a.heic")
