"""Files that are damaged, that promise too much, or that state more than pixels. Both batches get them."""

import io
import random
import struct

import imagecodecs
import numpy as np
import tifffile
from PIL import Image

from tests.cli.pictures import LIGHT, cast, png_chunk, png_file, png_rows, profile, scene
from tests.files.samples import SRGB_PRIMARIES, heic, jpeg, multi_picture, photo, pq, xmp

SECTOR = 512
FILLS = {
    "zeros": bytes(SECTOR),
    "ones": b"\xff" * SECTOR,
    "noise": random.Random(1).randbytes(SECTOR),
    "gone": b"",
}
OUTSIDE = np.add.outer(np.arange(48), np.arange(64)) < 30


def with_sector(data, fill, share=0.5):
    start = int(len(data) * share)
    return data[:start] + FILLS[fill] + data[start + SECTOR :]


def saved(format, pixels=None, **options):
    Image.fromarray(photo(96, 128) if pixels is None else pixels).save(
        file := io.BytesIO(), format, **options
    )
    return file.getvalue()


def tiff(pixels, **options):
    tifffile.imwrite(file := io.BytesIO(), pixels, **{"photometric": "rgb", "metadata": None, **options})
    return file.getvalue()


def sound_files():
    """One for each decoder, large enough to lose a sector of its pixels."""
    pixels = photo(96, 128)
    return {
        "plain.jpg": jpeg(pixels),
        "optimized.jpg": jpeg(pixels, optimize=True),
        "progressive.jpg": jpeg(pixels, progressive=True),
        "restarts.jpg": jpeg(pixels, restart_marker_rows=1),
        "a.png": saved("PNG"),
        **{
            f"{kind}.tif": tiff(pixels, compression=kind, rowsperstrip=32)
            for kind in ("lzw", "zlib", "packbits")
        },
        "jpeg.tif": tiff(pixels, compression="jpeg", compressionargs={"level": 97}, tile=(64, 64)),
        "lossy.webp": saved("WEBP", quality=98),
        "lossless.webp": saved("WEBP", lossless=True),
        "a.heic": heic(pixels),
        "a.avif": bytes(imagecodecs.avif_encode(pixels, 95, speed=10)),
        "a.jxl": bytes(imagecodecs.jpegxl_encode(pixels, lossless=True, effort=3)),
    }


def giant_jpeg():
    small = jpeg(cast()[:16, :16])
    place = small.index(b"\xff\xc0\0\x11") + 5
    return small[:place] + struct.pack(">HH", 20_000, 20_000) + small[place + 4 :]


def with_numbers(data, page, numbers):
    with tifffile.TiffFile(file := io.BytesIO(data)) as opened:
        for code, number in numbers.items():
            opened.pages[page].tags[code].overwrite(number)
    return file.getvalue()


def giant_previews():
    """Sound pictures whose previews promise 400 megapixels."""
    with tifffile.TiffWriter(file := io.BytesIO()) as pages:
        pages.write(cast(), metadata=None)
        pages.write(cast()[:16, :16], subfiletype=1, compression="zlib", metadata=None)
    return {
        "preview.jpg": multi_picture(giant_jpeg(), 0x010001),
        "preview.tif": with_numbers(file.getvalue(), 1, dict.fromkeys((256, 257, 278), 20_000)),
    }


def aerial_map(pixels, value):
    marked = np.where(OUTSIDE[..., None], value, pixels).astype(pixels.dtype)
    return tiff(marked, extratags=[(42113, "s", 0, str(value), True)])


def micrograph():
    return tiff(cast(), imagej=True, resolution=(2.5, 2.5), metadata={"unit": "um"})


def deep_xmp():
    body = "<xmp:Thumbnails/>" + "<xmp:a>" * 2000 + "</xmp:a>" * 2000
    return xmp('xmlns:xmp="http://ns.adobe.com/xap/1.0/"', body)


def with_icc_tag(icc, name, body):
    """One more row in the table moves every tag by 12 bytes (ICC.1, 7.3)."""
    (count,) = struct.unpack_from(">I", icc, 128)
    rows = [struct.unpack_from(">4sII", icc, 132 + 12 * index) for index in range(count)]
    rows = [(each, start + 12, size) for each, start, size in rows] + [(name, len(icc) + 12, len(body))]
    table = struct.pack(">I", len(rows)) + b"".join(struct.pack(">4sII", *row) for row in rows)
    return struct.pack(">I", len(icc) + 12 + len(body)) + icc[4:128] + table + icc[132 + 12 * count :] + body


def pq_files():
    """The scene in PQ, which only the profile's `cicp` tag or the coded stream says."""
    signal = pq(scene(LIGHT))
    icc = with_icc_tag(profile(SRGB_PRIMARIES, 2.2), b"cicp", b"cicp\0\0\0\0" + bytes([1, 16, 0, 1]))
    chunk = png_chunk(b"iCCP", b"PQ\0\0" + imagecodecs.zlib_encode(icc))
    options = {"quality": -1, "chroma": 444, "matrix_coefficients": 0, "transfer_characteristics": 16}
    return {
        "pq.tif": tiff(signal, iccprofile=icc),
        "pq floats.tif": tiff((signal / 65535).astype(np.float32), iccprofile=icc),
        "pq.png": png_file(64, 48, 16, png_rows(signal), chunks=chunk),
        "pq.webp": saved("WEBP", np.rint(signal / 257).astype(np.uint8), lossless=True, icc_profile=icc),
        "pq.heic": heic(np.rint(signal / 257).astype(np.uint8), **options).replace(b"colrnclx", b"freenclx"),
    }
