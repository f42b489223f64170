"""Whole shoots through the command and `autowb.batch`."""

import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from autowb import estimate, estimate_together
from autowb.shoot.capture import Capture, read_capture
from autowb.shoot.review_file import Entry, ReviewFile, sha256_of
from tests.cli.pictures import load, save
from tests.core.shoots import LAMP, SHADE, exif, lit, scenes

NAMES = [f"{number}.png" for number in range(1, 11)]
PARTS = [0, 1, 3, 5, 6]


def shots():
    return [lit(scenes()[part], light) for light in (LAMP, SHADE) for part in PARTS]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Five photos under a lamp, then five in the shade."""
    monkeypatch.chdir(tmp_path)
    for minute, (name, shot) in enumerate(zip(NAMES, shots(), strict=True)):
        save(f"in/{name}", shot, exif=exif(time=minute, mode=1))


def expected():
    runs = shots()[:5], shots()[5:]
    return [correction.apply(shot) for run in runs for correction in [estimate_together(run)] for shot in run]


def results(folder):
    return [load(f"{folder}/{name}") for name in NAMES]


@pytest.mark.parametrize("suffix", ["jpg", "png", "webp", "tif", "avif"])
def test_the_exif_of_each_format_is_read(tmp_path, suffix):
    path = tmp_path / f"Party 12.{suffix}"
    Image.fromarray(scenes()[0]).save(path, exif=exif("Nikon", time=1, mode=0).tobytes())
    noon = 1714564800
    assert read_capture(str(path)) == Capture(
        "Nikon One", noon + 60, True, None, None, str(tmp_path), "party "
    )


def test_damaged_exif_says_nothing(tmp_path):
    path, tags = tmp_path / "1.jpg", exif()
    tags.get_ifd(34665)[36867] = "0000:00:00 00:00:00"
    Image.fromarray(scenes()[0]).save(path, exif=tags)
    assert read_capture(path).time is None
    whole = path.read_bytes()
    for length in range(0, 160, 3):
        path.write_bytes(whole[:length])
        assert read_capture(path).camera in ("", "Maker", "One", "Maker One")
    assert read_capture(tmp_path / "missing.jpg").camera == read_capture(tmp_path).camera == ""


def test_each_run_gets_its_own_correction_and_is_named(autowb, folder):
    save("in/3-gray.png", scenes()[0][..., 0])
    Path("in/4-broken.png").write_bytes(b"no picture")
    status, out, err = autowb("balance", "in", "-o", "out", "--together")
    assert status == 1 and err.count("4-broken.png") == 1
    assert np.array_equal(results("out"), expected())
    assert f"group 2: 5 photos, {Path('in/6.png')} to {Path('in/10.png')}" in err
    assert f"{Path('out/5.png')} (group 1)" in out


def test_a_resumed_run_ends_as_a_whole_one(autowb, folder):
    autowb("balance", "in", "-o", "out", "--together")
    for name in NAMES[3:7]:
        os.remove(f"out/{name}")
    assert autowb("balance", "in", "-o", "out", "--together", "--skip-existing").status == 0
    assert np.array_equal(results("out"), expected())


def test_a_finished_folder_is_not_said_to_be_in_no_group(autowb, folder):
    words = "balance", "in", "-o", "in", "--overwrite", "--together"
    assert "group 1" in autowb(*words).err and "no group" not in autowb(*words, "--report", "r.html").err


def test_same_as_estimates_a_folder_together_and_passes_over_earlier_results(autowb, folder):
    for name in NAMES[5:]:
        os.remove(f"in/{name}")
    save("other.png", scenes()[2])
    autowb("balance", "in")
    assert autowb("balance", "other.png", "--same-as", "in").status == 0
    assert np.array_equal(load("other-balanced.png"), estimate_together(shots()[:5]).apply(scenes()[2]))


def test_same_as_needs_a_colour_photo_in_the_folder(autowb, folder):
    os.mkdir("empty")
    save("gray/1.png", scenes()[0][..., 0])
    for name in ("empty", "gray"):
        status, _, err = autowb("balance", "in", "-o", "out", "--same-as", name)
        assert status != 0 and f"--same-as {name}" in err and not os.path.exists("out")


def test_a_review_is_applied_to_the_photos_that_were_seen(autowb, folder):
    correction = estimate(shots()[0], "gray-world")
    decisions = ["accepted", "proposed", "as-shot", "accepted"]
    ReviewFile("r.json", missing_ok=True).save(
        Entry(name, sha256_of(f"in/{name}"), decision, None if decision == "as-shot" else correction, 1)
        for name, decision in zip(NAMES, decisions, strict=False)
    )
    save("in/4.png", scenes()[0])
    status, _, err = autowb("balance", "in", "-o", "out", "--review", "r.json")
    assert status == 1 and "4.png: it has changed" in err and "5.png: it is not in the review" in err
    assert sorted(path.name for path in Path("out").glob("*.png")) == NAMES[:3]
    assert np.array_equal(load("out/2.png"), correction.apply(shots()[1]))
    assert Path("out/3.png").read_bytes() == Path("in/3.png").read_bytes()
    assert autowb("balance", "in/2.png", "--review", "r.json").status == 0


def test_a_damaged_review_is_left_as_it_is(autowb, folder):
    Path("r.json").write_text('{"format": "autowb-rev')
    status, _, err = autowb("balance", "in", "-o", "out", "--review", "r.json", "--overwrite")
    assert status != 0 and "r.json is damaged" in err and not os.path.exists("out")
    assert Path("r.json").read_text() == '{"format": "autowb-rev'
