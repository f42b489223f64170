"""The Windows bundle and install.py under Wine, and the Arm bundle under QEMU."""

import shlex
import subprocess

import pytest

from tools import debian
from tools.debian import PROJECT
from tools.wine import Wine, emulators, windows_path

WHILE_IT_RUNS = """
import subprocess, sys
plug_in, installer, profile = sys.argv[1:]
sys.path.append(plug_in)
from awb_gimp.engine import Engine
with Engine() as engine:
    engine.do.declarations()
    for flags in (["--uninstall"], ["--python", sys.executable]):
        status = subprocess.call([sys.executable, installer, "--gimp-dir", profile, *flags])
        print("status", status, flush=True)
    print("engine", engine.do.declarations()[0]["id"])
"""
IN_NEW_WINDOWS = """
import subprocess, sys
for shell in ([], ["cmd", "/c"]):
    subprocess.run([*shell, sys.executable, sys.argv[1]], creationflags=subprocess.CREATE_NO_WINDOW)
"""


@pytest.fixture(scope="module")
def wine(required, tmp_path_factory):
    with required():
        return Wine.start(tmp_path_factory.mktemp("windows"))


def output(done):
    assert done.returncode == 0, done.stdout
    return done.stdout


def test_the_windows_bundle_does_as_this_system_does(wine, unzip_bundle, check_bundled_python):
    plug_in = unzip_bundle("windows-x86_64", wine.folder / "Zoë Ωμέγα" / "plug-ins")
    check_bundled_python(lambda *words: output(wine.run(plug_in / "python/python.exe", *words)), plug_in)


def test_on_windows_a_blocked_engine_names_smart_app_control(wine, unzip_bundle):
    plug_in = unzip_bundle("windows-x86_64", wine.folder / "blocked")
    (plug_in / "python/python.exe").write_text("no program")
    for runtime in plug_in.glob("python/vcruntime*"):  # which a release has
        runtime.unlink()
    code = "import sys; sys.path.append(sys.argv[1]); from awb_gimp.engine import Engine; Engine()"
    said = wine.run(wine.python, "-c", code, plug_in).stdout.splitlines()[-1]
    assert "cannot be run" in said and "Smart App Control" in said and "Visual C++" not in said
    without_runtime = f"import os; os.environ['SYSTEMROOT'] = 'Z:/nowhere'; {code}"
    assert "Visual C++" in wine.run(wine.python, "-c", without_runtime, plug_in).stdout


def test_the_arm_bundle_does_as_this_system_does(required, unzip_bundle, check_bundled_python, tmp_path):
    with required():
        root = emulators()
    plug_in = unzip_bundle("linux-aarch64", tmp_path / "plug-ins")
    # The kernel knows no Arm programs, so a script takes the Python's place, where the plug-in starts it too.
    python = plug_in / "python/bin/python"
    program = python.rename(python.with_name("arm"))
    emulator = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-0", str(python), str(program)]
    python.write_text(f'#!/bin/sh\nexec {shlex.join(emulator)} "$@"\n')
    python.chmod(0o755)

    def run(*arguments):
        return subprocess.check_output(debian.inside(root, [str(python), *map(str, arguments)], [tmp_path]))

    check_bundled_python(run, plug_in)


@pytest.mark.parametrize("way", ["install.py", "bundle"])
def test_on_windows_a_running_plug_in_is_left_whole(wine, unzip_bundle, download_numpy, monkeypatch, way):
    appdata = next(wine.folder.glob("wine/drive_c/users/*/AppData/Roaming"))
    profile = appdata / "GIMP/3.2"
    plug_in = profile / "plug-ins/auto-white-balance"
    profile.mkdir(parents=True, exist_ok=True)
    if way == "bundle":
        unzip_bundle("windows-x86_64", plug_in.parent)
    else:
        download_numpy(wine.folder / "wheels", "3.13", "win_amd64")
        monkeypatch.setenv("PIP_NO_INDEX", "1")
        monkeypatch.setenv("PIP_FIND_LINKS", windows_path(wine.folder / "wheels"))
        assert "passed its trial" in output(wine.run(wine.python, PROJECT / "install.py"))

    def files():
        return {each for each in plug_in.rglob("*") if "__pycache__" not in each.parts}

    before = files()
    said = output(wine.run(wine.python, "-c", WHILE_IT_RUNS, plug_in, PROJECT / "install.py", profile))
    assert said.count("status 1") == said.count("nothing was changed. Close GIMP") == 2
    assert "engine auto" in said and files() == before
    assert "Removed" in output(wine.run(wine.python, PROJECT / "install.py", "--uninstall"))
    assert not plug_in.exists()


def test_only_a_double_clicks_window_is_held_open(wine):
    script, answer = wine.folder / "ask.py", wine.folder / "answer.txt"
    script.write_text(
        f"import sys; sys.path.append({windows_path(PROJECT)!r}); from installer import window\n"
        f"print(window.closes_with_python(), file=open({windows_path(answer)!r}, 'a'))"
    )
    output(wine.run(wine.python, "-c", IN_NEW_WINDOWS, script))
    assert answer.read_text().split() == ["True", "False"]


def test_a_process_that_is_left_behind_cannot_keep_an_emulator_from_ending(required):
    with required():
        root = emulators()
    command = debian.inside(root, ["sh", "-c", "setsid sleep 600 & echo ended"], [], no_orphans=True)
    assert subprocess.check_output(command, timeout=120) == b"ended\n"
