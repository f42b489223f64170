import json
import subprocess

import pytest

from tests.cli.conftest import autowb, balance, refused  # noqa: F401
from tools.debian import provide

PACKAGES = (
    "libimage-exiftool-perl",
    "libjxl-tools",
    "libavif-bin",
    "libjpeg-turbo-progs",
    "libtiff-tools",
    "exiv2",
)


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
