"""HEIC files come back whole, as libheif and exiftool read them."""

import struct
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
from PIL import Image

from autowb.containers import heif_reading, heif_writing
from autowb.containers.boxes import Box
from autowb.containers.heif_items import Item, Reference
from tests.cli.pictures import cast, distance, load, right
from tests.files.samples import (
    VIDEO,
    box,
    heic,
    maps,
    motion_xmp,
    opened,
    oriented,
    photo,
    portrait,
    samsung_trailer,
    upright,
    without_mark,
)

IN_PLACE = ("a.heic", "-o", "a.heic", "--overwrite")


@pytest.mark.parametrize("orientation", range(1, 9))
def test_maps_stay_in_register(balance, orientation):
    Path("a.heic").write_bytes(portrait(orientation))
    before = maps(opened("a.heic"))
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert len(before) == 3 and distance(maps(opened("a.heic")), before) == 0
    assert distance(np.asarray(opened("a.heic")), upright(right(), orientation)) <= 8


def test_an_iso_gain_map_stays_tied_to_the_picture(balance, tags):
    """ISO 21496-1: an item made of the picture and the map, and a group that prefers it."""
    items = heif_reading.read(heic())
    gains = heif_reading.read(heic(cast()[..., 0].copy())).main
    gains.is_hidden = True
    sources = (items.primary, items.add(gains))
    size = [known for known in items.main.properties if known.box.kind == b"ispe"]
    bright = items.add(Item(b"tmap", bytes(range(62)), properties=size))
    items.references.append(Reference(b"dimg", bright, sources))
    group = box(b"altr", struct.pack(">4x4I", bright + 1, 2, bright, items.primary))
    items.index_boxes.append(Box(b"grpl", group))
    Path("a.heic").write_bytes(heif_writing.pack(items))
    assert "HDR gain map" in balance("a.heic", "-o", "b.jpg").err
    assert balance(*IN_PLACE)[::2] == (0, "")
    result, link = Path("a.heic").read_bytes(), box(b"dimg", struct.pack(">4H", bright, 2, *sources))
    assert all(part in result for part in (group, link, gains.data, bytes(range(62))))
    assert tags("a.heic")["Meta:PrimaryItemReference"] == items.primary
    assert distance(np.asarray(opened("a.heic")), right()) <= 8


def test_another_format_names_the_maps(balance):
    Path("a.heic").write_bytes(portrait(1))
    assert "JPEG file: HDR gain map, portrait mattes, depth map" in balance("a.heic", "-o", "b.jpg").err


def test_googles_video_survives_in_place(balance, extract):
    Path("a.heic").write_bytes(heic(xmp=motion_xmp()) + box(b"mpvd", VIDEO))
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert Path("a.heic").read_bytes().endswith(box(b"mpvd", VIDEO))
    assert without_mark(extract("a.heic", "XMP")) == motion_xmp()


def test_samsungs_pointer_follows_its_video(balance):
    pointer = b"mpv2" + struct.pack(">II", len(heic()) + 8, len(VIDEO))
    records = samsung_trailer(0x0A30, b"MotionPhoto_Data", pointer)
    Path("a.heic").write_bytes(heic() + box(b"mpvd", VIDEO) + box(b"sefd", records))
    assert balance(*IN_PLACE)[::2] == (0, "")
    result = Path("a.heic").read_bytes()
    start, length = struct.unpack_from(">II", result, result.rindex(b"mpv2") + 4)
    assert start != len(heic()) + 8 and result[start : start + length] == VIDEO


def test_further_pictures_are_kept(balance):
    burst = pillow_heif.from_pillow(Image.fromarray(cast()))
    burst.add_from_pillow(Image.fromarray(photo(64, 80)))
    burst.save("a.heic")
    before = np.asarray(opened("a.heic")[1])
    assert "only its main picture is corrected" in balance(*IN_PLACE).err
    assert distance(np.asarray(opened("a.heic")[1]), before) == 0


def test_the_thumbnail_is_corrected(balance, run):
    Path("a.heic").write_bytes(heic(np.kron(cast(), np.ones((4, 4, 1), np.uint8)), thumbnails=[64]))
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert opened("a.heic").info["thumbnails"] == [64]
    items = heif_reading.read(Path("a.heic").read_bytes())
    (items.primary,), items.references = items.sources(b"thmb", items.primary), []
    Path("small.heic").write_bytes(heif_writing.pack(items))
    assert distance(np.asarray(opened("small.heic")), right()) <= 10


@pytest.mark.parametrize("size", [(1, 1), (33, 47), (513, 70), (70, 600)], ids=str)
@pytest.mark.parametrize("orientation", [1, 6])
def test_odd_sizes_and_tiles(balance, size, orientation):
    pixels = np.asarray(Image.fromarray(cast()).resize(size))
    Path("a.heic").write_bytes(heic(pixels, exif=oriented(orientation)))
    balance("a.heic", "-o", "wanted.png")
    assert balance(*IN_PLACE).status == 0
    assert distance(np.asarray(opened("a.heic")), load("wanted.png")) <= 10


def test_alpha_is_kept(balance):
    Path("a.heic").write_bytes(heic(np.dstack([cast(), cast()[..., 0]]), exif=oriented(6)))
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert distance(np.asarray(opened("a.heic"))[..., 3], np.rot90(cast()[..., 0], -1)) <= 4


@pytest.mark.parametrize("quality", [35, 50, 80])
def test_it_comes_out_near_its_size(balance, quality):
    Path("a.heic").write_bytes(heic(photo(512, 512), quality=quality, enc_params={"preset": "fast"}))
    balance("a.heic")
    assert 0.9 < Path("a-balanced.heic").stat().st_size / Path("a.heic").stat().st_size < 1.35


def test_lossless_stays_lossless(balance):
    Path("a.heic").write_bytes(heic(quality=-1, chroma=444, matrix_coefficients=0))
    balance(*IN_PLACE)
    assert distance(np.asarray(opened("a.heic")), right()) <= 1


@pytest.mark.parametrize("matrix", [1, 6, 9])
@pytest.mark.parametrize("is_full_range", [0, 1])
def test_any_coding_of_ycbcr(balance, matrix, is_full_range):
    Path("a.heic").write_bytes(heic(matrix_coefficients=matrix, full_range_flag=is_full_range))
    balance(*IN_PLACE)
    assert distance(np.asarray(opened("a.heic")), right()) <= 8


@pytest.mark.parametrize("bits", [10, 12])
def test_the_depth_is_kept(balance, bits):
    Path("a.heic").write_bytes(heic(cast(np.uint16), bit_depth=bits))
    before = opened("a.heic").info["bit_depth"]
    assert balance(*IN_PLACE)[::2] == (0, "")
    assert opened("a.heic").info["bit_depth"] == before == bits
