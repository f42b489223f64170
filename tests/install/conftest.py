import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

import autowb
from tools.debian import PROJECT, provide, run


@pytest.fixture
def install(tmp_path):
    (tmp_path / "bin").mkdir()

    def start(*arguments, project=PROJECT, **variables):
        hidden = ("XDG_CONFIG_HOME", "GIMP3_DIRECTORY", "SUDO_UID")
        environment = {name: value for name, value in os.environ.items() if name not in hidden}
        if "--python" in arguments or not arguments:
            environment.update(HOME=str(tmp_path), PATH=str(tmp_path / "bin"))
        # -S leaves the standard library alone to import from.
        command = [sys.executable, "-S", project / "install.py", *arguments]
        done = subprocess.run(command, env={**environment, **variables}, capture_output=True, text=True)
        assert "Traceback" not in done.stderr
        return done.returncode, done.stdout + done.stderr

    return start


@pytest.fixture
def engine_answers():
    def ask(profile):
        # By name, as the released plug-ins take it too.
        code = "from awb_gimp.engine import Engine; print(Engine().ask('declarations'))"
        plug_in = profile / "plug-ins" / "auto-white-balance"
        return b"'id': 'auto'" in subprocess.check_output([sys.executable, "-S", "-c", code], cwd=plug_in)

    return ask


@pytest.fixture(scope="session")
def bubblewrap(required):
    """The start of a command that runs in an empty file system, without a network."""
    if sys.platform != "linux":
        pytest.skip("bubblewrap is Linux's")
    with required():
        provide("bwrap", "bubblewrap")
        run("bwrap", "--unshare-net", "--ro-bind", "/", "/", "true")
    return [shutil.which("bwrap"), "--unshare-net", "--dev", "/dev", "--proc", "/proc"]


@pytest.fixture
def check_bundled_python(orange):
    """`run(*arguments)` starts a bundle's Python, and returns what it prints."""
    code = """
import importlib, pkgutil, sys
sys.path.insert(0, sys.argv[1])
import numpy, autowb
for module in pkgutil.walk_packages(autowb.__path__, "autowb.", onerror=lambda name: None):
    if module.name.split(".")[1] in ("engine", "containers", "series"):  # some are imported only on request
        importlib.import_module(module.name)
import hashlib, xml.dom.minidom, zlib
xml.dom.minidom.parseString("<a/>"), hashlib.md5(zlib.compress(b"a"))
photo = numpy.load(sys.argv[2])
results = {name: autowb.balance(photo, name, mask=photo[..., 0] / 255) for name in autowb.methods()}
numpy.savez(sys.argv[3], **results)
"""

    def check(run, plug_in):
        trial = run("-c", (PROJECT / "installer/self_test.py").read_text(encoding="utf-8"), plug_in)
        assert json.loads(trial) == json.loads((plug_in / "methods.json").read_bytes())
        photo, results = plug_in.parent / "photo.npy", plug_in.parent / "results.npz"
        np.save(photo, orange)
        run("-c", code, plug_in / "engine", photo, results)
        with np.load(results) as theirs:
            for name in autowb.methods():
                ours = autowb.balance(orange, name, mask=orange[..., 0] / 255)
                assert np.abs(theirs[name].astype(int) - ours).max() <= 1, name

    return check
