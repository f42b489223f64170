"""Correction files, and the records of two runs in place, as 1.2.0 itself wrote them."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from autowb import Correction
from autowb.disk import history, records
from tests.cli.pictures import distance, load

STORED = Path(__file__).parents[1] / "released" / "from-1.2.0"
IN_PLACE = ("in", "-o", "in", "--overwrite", "-m", "gray-world", "--warmth", 40)
WHERE_IT_RAN = "/tmp/autowb-photos"


@pytest.mark.parametrize("method", ["auto", "underwater", "mixed-light", "white-background"])
def test_a_correction_file_gives_the_pixels_that_it_gave(method):
    correction = Correction.from_json((STORED / f"{method}.json").read_text("utf-8"))
    assert distance(correction.apply(load(STORED / "photo.png")), load(STORED / f"{method}.png")) <= 1


def test_a_stopped_run_ends_as_the_finished_one_did(balance):
    shutil.copytree(STORED / "stopped", "in")
    assert "1 picture written, 1 skipped" in balance(*IN_PLACE).err
    assert sorted(os.listdir("in")) == ["0.png", "1.png"]
    for name in os.listdir("in"):
        assert distance(load(f"in/{name}"), load(STORED / "finished" / name)) <= 1


def test_a_finished_run_is_not_repeated(balance, monkeypatch, tmp_path):
    shutil.copytree(STORED / "finished", "in")
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    shutil.copytree(STORED / "history", history.folder() / "history")
    monkeypatch.setattr(records, "identity", lambda path: f"{WHERE_IT_RAN}/{Path(path).name}")
    assert "2 skipped" in balance(*IN_PLACE).err
    for name in os.listdir("in"):
        assert np.array_equal(load(f"in/{name}"), load(STORED / "finished" / name))
