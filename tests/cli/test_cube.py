""".cube tables, read by colour-science and by ffmpeg."""

import subprocess
from pathlib import Path

import colour
import numpy as np
import pytest

import autowb as library
from tests.cli.pictures import load, save
from tests.core.pictures import WARM, photo, to_bytes
from tools.debian import provide

METHODS = ["auto", "gray-world", "stretch", "gray-world-retinex"]


def mean_delta_e(first, second):
    return colour.delta_E(
        *(colour.XYZ_to_Lab(colour.sRGB_to_XYZ(each / 255)) for each in (first, second))
    ).mean()


@pytest.fixture(params=METHODS)
def balanced(autowb, request):
    """Writes a.png and a.cube, and gives our own result."""
    save("a.png", to_bytes(1.6 * photo() * WARM))
    assert autowb("estimate", "a.png", "-m", request.param, "--cube", "a.cube").status == 0
    result = library.balance(load("a.png"), request.param)
    assert mean_delta_e(result, load("a.png")) > 3
    return result


def test_colour_science_gives_our_result(balanced):
    table = colour.read_LUT("a.cube")
    assert table.size == 33
    assert mean_delta_e(255 * table.apply(load("a.png") / 255), balanced) < 1


def test_ffmpeg_gives_our_result(required, balanced):
    with required():
        provide("ffmpeg", "ffmpeg")
    subprocess.run(["ffmpeg", "-v", "error", "-i", "a.png", "-vf", "lut3d=a.cube", "b.png"], check=True)
    assert mean_delta_e(load("b.png"), balanced) < 1


def test_no_change_is_the_identity_with_red_fastest():
    correction = library.estimate(to_bytes(photo()), "gray-world", strength=0)
    rows = np.loadtxt(correction.to_cube(2).splitlines()[2:])
    assert rows.tolist() == [[r, g, b] for b in (0, 1) for g in (0, 1) for r in (0, 1)]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["a.png", "--cube", "old.cube"], "--overwrite"),
        (["a.png", "b.png", "--cube", "new.cube"], "choose one"),
        (["a.png", "--cube", "b.png", "--overwrite"], "no name for a table"),
        (["gray.png", "--cube", "new.cube"], "gray picture"),
    ],
)
def test_refusals_touch_nothing(autowb, words, cause):
    save("a.png")
    save("b.png")
    save("gray.png", load("a.png")[..., 0])
    Path("old.cube").write_text("old")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, _, err = autowb("estimate", *words)
    assert status != 0 and cause in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_two_lights_are_refused_with_the_reason(autowb):
    light = photo().copy()
    light[:, :64] *= (1, 0.65, 0.3)
    light[:, 64:] *= (0.6, 0.8, 1)
    save("a.png", to_bytes(light))
    grays = ["--color", "#ffd496", "--second-color", "#cce6ff"]
    status, _, err = autowb("estimate", "a.png", "-m", "mixed-light", *grays, "--cube", "a.cube")
    assert status != 0 and "differs from place to place" in err
    assert not Path("a.cube").exists()
