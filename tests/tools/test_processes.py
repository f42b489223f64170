"""No GIMP outlives the tests, however they end."""

import os
import select
import subprocess
import sys

import pytest

from tools.debian import PROJECT
from tools.gimp.processes import guarded

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")

# Like a GIMP that hangs, below an xvfb-run that ends at once. Its output closes only when it is gone.
STUBBORN = ["sh", "-c", "(trap '' TERM; echo started; exec sleep 120) & wait"]


def closes(pipe):
    return bool(select.select([pipe], [], [], 60)[0]) and not pipe.read()


def test_a_child_that_ignores_the_signal_ends_with_the_block():
    reading, writing = os.pipe()
    with open(reading, "rb") as output:
        with guarded(STUBBORN, stdout=writing):
            os.close(writing)
            assert output.readline() == b"started\n"
        assert closes(output)


def test_it_ends_when_the_tests_are_killed():
    waiting = f"with guarded({STUBBORN}): os.write(1, b'ready\\n'); input()"
    code = f"import os\nfrom tools.gimp.processes import guarded\n{waiting}"
    line = [sys.executable, "-c", code]
    with subprocess.Popen(line, cwd=PROJECT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as tests:
        assert {tests.stdout.readline().strip() for _ in range(2)} == {b"started", b"ready"}
        tests.kill()
        assert closes(tests.stdout)
