"""Scanners' TIFF files come back whole, as libtiff and exiftool read them."""

import struct
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image

from tests.cli.pictures import cast, distance, load, right, save
from tests.files.samples import jpeg, maker_exif, photo

IN_PLACE = ("a.tif", "-o", "a.tif", "--overwrite")
PREVIEW = 1
INFRARED = np.random.default_rng(0).integers(0, 65536, (48, 64), np.uint16)


@pytest.fixture
def pages(run):
    """Each page's pixels, once libtiff has decoded them."""

    def pages(name):
        run("tiffcp", "-c", "none", name, "plain.tif")
        with tifffile.TiffFile("plain.tif") as tiff:
            return [page.asarray() for page in tiff.pages]

    return pages


def scan(*pages, **options):
    """Each page is its pixels and its subfile type."""
    compression = options.pop("compression", None)
    with tifffile.TiffWriter("a.tif", **options) as tiff:
        for pixels, kind in pages:
            model = "rgb" if pixels.ndim == 3 else "minisblack"
            tiff.write(pixels, photometric=model, subfiletype=kind, compression=compression, metadata=None)


@pytest.mark.parametrize(
    "options",
    [{}, {"byteorder": ">", "compression": "lzw"}, {"bigtiff": True, "compression": "zlib"}],
    ids=["plain", "big-endian", "BigTIFF"],
)
def test_the_infrared_page_is_kept_and_the_preview_corrected(balance, pages, options):
    scan((cast(np.uint16), 0), (cast()[::2, ::2], PREVIEW), (INFRARED, 0), **options)
    assert "PNG file: preview, further pages" in balance("a.tif", "-o", "b.png").err
    assert balance(*IN_PLACE)[::2] == (0, "")
    main, preview, infrared = pages("a.tif")
    assert distance(main, right(np.uint16)) <= 4
    assert distance(preview, right()[::2, ::2]) <= 1
    assert distance(infrared, INFRARED) == 0


def test_a_preview_in_front_is_not_taken_for_the_picture(balance, pages):
    scan((cast()[::4, ::4], PREVIEW), (cast(), 0))
    assert balance(*IN_PLACE)[::2] == (0, "")
    main, preview = pages("a.tif")
    assert distance(main, right()) <= 1 and distance(preview, right()[::4, ::4]) <= 1


def test_further_pictures_are_kept_and_said_to_be_uncorrected(balance, pages):
    scan((cast(), 0), (photo(40, 30), 0))
    assert "only its main picture is corrected" in balance(*IN_PLACE).err
    assert distance(pages("a.tif")[1], photo(40, 30)) == 0


def test_a_pyramid_is_corrected_on_every_level(balance):
    with tifffile.TiffWriter("a.tif") as tiff:
        tiff.write(cast(), subifds=1, tile=(16, 16), metadata=None)
        tiff.write(cast()[::2, ::2], subfiletype=PREVIEW, tile=(16, 16), metadata=None)
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert distance(tifffile.imread("a.tif", level=1), right()[::2, ::2]) <= 1


def test_photoshops_layers_are_a_loss(balance, refused):
    tifffile.imwrite("a.tif", cast(), extratags=[(37724, 7, None, b"Adobe Photoshop Document Data Block\0")])
    assert "Photoshop layers" in refused(*IN_PLACE)
    assert "Photoshop layers" in balance(*IN_PLACE, "--allow-loss").err


@pytest.mark.parametrize("where", ["pixels", "directory"])
def test_a_page_that_is_cut_short_is_a_loss(balance, refused, run, where):
    scan((cast(), 0), (INFRARED, 0))
    if where == "directory":
        Path("a.tif").rename("first.tif")
        run("tiffcp", "first.tif", "a.tif")  # libtiff puts each directory after its pixels.
    Path("a.tif").write_bytes(Path("a.tif").read_bytes()[:-1000])
    assert "damaged further pages" in refused(*IN_PLACE)
    assert balance("a.tif").status == 0


@pytest.mark.parametrize(
    "options",
    [
        "-c jpeg:95 -r 16",
        "-c jpeg:r:95 -t",
        "-c jpeg:r:95 -p separate -r 16",
        "-c lzw:2 -B -f lsb2msb",
        "-c zstd",
    ],
)
def test_what_libtiff_writes_is_read(balance, run, options):
    save("plain.tif")
    run("tiffcp", *options.split(), "plain.tif", "a.tif")
    assert balance("a.tif").status == 0
    assert distance(tifffile.imread("a-balanced.tif"), right()) <= 7


def one_strip(data, numbers):
    """A TIFF file of 64×48 in YCbCr, with `data` at place 16."""
    numbers = {256: 64, 257: 48, 262: 6, 277: 3, 278: 48, **numbers}
    rows = {code: struct.pack("<HHII", code, 4, 1, value) for code, value in numbers.items()}
    rows[258] = struct.pack("<HHII", 258, 3, 3, 8)
    data += bytes(len(data) % 2)
    directory = struct.pack("<H", len(rows)) + b"".join(row for _, row in sorted(rows.items())) + bytes(4)
    return b"II*\0" + struct.pack("<I4H", 16 + len(data), 8, 8, 8, 0) + data + directory


@pytest.mark.parametrize("subsampling", [0, 1, 2])
@pytest.mark.parametrize("orientation", [1, 3, 6])
def test_old_style_jpeg(balance, subsampling, orientation):
    data = jpeg(subsampling=subsampling)
    start = data.index(b"\xff\xda") + 14
    numbers = {259: 6, 273: 16 + start, 274: orientation, 279: len(data) - start, 513: 16, 514: start}
    Path("a.tif").write_bytes(one_strip(data, numbers))
    assert balance("a.tif", "-o", "b.png").status == balance(*IN_PLACE).status == 0
    assert distance(tifffile.imread("a.tif"), right()) <= 7
    assert distance(load("b.png"), np.rot90(right(), {1: 0, 3: 2, 6: -1}[orientation])) <= 7


def test_subsampled_ycbcr(balance):
    """Each block is four lumas, then the two chromas (TIFF 6.0, section 21)."""
    blocks = np.asarray(Image.fromarray(cast()).convert("YCbCr")).reshape(24, 2, 32, 2, 3).swapaxes(1, 2)
    data = np.dstack([blocks[..., 0].reshape(24, 32, 4), blocks[:, :, 0, 0, 1:]]).tobytes()
    Path("a.tif").write_bytes(one_strip(data, {259: 1, 273: 16, 279: len(data)}))
    assert balance("a.tif").status == 0
    assert distance(load("a-balanced.tif"), right()) <= 6


@pytest.mark.parametrize(
    ("make", "label", "tag", "counts_from_itself"),
    [
        (b"Canon", b"", 0x0006, False),
        (b"Panasonic", b"Panasonic\0\0\0", 0x0051, False),
        (b"FUJIFILM", b"FUJIFILM\x0c\0\0\0", 0x1000, True),
    ],
)
def test_a_maker_note_is_still_read_after_each_move(balance, tags, make, label, tag, counts_from_itself):
    save("a.jpg", exif=maker_exif(make, label, tag, b"what the camera said\0\0", counts_from_itself))
    for source, target in ("a.jpg", "b.tif"), ("b.tif", "c.tif"), ("c.tif", "d.jpg"):
        assert balance(source, "-o", target, "--warmth", 0.2)[::2] == (0, "")
        found = tags(target)
        assert "what the camera said" in found.values() and "ExifTool:Warning" not in found


def test_a_makers_own_directory_is_a_loss_and_leaves_no_pointer(balance, refused):
    tifffile.imwrite("a.tif", cast(), extratags=[(65100, 13, 1, 8)])
    assert "some of its tags" in refused(*IN_PLACE)
    balance("a.tif")
    with tifffile.TiffFile("a-balanced.tif") as tiff:
        assert 65100 not in tiff.pages.first.tags


def test_an_editors_record_at_the_end_is_a_loss(balance, refused, tags):
    save("a.tif")
    rating = struct.pack(">BBBHI", 0x1C, 2, 223, 4, 5).ljust(2048, b"\0")
    Path("a.tif").write_bytes(Path("a.tif").read_bytes() + rating + struct.pack(">I", 2048) + b"cbipcbbl")
    assert tags("a.tif")["PhotoMechanic:Rating"] == 5
    assert "attached data" in refused(*IN_PLACE)
