"""Folders as cameras, NAS boxes and catalogues leave them."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from autowb.batch import Job, Settings, balance_files
from tests.cli.pictures import LIGHT, cast, distance, load, right, save


def written(folder):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file())


@pytest.mark.parametrize("inputs", [["card"], ["card/*"]])
@pytest.mark.parametrize("raw", ["a.dng", "a.NEF", "a.arw", "a.pef"])
def test_raw_files_are_skipped_with_a_note(balance, raw, inputs):
    save("card/a.jpg")
    save(f"card/{raw}", format="TIFF")  # as in real ones, the first page is a preview that would open
    status, _, err = balance(*inputs, "-o", "out")
    assert status == 0 and written("out") == ["a.jpg"]
    assert raw in err and "camera raw" in err


@pytest.mark.parametrize("inputs", [["photos", "-r"], ["photos/**/*.jpg"], ["photos/*", "-r"]])
def test_housekeeping_folders_are_left_alone(balance, inputs):
    theirs = ["@eaDir/a.jpg", "#recycle", "@Recycle", ".@__thumb", "$RECYCLE.BIN", "__MACOSX", "CaptureOne"]
    theirs += ["My Previews.lrdata/0", "Photos Library.photoslibrary/originals", "trip/@eaDir"]
    for folder in [*theirs, "trip", "@home"]:
        save(f"photos/{folder}/b.jpg")
    assert balance(*inputs, "-o", "out").status == 0
    assert written("out") == ["@home/b.jpg", "trip/b.jpg"]


def test_a_housekeeping_folder_can_be_named_outright(balance):
    save("#recycle/a.png")
    assert balance("#recycle", "-o", "out").status == 0
    assert written("out") == ["a.png"]


@pytest.mark.parametrize(
    "pattern", ["[2026]/trip/*.png", "[2026]/*/a[12].png", "*2026]/*/*.png", "[2026]*/*/a*"]
)
def test_a_pattern_below_a_folder_with_brackets(balance, pattern):
    save("[2026]/trip/a1.png")
    assert balance(pattern, "-o", "out").status == 0
    assert [Path(name).name for name in written("out")] == ["a1.png"]


def test_redirected_output_holds_any_letter(tmp_path):
    save(tmp_path / "Łódź 写真.png")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
    command = [sys.executable, "-m", "autowb", "balance", "-m", "gray-world", str(tmp_path)]
    done = subprocess.run(command, capture_output=True, env={**environment, "LC_ALL": "C.UTF-8"}, check=True)
    assert "Łódź 写真-balanced.png" in done.stdout.decode("utf-8")


def test_a_run_can_be_resumed(balance):
    save("in/a.png")
    save("in/b.png")
    Path("out").mkdir()
    Path("out/a.png").write_text("finished")
    status, out, err = balance("in", "-o", "out", "--skip-existing")
    assert status == 0 and "1 picture written, 1 skipped" in err and "a.png" not in out
    assert Path("out/a.png").read_text() == "finished"
    assert distance(load("out/b.png"), right()) <= 1
    jobs = [Job(Path("in/a.png"), Path("out/a.png"))]
    (outcome,) = balance_files(jobs, Settings(skip_existing=True))
    assert outcome.error is None and "skipped" in outcome.notes[0]


@pytest.mark.parametrize(
    "flags", [["--overwrite", "--skip-existing"], ["--same-as", "a.png", "--smooth", "3"]], ids=" ".join
)
def test_flags_that_contradict_each_other(refused, flags):
    save("a.png")
    assert "leave one of them out" in refused("a.png", *flags)


@pytest.mark.parametrize("orientation", [1, 6])
def test_a_region_is_measured_and_all_is_corrected(balance, autowb, orientation):
    upright = np.concatenate([np.full((48, 40, 3), (30, 60, 200), np.uint8), cast()], axis=1)
    exif = Image.Exif()
    exif[0x0112] = orientation
    turns = 1 if orientation == 6 else 0
    save("a.png", np.rot90(upright, turns).copy(), exif=exif)
    assert balance("a.png", "--region", "40,0,500,48", "-o", "b.png").status == 0
    result = np.rot90(load("b.png"), -turns)
    assert distance(result[:, 40:], right()) <= 1
    assert result[0, 0, 2] > 240
    row = autowb("estimate", "a.png", "-m", "gray-world", "--region", "40,0,64,48").out.splitlines()[1]
    assert [float(word) for word in row.split()[1:4]] == pytest.approx(LIGHT, abs=0.005)


@pytest.mark.parametrize(
    ("region", "cause"),
    [("64,0,5,5", "outside the picture of 64x48"), ("1,2,3", "four whole"), ("0,0,0,9", "above 0")],
)
def test_a_wrong_region(refused, region, cause):
    save("a.png")
    assert cause in refused("a.png", "--region", region)


@pytest.mark.parametrize(
    "flags", [["-o", "b.png"], ["-o", "a.png", "--overwrite"], ["-o", "b.png", "--strength", 0]]
)
def test_dates_can_be_kept(balance, flags):
    save("a.png")
    os.utime("a.png", (1.1e9, 1e9))
    assert balance("a.png", "--keep-dates", *flags).status == 0
    assert os.path.getmtime(flags[1]) == 1e9
    balance("a.png", "-o", "c.png")
    assert os.path.getmtime("c.png") > 1.5e9


def test_a_loss_is_noted_and_in_place_it_must_be_asked_for(balance, refused):
    save("a.jpg")
    box = b"JP\0\1\0\0\0\1" + b"\0\0\0\x26jumb\0\0\0\x1ejumdc2pa" + bytes(12) + b"\3c2pa\0"
    plain = Path("a.jpg").read_bytes()
    signed = plain[:2] + b"\xff\xeb" + (len(box) + 2).to_bytes(2, "big") + box + plain[2:]
    Path("a.jpg").write_bytes(signed)
    status, _, err = balance("a.jpg", "-o", "copy.jpg")
    assert status == 0 and "content credentials" in err

    in_place = ["a.jpg", "-o", "a.jpg", "--overwrite"]
    assert "--allow-loss" in refused(*in_place)
    assert Path("a.jpg").read_bytes() == signed

    status, _, err = balance(*in_place, "--allow-loss")
    assert status == 0 and "content credentials" in err
    assert Path("a.jpg").read_bytes() == Path("copy.jpg").read_bytes()
