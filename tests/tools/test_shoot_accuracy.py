"""The measuring of whole shoots."""

import shutil
import sys

import numpy as np
import pytest
from PIL import Image

from autowb.shoot import fitted
from tests.core.shoots import scenes
from tools.accuracy import sets, shoot_fit, shoots


def test_the_share_of_the_worst_tenth_is_counted_in_the_first_fifth():
    errors = np.arange(20.0)
    assert shoots._worst_found(errors, errors) == 1
    assert shoots._worst_found(errors, -errors) == 0
    assert shoots._worst_found(errors, [*errors[:-1], -1]) == 0.5


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    (photos := tmp_path / "photos").mkdir()
    for at in range(shoots.RUN * 2 * sets.EVERY):
        Image.fromarray(scenes()[at // (2 * sets.EVERY)]).save(photos / f"{at:02}.png")
    np.savez(tmp_path / "raw.npz", raw=scenes(), light=np.ones((10, 3)), camera=[0] * 10, matrix=[np.eye(3)])
    rows = [f"{day},{minute},800,0,{20 + minute},-3" for day in range(2) for minute in range(4)]
    (tmp_path / "casts.csv").write_text("\n".join(["shoot,minute,iso,flash,mireds,tint", *rows]))
    inputs = [
        photos,
        "--unrelated",
        photos,
        "--scenes",
        tmp_path / "raw.npz",
        "--casts",
        tmp_path / "casts.csv",
    ]

    def run(*flags):
        monkeypatch.setattr(sys, "argv", ["shoots", *map(str, inputs), *flags])
        shoots.main()
        return capsys.readouterr().out.splitlines()

    return run


def test_it_prints_the_tables(run):
    rows = {cells[1]: cells[2:-1] for line in run() if (cells := line.split("|"))[1:]}
    assert float(rows[" Together "][-1]) < float(rows[" Each alone "][-1])
    assert len(rows[" The time "]) == 4


def test_the_fit_is_written_as_source(run, tmp_path, monkeypatch):
    names = [each for each in vars(fitted) if each.isupper()]
    for name in names:  # so that they are put back
        monkeypatch.setattr(fitted, name, getattr(fitted, name))
    monkeypatch.setattr(fitted, "__file__", shutil.copy(fitted.__file__, tmp_path))
    monkeypatch.setattr(shoot_fit, "_SHUFFLES", 1)
    printed, written = run("--fit"), {}
    exec((tmp_path / "fitted.py").read_text(), written)
    assert printed == [f"{name} = {written[name]}" for name in names]
    assert 0.01 < written["SCATTER"][0] < 0.5
