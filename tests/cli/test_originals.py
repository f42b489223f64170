"""Nothing takes an input's place, nothing is corrected twice, and nothing is passed over in silence."""

import os
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from autowb import Error, estimate
from autowb.batch import Job, Settings, balance_file, balance_files
from autowb.disk import history, leftovers
from autowb.disk.side_files import write_side_file
from tests.cli.pictures import cast, distance, load, png_chunk, right, save

with_links = pytest.mark.skipif(os.name != "posix", reason="Windows lets only administrators make links")
IN_PLACE = ("in", "-o", "in", "--overwrite")
# Unlike gray world alone, it changes a picture every time.
BLUER = estimate(cast(), "gray-world")


def below(folder):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*"))


def noisy(seed):
    return (cast() + np.random.default_rng(seed).integers(0, 20, (48, 64, 1))).astype(np.uint8)


@pytest.fixture
def stopped(autowb):
    """Three photos, of which a stopped run has corrected two in place."""
    Path("fix.json").write_text(BLUER.to_json())
    for number in range(3):
        save(f"in/{number}.png", noisy(number))
    jobs = [Job(f"in/{number}.png", f"in/{number}.png") for number in range(3)]
    outcomes = balance_files(jobs, Settings(correction=BLUER, overwrite=True))
    next(outcomes), next(outcomes)
    outcomes.close()
    return jobs


def assert_corrected_once(folder="in", seeds=range(3)):
    assert below(folder) == ["0.png", "1.png", "2.png"]
    for number, seed in enumerate(seeds):
        assert np.array_equal(load(f"{folder}/{number}.png"), BLUER.apply(noisy(seed)))


@pytest.mark.parametrize("flags", [[], ["--skip-existing"], ["--again"]], ids=str)
def test_the_command_goes_on_in_place(autowb, stopped, flags):
    status, _, err = autowb("balance", *IN_PLACE, "--same-as", "fix.json", *flags)
    assert status == 0 and "1 picture written, 2 skipped" in err
    assert_corrected_once()


def test_the_library_goes_on_in_place_and_takes_text_for_paths(stopped):
    outcomes = list(balance_files(stopped, Settings(correction=BLUER, overwrite=True)))
    assert [(each.item, each.error) for each in outcomes] == [(job, None) for job in stopped]
    assert_corrected_once()


def test_a_stopped_folder_can_move_to_another_computer(autowb, stopped, monkeypatch, tmp_path):
    shutil.copytree("in", "moved", copy_function=shutil.copyfile)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "fix.json"))  # where nothing can be written, at that
    assert autowb("balance", "moved", "-o", "moved", "--overwrite", "--same-as", "fix.json").status == 0
    assert_corrected_once("moved")


def test_new_keywords_do_not_make_a_result_an_original_but_a_new_photo_is_one(autowb, stopped):
    data, after_header = Path("in/0.png").read_bytes(), 33
    Path("in/0.png").write_bytes(data[:after_header] + png_chunk(b"tEXt", b"Title\0Us") + data[after_header:])
    save("in/1.png", noisy(7))
    autowb("balance", *IN_PLACE, "--same-as", "fix.json")
    assert_corrected_once(seeds=(0, 7, 2))


def test_photos_may_be_renamed_after_a_stop(autowb, stopped):
    for old, new in ("2", "3"), ("1", "2"), ("0", "1"), ("3", "0"):
        os.rename(f"in/{old}.png", f"in/{new}.png")
    assert "1 picture written, 2 skipped" in autowb("balance", *IN_PLACE, "--same-as", "fix.json").err
    assert_corrected_once(seeds=(2, 0, 1))


def test_a_photo_that_was_deleted_after_a_stop_leaves_nothing_lying(autowb, stopped):
    os.remove("in/0.png")
    autowb("balance", *IN_PLACE, "--same-as", "fix.json")
    assert below("in") == ["1.png", "2.png"]


def test_two_runs_at_once_correct_nothing_twice(autowb):
    save("a.tif")  # uncompressed, so that the second result has the first one's size
    jobs, settings = [Job("a.tif", "a.tif")], Settings(correction=BLUER, overwrite=True, keep_dates=True)
    list(balance_files(jobs, settings))
    first, second = (balance_files(jobs, replace(settings, again=True)) for _ in range(2))
    assert next(first).error is None and "something else changed it" in next(second).error
    assert np.array_equal(load("a.tif"), BLUER.apply(BLUER.apply(cast()))) and os.listdir() == ["a.tif"]


def test_what_an_editor_saves_meanwhile_is_not_replaced(autowb):
    class Interrupted(Settings):
        def correction_for(self, picture):
            save("a.png", noisy(1))
            return BLUER

    save("a.png")
    with pytest.raises(Error, match="something else changed it"):
        balance_file(Job("a.png", "a.png"), Interrupted(overwrite=True))
    assert np.array_equal(load("a.png"), noisy(1)) and os.listdir() == ["a.png"]


def test_other_settings_after_a_stop_spare_what_is_done(balance, stopped):
    assert "--again" in balance(*IN_PLACE, "--warmth", 30).err
    assert np.array_equal(load("in/0.png"), BLUER.apply(noisy(0)))


def test_skip_existing_alone_does_not_call_an_original_done(autowb, stopped):
    status, _, err = autowb("balance", "in", "-o", "in", "--skip-existing", "--same-as", "fix.json")
    assert status == 1 and "2.png exists already; add --overwrite" in err


def test_a_finished_run_is_repeated_only_on_request(autowb, balance, stopped):
    words = ("balance", *IN_PLACE, "--same-as", "fix.json")
    autowb(*words)
    assert "--again" in autowb(*words).err
    assert_corrected_once()
    autowb(*words, "--again")
    assert np.array_equal(load("in/0.png"), BLUER.apply(BLUER.apply(noisy(0))))
    assert "3 pictures written" in balance(*IN_PLACE).err


@pytest.mark.parametrize("flag", ["--skip-existing", "--overwrite"])
def test_a_name_stays_with_its_input(balance, flag):
    words = ("-o", "out", "--format", "tiff", flag)
    save("in/a.png")
    balance("in", *words)
    save("in/a.jpg", cast()[:20])
    assert balance("in", *words).status == 0
    os.remove("in/a.png")
    os.rename("in", "card")
    assert balance("card", *words).status == 0
    assert {name: len(load(f"out/{name}")) for name in below("out")} == {"a.tif": 48, "a-2.tif": 20}


def test_another_pictures_result_does_not_count_as_done(balance):
    save("monday/a.png")
    save("tuesday/a.png", cast()[:20])
    balance("monday", "-o", "out")
    (outcome,) = balance_files([Job("tuesday/a.png", "out/a.png")], Settings(skip_existing=True))
    assert "the result of another picture" in outcome.error
    assert "a-2.png" in balance("tuesday", "-o", "out", "--skip-existing").err
    assert len(load("out/a-2.png")) == 20


def test_a_result_of_unknown_origin_is_not_guessed_at(balance):
    for name in "in/a.jpg", "in/a.png", "out/a.tif":
        save(name)
    status, _, err = balance("in", "-o", "out", "--format", "tiff", "--skip-existing")
    assert status == 1 and "may be the result of another picture" in err


def test_what_killed_runs_left_is_cleared_or_named(balance):
    save("a.png")
    Path("out").mkdir()
    script = "from autowb.disk.leftovers import new_name; print(new_name('.png'))"
    dead = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip()
    old, fresh, alive = ".a.autowb-partial.png", f".autowb-{'0' * 16}.part", leftovers.new_name("")
    running = alive.replace(f"-{os.getpid()}-", f"-{os.getppid()}-") if os.name == "posix" else alive
    for name in dead, old, fresh, alive, running, ".mine.part":
        Path("out", name).touch()
    os.utime(f"out/{old}", (time.time() - 7200,) * 2)
    assert fresh in balance("a.png", "-o", "out").err
    assert set(below("out")) == {"a.png", fresh, alive, running, ".mine.part"}


@with_links
@pytest.mark.parametrize(
    ("link", "leads_to"),
    [("out/sub/a.png", "in/sub/a.png"), ("out/sub", "in/sub"), ("out", "in"), ("out/sub/a.png", "in/b.png")],
)
@pytest.mark.parametrize("flag", ["--overwrite", "--skip-existing"])
def test_no_link_leads_a_result_to_an_input(balance, link, leads_to, flag):
    save("in/sub/a.png")
    save("in/b.png")
    Path(link).parent.mkdir(parents=True, exist_ok=True)
    Path(link).symlink_to(Path(leads_to).absolute())
    status, _, err = balance("in", "-r", "-o", "out", flag)
    assert status == 1 and "would replace the input" in err
    jobs = [Job(f"in/{name}", f"out/{name}") for name in ("sub/a.png", "b.png")]
    assert "would replace" in next(balance_files(jobs, Settings("gray-world", overwrite=True))).error
    assert distance(load("in/sub/a.png"), cast()) == distance(load("in/b.png"), cast()) == 0


def test_a_hard_link_is_replaced_alone(balance):
    save("in/a.png")
    os.mkdir("out")
    os.link("in/a.png", "out/a.png")
    assert "exists already" in balance("in", "-o", "out", "--skip-existing").err
    assert balance("in", "-o", "out", "--overwrite").status == 0
    assert distance(load("in/a.png"), cast()) == 0 and distance(load("out/a.png"), right()) <= 1


@pytest.mark.parametrize("other", ["a.png", "A.PNG"])
def test_a_changed_suffix_replaces_no_input(balance, other):
    save("in/a.jpg", cast()[:20])
    save(f"in/{other}")
    for _ in range(2):
        balance(*IN_PLACE, "--format", "png")
        assert distance(load(f"in/{other}"), right()) <= 1


@pytest.mark.parametrize(
    "words",
    [
        ("balance", "a.png", "-o", "card.png", "--same-as", "card.png"),
        ("balance", "card.png", "card-balanced.png"),
        ("compare", "card.png", "-o", "card.png"),
        pytest.param(("compare", "card.png", "-o", "link.png"), marks=with_links),
        pytest.param(("estimate", "card.png", "--cube", "link.cube"), marks=with_links),
        pytest.param(
            ("compare", "card.png", "-o", "CARD.png"),
            marks=pytest.mark.skipif(sys.platform == "linux", reason="there, case matters"),
        ),
    ],
    ids=" ".join,
)
def test_nothing_else_takes_an_inputs_place(autowb, words):
    photos = ("a.png", "card.png", "card-balanced.png")
    for name in photos:
        save(name)
    if "link" in words[-1]:
        os.symlink("card.png", words[-1])
    status, _, err = autowb(*words, "-m", "gray-world", "--overwrite")
    assert status == 1 and "would replace the input" in err
    assert all(distance(load(name), cast()) == 0 for name in photos)


def test_the_library_names_no_flag(autowb):
    save("a.png")
    with pytest.raises(Error, match=r"a\.png exists already; allow replacing it"):
        balance_file(Job("a.png", "a.png"), Settings())
    with pytest.raises(Error, match=r"a result is to be named b\.png"):
        write_side_file("b.png", b"", ["a.png", "b.png"], overwrite=True)


@with_links
def test_links_are_corrected_or_named(balance):
    save("in/1.png")
    save("in/.hidden.png")
    save("far/b.png")
    for link, leads_to in ("2.png", "1.png"), ("2019", "../far"), ("unplugged", "../nowhere"):
        os.symlink(leads_to, f"in/{link}")
    status, _, err = balance("in", "-r", "-o", "out")
    assert status == 0 and below("out") == ["1.png", "2.png"]
    assert all(name in err for name in ("2019", "unplugged", ".hidden.png"))
    assert "2.png: note: skipped: it is a link" in balance(*IN_PLACE, "--same-as", "far/b.png").err
    assert distance(load("in/2.png"), right()) <= 1 and os.path.islink("in/2.png")


def test_a_hidden_folder_of_photos_is_named(balance):
    for name in "a.png", ".best/2019/b.png", ".thumbnails/a.png", ".Trash-1000/c.png", ".settings/._a.png":
        save(f"in/{name}")
    (note,) = balance("in", "-r", "-o", "out").err.splitlines()
    assert note == f"{Path('in/.best')}: note: skipped: its name starts with a dot, which hides it"
    assert below("out") == ["a.png"]


@pytest.mark.parametrize("command", ["balance", "estimate", "compare"])
def test_names_stay_text(autowb, command):
    sign, spelled = ("\x1b[2J\n", r"\x1b[2J\n") if os.name == "posix" else ("\u202e", r"\u202e")
    save(f"in/a{sign}.png")
    Path(f"in/b{sign}.txt").touch()
    _, out, err = autowb(command, "in", "-m", "gray-world")
    assert f"a{spelled}.png" in out and f"b{spelled}.txt" in err and sign[0] not in out + err


def test_sidecars_go_along_under_the_results_names(balance):
    for name in "a.jpg", "b.png", "b.tif":
        save(f"in/{name}")
    Image.new("L", (8, 8)).save("in/gray.png")
    for name in "a.xmp", "a.jpg.xmp", "b.XMP", "gray.png.xmp":
        Path("in", name).write_text(name)
    status, _, err = balance("in", "-o", "out", "--format", "png")
    assert status == 0 and "skipped" not in err
    copies = {name.lower(): Path("out", name).read_text() for name in below("out") if name[-4:] != ".png"}
    assert copies == {
        **{"a.xmp": "a.xmp", "a.png.xmp": "a.jpg.xmp", "gray.png.xmp": "gray.png.xmp"},
        **{"b.xmp": "b.XMP", "b-2.xmp": "b.XMP"},
    }


def test_a_sidecar_replaces_nobody_elses(balance):
    save("in/a.png")
    save("in/b.png")
    Path("out").mkdir()
    for name in "in/a.xmp", "in/b.xmp", "out/a.NEF", "out/a.xmp", "out/b.xmp":
        Path(name).write_text(name)
    assert "b.xmp could not be copied" in balance("in", "-o", "out").err
    assert Path("out/b.xmp").read_text() == "out/b.xmp"
    balance("in", "-o", "out", "--overwrite")
    said = [Path("out", name).read_text() for name in ("a.xmp", "a.png.xmp", "b.xmp")]
    assert said == ["out/a.xmp", "in/a.xmp", "in/b.xmp"]


def test_the_history_is_bounded_and_survives_a_torn_line(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    for number in range(40):
        history.put(f"ab{number:02}", "x" * 10_000)
    (file,) = (tmp_path / "autowb" / "history").iterdir()
    with file.open("ab") as torn:
        torn.write(b'\nab98 {"cut')
    history.put("ab99", 1)
    assert file.stat().st_size < 2**18
    assert [history.get(key) for key in ("ab00", "ab39", "ab98", "ab99")] == [None, "x" * 10_000, None, 1]
