"""The bundle of this Linux, away from GIMP."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from awb_gimp.engine import Engine
from awb_gimp.problem import EngineLost
from tools.bundle.platforms import this_platform

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the bundle is Linux's")
C_AND_CPP_RUNTIME = r"(ld-linux.*|lib(c|m|dl|rt|util|pthread|gcc_s|stdc\+\+))\.so\.\d"


@pytest.fixture
def plug_in(unzip_bundle, tmp_path):
    return unzip_bundle(this_platform().name, tmp_path / "Zoë's profile" / "plug-ins")


def test_it_needs_only_the_c_and_cpp_runtime(bubblewrap, check_bundled_python, plug_in):
    """The sandbox has no Python, no network, no home and no other library, and the plug-in is read-only."""
    known = subprocess.check_output(["/sbin/ldconfig", "--print-cache"], text=True)
    libraries = re.findall(rf"=> (\S+/{C_AND_CPP_RUNTIME})$", known, re.MULTILINE)
    sandbox = [
        *bubblewrap,
        "--clearenv",
        "--bind",
        plug_in.parent,
        plug_in.parent,
        "--ro-bind",
        plug_in,
        plug_in,
    ]
    for path in {
        "/lib64/ld-linux-x86-64.so.2",
        "/lib/ld-linux-aarch64.so.1",
        *(each[0] for each in libraries),
    }:
        sandbox += ["--ro-bind-try", path, path]

    def run(*arguments):
        return subprocess.check_output([*sandbox, plug_in / "python/bin/python", *arguments], text=True)

    check_bundled_python(run, plug_in)


def test_the_engine_starts_after_an_unzip_that_drops_run_bits(bundle_for, tmp_path):
    shutil.unpack_archive(bundle_for(this_platform().name), tmp_path)  # Python's own does
    with Engine(str(tmp_path / "auto-white-balance")) as engine:
        assert engine.do.declarations()[0]["id"] == "auto"


def test_another_systems_bundle_is_named_as_such(plug_in):
    settings = json.loads((plug_in / "engine.json").read_text())
    (plug_in / "engine.json").write_text(json.dumps({**settings, "bundle": "macos-arm64"}))
    (plug_in / settings["python"]).write_bytes(b"\xcf\xfa\xed\xfe")  # how a Mac's program begins
    with pytest.raises(EngineLost, match=r"bundle for macos-arm64.*unzip the bundle for this computer"):
        Engine(str(plug_in))


def test_install_py_replaces_and_removes_a_bundle(install, engine_answers, unzip_bundle, plug_in):
    profile = plug_in.parents[1]
    assert install("--gimp-dir", profile, "--python", sys.executable)[0] == 0
    assert engine_answers(profile) and not (plug_in / "python").exists()
    unzip_bundle(this_platform().name, plug_in.parent)
    assert engine_answers(profile)
    assert install("--gimp-dir", profile, "--uninstall")[0] == 0 and not plug_in.exists()
