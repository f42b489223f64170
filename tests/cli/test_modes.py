"""The table of `tests/modes.py`, for the library and the command."""

import os
from pathlib import Path

import numpy as np
import pytest

from autowb import Error
from autowb.batch import Job, Settings, balance_files
from tests import modes
from tests.cli.pictures import cast, load, save
from tests.core.pictures import LUMINANCE, decode
from tests.modes import MODES, STAGES, by_library, lay_out, photos, words_for


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("mode", [name for name, each in MODES.items() if each.wanted])
def test_the_library_writes_what_the_functions_on_arrays_give(mode):
    lay_out()
    said = by_library("out", MODES[mode].fields)
    for name, pixels in photos().items():
        assert np.array_equal(load(f"out/{name}"), MODES[mode].wanted(name, pixels).apply(pixels)), name
    assert ("5.png: this is only a guess" in said) == (mode == "alone")


@pytest.mark.parametrize("stage", STAGES[1:])
@pytest.mark.parametrize("mode", MODES)
def test_the_library(mode, stage):
    modes.check(by_library, mode, stage)


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize("mode", MODES)
def test_the_command(autowb, mode, stage):
    def by_command(output, fields):
        return autowb("balance", "in", "-o", output, "--overwrite", *words_for(fields)).err.splitlines()

    modes.check(by_command, mode, stage)


@pytest.mark.skipif(os.name != "posix", reason="the tests under Wine go without Dask")
def test_dask_gives_the_same_results():
    distributed = pytest.importorskip("distributed")
    lay_out()
    with distributed.Client(n_workers=1, threads_per_worker=2, dashboard_address=None) as client:
        for at, mode in enumerate(["same as its own folder", "match", "smooth", "together", "reviewed"]):
            fields = MODES[mode].fields
            fields = fields | {
                name: Path(fields[name]).absolute() for name in {"same_as", "review"} & {*fields}
            }
            said = by_library(f"dask-{at}", fields, client.get_executor(pure=False))
            assert said == by_library(f"here-{at}", fields), mode
            for name in photos():
                assert Path(f"dask-{at}", name).read_bytes() == Path(f"here-{at}", name).read_bytes(), mode


def light_in(path):
    return (decode(load(path) / 255) @ LUMINANCE).mean()


@pytest.mark.parametrize(
    "fields", [{"same_as": "in/1.png"}, {"together": True}, {"review": "review.json"}], ids=str
)
def test_photos_that_share_a_correction_keep_a_brightness_of_their_own(fields):
    lay_out()
    by_library("plain", fields)
    by_library("bright", {**fields, "options": {"brighten": 1}})
    sound, dark = (light_in(f"bright/{name}") / light_in(f"plain/{name}") for name in ("1.png", "4.png"))
    assert dark > 1.5 * sound


def test_brightening_makes_no_time_lapse_flicker():
    """A lamp that comes into the frame changes what a frame needs, but not how bright the rest is."""
    jobs = [Job(f"in/{number}.png", f"out/{number}.png") for number in range(9)]
    for number, job in enumerate(jobs):
        frame = (0.5 * cast()).astype(np.uint8)
        frame[:12, :24] = (225, 200, 165) if number % 2 else frame[:12, :24]
        save(job.source, frame)

    def flicker(smooth):
        options = {"strength": 0, "brighten": 1}
        list(balance_files(jobs, Settings("gray-world", options, smooth=smooth, overwrite=True)))
        return np.abs(np.diff([load(job.target)[24:].mean() for job in jobs])).mean()

    assert flicker(7) < flicker(1) / 4


@pytest.mark.parametrize(
    "fields",
    [
        {"same_as": "in/1.png", "smooth": 3},
        {"same_as": "fix.json", "together": True},
        {"same_as": "samples", "kelvin": 3000},
        {"match": "in/1.png", "together": True},
        {"smooth": 3, "together": True},
        {"review": "review.json", "same_as": "samples"},
    ],
    ids=str,
)
def test_two_ways_to_choose_are_refused(autowb, fields):
    lay_out()
    with pytest.raises(Error, match="each choose the corrections; choose one"):
        by_library("out", fields)
    status, _, err = autowb("balance", "in", "-o", "out", *words_for(fields))
    assert status == 2 and "each choose the corrections" in err and not Path("out").exists()
