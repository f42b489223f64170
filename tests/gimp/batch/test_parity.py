"""The command and GIMP's batch make the same of the same files, as outside decoders and exiftool see them."""

import json
import struct
import zlib
from pathlib import Path

import numpy as np
import tifffile

from autowb.cli import main
from tests.cli.pictures import LIGHT, cast, png_chunk, png_file, png_rows, profile, quantize, save, scene
from tests.files import samples, troubled
from tests.files.samples import (
    D65,
    P3_PRIMARIES,
    VIDEO,
    box,
    codes,
    heic,
    jpeg,
    motion_xmp,
    oriented,
    portrait,
    pq,
    segment,
)

# Taken for sRGB, these pixels would come out several codes off.
GAMMA = 1.3
STORED = quantize(scene(LIGHT) ** (1 / GAMMA))
ICC = profile(P3_PRIMARIES, GAMMA)
EXIF_SPACE = ("-EXIF:ColorSpace=65535", f"-EXIF:Gamma={GAMMA}")
DESCRIPTION = ("-IFD0:Artist=Zoë", "-GPS:GPSAltitude=12", "-XMP-dc:Title=Tea", "-IPTC:Keywords=cup")
UNSPECIFIED = [("QuickTime:ColorPrimaries", 2), ("QuickTime:TransferCharacteristics", 2)]  # as if absent
CODEC_NOISE = 2  # mean codes between two encoders at high quality
# What exiftool says of the file itself, or of how an encoder laid out the pixels.
ABOUT_CODING = (
    *("SourceFile", "System:", "Composite:", "Offset", "Start", "ByteCounts", "Length", "RowsPerStrip"),
    *("MediaData", "Predictor", "SampleFormat", "PlanarConfiguration", "MPImage", "Thumbnail"),
    *("Brand", "Profile", "Level", "Constraint", "Frame", "Chroma", "Matrix", "FullRange", "VP8", "Layout"),
)


def png(*chunks, pixels=STORED):
    packed = b"".join(png_chunk(*chunk) for chunk in chunks)
    return png_file(64, 48, 8 * pixels.itemsize, png_rows(pixels), chunks=packed)


def raw_profile(kind, block):
    """As ImageMagick writes it."""
    lines = b"\n%s\n%8d\n%s\n" % (kind, len(block), block.hex("\n", -36).encode())
    return b"zTXt", b"Raw profile type %s\0\0%s" % (kind, zlib.compress(lines))


def with_webp_chunk(data, name, body):
    data += struct.pack("<4sI", name, len(body)) + body
    return data[:4] + struct.pack("<I", len(data) - 8) + data[8:]


def lossless_files(run, label):
    corners = struct.pack(">8I", *(round(part * 1e5) for part in (*D65, *P3_PRIMARIES)))
    gamma = b"gAMA", struct.pack(">I", round(1e5 / GAMMA))
    written = {
        "plain.png": png((b"tEXt", b"Title\0Tea"), (b"bKGD", bytes(6)), pixels=cast()) + VIDEO,
        "srgb mark.png": png((b"sRGB", b"\0"), gamma),
        "gamma.png": png((b"cHRM", corners), gamma),
        "raw profile.png": png(raw_profile(b"icc", ICC)),
        "codes.png": png((b"cICP", bytes([12, 8, 0, 1]))),
        "video range.png": png((b"cICP", bytes([1, 13, 0, 0])), pixels=cast()),
        "pq.png": png((b"cICP", bytes([9, 16, 0, 1])), pixels=pq(scene(LIGHT))),
        "exif.png": png(),
        "codes.heic": heic(STORED, quality=-1, chroma=444, matrix_coefficients=0, transfer_characteristics=8),
    }
    written |= {"micrograph.tif": troubled.micrograph(), "map.tif": troubled.aerial_map(cast(), 200)}
    written |= {f"tagged {name}": data for name, data in troubled.pq_files().items()}
    for name, data in written.items():
        Path(name).write_bytes(data)
    for suffix in "png", "tif", "webp":
        save(f"profile.{suffix}", STORED, icc_profile=ICC, lossless=True, exif=oriented(6))
    for suffix in "tif", "webp":
        save(f"exif.{suffix}", STORED, lossless=True)
    curve = quantize(np.linspace(0, 1, 256) ** GAMMA, np.uint16).tolist()
    tifffile.imwrite("table.tif", STORED, extratags=[(301, 3, 256, curve)], metadata=None)
    tifffile.imwrite("float.tif", scene(LIGHT).astype(np.float32), photometric="rgb", metadata=None)
    with tifffile.TiffWriter("pages.tif") as scan:
        scan.write(cast()[::2, ::2], subfiletype=1, metadata=None)
        scan.write(cast(np.uint16), metadata=None, resolution=(600, 600))
        scan.write(cast()[..., 0], metadata=None)
    run("cjxl", "--container=1", "-d", 0, "profile.png", "profile.jxl")
    run("cjxl", "-d", 0, "codes.png", "named.jxl")
    run("avifenc", "--lossless", "--speed", 9, "--cicp", "12/8/0", "exif.png", "codes.avif")
    run("avifenc", "--lossless", "--speed", 9, "profile.png", "profile.avif")
    label("exif.png", "exif.tif", "exif.webp", *EXIF_SPACE)
    webp = Path("profile.webp").read_bytes()
    Path("chunk.webp").write_bytes(with_webp_chunk(webp, b"note", b"a chunk of some editor"))
    Path("trailer.webp").write_bytes(webp + VIDEO)


def lossy_files(run, label):
    written = {
        "profile.jpg": jpeg(STORED, icc_profile=ICC, exif=oriented(6), extra=segment(0xFE, b"a comment")),
        "exif.jpg": jpeg(STORED),
        "adobe.jpg": jpeg(),
        "motion.jpg": jpeg(xmp=motion_xmp()) + VIDEO,
        "ultra hdr.jpg": samples.ultra_hdr(),
        "preview.jpg": samples.multi_picture(jpeg(), 0x010001),
        "motion.heic": heic(STORED, icc_profile=ICC, xmp=motion_xmp()) + box(b"mpvd", VIDEO),
        "portrait.heic": portrait(6),
    }
    for name, data in written.items():
        Path(name).write_bytes(data)
    label("exif.jpg", *EXIF_SPACE)
    label("adobe.jpg", "-ColorSpace=65535", "-InteropIndex=R03")
    save("lossy.webp", quality=95)
    run("cjxl", "-d", 0.5, "plain.png", "lossy.jxl")
    run("avifenc", "--speed", 9, "--min", 0, "--max", 4, "--yuv", 420, "plain.png", "lossy.avif")


def metadata(run, folder):
    found = json.loads(run("exiftool", "-json", "-n", "-a", "-u", "-G1", "-b", folder))
    return {
        Path(tags["SourceFile"]).name: {
            name: value
            for name, value in tags.items()
            if name.startswith("ICC") or not any(word in name for word in ABOUT_CODING)
            if (name, value) not in UNSPECIFIED
        }
        for tags in found
    }


def attachments(file):
    data = file.read_bytes()
    return [mark for mark in (VIDEO, b"a chunk of some editor", b"hdr-gain-map", b"auxC") if mark in data]


def test_both_batches_make_the_same_files(batch, run, label):
    lossless_files(run, label)
    noise = dict.fromkeys(Path().glob("*.*"), 1)
    lossy_files(run, label)
    noise = dict.fromkeys(Path().glob("*.*"), CODEC_NOISE) | noise
    label(*Path().glob("profile.*"), *DESCRIPTION)

    # With one correction for all, a wrong curve cannot be made up for by a wrong estimate.
    words = ["-m", "gray-world", "--same-as", "plain.png", "-o", "command/"]
    assert main(["balance", *map(str, noise), *words]) == 0
    batch(into="gimp", same_as=Path("plain.png").resolve())
    by_command, by_gimp = metadata(run, "command"), metadata(run, "gimp")
    differences = {}
    for file, allowed in noise.items():
        first, second = Path("command", file), Path("gimp", file)
        assert first.read_bytes() != file.read_bytes()
        if (error := np.abs(codes(first) - codes(second)).mean()) > allowed:
            differences[file.name, "pixels"] = error
        if not attachments(first) == attachments(second) == attachments(file):
            differences[file.name, "attachments"] = attachments(first), attachments(second)
        ours, theirs = by_command[file.name], by_gimp[file.name]
        for name in ours | theirs:
            if ours.get(name) != theirs.get(name):
                differences[file.name, name] = ours.get(name), theirs.get(name)
    assert not differences, "\n".join(map(str, differences.items()))
