"""Each way to state a colour space is honoured and kept. littleCMS and colour-science give the values."""

import itertools
import struct
from pathlib import Path

import colour
import cv2
import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image

from autowb.files import read_picture
from tests.cli import pictures
from tests.cli.pictures import LIGHT, distance, load, png_chunk, profile, quantize, save, scene
from tests.files.samples import ADOBE_PRIMARIES, D65, P3_PRIMARIES, SRGB_PRIMARIES, converted, heic

LINEAR_SRGB = profile(SRGB_PRIMARIES, 1.0)
STORED = quantize(scene(LIGHT) ** (1 / 2.8))


def png_with(*chunks, pixels=STORED):
    data = pictures.png_file(64, 48, 8 * pixels.itemsize, pictures.png_rows(pixels), chunks=b"".join(chunks))
    Path("a.png").write_bytes(data)
    return "a.png"


def png_chromaticities(label, run):
    corners = struct.pack(">8I", *(round(part * 1e5) for part in (*D65, *P3_PRIMARIES)))
    return png_with(png_chunk(b"cHRM", corners), png_chunk(b"gAMA", struct.pack(">I", round(1e5 / 2.8))))


def png_code_points(label, run):
    """They count before a profile."""
    save("b.png", icc_profile=profile(ADOBE_PRIMARIES, 1.8))
    other = Path("b.png").read_bytes()
    Path("b.png").unlink()
    return png_with(png_chunk(b"cICP", bytes([12, 5, 0, 1])), other[33 : other.index(b"IDAT") - 4])


def heic_code_points(label, run):
    options = {"color_primaries": 12, "transfer_characteristics": 5, "matrix_coefficients": 0}
    Path("a.heic").write_bytes(heic(STORED, quality=-1, chroma=444, **options))
    return "a.heic"


def avif_code_points(label, run):
    run("avifenc", "--lossless", "--speed", 9, "--cicp", "12/5/0", png_with(), "a.avif")
    return "a.avif"


def tiff_tags(label, run):
    corners = [number for part in P3_PRIMARIES for number in (round(part * 1000), 1000)]
    curve = np.rint(np.linspace(0, 1, 256) ** 2.8 * 65535).astype(int).tolist()
    tags = [(301, 3, 768, curve * 3), (318, 5, 2, (3127, 10000, 329, 1000)), (319, 5, 6, corners)]
    tifffile.imwrite("a.tif", STORED, extratags=tags)
    return "a.tif"


def exif_tags(label, run):
    save("a.webp", STORED, lossless=True)
    primaries = " ".join(map(str, P3_PRIMARIES))
    label("a.webp", "-EXIF:ColorSpace=65535", "-EXIF:Gamma=2.8", f"-EXIF:PrimaryChromaticities={primaries}")
    return "a.webp"


@pytest.mark.parametrize(
    "make", [png_chromaticities, png_code_points, heic_code_points, avif_code_points, tiff_tags, exif_tags]
)
def test_a_space_without_a_profile_is_honoured_and_kept(balance, label, run, make):
    """Each says P3's primaries with a gamma of 2.8."""
    source = Path(make(label, run))
    wanted = converted(scene(), profile(P3_PRIMARIES, 1.0), LINEAR_SRGB)
    assert balance(source, "-o", source, "--overwrite")[::2] == (0, "")
    other = "b.png" if source.suffix == ".tif" else "b.tif"
    assert balance(source, "-o", other, "--strength", 0)[::2] == (0, "")
    with Image.open(other) as result:
        light = converted(np.asarray(result) / 255, result.info["icc_profile"], LINEAR_SRGB)
    assert distance(light, wanted) < 0.01


@pytest.mark.parametrize("target", ["jpg", "webp", "heic", "avif", "jxl"])
def test_a_named_space_reaches_every_format(balance, target):
    balance(png_code_points(None, None), "-o", f"b.{target}", "--quality", 98)
    result = read_picture(Path(f"b.{target}"))
    wanted = converted(scene(), profile(P3_PRIMARIES, 1.0), LINEAR_SRGB)
    assert np.abs(converted(result.pixels / 255, result.icc, LINEAR_SRGB) - wanted).mean() < 0.004


HDR_CURVES = {
    16: lambda light: colour.models.eotf_inverse_ST2084(light * 2000),
    18: lambda light: colour.models.oetf_BT2100_HLG(light * 1.5),
}


@pytest.mark.parametrize("transfer", HDR_CURVES)
@pytest.mark.parametrize("suffix", ["png", "avif"])
def test_hdr_is_corrected_as_light_and_stays_hdr(balance, run, tags, transfer, suffix):
    signal = quantize(HDR_CURVES[transfer](scene(LIGHT)), np.uint16)
    png_with(png_chunk(b"cICP", bytes([9, transfer, 0, 1])), pixels=signal)
    if suffix == "avif":
        run(
            "avifenc",
            "--lossless",
            "--speed",
            9,
            "--depth",
            12,
            "--cicp",
            f"9/{transfer}/0",
            "a.png",
            "a.avif",
        )
    assert balance(f"a.{suffix}")[::2] == (0, "")
    found = {name.split(":")[-1]: value for name, value in tags(f"a-balanced.{suffix}").items()}
    assert (found["ColorPrimaries"], found["TransferCharacteristics"]) == (9, transfer)
    if suffix == "avif":
        run("avifdec", "a-balanced.avif", "a-balanced.png")
    result = cv2.imread("a-balanced.png", cv2.IMREAD_UNCHANGED)[..., ::-1] / 65535
    assert np.ptp(result - HDR_CURVES[transfer](scene()), axis=2).max() < 0.003
    assert "clipped" in balance(f"a.{suffix}", "-o", "b.jpg").err


def scanner_profile(kind):
    """Tables alone (ICC.1, section 10), for a device with a gamma of its own in each channel."""
    side = 17
    grid = np.array(list(itertools.product(np.linspace(0, 1, side), repeat=3))) ** [1.6, 1.8, 2.1]
    space = colour.RGB_COLOURSPACES["Adobe RGB (1998)"]
    white = colour.XYZ_to_xy([0.9642, 1, 0.8249])
    xyz = colour.RGB_to_XYZ(grid, space, white, "Bradford")
    lab = (colour.XYZ_to_Lab(xyz, white) + np.array([0, 128, 128])) / [100, 255, 255]
    head = kind + bytes(4) + bytes([3, 3, side * (kind != b"mAB "), 0])
    identity = (np.eye(3) * 65536).astype(">i4").tobytes()
    if kind == b"mft1":
        ramps = bytes(range(256)) * 3
        table = head + identity + ramps + quantize(lab.clip(0, 1)).tobytes() + ramps
    elif kind == b"mft2":
        ramps, values = b"\0\0\xff\xff" * 3, np.rint(lab.clip(0, 1) * 0xFF00).astype(">u2")
        table = head + identity + b"\0\2\0\2" + ramps + values.tobytes() + ramps
    else:
        lines, values = (b"curv" + bytes(8)) * 3, np.rint(lab.clip(0, 1) * 0xFFFF).astype(">u2")
        table = head + struct.pack(">5I", 32, 0, 0, 68, 32) + lines
        table += bytes([side] * 3).ljust(16, b"\0") + b"\2\0\0\0" + values.tobytes()
    header = bytearray(imagecodecs.cms_profile("srgb")[:128])
    header[:4], header[8] = struct.pack(">I", 144 + len(table)), 4 if kind == b"mAB " else 2
    header[12:24] = b"scnrRGB Lab "
    return bytes(header) + struct.pack(">I4sII", 1, b"A2B0", 144, len(table)) + table


@pytest.mark.parametrize("kind", [b"mft1", b"mft2", b"mAB "])
def test_a_profile_of_tables_is_honoured_and_kept(balance, kind):
    icc, adobe = scanner_profile(kind), profile(ADOBE_PRIMARIES, 1.0)
    save("a.tif", quantize(scene(LIGHT) ** (1 / np.array([1.6, 1.8, 2.1]))), icc_profile=icc)
    assert distance(converted(load("a.tif") / 255, icc, adobe), scene(LIGHT)) < 0.01
    assert balance("a.tif")[::2] == (0, "")
    with Image.open("a-balanced.tif") as result:
        assert result.info["icc_profile"] == icc
        # Tables of 8 bits add their own rounding a second time.
        tolerance = 0.02 if kind == b"mft1" else 0.01
        assert distance(converted(np.asarray(result) / 255, icc, adobe), scene()) < tolerance
