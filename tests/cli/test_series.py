"""A time-lapse whose light is known for every frame."""

import os
from pathlib import Path

import numpy as np
import pytest

from autowb import Correction, Error, methods
from autowb.batch import Job, Settings, balance_files
from tests.cli.pictures import LIGHT, cast, distance, load, right, save
from tests.core.pictures import needs, photo, to_bytes

COOL = (0.7, 1.0, 1.4)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shoot(frames):
    jobs = [Job(Path(f"in/{n}.png"), Path(f"out/{n}.png")) for n in range(len(frames))]
    for job, pixels in zip(jobs, frames, strict=True):
        save(job.source, pixels)
    return jobs


def lights_found(frames, smooth):
    outcomes = balance_files(shoot(frames), Settings("gray-world", smooth=smooth, overwrite=True))
    return np.array([outcome.value.illuminant for outcome in outcomes])


def with_bus(pixels):
    pixels = pixels.copy()
    pixels[28:, 10:50] = (220, 30, 30)
    return pixels


def test_a_changing_light_is_followed_and_a_passing_bus_is_not():
    lights = np.linspace((1, 1, 1), LIGHT, 24)
    frames = [
        with_bus(cast(light=each)) if n in (5, 13, 14) else cast(light=each) for n, each in enumerate(lights)
    ]
    assert np.abs(lights_found(frames, 1) - lights).max() > 0.3
    assert np.abs(lights_found(frames, 7) - lights).max() < 0.03
    assert distance(load("out/13.png")[:28], right()[:28]) <= 3


def test_a_bus_that_parks_comes_in_gradually():
    frames = [cast()] * 10 + [with_bus(cast())] * 10
    jump = np.abs(np.diff(lights_found(frames, 1), axis=0)).max()
    assert np.abs(np.diff(lights_found(frames, 9), axis=0)).max() < jump / 4


def test_jitter_is_averaged_away():
    jitter = 1 + np.random.default_rng(0).normal(0, 0.02, (30, 3)) * (1, 0, 1)
    found = lights_found([cast(light=each * LIGHT) for each in jitter], 9)
    assert np.diff(found, axis=0).std() < np.diff(jitter * LIGHT, axis=0).std() / 3


@pytest.mark.parametrize(
    "lights",
    [
        [LIGHT] * 6 + [COOL] * 6,
        [LIGHT] * 6 + [COOL] * 3 + [LIGHT] * 3,
        [COOL] + [LIGHT] * 5 + [(1, 1, 1)] * 2,
    ],
)
def test_nothing_is_blurred_across_a_cut(lights):
    assert lights_found([cast(light=each) for each in lights], 11) == pytest.approx(
        np.array(lights), abs=0.005
    )


def test_a_cut_to_another_scene_under_nearly_the_same_light():
    lights = [(1, 1, 1)] * 5 + [(1.04, 1, 0.96)] * 5
    frames = [
        cast(light=each)[:, ::-1].copy() if n > 4 else cast(light=each) for n, each in enumerate(lights)
    ]
    assert lights_found(frames, 9) == pytest.approx(np.array(lights), abs=0.005)


def test_frames_count_by_number_and_bad_ones_leave_no_gap(balance):
    shoot([with_bus(cast()) if n == 10 else cast(light=LIGHT if n < 7 else COOL) for n in range(14)])
    save("in/10.png", with_bus(cast(light=COOL)))
    Path("in/8.png").write_text("broken")
    save("in/3.png", cast()[..., 0])
    status, _, err = balance("in", "-o", "out", "--smooth", 5)
    assert status == 1 and err.count("8.png") == 1 and "13 pictures written" in err
    assert distance(load("out/10.png")[:28], right()[:28]) <= 2


def test_a_resumed_run_gives_what_a_whole_one_does(balance):
    shoot([cast(), cast(), with_bus(cast()), cast(), cast()])
    balance("in", "-o", "out", "--smooth", 5)
    os.remove("out/2.png")
    assert balance("in", "-o", "out", "--smooth", 5, "--skip-existing").status == 0
    assert distance(load("out/2.png")[:28], right()[:28]) <= 2


@pytest.mark.parametrize("method", methods())
def test_every_method_can_be_smoothed(method):
    jobs = shoot([to_bytes(photo() * (1, 1 - 0.01 * n, 0.6 - 0.02 * n)) for n in range(3)])
    alone = [outcome.value for outcome in balance_files(jobs, Settings(method, needs(method)))]
    steady = list(balance_files(jobs, Settings(method, needs(method), smooth=3, overwrite=True)))[1].value
    middle = load(jobs[1].source)
    results = np.array([each.apply(middle).mean(axis=(0, 1)) for each in alone])
    result = Correction.from_json(steady.to_json()).apply(middle).mean(axis=(0, 1))
    assert (results.min(axis=0) - 1 <= result).all() and (result <= results.max(axis=0) + 1).all()


@pytest.mark.parametrize("span", [0, -3, 2.5, True])
def test_a_wrong_span(span):
    with pytest.raises(Error, match="whole number of frames"):
        balance_files([], Settings(smooth=span))


def test_two_lights_are_smoothed_each_by_itself():
    def lit(lamp):
        light = photo().copy()
        light[:, :64] *= lamp
        light[:, 64:] *= (0.6, 0.8, 1)
        return to_bytes(light)

    frames = [lit((1, 0.65, 0.3 + 0.01 * n)) for n in range(3)]
    clicks = {"color": (1, 0.83, 0.59), "second_color": (0.8, 0.9, 1)}
    jobs = shoot(frames)
    alone = list(balance_files(jobs, Settings("mixed-light", clicks)))[1].value
    steady = list(balance_files(jobs, Settings("mixed-light", clicks, smooth=3, overwrite=True)))[1].value
    assert alone.varies and steady.varies
    assert np.abs(steady.apply(frames[1]).astype(int) - alone.apply(frames[1])).mean() < 1.5
