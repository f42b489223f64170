"""Subfolders, what is left alone, dates, and series."""

import os
from pathlib import Path

import numpy as np

from tests.cli.pictures import cast, distance, load, right, save
from tests.files.samples import VIDEO, jpeg


def below(folder):
    return sorted(each.relative_to(folder).as_posix() for each in Path(folder).rglob("*") if each.is_file())


def test_subfolders_are_repeated_and_other_things_left_alone(batch):
    ours = ["2024/May/b.jpg", "a.jpg"]
    others = ["@eaDir/a.jpg/thumb.jpg", "2024/Previews.lrdata/p.jpg", ".trash/c.jpg", "2024/a.NEF"]
    files = dict.fromkeys(ours + others, jpeg()) | {"clip.mp4": VIDEO}
    batch(files, into="flat")
    assert below("flat") == ["a.jpg"]
    Path("flat/a.jpg").unlink()
    no_picture, raw = batch(subfolders=True)
    assert no_picture.endswith("not being pictures: 1.") and "camera raw" in raw and "a.NEF" in raw
    assert below("out") == ours and distance(load("out/2024/May/b.jpg"), right()) <= 7
    Path("out/a.jpg").unlink()
    assert (
        "overwrite is off: 1." in batch(subfolders=True)[0]
    )  # it resumes, and does not read its own results
    assert below("out") == ours


def test_dates_and_permissions_are_kept(batch):
    save("a.png")
    save("gray.png", cast()[..., 0])
    for name in "a.png", "gray.png":
        os.utime(name, (10**9, 10**9))
    Path("a.png").chmod(0o444)
    batch(into="new")
    batch(keep_dates=True)
    batch(keep_dates=True, into=".")
    assert [os.path.getmtime(name) for name in ("a.png", "out/a.png", "out/gray.png")] == [10**9] * 3
    assert os.path.getmtime("new/a.png") > 10**9
    assert Path("a.png").stat().st_mode & 0o777 == 0o444 and distance(load("a.png"), right()) <= 1


def test_smoothing_follows_the_light_past_a_red_bus_and_stops_at_a_cut(batch):
    lights = [(1.4 - 0.01 * step, 1, 0.6) for step in range(7)] + [(0.6, 1, 1.4)] * 4
    for number, light in enumerate(lights, 1):
        frame = cast(light=light)
        if number == 4:
            frame[:16] = (220, 40, 40)
        save(f"frame{number}.png", frame)
    batch(smooth=5)
    errors = [distance(load(f"out/frame{number}.png")[16:], right()[16:]) for number in range(1, 12)]
    assert max(errors) <= 2, errors
    batch(into="alone")
    assert np.abs(load("alone/frame4.png")[16:].astype(int) - right()[16:]).max() > 10
