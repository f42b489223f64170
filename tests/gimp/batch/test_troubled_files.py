"""Damage, giant headers and what files state, in GIMP's batch as in the command."""

import os
import random
from pathlib import Path

import numpy as np
import tifffile

from tests.cli.pictures import LIGHT, cast, distance, png_file, png_rows, scene
from tests.files import troubled
from tests.files.samples import VIDEO, jpeg, without_mark
from tests.files.troubled import OUTSIDE, saved, with_sector


def test_no_damage_is_baked_in(batch):
    sound = troubled.sound_files()
    files = {f"zeros {name}": with_sector(data, "zeros") for name, data in sound.items()}
    files |= {f"noise {name}": with_sector(sound[name], "noise") for name in ("lzw.tif", "zlib.tif")}
    files |= {
        f"gone {name}": with_sector(sound[name], "gone") for name in ("progressive.jpg", "restarts.jpg")
    }
    files |= {f"cut.{kind.lower()}": saved(kind)[:-3000] for kind in ("BMP", "GIF", "TGA", "PPM")}
    files["rows.png"] = png_file(64, 48, 8, png_rows(cast()[:20]))
    files["giant.png"] = png_file(30_000, 20_000, 8, b"")
    whole = {f"whole.{kind.lower()}": saved(kind) for kind in ("BMP", "TGA")}
    lines = batch(files | whole, into=".", failed=len(files))
    assert {name: Path(name).read_bytes() for name in files} == files
    assert all(Path(name).read_bytes() != data for name, data in whole.items())
    assert any("giant.png" in line and "600 megapixels" in line for line in lines)


def test_what_a_file_states_stays_in_place(batch, run):
    Path("video.jpg").write_bytes(jpeg() + VIDEO + random.Random(0).randbytes(2000))
    run("cjxl", "video.jpg", "video.jxl")
    files = {"map.tif": troubled.aerial_map(scene(LIGHT).astype("f4"), -9999), **troubled.giant_previews()}
    files["deep.jpg"] = jpeg(xmp=troubled.deep_xmp())
    os.setxattr("video.jpg", "user.xdg.tags", b"family")
    failure, *notes = batch(files, into=".", failed=1)
    assert failure.startswith("Failed: video.jxl") and "attached data" in failure
    assert notes == ["Note: preview.jpg, preview.tif: its built-in preview still shows the old colours"]
    result = tifffile.imread("map.tif")
    assert (result[OUTSIDE] == -9999).all() and distance(
        *np.mean(result[~OUTSIDE], axis=0)[::2, None]
    ) < 0.002
    assert troubled.deep_xmp() in without_mark(Path("deep.jpg").read_bytes())
    assert os.getxattr("video.jpg", "user.xdg.tags") == b"family"
