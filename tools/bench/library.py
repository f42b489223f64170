"""The library against OpenCV, and the command on a folder."""

import itertools
import os
import subprocess
import sys
import tempfile
import tracemalloc
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import pillow_heif
from PIL import Image

import autowb

from .measures import MIB, against, depths, in_two_lights, peak_memory, photo, print_table, timed

_PHONE_QUALITY = 50
_LARGE_PHOTOS = 40


def library() -> None:
    rows = defaultdict(list)
    peers = {"gray-world": cv2.xphoto.createGrayworldWB(), "auto": cv2.xphoto.createLearningBasedWB()}
    for depth, pixels in depths(photo()):
        if depth != "float":  # OpenCV takes no floats, so those stand against its 16 bits
            theirs = pixels[..., ::-1].copy()
            peers["auto"].setRangeMaxVal(np.iinfo(pixels.dtype).max)
        for method, peer in peers.items():
            row = f"`balance`, `{method}`, against OpenCV's `{type(peer).__name__.removeprefix('xphoto_')}`"
            rows[row].append(
                against(timed(autowb.balance, pixels, method), timed(peer.balanceWhite, theirs), 8)
            )
        anew = timed(_balance_anew, pixels, itertools.count())
        rows["The same, with a new correction each time"].append(
            against(anew, timed(peers["auto"].balanceWhite, theirs), 8)
        )
        mixed = in_two_lights(pixels)
        assert autowb.estimate(mixed, "mixed-light").varies
        rows["`balance`, `mixed-light` with two lights, against `auto`"].append(
            against(timed(autowb.balance, mixed, "mixed-light"), timed(autowb.balance, mixed), 4)
        )
        extra = max(_extra_memory(mixed, method) for method in (*peers, "mixed-light"))
        rows["Memory of `balance` beyond its input and result"].append(f"{extra:.0f} MiB")
        times = {method: _estimate_seconds(pixels, method) for method in autowb.methods()}
        slowest = max(times, key=times.__getitem__)
        rows["`estimate`, the slowest method"].append(f"{1000 * times[slowest]:.0f} ms (`{slowest}`)")
    print_table(["Library", "8-bit", "16-bit", "Float"], rows)


def _balance_anew(pixels: np.ndarray, rounds: Iterator[int]) -> None:
    """The tables of the last correction are kept, which is no help on the next photo."""
    autowb.balance(pixels, strength=0.999 - next(rounds) / 1000)


def _extra_memory(pixels: np.ndarray, method: str) -> float:
    tracemalloc.start()
    autowb.balance(pixels, method, strength=0.99)  # a new correction, so that its tables count
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return (peak - pixels.nbytes) / MIB


def _estimate_seconds(pixels: np.ndarray, method: str) -> float:
    options: dict[str, Any] = {"color": "#c8a06e"} if method == "gray-point" else {}
    run = timed(partial(autowb.estimate, pixels, method, None, linear=False, space=None, **options))
    return float(np.median([run() for _ in range(5)]))


def folder_of(count: int, parent: Path) -> Path:
    folder = parent / f"{count} photos"
    folder.mkdir()
    Image.fromarray(photo(1500, 1000)).save(folder / "0.jpg", quality=90)
    for index in range(1, count):
        os.link(folder / "0.jpg", folder / f"{index}.jpg")
    return folder


def command() -> None:
    rows = defaultdict(list)
    with tempfile.TemporaryDirectory() as work:
        for count in (10, 100):
            out = Path(work, f"out-{count}")
            line = [sys.executable, "-m", "autowb", "balance", "-q", folder_of(count, Path(work)), "-o", out]
            before = os.times()
            with peak_memory(command=str(out)) as peaks:
                subprocess.run(line, check=True)  # type: ignore[arg-type]
            after = os.times()
            busy = after.children_user + after.children_system - before.children_user - before.children_system
            rows["Cores kept busy"].append(f"{busy / (after.elapsed - before.elapsed):.1f}")
            rows["Peak memory"].append(f"{peaks['command']} MiB")
        print_table(["`autowb balance` on 1.5-megapixel JPEGs", "10 files", "100 files"], rows)
        _against_one_blas_thread(Path(work, "100 photos"))
        _against_pillow(Path(work))
        _heic(Path(work))


def _against_one_blas_thread(folder: Path) -> None:
    line = [
        sys.executable,
        "-m",
        "autowb",
        "balance",
        "-q",
        "--overwrite",
        str(folder),
        "-o",
        f"{folder} out",
    ]
    usual = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")}
    ours, held = (
        timed(partial(subprocess.run, line, check=True, env=each))
        for each in (usual, usual | {"OPENBLAS_NUM_THREADS": "1"})
    )
    row = {"Against itself with `OPENBLAS_NUM_THREADS=1`": [against(ours, held, 3)]}
    print_table(["`autowb balance`", "100 files"], row)


def _against_pillow(work: Path) -> None:
    (folder := work / "large").mkdir()
    plain = photo(4000, 3000)
    for index in range(_LARGE_PHOTOS):  # Each has its own cast, so that no table serves two.
        blue = np.rint(np.arange(256) * (1 - index / 200)).astype(np.uint8)
        Image.fromarray(np.dstack([plain[..., :2], blue[plain[..., 2]]])).save(
            folder / f"{index}.jpg", quality=92
        )

    def load_and_save(file: Path) -> None:
        with Image.open(file) as image:
            image.save(work / file.name, quality="keep")

    def pillow() -> None:
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(load_and_save, folder.iterdir()))

    line = [sys.executable, "-m", "autowb", "balance", "-q", "--overwrite", "--jobs", "2", str(folder)]
    # As pip leaves it: with bytecode, which the first round writes.
    installed = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(work / "bytecode")}
    run = partial(
        subprocess.run, [*line, "-o", f"{folder} out"], check=True, env=installed, capture_output=True
    )
    row = {
        "Against Pillow's loading and saving, both on two threads": [against(timed(run), timed(pillow), 4)]
    }
    print_table(["`autowb balance`", f"{_LARGE_PHOTOS} JPEGs of 12 megapixels"], row)


def _heic(folder: Path) -> None:
    source, result = folder / "phone.heic", folder / "phone-balanced.heic"
    pillow_heif.from_pillow(Image.fromarray(photo(4000, 3000))).save(source, quality=_PHONE_QUALITY)
    line = [sys.executable, "-m", "autowb", "balance", "-q", str(source)]
    seconds = timed(partial(subprocess.run, line, check=True))()
    growth = result.stat().st_size / source.stat().st_size
    head = ["`autowb balance`", "Time", "Size against the original's"]
    print_table(head, {"A 12-megapixel HEIC": [f"{seconds:.1f} s", f"{growth:.2f}×"]})
