"""install.py, run as a user runs it, with a home folder of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from awb_gimp.engine import Engine
from installer.profiles import profile_roots
from tools.debian import run

PROJECT = Path(__file__).parents[2]
OFFLINE = ("--python", sys.executable)


@pytest.fixture
def released(required, tmp_path):
    """The files of release 1.0.0."""
    with required():
        run("git", "-C", PROJECT, "archive", "--output", tmp_path / "released.zip", "0129303")
    shutil.unpack_archive(tmp_path / "released.zip", tmp_path / "released")
    return tmp_path / "released"


def made(path):
    path.mkdir(parents=True)
    return path


def plug_in(profile):
    return profile / "plug-ins" / "auto-white-balance"


def test_where_profiles_are_on_each_system():
    home = Path("/home/me")
    assert profile_roots("win32", {"APPDATA": "/data"}, home) == [Path("/data/GIMP")]
    assert profile_roots("darwin", {}, home) == [home / "Library/Application Support/GIMP"]
    assert profile_roots("linux", {}, home) == [
        home / ".config/GIMP",
        home / ".var/app/org.gimp.GIMP/config/GIMP",
        home / "snap/gimp/current/.config/GIMP",
    ]
    assert profile_roots("linux", {"XDG_CONFIG_HOME": "/x"}, home)[0] == Path("/x/GIMP")


def test_every_gimp_3_profile_gets_it_and_the_clone_can_go(install, engine_answers, tmp_path):
    old, *new = (made(tmp_path / ".config/GIMP" / version) for version in ("2.10", "3.0", "3.2"))
    clone = made(tmp_path / "clone")
    for name in ("core", "plugin", "installer"):
        shutil.copytree(PROJECT / name, clone / name)
    shutil.copy(PROJECT / "install.py", clone)
    status, said = install(*OFFLINE, project=clone)
    shutil.rmtree(clone)
    assert status == 0 and "Filters → Colors → Auto White Balance" in said
    assert not any(old.iterdir())
    for profile in new:
        assert engine_answers(profile) and os.access(plug_in(profile) / "auto-white-balance.py", os.X_OK)
        assert [each.name for each in profile.iterdir()] == ["plug-ins"]


def test_numpy_is_fetched_once_and_an_upgrade_needs_no_network(install, engine_answers, tmp_path):
    assert install("--gimp-dir", tmp_path / "my profile")[0] == 0
    folder = plug_in(tmp_path / "my profile")
    assert str(PROJECT) not in (folder / "engine.json").read_text()  # not the tests' virtual environment
    sources = (each.relative_to(folder.parent) for each in folder.rglob("*.py"))
    assert max(len(each.parent.parts) for each in sources) == 4  # GIMP copies no more than plug-ins/a/b/c/d
    (folder / "awb_gimp" / "outdated.py").touch()
    assert install("--gimp-dir", tmp_path / "my profile", PIP_NO_INDEX="1")[0] == 0
    assert engine_answers(tmp_path / "my profile") and not (folder / "awb_gimp" / "outdated.py").exists()

    shutil.rmtree(next(folder.glob("numpy-for-*/numpy/linalg")))
    assert install("--gimp-dir", tmp_path / "my profile")[0] == 0  # a damaged NumPy is not kept
    assert engine_answers(tmp_path / "my profile")


def test_the_released_plug_in_is_upgraded_offline_and_uninstalled(
    install, engine_answers, released, tmp_path
):
    upgraded, removed = tmp_path / "upgraded", tmp_path / "removed"
    assert install("--gimp-dir", upgraded, project=released)[0] == 0
    shutil.copytree(upgraded, removed, symlinks=True)
    assert install("--gimp-dir", removed, "--uninstall")[0] == 0
    assert not plug_in(removed).exists()

    # This Python passes the first trial, but goes with the old plug-in.
    status, said = install("--gimp-dir", upgraded, "--python", plug_in(upgraded) / "env/bin/python")
    assert status == 1 and "nothing was changed" in said and engine_answers(upgraded)

    status, said = install("--gimp-dir", upgraded, PIP_NO_INDEX="1")
    assert status == 0, said
    assert engine_answers(upgraded) and not (plug_in(upgraded) / "env").exists()
    assert install("--gimp-dir", upgraded, "--uninstall")[0] == 0 and not plug_in(upgraded).exists()


def test_uninstalling_while_the_engine_runs_removes_everything(install, tmp_path):
    install("--gimp-dir", tmp_path, *OFFLINE)
    with Engine(str(plug_in(tmp_path))) as engine:
        engine.do.declarations()
        assert install("--gimp-dir", tmp_path, "--uninstall")[0] == 0
    assert not plug_in(tmp_path).exists()


def test_a_run_that_was_cut_off_is_cleared_away(install, engine_answers, tmp_path):
    (made(plug_in(tmp_path) / ".autowb-work/new") / "auto-white-balance.py").touch()
    assert install("--gimp-dir", tmp_path, *OFFLINE)[0] == 0
    assert engine_answers(tmp_path) and not list(tmp_path.rglob(".autowb*"))


def test_a_redirected_appdata_is_refused(install, tmp_path):
    """A link stands in for the redirection that the Microsoft Store's Python is subject to."""
    (tmp_path / "Roaming").symlink_to(made(tmp_path / "Local/Packages/Python/LocalCache/Roaming"))
    status, said = install("--gimp-dir", tmp_path / "Roaming/GIMP/3.2", *OFFLINE)
    assert status == 1 and "Microsoft Store" in said


def test_a_failed_upgrade_leaves_the_old_one_working(install, engine_answers, tmp_path):
    install("--gimp-dir", tmp_path, *OFFLINE)
    status, said = install("--gimp-dir", tmp_path, PIP_NO_INDEX="1")
    assert status == 1 and "--python" in said
    assert engine_answers(tmp_path) and not list(tmp_path.rglob(".autowb*"))


def test_uninstall_removes_only_its_own_files(install, tmp_path):
    other = made(tmp_path / "plug-ins" / "other") / "other.py"
    other.touch()
    install("--gimp-dir", tmp_path, *OFFLINE)
    (plug_in(tmp_path) / "notes.txt").touch()
    assert install("--gimp-dir", tmp_path, "--uninstall")[0] == 0
    assert other.exists() and [each.name for each in plug_in(tmp_path).iterdir()] == ["notes.txt"]
    assert "nothing was removed" in install("--gimp-dir", tmp_path, "--uninstall")[1]


def test_another_plug_in_of_the_same_name_is_left_alone(install, tmp_path):
    script = made(plug_in(tmp_path)) / "auto-white-balance.py"
    script.write_text("theirs")
    assert install("--gimp-dir", tmp_path, *OFFLINE)[0] == 1
    install("--gimp-dir", tmp_path, "--uninstall")
    assert script.read_text() == "theirs"


def test_it_says_what_to_get(install, tmp_path):
    assert "No GIMP 3 profile" in install()[1]
    old = made(tmp_path / ".config/GIMP/2.10")
    for status, said in (install(), install("--gimp-dir", old)):
        assert status == 1 and "2.10" in said and "Get GIMP 3" in said
    (made(tmp_path / ".config/GIMP/3.0") / "pluginrc").write_text('(proc-def "file-png-load")')
    status, said = install(*OFFLINE)
    assert status == 1 and "no Python support" in said and "python3-gi" in said


def test_a_python_without_numpy_or_a_missing_one_is_refused(install, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    for python, cause in [("bare/bin/python", "cannot import NumPy"), ("gone", "no Python at")]:
        status, said = install("--gimp-dir", tmp_path / "profile", "--python", tmp_path / python)
        assert status == 1 and cause in said
    assert not (tmp_path / "profile").exists()


def test_install_py_without_the_rest_says_so(install, tmp_path):
    shutil.copy(PROJECT / "install.py", made(tmp_path / "alone"))
    status, said = install(project=tmp_path / "alone")
    assert status == 1 and "Unzip all of it" in said
