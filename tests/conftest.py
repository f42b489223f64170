import contextlib
import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import skimage.data

from tools.bundle import archive
from tools.bundle.platforms import NUMPY, PLATFORMS
from tools.debian import Unavailable, provide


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
