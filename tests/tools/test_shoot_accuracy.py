"""The measuring of whole shoots."""

import sys

import numpy as np
from PIL import Image

from tests.core.shoots import scenes
from tools.accuracy import sets, shoots


def test_the_share_of_the_worst_tenth_is_counted_in_the_first_fifth():
    errors = np.arange(20.0)
    assert shoots._worst_found(errors, errors) == 1
    assert shoots._worst_found(errors, -errors) == 0
    assert shoots._worst_found(errors, [*errors[:-1], -1]) == 0.5


def test_it_prints_the_tables(tmp_path, monkeypatch, capsys):
    for at in range(shoots.RUN * sets.EVERY):
        Image.fromarray(scenes()[at // sets.EVERY]).save(tmp_path / f"{at:02}.png")
    monkeypatch.setattr(sys, "argv", ["shoots", str(tmp_path)])
    shoots.main()
    rows = {
        cells[1]: cells[2:-1]
        for line in capsys.readouterr().out.splitlines()
        if (cells := line.split("|"))[1:]
    }
    assert float(rows[" Together "][-1]) < float(rows[" Each alone "][-1])
    assert len(rows[" Manual white balance "]) == 2 and " Together, by doubt " in rows
