"""One table for all three front ends: each way to choose corrections, fresh, in place and resumed.

A front end is a function of the output folder and a mode's `Settings` fields, which works on the folder `in`
and returns what it said as lines. GIMP applies a review only through its window, which has tests of its own.
"""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
import skimage.data

import autowb
from autowb import batch
from autowb.batch import Job, Settings, balance_files
from autowb.shoot.review_file import Entry, ReviewFile, sha256_of
from tests.cli.pictures import load, save
from tests.core.shoots import LAMP, SHADE, exif, lit, scenes
from tools.pictures import with_cast

STAGES = ["fresh", "in place", "resumed"]
CARD = (80, 10, 40, 20)  # it reaches past the right edge
_GRAY_WORLD = {"method": "gray-world", "options": {"warmth": 20}}  # so that a second correction would show


@cache
def photos():
    """Four of one evening, the last of them dark, and fur in sodium light, where `auto` can only guess."""
    lights = [np.multiply(LAMP, level) for level in (1, 0.9, 0.8, 0.2)]
    evening = [lit(scenes()[part], light) for part, light in zip((0, 1, 3, 6), lights, strict=True)]
    sodium = with_cast(skimage.data.chelsea()[::3, ::3], (1.9, 0.7, 0.02))
    return {f"{number}.png": pixels for number, pixels in enumerate([*evening, sodium], 1)}


@cache
def samples():
    return {"a.png": lit(scenes()[0], SHADE), "deep/b.png": lit(scenes()[1], LAMP)}


def _taken(name):
    return autowb.Capture("Maker One", 0.0, is_automatic=False) if name != "5.png" else None


def _gray_world(pixels, mask=None, **options):
    return autowb.estimate(pixels, "gray-world", mask, warmth=20, **options)


def _on_card(pixels):
    mask = np.zeros(pixels.shape[:2], bool)
    mask[CARD[1] : CARD[1] + CARD[3], CARD[0] : CARD[0] + CARD[2]] = True
    return autowb.estimate(pixels, "gray-point", mask, warmth=20)


def _together(pictures):
    return autowb.estimate_together(pictures, "gray-world", warmth=20)


class Mode(NamedTuple):
    fields: dict
    # A photo's correction by the functions on arrays. Series have their own tests of what is right.
    wanted: Callable | None = None


MODES = {
    "alone": Mode({}, lambda name, pixels: autowb.estimate(pixels, capture=_taken(name))),
    "same as a photo": Mode(
        {**_GRAY_WORLD, "same_as": "in/1.png"}, lambda _, __: _gray_world(photos()["1.png"])
    ),
    "same as a folder": Mode(
        {**_GRAY_WORLD, "same_as": "samples", "subfolders": True}, lambda _, __: _together(samples().values())
    ),
    "same as its own folder": Mode(
        {**_GRAY_WORLD, "same_as": "in"}, lambda _, __: _together(photos().values())
    ),
    "same as a file": Mode({"same_as": "fix.json"}, lambda _, __: _gray_world(samples()["a.png"])),
    "same as, brightened": Mode({"same_as": "fix.json", "options": {"brighten": 1}}),
    "match": Mode(
        {"match": "in/2.png", "options": {"warmth": 20}},
        lambda _, pixels: autowb.estimate_match(pixels, photos()["2.png"], warmth=20),
    ),
    "gray card": Mode(
        {**_GRAY_WORLD, "method": "gray-point", "region": CARD}, lambda _, pixels: _on_card(pixels)
    ),
    "smooth": Mode({"method": "gray-world", "options": {"warmth": 20, "brighten": 1}, "smooth": 3}),
    "together": Mode({"options": {"warmth": 20}, "together": True}),
    "reviewed": Mode({"review": "review.json"}, lambda _, pixels: _gray_world(pixels, strength=0.5)),
}


def lay_out():
    """In the working folder."""
    for minute, (name, pixels) in enumerate(photos().items()):
        save(f"in/{name}", pixels, **({"exif": exif(time=minute, mode=1)} if _taken(name) else {}))
    save("in/gray.png", scenes()[0][..., 0])
    Path("in/empty.png").touch()
    for name, pixels in samples().items():
        save(f"samples/{name}", pixels)
    Path("fix.json").write_text(_gray_world(samples()["a.png"]).to_json())
    decided = {name: MODES["reviewed"].wanted(name, pixels) for name, pixels in photos().items()}
    ReviewFile("review.json", missing_ok=True).save(
        Entry(name, sha256_of(f"in/{name}"), "accepted" if fix else "as-shot", fix)
        for name, fix in {**decided, "gray.png": None}.items()
    )


def outcomes_of(output, fields, executor=None):
    asked = dict(fields)
    match = asked.pop("match", None)
    settings = Settings(**asked, overwrite=output == "in")
    jobs = [
        Job(path.absolute(), Path(output, path.name).absolute()) for path in sorted(Path("in").glob("*.png"))
    ]
    return list(balance_files(jobs, settings.matching(match) if match else settings, executor))


def by_library(output, fields, executor=None):
    said = []
    for outcome in outcomes_of(output, fields, executor):
        said += [f"{outcome.item.source.name}: {text}" for text in (*outcome.notes, outcome.error) if text]
    return said


def words_for(fields):
    values = {**fields, **fields.get("options", {})}
    values["recursive"] = values.pop("subfolders", False)
    values["region"] = ",".join(map(str, values.get("region", ())))
    flags = {f"--{name.replace('_', '-')}": value for name, value in values.items() if name != "options"}
    return [flag if value is True else f"{flag}={value}" for flag, value in flags.items() if value]


def stop_in_place(fields):
    """The library corrects two photos, and is stopped."""

    def write(picture, target, *arguments, real=batch.write_picture, written=[], **options):  # noqa: B006
        if len(written) == 2:
            raise KeyboardInterrupt
        written.append(target)
        return real(picture, target, *arguments, **options)

    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(batch, "write_picture", write)
        by_library("in", fields)


def check(front_end, mode, stage):
    """It must write and say what the library does in one fresh run, and a later run must add nothing."""
    fields = MODES[mode].fields
    lay_out()
    wanted = by_library("wanted", fields)
    if stage == "resumed":
        stop_in_place(fields)
    output = "out" if stage == "fresh" else "in"
    said = [line.casefold() for line in front_end(output, fields)]
    if output == "in":
        assert sorted(each.name for each in Path("in").iterdir()) == [*photos(), "empty.png", "gray.png"]
        by_library("in", fields)
    for name in photos():
        assert np.array_equal(load(f"{output}/{name}"), load(f"wanted/{name}")), name
    remarks = [re.findall(r"(\w+\.png): ((?!.*\.png: ).*)", line.casefold())[0] for line in wanted]
    for name, text in remarks:
        if stage != "resumed" or text.startswith(("the file is empty", "it is a gray picture")):
            assert any(name in line and text in line for line in said), (name, text, said)
    notes = [line for line in said if "note:" in line and "skipped" not in line]
    assert all(any(text in line for _, text in remarks) for line in notes), said
