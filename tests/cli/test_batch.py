"""The batch function, and what is left when a run is cut off."""

import multiprocessing
import os
import signal
import struct
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from autowb import Error
from autowb.batch import Job, Settings, balance_files
from autowb.disk.atomic import atomic_file
from autowb.files import png
from tests.cli.pictures import LIGHT, cast, distance, load, right, save

GRAY_WORLD = Settings("gray-world")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or terminals")


def run_after(setup, *words, **options):
    """Run the command in a process of its own, after some lines of Python."""
    script = f"import sys\nfrom autowb.cli import main\n{setup}\nsys.exit(main())"
    command = [sys.executable, "-B", "-c", script, "balance", "-m", "gray-world", *words]
    return subprocess.run(command, text=True, **{"stderr": subprocess.PIPE, **options})


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "make_executor",
    [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_any_executor(make_executor):
    jobs = [Job(Path(f"{n}.png"), Path(f"out/{n}.png")) for n in range(5)]
    for job in jobs[1:]:
        save(job.source)
    with make_executor() as executor:
        outcomes = list(balance_files(jobs, GRAY_WORLD, executor, queued=2))
    assert [outcome.item for outcome in outcomes] == jobs
    assert "no such file" in outcomes[0].error
    for outcome in outcomes[1:]:
        assert outcome.value.illuminant == pytest.approx(LIGHT, abs=0.005)
        assert distance(load(outcome.item.target), right()) <= 1


def test_two_jobs_cannot_share_a_target():
    with pytest.raises(Error, match="two jobs"):
        balance_files([Job(Path("a.png"), Path("c.png")), Job(Path("b.png"), Path("x/../c.png"))])


def test_jobs_really_run_at_once(balance, monkeypatch):
    both, write = threading.Barrier(2, timeout=20), png.write
    monkeypatch.setattr(png, "write", lambda *arguments: (both.wait(), write(*arguments))[1])
    save("a.png")
    save("b.png")
    assert balance(".", "--jobs", 2).status == 0


def test_a_batch_holds_on_to_no_pixels():
    pixels = np.tile(cast(), (8, 8, 1))
    save("a.jpg", pixels)
    jobs = [Job(Path("a.jpg"), Path(f"{n}.jpg")) for n in range(12)]
    kept, memory = [], []
    # pathlib interns each name, and Python's table of those is now and then made anew, in megabytes.
    not_names = tracemalloc.Filter(False, "*pathlib*")
    tracemalloc.start()
    try:
        for outcome in balance_files(jobs, GRAY_WORLD):
            kept.append(outcome)
            traces = tracemalloc.take_snapshot().filter_traces([not_names]).traces
            memory.append(sum(each.size for each in traces))
            del traces
    finally:
        tracemalloc.stop()
    assert memory[-1] - memory[1] < pixels.nbytes


def test_a_file_that_appears_meanwhile_is_not_replaced():
    with pytest.raises(Error, match="exists already"), atomic_file(Path("a"), overwrite=False) as file:
        file.write(b"ours")
        Path("a").write_text("theirs")
    assert os.listdir() == ["a"] and Path("a").read_text() == "theirs"


def test_a_disk_without_links(balance, monkeypatch):
    def no_links(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", no_links)
    save("a.png")
    assert balance("a.png").status == 0
    assert sorted(os.listdir()) == ["a-balanced.png", "a.png"]


@posix_only
@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
def test_a_full_disk_leaves_the_old_file(suffix):
    save(f"a.{suffix}", np.random.default_rng(0).integers(0, 200, (64, 64, 3), np.uint8))
    Path(f"b.{suffix}").write_text("old")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
    result = run_after(limit, f"a.{suffix}", "-o", f"b.{suffix}", "--overwrite")
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert "free some space" in line
    assert sorted(os.listdir()) == [f"a.{suffix}", f"b.{suffix}"]
    assert Path(f"b.{suffix}").read_text() == "old"


@posix_only
@pytest.mark.parametrize(("jobs", "stop"), [(1, signal.SIGINT), (2, signal.SIGINT), (1, signal.SIGTERM)])
def test_an_interrupt_leaves_only_whole_files(jobs, stop):
    for number in range(40):
        save(f"in/{number}.png")
    interrupt_third_write = f"""
import itertools, os, signal
from autowb.files import png
signal.signal(signal.SIGINT, signal.default_int_handler)
write, calls = png.write, itertools.count()
def interrupted(file, *rest):
    if next(calls) == 2:
        os.kill(os.getpid(), {int(stop)})
    return write(file, *rest)
png.write = interrupted"""
    result = run_after(interrupt_third_write, "in", "-o", "out", "-q", "--jobs", str(jobs))
    assert result.returncode == 130 and len(result.stderr.splitlines()) == 1
    assert 2 <= len(os.listdir("out")) < 40
    for path in Path("out").iterdir():
        assert path.suffix == ".png" and distance(load(path), right()) <= 1


@posix_only
def test_a_terminal_gets_a_progress_bar(balance):
    import fcntl
    import termios

    save("a.png")
    save("b.png")
    assert "0/2" not in balance("a.png", "b.png").err
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    run_after("", "a.png", "b.png", "-o", "out", stderr=terminal)
    assert b"0/2" in os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)
