"""The plug-in's half of the shared memory needs no GIMP, so this runs on Windows too."""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

import autowb


def no_memfd(monkeypatch):
    monkeypatch.delattr(os, "memfd_create", raising=False)


def no_room(monkeypatch):
    no_memfd(monkeypatch)
    monkeypatch.setattr(tempfile, "tempdir", os.path.join(tempfile.tempdir, "missing"))


def not_inherited(monkeypatch):
    from awb_gimp.launch import Launcher

    start = Launcher.start
    monkeypatch.setattr(Launcher, "start", lambda self, _: start(self, []))


@pytest.mark.parametrize(
    ("hindrance", "is_shared"), [(None, True), (no_memfd, True), (no_room, False), (not_inherited, False)]
)
def test_strips_come_back_corrected_and_no_file_is_made(orange, tmp_path, monkeypatch, hindrance, is_shared):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "plugin")
    from awb_gimp.engine import Engine
    from awb_gimp.layers import strips

    shutil.copytree(Path(autowb.__file__).parent, tmp_path / "engine" / "autowb")
    settings = {"python": sys.executable, "search": [str(Path(np.__file__).parents[1])]}
    (tmp_path / "engine.json").write_text(json.dumps(settings))
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    if hindrance:
        hindrance(monkeypatch)
    fix = autowb.estimate(orange, "gray-world")
    with Engine(str(tmp_path)) as engine:
        engine.do.describe(b"", dtype="uint8", channels=3, encoding="srgb")
        engine.do.load(fix.to_json().encode(), slot="fix")
        way = strips.strips_for(engine)
        assert isinstance(way, strips.SharedStrips) == (is_shared or sys.platform == "win32")
        for part in np.array_split(orange, 2):
            for strip in np.array_split(part, strips.AHEAD):
                way.send(strip.tobytes(), None, orange.shape[1])
                way.request("fix")
            assert b"".join(way.receive() for _ in range(strips.AHEAD)) == fix.apply(part).tobytes()
        assert list(temporary.iterdir()) == []
