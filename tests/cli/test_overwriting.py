"""Targets that Windows will not simply replace."""

import os
import stat
from pathlib import Path

import pytest

from tests.cli.pictures import save

on_windows = pytest.mark.skipif(os.name != "nt", reason="only Windows holds on to an open file")


@pytest.fixture
def target(autowb):
    save("a.png")
    Path("b.png").write_bytes(b"old")
    return Path("b.png")


def test_a_read_only_file_is_replaced_and_stays_read_only(balance, target):
    target.chmod(0o444)
    assert balance("a.png", "-o", target, "--overwrite").status == 0
    assert target.read_bytes().startswith(b"\x89PNG") and not target.stat().st_mode & stat.S_IWRITE
    assert sorted(os.listdir()) == ["a.png", "b.png"]


@on_windows
@pytest.mark.parametrize("mode", [0o666, 0o444])
def test_for_an_open_file_the_advice_is_to_close_it(refused, target, mode):
    target.chmod(mode)
    with target.open("rb"):
        said = refused("a.png", "-o", target, "--overwrite")
    assert "open in another program" in said and "close it" in said
    assert target.read_bytes() == b"old" and target.stat().st_mode & 0o777 == mode
