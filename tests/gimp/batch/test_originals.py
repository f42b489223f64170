"""The rules of `disk` reach GIMP's batch. `tests/cli` tries each in more ways."""

import os
from pathlib import Path

import numpy as np
import pytest

import autowb
from autowb.cli import main as command
from tests.cli.pictures import cast, distance, load, right, save

BATCH = "python-fu-awb-batch"


def test_a_run_in_place_goes_on_after_a_kill(gimp, batch, folder, on_request):
    for name in "ab":
        save(f"{name}.png")
    card = {"same_as": folder / "a.png"}  # a.png is corrected first, and then looks neutral
    on_request("put_in_place", "os.kill(os.getppid(), 9); os._exit(9)", count=2)
    stopped = gimp.call(
        BATCH, input_folder=folder, output_folder=folder, overwrite=True, method="gray-world", **card
    )
    assert stopped.status != "success" and distance(load("b.png"), cast()) == 0
    if os.name == "posix":  # on Windows the engine's parent may be a launcher, and the plug-in then tidies up
        assert any(".part" in name for name in os.listdir())

    assert batch(into=".", **card) == ["Done before the last run was stopped: 1."]
    assert "corrected in place already: 2" in batch(into=".", **card)[0]
    assert sorted(os.listdir()) == ["a.png", "b.png"]
    assert all(distance(load(name), right()) <= 1 for name in os.listdir())


def test_what_an_editor_saves_meanwhile_is_not_replaced(batch, folder, on_request):
    save("a.png")
    on_request("partial_for", f"open({str(folder / 'a.png')!r}, 'ab').write(b'edited')")
    (failure,) = batch(into=".", failed=1)
    assert "Something else changed it" in failure and os.listdir() == ["a.png"]
    assert Path("a.png").read_bytes().endswith(b"edited") and distance(load("a.png"), cast()) == 0


def test_correcting_again_is_asked_for(batch, folder):
    fix = autowb.estimate(cast(), "gray-world")
    save("a.png")
    for again in False, False, True:
        batch({"fix.json": fix.to_json().encode()}, into=".", same_as=folder / "fix.json", again=again)
    assert np.array_equal(load("a.png"), fix.apply(fix.apply(cast())))


def test_a_file_without_room_for_a_mark_is_known_by_the_history(batch):
    save("a.bmp")
    batch(into=".", warmth=20)
    once = load("a.bmp")
    assert (
        "corrected in place already: 1" in batch(into=".", warmth=20)[0]
        and distance(load("a.bmp"), once) == 0
    )
    assert not batch(into=".", warmth=-20) and distance(load("a.bmp"), once) > 2


def test_the_command_knows_gimps_colour_for_its_own(batch):
    save("a.png")
    batch(into=".", method="gray-point", color="#c89664")
    once = load("a.png")
    assert command(["balance", ".", "-o", ".", "--overwrite", "-m", "gray-point", "--color", "#c89664"]) == 0
    assert distance(load("a.png"), once) == 0 < distance(once, cast())


@pytest.mark.skipif(os.name != "posix", reason="Windows lets only administrators make links")
def test_links_sidecars_and_odd_names(batch):
    for name in "a.png", "b.png", ".far/c.png":
        save(name)
    os.mkdir("out")
    links = {"out/a.png": "../a.png", "held.png": "b.png", "20\n19": ".far", "gone.jpg": "nowhere"}
    for link, leads_to in links.items():
        os.symlink(leads_to, link)
    lines = batch({"b.xmp": b"five stars"}, overwrite=True, subfolders=True, failed=2)
    replaces, gone, linked, hidden = lines
    assert "would replace the input" in replaces and "gone.jpg" in gone
    assert hidden.startswith("Skipped: .far: its name starts with a dot")
    assert linked.startswith(r"Skipped: 20\n19: it is a link to a folder")
    assert distance(load("a.png"), cast()) == 0 and distance(load("out/held.png"), right()) <= 1
    assert Path("out/b.xmp").read_bytes() == b"five stars"


def test_another_pictures_result_does_not_count_as_done(gimp, folder):
    for day, rows in ("monday", 48), ("tuesday", 20):
        save(f"{day}/a.png", cast()[:rows])
        gimp.call(BATCH, input_folder=folder / day, output_folder=folder / "out", method="gray-world")
    assert [len(load(f"out/{name}")) for name in ("a.png", "a-2.png")] == [48, 20]
