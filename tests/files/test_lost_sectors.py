"""Decoders pass over damage. No original may be replaced by a sound file that shows it."""

import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.cli.pictures import cast, png_chunk, png_file, png_rows
from tests.files.samples import jpeg, photo
from tests.files.troubled import FILLS, sound_files, tiff, with_sector

SOUND = sound_files()
UNCHECKED = ("webp", "heic", "avif")  # Their streams have nothing by which noise could be told from pixels.


def in_place(name):
    return name, "-o", name, "--overwrite"


@pytest.mark.parametrize("name", SOUND)
def test_a_lost_sector_is_not_baked_in(balance, refused, name):
    Path(name).write_bytes(SOUND[name])
    assert balance(*in_place(name)).status == 0
    for fill in ("zeros", "ones") if name.endswith(UNCHECKED) else FILLS:
        Path(name).write_bytes(damaged := with_sector(SOUND[name], fill))
        line = refused(*in_place(name))
        assert ("damaged" in line or "cut short" in line) and Path(name).read_bytes() == damaged, fill


@pytest.mark.parametrize("name", SOUND)
def test_a_blank_sector_is_told_of_in_another_place_too(balance, name):
    Path(name).write_bytes(with_sector(SOUND[name], "ones"))
    said = balance(name).err
    assert "damaged" in said or "cut short" in said


@pytest.mark.parametrize("name", [name for name in SOUND if name.endswith("jpg")])
def test_whatever_libjpeg_calls_corrupt_is_refused_in_place(refused, run, name):
    run("djpeg", "-version")
    corrupt = 0
    for place in range(1000, len(SOUND[name]) - 50, 307):
        Path(name).write_bytes(SOUND[name][:place] + SOUND[name][place + 40 :])
        if subprocess.run(["djpeg", name], capture_output=True).returncode:
            refused(*in_place(name))
            corrupt += 1
    assert corrupt > 3


@pytest.mark.parametrize("options", [{"optimize": True}, {"progressive": True}, {}], ids=str)
def test_a_wide_flat_ground_is_no_lost_sector(balance, options):
    pixels = np.pad(photo(64, 64), ((0, 700), (0, 700), (0, 0)), constant_values=255)
    Path("a.jpg").write_bytes(jpeg(pixels, **options))
    Path("a.tif").write_bytes(tiff(pixels, compression="lzw"))
    assert balance(*in_place("a.jpg"))[::2] == balance(*in_place("a.tif"))[::2] == (0, "")


@pytest.mark.parametrize("compression", ["zstd", "webp", "jpeg2000"])
def test_a_blank_sector_shows_in_the_rarer_compressions_of_tiff(balance, refused, compression):
    Path("a.tif").write_bytes(sound := tiff(photo(256, 256), compression=compression, rowsperstrip=256))
    assert "damaged" not in balance("a.tif").err
    for place in range(2048, len(sound) - 2048, len(sound) // 12):
        Path("a.tif").write_bytes(sound[:place] + bytes(512) + sound[place + 512 :])
        assert "damaged" in refused(*in_place("a.tif"))


def test_a_png_chunk_that_fails_its_checksum_is_a_loss(balance, refused):
    text = png_chunk(b"tEXt", b"Title\0Tea").replace(b"Tea", b"Sea")
    Path("a.png").write_bytes(png_file(64, 48, 8, png_rows(cast()), chunks=text))
    assert "damaged metadata" in refused(*in_place("a.png"))
    assert balance("a.png").status == 0 and b"Sea" not in Path("a-balanced.png").read_bytes()


def test_a_jpeg_segment_that_lost_its_start_is_a_loss(refused):
    data = jpeg(xmp=b"<x>a long caption</x>" * 40)
    start = data.index(b"\xff\xe1")
    Path("a.jpg").write_bytes(data[:start] + bytes(512) + data[start + 512 :])
    assert "damaged metadata" in refused(*in_place("a.jpg"))
