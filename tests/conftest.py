import contextlib
import functools
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
import skimage.data

from autowb.cli import main
from tools.bundle import archive
from tools.bundle.platforms import NUMPY, PLATFORMS
from tools.debian import Unavailable, provide

PACKAGES = (
    "libimage-exiftool-perl",
    "libjxl-tools",
    "libavif-bin",
    "libjpeg-turbo-progs",
    "libtiff-tools",
    "exiv2",
)


@pytest.fixture(scope="session", autouse=True)
def own_history(tmp_path_factory):
    """What the batches remember stays out of the developer's home."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture(scope="session")
def orange():
    """A small photo with a strong warm cast."""
    pixels = np.rint(skimage.data.astronaut()[::2, 32:480:2] * [0.97, 0.8, 0.55]).astype(np.uint8)
    pixels.flags.writeable = False
    return pixels


@pytest.fixture(scope="session")
def required():
    """Around the set-up of an outside program. Without the program the test skips, but in CI it fails."""

    @contextlib.contextmanager
    def setting_up():
        try:
            yield
        except Unavailable as reason:
            if os.environ.get("CI"):
                pytest.fail(f"this test may not be skipped in CI: {reason}")
            pytest.skip(str(reason))

    return setting_up


@pytest.fixture(scope="session")
def bundle_for(required, tmp_path_factory):
    """A platform's zip file: from the folder $AUTOWB_BUNDLES, or else built once."""

    @functools.cache
    def build(name):
        if folder := os.environ.get("AUTOWB_BUNDLES"):
            return Path(folder, f"autowb-{name}.zip")
        with required():
            return archive.build(PLATFORMS[name], tmp_path_factory.mktemp("dist"))

    return build


@pytest.fixture(scope="session")
def unzip_bundle(bundle_for, required):
    """Unzips a platform's bundle into `plug_ins` as a user's program would, and returns the plug-in."""

    def unzip(name, plug_ins):
        plug_ins.mkdir(parents=True, exist_ok=True)
        if sys.platform == "win32":
            shutil.unpack_archive(bundle_for(name), plug_ins)
        else:
            with required():
                provide("unzip", "unzip")
            subprocess.run(["unzip", "-q", "-o", bundle_for(name), "-d", plug_ins], check=True)
        return plug_ins / "auto-white-balance"

    return unzip


@pytest.fixture(scope="session")
def download_numpy():
    """For a pip in a root folder, which lacks this system's way to the network."""

    def download(folder, python_version, *platforms):
        target = ["--python-version", python_version, *(f"--platform={each}" for each in platforms)]
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--only-binary=:all:"]
        subprocess.run([*pip, *target, "--dest", folder, NUMPY], check=True)

    return download


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def autowb(capsys, tmp_path, monkeypatch):
    """Run the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        result = Result(status, *capsys.readouterr())
        assert "unexpected" not in result.err
        return result

    return run


@pytest.fixture
def balance(autowb):
    """Balance by gray world, whose result the tests can work out."""
    return lambda *words: autowb("balance", "-m", "gray-world", *words)


@pytest.fixture
def refused(balance, tmp_path):
    """The one line with which a file is refused; nothing may be written."""

    def run(*words):
        before = set(tmp_path.rglob("*"))
        status, _, err = balance(*words)
        assert status != 0
        assert set(tmp_path.rglob("*")) == before
        (line,) = err.splitlines()
        return line

    return run


@pytest.fixture
def run(required):
    """The output of an outside program, which must end well."""

    def run(program, *words):
        with required():
            provide(program, *PACKAGES)
        done = subprocess.run([program, *map(str, words)], capture_output=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def tags(run):
    """All that exiftool finds in a file, by "group:name"."""
    return lambda name: json.loads(run("exiftool", "-json", "-n", "-a", "-G1", name))[0]


@pytest.fixture
def extract(run):
    """A part of a file, as exiftool finds it."""
    return lambda name, part: run("exiftool", "-b", f"-{part}", name)


@pytest.fixture
def label(run):
    """Let exiftool write tags into a file."""
    return lambda name, *words: run("exiftool", "-overwrite_original", "-n", *words, name)
