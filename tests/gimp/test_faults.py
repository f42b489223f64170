"""A missing, dying, frozen or noisy engine costs the user nothing."""

import json
import os
import signal
import sys
import time

import numpy as np
import pytest

import autowb
from tools.gimp.remote import GimpError

KILL = "os.kill(os.getpid(), 9)"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and Linux's signals")


@pytest.fixture(scope="module")
def large(orange):
    """Five blocks' worth, so that a fault can come half-way."""
    return orange.repeat(7, 0).repeat(8, 1)


def with_settings(**settings):
    return lambda text: json.dumps({**json.loads(text), **settings})


def ends(pid):
    for _ in range(200):
        try:
            with open(f"/proc/{pid}/stat") as stat:
                if stat.read().rpartition(")")[2].split()[0] == "Z":
                    return True
        except (FileNotFoundError, ProcessLookupError):
            return True
        time.sleep(0.05)
    os.kill(pid, signal.SIGKILL)
    return False


def assert_untouched(gimp, outcome, layer, pixels, layers=1):
    assert outcome.status == "execution-error" and "install.py" in outcome.message
    assert np.array_equal(gimp.pixels(layer), pixels)
    assert len(layer.get_image().get_layers()) == layers
    assert "inconsistent state" not in gimp.log.read_text()  # GIMP's words for an open undo group


@pytest.mark.parametrize(
    "arguments",
    [{}, {"output": "new-layer"}, {"procedure": "python-fu-awb-compare", "methods": "auto,retinex"}],
)
def test_the_engine_is_killed_half_way(gimp, on_request, large, arguments):
    on_request("apply", KILL, count=4)
    layer = gimp.layer(large)
    layer.get_image().clean_all()
    assert_untouched(gimp, gimp.balance(layer, **arguments), layer, large)
    assert not layer.get_image().is_dirty()


def test_the_engine_is_killed_on_the_second_layer(gimp, on_request, orange):
    on_request("apply", KILL, count=2)
    first = gimp.layer(orange)
    second = gimp.layer(orange, first.get_image())
    assert_untouched(gimp, gimp.balance(first, second), first, orange, layers=2)


@linux_only
@pytest.mark.parametrize(("end", "said"), [(KILL, "lack of memory"), ("os._exit(3)", "exit status 3")])
def test_a_lost_engine_says_how_it_ended(gimp, on_request, orange, end, said):
    on_request("apply", end)
    assert said in gimp.balance(gimp.layer(orange)).message


@linux_only
def test_the_engine_hangs_half_way(gimp, on_request, altered, large, folder):
    note = folder / "pid"
    on_request(
        "apply", f"open({str(note)!r}, 'w').write(str(os.getpid())); os.kill(os.getpid(), signal.SIGSTOP)", 3
    )
    altered("engine.json", with_settings(patience=5))
    layer = gimp.layer(large)
    outcome = gimp.balance(layer)
    assert_untouched(gimp, outcome, layer, large)
    assert "no answer" in outcome.message and ends(int(note.read_text()))


@pytest.mark.parametrize(
    ("file", "change", "said"),
    [
        ("engine.json", with_settings(python="/gone/bin/python"), "/gone/bin/python"),
        ("engine.json", lambda text: text[:10], "not set up"),
        ("engine/autowb/__init__.py", lambda text: "import numpy_that_was_removed", "No module named"),
    ],
)
def test_the_engine_cannot_start(gimp, altered, orange, file, change, said):
    altered(file, change)
    layer = gimp.layer(orange)
    outcome = gimp.balance(layer)
    assert_untouched(gimp, outcome, layer, orange)
    assert said in outcome.message and "Traceback" not in outcome.message


def test_every_blas_is_held_to_one_thread(gimp, on_request, orange):
    names = ["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]
    on_request("apply", f"assert [os.environ[name] for name in {names}] == ['1'] * 3")
    assert gimp.balance(gimp.layer(orange)).status == "success"


def test_stray_output_cannot_corrupt_the_pipe(gimp, altered, on_request, orange):
    noise = "os.write(1, bytes(range(256)) * 999); os.write(2, b'x' * 999999); print('{no newline', end='')"
    altered("engine/autowb/__init__.py", lambda text: f"import os; {noise}\n{text}")
    on_request("apply", noise + "; sys.stdout.flush()")
    layer = gimp.layer(orange)
    assert gimp.balance(layer).status == "success"
    assert np.array_equal(gimp.pixels(layer), autowb.balance(orange))


@linux_only
@pytest.mark.parametrize("then", ["time.sleep(600)", "os.kill(os.getpid(), signal.SIGSTOP)"])
def test_no_engine_outlives_a_cancelled_plug_in(gimp, on_request, large, folder, then):
    """GIMP cancels a plug-in by killing it."""
    note = folder / "pid"
    freeze_then_kill = f"os.system(f'(sleep 0.5; kill -9 {{os.getppid()}}) <&- >&- 2>&- &'); {then}"
    on_request("apply", f"open({str(note)!r}, 'w').write(str(os.getpid())); {freeze_then_kill}", count=3)
    layer = gimp.layer(large)
    assert gimp.balance(layer).status != "success"
    assert ends(int(note.read_text()))
    assert np.array_equal(gimp.pixels(layer), large)


@linux_only
def test_no_engine_outlives_gimp(workshop, on_request, altered, large, folder):
    """GIMP dies while the plug-in waits for a frozen engine, which it ends when its patience runs out."""
    note = folder / "pid"
    altered("engine.json", with_settings(patience=5))
    with workshop.gimp() as doomed:
        kill_gimp = f"time.sleep(1); os.kill({doomed.module('os').getppid()}, 9); time.sleep(600)"
        on_request("apply", f"open({str(note)!r}, 'w').write(str(os.getpid())); {kill_gimp}", count=3)
        with pytest.raises(GimpError):
            doomed.balance(doomed.layer(large))
        assert ends(int(note.read_text()))
