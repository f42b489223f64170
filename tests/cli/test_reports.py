"""`estimate`, `compare`, `methods` and the help."""

import json
import subprocess
import sys

import numpy as np
import pytest

import autowb as core
from tests.cli.pictures import LIGHT, cast, distance, load, right, save


def test_estimate_table(autowb):
    save("a.png")
    header, row = autowb("estimate", "a.png", "-m", "gray-world").out.splitlines()
    assert "temperature" in header
    cells = row.split()
    assert np.array(cells[1:4], float) == pytest.approx(LIGHT, abs=0.005)
    assert np.array(cells[-3:], float) == pytest.approx(1 / np.array(LIGHT), abs=0.005)


def test_estimate_json_loads_again(autowb):
    save("a.png")
    text = autowb("estimate", "a.png", "-m", "gray-world", "--json").out
    assert {"file", "format", "version"} <= json.loads(text).keys()
    assert distance(core.Correction.from_json(text).apply(cast()), right()) <= 1


def test_a_folder_gives_a_list_whatever_is_in_it(autowb):
    save("a.png")
    save("gray.png", cast()[..., 0])
    status, out, err = autowb("estimate", ".", "missing.png", "--json")
    assert [record["file"] for record in json.loads(out)] == ["a.png"]
    assert status == 1 and "gray" in err


def test_the_sheet_shows_the_original_and_each_result(autowb):
    save("a.png")
    assert autowb("compare", "a.png", "-o", "sheet.png", "-m", "gray-world").status == 0
    windows = np.lib.stride_tricks.sliding_window_view(load("sheet.png"), (48, 64, 3))[:, :, 0]
    for wanted in cast(), right():
        assert np.abs(windows[..., ::8, ::8, :] - wanted[::8, ::8].astype(int)).max(axis=(2, 3, 4)).min() <= 1
    assert "--overwrite" in autowb("compare", "a.png", "-o", "sheet.png").err


def test_the_sheet_takes_every_method(autowb):
    save("a.png", np.tile(cast(), (4, 4, 1)))
    assert autowb("compare", "a.png", "--size", 100, "--percentile", 90).status == 0
    assert load("a-methods.png").size > len(core.methods()) * 100 * 75 * 3


def test_every_method_and_option_is_listed(autowb):
    listing, manual = autowb("methods").out, autowb("balance", "--help").out
    for method in core.methods().values():
        assert method.id in listing
        page = autowb("methods", method.id).out
        for option in method.options:
            flag = "--" + option.name.replace("_", "-")
            assert flag in page and flag in manual


@pytest.mark.parametrize("method", core.methods().values(), ids=lambda method: method.id)
def test_every_option_is_accepted_as_a_flag(autowb, method):
    words, examples = [], {"color": "#c0a080", "corners": "0.1,0.1,0.9,0.1,0.9,0.9,0.1,0.9"}
    for option in method.options:
        flag = option.name.replace("_", "-")
        if option.kind == "bool":
            words += [f"--{flag}" if option.default else f"--no-{flag}"]
        else:
            words += [f"--{flag}", examples.get(option.kind, option.default)]
    save("a.png")
    assert autowb("estimate", "a.png", "-m", method.id, *words).status == 0


@pytest.mark.parametrize("command", [[], ["balance"], ["estimate"], ["compare"], ["evaluate"], ["methods"]])
def test_help_has_examples(autowb, command):
    status, out, _ = autowb(*command, "--help")
    assert status == 0 and "examples:" in out


def test_version():
    output = subprocess.check_output([sys.executable, "-m", "autowb", "--version"], text=True)
    assert output.split() == ["autowb", core.__version__]


def test_the_core_loads_none_of_the_commands_libraries():
    script = "import sys, autowb; print(*{'PIL', 'tifffile', 'imagecodecs', 'tqdm'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
