"""Random folders, random flags, a kill at a random moment, and a life between the runs.

The resumed run ends as an unbroken one.
"""

import multiprocessing
import os
import random
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from autowb.cli import main
from tests.cli.pictures import load, png_chunk, save
from tests.modes import by_library, words_for

_SEEDS = range(int(os.environ.get("AUTOWB_SEEDS", 30 if os.name == "posix" else 2)))
_CHANGES = {"os.rename", "os.remove", "os.link", "os.mkdir", "os.rmdir", "os.utime", "os.chmod"}
_NAMES = ["a.png", "a.jpg", "a.tif", "A.png", "a-2.png", "b.png", "b.jpg", "c.png", "a-balanced.tif"]


def run_until(moment, folder, words, changes, history):
    """Ends without any cleaning up, as a kill does, at that change to the disk. A dict is for the library."""

    def count(event, arguments):
        if event in _CHANGES or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)):
            changes.value += 1
            if changes.value == moment:
                os._exit(9)

    os.chdir(folder)
    sys.dont_write_bytecode = True
    sys.addaudithook(count)
    os.environ["XDG_STATE_HOME"] = history
    by_library("in", words) if isinstance(words, dict) else main(words)


@pytest.fixture(scope="module")
def in_a_process():
    context = multiprocessing.get_context("forkserver" if os.name == "posix" else "spawn")
    context.set_forkserver_preload(
        [__name__, "autowb.cli.app", *(f"autowb.files.{x}" for x in ("png", "tiff", "jpeg"))]
    )

    def run(folder, words, killed_at=None):
        changes = context.RawValue("i", 0)
        history = os.environ["XDG_STATE_HOME"]
        process = context.Process(target=run_until, args=(killed_at, folder, words, changes, history))
        process.start()
        process.join()
        assert process.exitcode in (0, 9)
        return changes.value

    return run


def fill(root, chance):
    """Returns the originals, which are all different."""
    noise = np.random.default_rng(chance.getrandbits(32))
    for folder in "x", "x/sub", "y", "out":
        (root / folder).mkdir(parents=True)
    for folder, most in ("x", 5), ("x/sub", 2), ("y", 3):
        for name in chance.sample(_NAMES, chance.randint(2, most)):
            pixels = noise.uniform(60, 200, (16, 16, 1)) * (
                1,
                noise.uniform(0.7, 0.9),
                noise.uniform(0.5, 0.7),
            )
            Image.fromarray(pixels.astype(np.uint8)).save(root / folder / name)
            if chance.random() < 0.2:
                (root / folder / chance.choice([f"{name}.xmp", f"{Path(name).stem}.xmp"])).write_text(
                    folder + name
                )
    originals = sorted(path.relative_to(root) for path in root.rglob("*.*"))
    for _ in range(chance.randint(0, 3) if os.name == "posix" else 0):
        original = chance.choice([each for each in originals if each.suffix != ".xmp"])
        link = (
            root / chance.choice(["x", "y", "out"]) / chance.choice([original.name, f"link{original.suffix}"])
        )
        if not os.path.lexists(link):
            link.symlink_to(Path("..", original))
    return originals


def choose_words(chance, originals):
    """The command, and its output folder."""
    output = chance.choice(["x", "x", "x", "y", "out", "out", None])
    words = ["balance", *chance.choice([["x", "y"], ["y", "x"]]), "-r", "-j", chance.choice("12"), "-q"]
    words += ["--warmth", "20"]  # so that a second correction would show
    words += ["-o", output] if output else []
    photo = str(chance.choice([each for each in originals if each.suffix != ".xmp"]))
    series = [[], ["--same-as", photo], ["--same-as", "x"], ["--smooth", "3"], ["--together"]]
    words += chance.choice([*(["-m", "gray-world", *each] for each in series), ["--match", photo]])
    words += chance.choice([[], [], ["--format", "png"], ["--format", "jpeg"], ["--keep-dates"]])
    return [*words, chance.choice(["--overwrite", "--overwrite", "--skip-existing"])], output


def content(root):
    """Everything below `root`, hidden or not."""
    return {
        path.relative_to(root): os.readlink(path) if path.is_symlink() else path.is_dir() or path.read_bytes()
        for path in root.rglob("*")
    }


@pytest.mark.parametrize("seed", _SEEDS)
def test_a_killed_run_is_resumed(seed, tmp_path, in_a_process):
    chance = random.Random(seed)
    whole, broken = tmp_path / "whole", tmp_path / "broken"
    originals = fill(whole, chance)
    words, output = choose_words(chance, originals)
    shutil.copytree(whole, broken, symlinks=True)
    before = content(whole)

    changes = in_a_process(whole, words)
    wanted = content(whole)
    for name in originals:
        is_asked_for = name.parts[0] == output and "--overwrite" in words and name.suffix != ".xmp"
        is_an_old_result = output is None and "-balanced" in name.stem
        assert wanted[name] == before[name] or is_asked_for or is_an_old_result, (name, words)

    for _ in range(2):  # the resumed run is killed too
        in_a_process(broken, words, killed_at=chance.randint(1, changes + 1))
        now = content(broken)
        assert all(now[name] in (before[name], wanted[name]) for name in originals), words
    in_a_process(broken, words)
    now = content(broken)
    assert not {name for name in now | wanted if now.get(name) != wanted.get(name)}, " ".join(words)


def live(folder, names, chance, new_history):
    """What may befall the photos between two runs. `names` holds each original's name of the moment."""
    for first, name in list(names.items()):
        path = folder / name
        if chance.random() < 0.3:
            data, after_header = path.read_bytes(), 33
            path.write_bytes(data[:after_header] + png_chunk(b"tEXt", b"Title\0Us") + data[after_header:])
        if chance.random() < 0.3:  # frames keep their order
            names[first] = path.rename(path.with_stem(f"{path.stem} again")).name
    if chance.random() < 0.5:
        new_history()


@pytest.mark.parametrize("seed", _SEEDS[: len(_SEEDS) // 2 + 1])
def test_nothing_between_two_runs_leads_to_a_second_correction(seed, tmp_path, in_a_process, monkeypatch):
    chance, noise = random.Random(seed), np.random.default_rng(seed)
    whole, broken = tmp_path / "whole", tmp_path / "broken"
    names = {f"{number}.png": f"{number}.png" for number in range(1, 6)}
    for name in names:
        light = 1, noise.uniform(0.7, 0.9), noise.uniform(0.5, 0.7)
        save(whole / "in" / name, (noise.uniform(60, 200, (16, 16, 1)) * light).astype(np.uint8))
    shutil.copytree(whole, broken)
    shutil.copy(whole / "in/1.png", twin := tmp_path / "twin.png")
    mode = [
        {},
        {"same_as": "in/3.png"},
        {"same_as": "in"},
        {"smooth": 3},
        {"together": True},
        {"match": "in/3.png"},
    ][seed % 6]

    def run(folder, killed_at=None, **more):
        """By either front end, with a warmth that would show a second correction."""
        fields = {
            name: f"in/{names['3.png']}" if value == "in/3.png" else value for name, value in mode.items()
        }
        fields |= {"options": {"warmth": 20}, **more, **({} if "match" in mode else {"method": "gray-world"})}
        words = [
            "balance",
            "in",
            "-o",
            "in",
            "--overwrite",
            "-q",
            "-j",
            chance.choice("12"),
            *words_for(fields),
        ]
        return in_a_process(folder, chance.choice([words, fields]), killed_at)

    def new_history():
        monkeypatch.setenv("XDG_STATE_HOME", str(chance.choice([twin, tmp_path]) / f"{chance.random()}"))

    for again in {}, {"again": True}:
        first_names, names = names, dict(zip(names, names, strict=True))
        changes = run(whole, **again)
        names = first_names
        if again:  # a stop before the first result, or after the last, leaves nothing to resume
            run(broken, killed_at=changes // 2, **again)
        for _ in range(0 if again else 2):
            run(broken, killed_at=chance.randint(1, changes + 1))
            live(broken / "in", names, chance, new_history)
        live(broken / "in", names, chance, new_history)
        run(broken, **again)
        assert sorted(os.listdir(broken / "in")) == sorted(names.values())
        assert all(
            np.array_equal(load(broken / "in" / now), load(whole / "in" / old)) for old, now in names.items()
        )

    live(broken / "in", names, chance, new_history)
    shutil.copy(twin, broken / "in/0.png")
    run(broken)
    assert all(
        np.array_equal(load(broken / "in" / now), load(whole / "in" / old)) for old, now in names.items()
    )
    assert not np.array_equal(load(broken / "in/0.png"), load(twin))
