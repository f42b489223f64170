"""The evaluation's pictures go wrong in the stated ways, and its figure is CIEDE2000."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from skimage.color import deltaE_ciede2000, rgb2lab

from tests.core.pictures import LUMINANCE, decode, encode, photo, to_bytes
from tools.accuracy import cases, sets
from tools.accuracy.__main__ import mean_error


def run(*words):
    command = [sys.executable, "-m", "tools.accuracy", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])


def test_the_figure_is_scikit_images_ciede2000_at_equal_brightness():
    ((shot, truth),) = cases.from_published([to_bytes(0.5 * photo() + 0.01)])["warm"]
    light = decode(shot / 255)
    light *= (decode(truth / 255) @ LUMINANCE).mean() / (light @ LUMINANCE).mean()
    wanted = deltaE_ciede2000(rgb2lab(encode(light)), rgb2lab(truth)).mean()
    assert mean_error(lambda same: same, [(shot, truth)]) == pytest.approx(wanted, abs=0.02)


def test_gray_goes_orange_blue_both_and_pale():
    columns = cases.from_published([np.full((32, 32, 3), 100, np.uint8)])
    shots = {name: pairs[0][0].astype(int) for name, pairs in columns.items()}
    warmth = {name: shot[..., 0] - shot[..., 2] for name, shot in shots.items()}
    assert warmth["warm"].min() > 20 and warmth["cool"].max() < -20
    assert warmth["mixed"].min() < 0 < warmth["mixed"].max()
    assert shots["faded"][..., 0].min() > 110
    assert (shots["magenta"][..., ::2] - shots["magenta"][..., 1:2]).min() > 10


def test_raw_thumbnails_are_developed_by_their_measured_light(tmp_path):
    for folder in "numpy_data", "numpy_labels":
        (tmp_path / folder).mkdir()
    for number in range(15):
        light = np.array([0.8, 1, 0.35] if number >= 10 else [0.5, 1, 0.7])
        gray = np.linspace(0, 1, 64).reshape(8, 8, 1) * light
        np.save(tmp_path / f"numpy_data/N_D810_field_{number:03}.npy", gray)
        np.save(tmp_path / f"numpy_labels/N_D810_field_{number:03}.npy", light)
    columns = cases.from_raw(sets.raw_scenes(tmp_path))
    assert {name: len(pairs) for name, pairs in columns.items()} == {
        "right": 3,
        "slight": 3,
        "warm": 1,
        "cool": 2,
    }
    for _, truth in columns["right"]:
        assert np.ptp(truth, axis=2).max() <= 1


def test_one_command_makes_the_table_or_names_what_is_wrong(tmp_path):
    assert "holds no pictures" in run(tmp_path).stderr
    Image.fromarray(to_bytes(photo())).save(tmp_path / "a.png")
    head, _, untouched, _ = run(tmp_path, "-m", "untouched,gray-world").stdout.strip().splitlines()
    assert "right (1)" in head and untouched.startswith("| Untouched | 0.00 |")
