"""Random folders, random flags, and a kill at a random moment. The resumed run ends as an unbroken one."""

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

_SEEDS = range(int(os.environ.get("AUTOWB_SEEDS", 30 if os.name == "posix" else 2)))
_CHANGES = {"os.rename", "os.remove", "os.link", "os.mkdir", "os.rmdir", "os.utime", "os.chmod"}
_NAMES = ["a.png", "a.jpg", "a.tif", "A.png", "a-2.png", "b.png", "b.jpg", "c.png", "a-balanced.tif"]


def run_until(moment, folder, words, changes):
    """Ends without any cleaning up, as a kill does, at that change to the disk."""

    def count(event, arguments):
        if event in _CHANGES or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)):
            changes.value += 1
            if changes.value == moment:
                os._exit(9)

    os.chdir(folder)
    sys.dont_write_bytecode = True
    sys.addaudithook(count)
    main(words)


@pytest.fixture(scope="module")
def in_a_process():
    context = multiprocessing.get_context("forkserver" if os.name == "posix" else "spawn")
    context.set_forkserver_preload(
        [__name__, "autowb.cli.app", *(f"autowb.files.{x}" for x in ("png", "tiff", "jpeg"))]
    )

    def run(folder, words, killed_at=None):
        changes = context.RawValue("i", 0)
        process = context.Process(target=run_until, args=(killed_at, folder, words, changes))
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
