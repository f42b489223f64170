"""No header makes us take more memory than the limit allows."""

import struct
import tracemalloc
from pathlib import Path

import imagecodecs
import pytest
from PIL import Image

from autowb.containers import heif_reading, heif_writing
from autowb.containers.boxes import Box
from autowb.containers.heif_items import Property
from tests.cli.pictures import cast, distance, load, right
from tests.files.samples import heic
from tests.files.troubled import giant_jpeg, giant_previews, tiff, with_numbers

LIMIT = ("--max-megapixels", 1)


@pytest.mark.parametrize("name", ["preview.jpg", "preview.tif"])
@pytest.mark.parametrize("limit", [LIMIT, ()], ids=len)
def test_a_giant_preview_is_kept_as_it_is(balance, name, limit):
    Path(name).write_bytes(giant_previews()[name])
    tracemalloc.start()
    try:
        said = balance(name, *limit, "-o", f"new {name}").err
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()
    assert "preview still shows the old colours" in said and distance(load(f"new {name}"), right()) <= 7


def test_a_giant_exif_thumbnail_is_not_decoded(balance, label, monkeypatch):
    Image.fromarray(cast()).save("a.jpg")
    Path("small").write_bytes(giant_jpeg())
    label("a.jpg", "-ThumbnailImage<=small")
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", None)
    assert balance("a.jpg", *LIMIT).status == 0 and giant_jpeg() in Path("a-balanced.jpg").read_bytes()


def test_tiles_channels_and_the_jpegs_in_a_tiff_count(refused):
    tiled = tiff(cast(), tile=(64, 64), compression="zlib")
    Path("tile.tif").write_bytes(with_numbers(tiled, 0, {322: 20_000, 323: 20_000}))
    Path("channels.tif").write_bytes(with_numbers(tiled, 0, {277: 60_000}))
    coded = tiff(cast(), compression="jpeg")
    Path("jpeg.tif").write_bytes(
        coded.replace(struct.pack(">BHH", 8, 48, 64), struct.pack(">BHH", 8, 9999, 9999))
    )
    for name in "tile.tif", "channels.tif", "jpeg.tif":
        assert "past the limit" in refused(name, *LIMIT)


@pytest.mark.parametrize("kind", [b"ispe", b"clap"])
@pytest.mark.parametrize("suffix", ["heic", "avif"])
def test_a_small_label_on_a_large_stream_does_not_pass(refused, suffix, kind):
    flat = cast()[:1, :1].repeat(1024, 0).repeat(1280, 1)
    coded = (
        heic(flat, tile_size=0) if suffix == "heic" else bytes(imagecodecs.avif_encode(flat, 50, speed=10))
    )
    items = heif_reading.read(coded)
    body = struct.pack(">4xII", 64, 48) if kind == b"ispe" else struct.pack(">8I", 64, 1, 48, 1, 0, 1, 0, 1)
    others = [known for known in items.main.properties if known.box.kind != kind]
    items.main.properties = [*others, Property(Box(kind, body))]
    Path(name := f"a.{suffix}").write_bytes(heif_writing.pack(items))
    assert "1280x1024" in refused(name, *LIMIT)
