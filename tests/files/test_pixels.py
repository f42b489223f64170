"""However a file stores its pixels, the result is the same."""

from pathlib import Path

import cv2
import numpy as np
import pillow_heif
import pytest
import tifffile
from PIL import Image, JpegImagePlugin

from tests.cli.pictures import LIGHT, cast, distance, load, png_file, png_rows, quantize, right, save, scene


@pytest.mark.parametrize(
    ("suffix", "options", "tolerance"),
    [
        ("png", {}, 1),
        ("tif", {}, 1),
        ("webp", {"lossless": True}, 1),
        ("webp", {"quality": 95}, 10),
        ("jpg", {"quality": 95}, 7),
        ("jpg", {"quality": 95, "progressive": True}, 7),
        ("jpg", {"quality": 95, "keep_rgb": True}, 7),
        ("tif", {"compression": "jpeg", "quality": 95}, 7),
    ],
)
def test_eight_bit_formats(balance, suffix, options, tolerance):
    save(f"a.{suffix}", **options)
    assert balance(f"a.{suffix}").status == 0
    assert distance(load(f"a-balanced.{suffix}"), right()) <= tolerance


@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"byteorder": ">"},
        {"planarconfig": "separate"},
        {"compression": "lzw", "predictor": True},
        {"compression": "zlib", "tile": (16, 16)},
        {"compression": "packbits"},
        {"bigtiff": True, "byteorder": ">"},
    ],
    ids=str,
)
def test_sixteen_bit_tiff_layouts(balance, layout):
    pixels = np.moveaxis(cast(np.uint16), 2, 0) if "planarconfig" in layout else cast(np.uint16)
    tifffile.imwrite("a.tif", pixels, photometric="rgb", **layout)
    assert balance("a.tif").err == ""
    assert distance(cv2.imread("a-balanced.tif", cv2.IMREAD_UNCHANGED)[..., ::-1], right(np.uint16)) <= 3


@pytest.mark.parametrize("interlaced", [False, True])
def test_sixteen_bit_png(balance, interlaced):
    adam7 = [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2), (1, 0, 2, 1)]
    passes = adam7 if interlaced else [(0, 0, 1, 1)]
    data = b"".join(png_rows(cast(np.uint16)[y::dy, x::dx]) for y, x, dy, dx in passes)
    Path("a.png").write_bytes(png_file(64, 48, 16, data, interlaced=interlaced))
    assert balance("a.png").err == ""
    assert distance(cv2.imread("a-balanced.png", cv2.IMREAD_UNCHANGED)[..., ::-1], right(np.uint16)) <= 3


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_untagged_float_is_linear_and_stays_float(balance, dtype):
    tifffile.imwrite("a.tif", scene(LIGHT).astype(dtype), photometric="rgb")
    balance("a.tif")
    result = tifffile.imread("a-balanced.tif")
    assert result.dtype == dtype
    assert distance(result, scene()) < 1e-3


def test_float_is_not_clipped(balance):
    tifffile.imwrite("a.tif", 8 * scene(LIGHT).astype(np.float32), photometric="rgb")
    balance("a.tif", "--no-exclude-clipped", "--no-protect-highlights")
    assert distance(tifffile.imread("a-balanced.tif"), 8 * scene()) < 1e-3


def test_linear_flag(balance):
    tifffile.imwrite("a.tif", quantize(scene(LIGHT), np.uint16), photometric="rgb")
    balance("a.tif", "--linear")
    assert distance(tifffile.imread("a-balanced.tif"), scene() * 65535) <= 3


@pytest.mark.parametrize("suffix", ["png", "tif"])
def test_palette_equals_the_same_colours_in_full(balance, suffix):
    indexed = Image.fromarray(cast()).quantize(200)
    indexed.save(f"indexed.{suffix}")
    indexed.convert("RGB").save("full.png")
    assert "palette" in balance(f"indexed.{suffix}", "full.png").err
    assert distance(load(f"indexed-balanced.{suffix}"), load("full-balanced.png")) == 0


@pytest.mark.parametrize("suffix", ["png", "tif", "webp"])
def test_alpha_is_kept_and_hidden_pixels_do_not_vote(balance, suffix):
    visible = np.dstack([cast(), np.full((48, 64), 200, np.uint8)])
    hidden = np.full((48, 64, 4), (20, 200, 20, 0), np.uint8)
    pixels = np.vstack([visible, hidden])
    save(f"a.{suffix}", pixels, lossless=True, exact=True)
    balance(f"a.{suffix}")
    result = load(f"a-balanced.{suffix}")
    assert distance(result[..., 3], pixels[..., 3]) == 0
    assert distance(result[:48, :, :3], right()) <= 1


def test_premultiplied_alpha(balance):
    pixels = np.dstack([cast(np.uint16) // 3, np.full((48, 64), 65535 // 3, np.uint16)])
    tifffile.imwrite("a.tif", pixels, photometric="rgb", extrasamples=["assocalpha"])
    assert "straight alpha" in balance("a.tif").err
    assert distance(tifffile.imread("a-balanced.tif")[..., :3], right(np.uint16)) <= 8


def test_a_scanners_infrared_channel_is_no_alpha(balance):
    infrared = np.zeros((48, 64), np.uint8)
    infrared[:5, :5] = 77
    tifffile.imwrite("a.tif", np.dstack([cast(), infrared]), photometric="rgb", extrasamples=["unspecified"])
    balance("a.tif")
    assert distance(tifffile.imread("a-balanced.tif"), np.dstack([right(), infrared])) <= 1
    assert "extra channels" in balance("a.tif", "-o", "b.png").err


@pytest.mark.parametrize(("mode", "dtype", "bits"), [("RGB", np.uint8, 8), ("RGB;16", np.uint16, 10)])
def test_heic_keeps_its_depth(balance, mode, dtype, bits):
    pillow_heif.encode(mode, (64, 48), cast(dtype).tobytes(), "a.heic", quality=95)
    assert balance("a.heic").status == 0
    result = pillow_heif.open_heif("a-balanced.heic", convert_hdr_to_8bit=False)
    assert result.info["bit_depth"] == bits
    assert distance(np.asarray(result), right(dtype)) < 0.03 * np.iinfo(dtype).max


def test_content_decides_the_format(balance):
    save("a.jpg", format="PNG")
    assert "PNG file in spite of its name" in balance("a.jpg").err
    assert distance(load("a-balanced.jpg"), right()) <= 1


@pytest.mark.parametrize(("name", "format"), [("a.jpg", "PNG"), ("a.webp", "TIFF"), ("a.png", "JPEG")])
@pytest.mark.parametrize("whole_folder", [False, True])
def test_a_misnamed_original_keeps_its_format_in_place(balance, name, format, whole_folder):
    save(f"in/{name}", format=format)
    path = "in" if whole_folder else f"in/{name}"
    assert balance(path, "-o", f"./{path}", "--overwrite").status == 0
    with Image.open(f"in/{name}") as result:
        assert (
            result.format == format and distance(np.asarray(result), right()) < distance(cast(), right()) / 2
        )


@pytest.mark.parametrize(("quality", "subsampling"), [(60, 2), (85, 1), (98, 0)])
def test_jpeg_keeps_its_quality(balance, quality, subsampling):
    save("a.jpg", quality=quality, subsampling=subsampling)
    balance("a.jpg")
    with Image.open("a.jpg") as before, Image.open("a-balanced.jpg") as after:
        assert after.quantization == before.quantization
        assert JpegImagePlugin.get_sampling(after) == subsampling


def test_quality_flag(balance):
    save("a.jpg", quality=95)
    save("wanted.jpg", quality=40)
    balance("a.jpg", "--quality", 40)
    with Image.open("wanted.jpg") as wanted, Image.open("a-balanced.jpg") as after:
        assert after.quantization == wanted.quantization


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
def test_gray_passes_through(balance, suffix):
    save(f"a.{suffix}", cast()[..., 0])
    status, _, err = balance(f"a.{suffix}")
    assert status == 0 and "gray" in err
    assert Path(f"a-balanced.{suffix}").read_bytes() == Path(f"a.{suffix}").read_bytes()


def test_gray_converts(balance):
    tifffile.imwrite("a.tif", 255 - cast()[..., 0], photometric="miniswhite")
    balance("a.tif", "-o", "b.png")
    assert distance(load("b.png"), cast()[..., 0]) == 0


def test_an_unchanged_jpeg_is_not_compressed_again(balance):
    save("a.jpg")
    balance("a.jpg", "--strength", 0)
    assert Path("a-balanced.jpg").read_bytes() == Path("a.jpg").read_bytes()


@pytest.mark.parametrize("pixels", [cast(np.uint16), scene(LIGHT).astype(np.float32)], ids=["16", "float"])
def test_lost_depth_is_said(balance, pixels):
    tifffile.imwrite("a.tif", pixels, photometric="rgb")
    assert "WebP holds" in balance("a.tif", "-o", "b.webp").err
    assert distance(load("b.webp"), right()) <= 1
