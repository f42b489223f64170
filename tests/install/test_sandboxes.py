"""install.py for a GIMP in a Flatpak or a Snap.

Scripts stand in for `flatpak` and `snap`. They run a Python of another version, without NumPy, in a
real sandbox that hides this system's.
"""

import os
import shlex
import shutil
import subprocess
import sys

import pytest

from tools.bundle.parts import conda_environment
from tools.bundle.platforms import PYTHON, this_platform

ASK = (
    "import sys; sys.path.append(sys.argv[1]); from awb_gimp.engine import Engine;"
    "print(Engine().do.declarations()[0]['id'])"
)
FLATPAK = """#!/bin/sh
[ "$1" = info ] && exit
shift 3
exec {sandbox} --file 3 /.flatpak-info python3 "$@" 3</dev/null
"""
SNAP = """#!/bin/sh
[ "$1" = list ] && exit
shift 3
exec {sandbox} --setenv SNAP_NAME gimp --setenv SNAP_USER_COMMON {common} /bin/sh "$@"
"""


@pytest.fixture(scope="module")
def runtimes(required, bubblewrap, tmp_path_factory):
    folders = {
        "3.13": tmp_path_factory.mktemp("runtime") / "old",
        "3.14": tmp_path_factory.mktemp("runtime") / "new",
    }
    with required():
        for folder, python in zip(folders.values(), (PYTHON, "python=3.14.4=*_cp314"), strict=True):
            conda_environment(folder, this_platform().conda, [python])
    return folders


@pytest.fixture
def set_up(bubblewrap, runtimes, tmp_path):
    """Installs a sandboxed GIMP with this `python`, which sees only the `visible` folder of the home."""

    def write(name, python, visible=tmp_path, only_read=None):
        place = "/runtime" if name == "flatpak" else f"/snap/gimp/{python.replace('.', '')}"
        words = [*bubblewrap, "--bind", visible, visible, "--ro-bind", runtimes[python], place]
        words += ["--symlink", place, "/snap/gimp/current", "--setenv", "PATH", f"{place}/bin"]
        for each in ("/lib", "/lib64", "/bin/sh", "/etc/ld.so.cache"):
            words += ["--ro-bind-try", each, each]
        if only_read:  # as the Snap of GIMP 3.2 has its profile: nothing there runs or loads
            mount = 'mount --bind "$0" "$0" && mount -o remount,bind,noexec "$0" && exec "$@"'
            words = [
                shutil.which("unshare"),
                "--mount",
                "/bin/sh",
                "-c",
                f"PATH={os.defpath}; {mount}",
                only_read,
                *words,
            ]
        script = tmp_path / "bin" / name
        script.parent.mkdir(exist_ok=True)
        template = FLATPAK if name == "flatpak" else SNAP
        common = shlex.quote(str(tmp_path / "snap/gimp/common"))
        script.write_text(template.format(sandbox=shlex.join(map(str, words)), common=common))
        script.chmod(0o755)

    return write


@pytest.fixture
def install_at_home(install, tmp_path):
    """With the network, and pip's cache of the real home."""
    cache = subprocess.run([sys.executable, "-m", "pip", "cache", "dir"], capture_output=True, text=True)
    return lambda *arguments, **variables: install(
        *arguments, PIP_CACHE_DIR=cache.stdout.strip(), **variables
    )


def profile_at(home, root):
    profile = home / root / "3.2"
    profile.mkdir(parents=True)
    return profile


def ask_engine(home, name, profile):
    inside = ["run", "--command=python3", "id"]
    if name == "snap":
        inside = ["run", "--shell", "gimp", "-c", 'exec python3 "$@"', "-"]
    command = [home / "bin" / name, *inside, "-I", "-c", ASK, profile / "plug-ins/auto-white-balance"]
    return subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout.strip()


def test_a_flatpak_goes_on_working_when_its_python_changes(install_at_home, engine_answers, set_up, tmp_path):
    profile = profile_at(tmp_path, ".config/GIMP")
    set_up("flatpak", "3.13")
    status, said = install_at_home()
    assert status == 0, said
    assert ask_engine(tmp_path, "flatpak", profile) == "auto" and engine_answers(profile)

    set_up("flatpak", "3.14")
    assert ask_engine(tmp_path, "flatpak", profile) == "auto"

    # A change that the installer could not provide for
    next(profile.rglob("numpy-for-3.14")).rename(tmp_path / "gone")
    said = ask_engine(tmp_path, "flatpak", profile)
    assert "Python is now 3.14" in said and "Run install.py" in said
    assert install_at_home()[0] == 0
    assert ask_engine(tmp_path, "flatpak", profile) == "auto"


def test_a_snaps_own_profile_is_found_and_survives_its_update(install_at_home, set_up, tmp_path):
    profile = profile_at(tmp_path, "snap/gimp/7/.config/GIMP")
    (tmp_path / "snap/gimp/current").symlink_to("7")
    set_up("snap", "3.13", visible=tmp_path / "snap")
    status, said = install_at_home()
    assert status == 0, said
    assert ask_engine(tmp_path, "snap", profile) == "auto"
    set_up("snap", "3.14", visible=tmp_path / "snap")
    assert ask_engine(tmp_path, "snap", profile) == "auto"

    # GIMP 3.2 takes the profile along to where nothing may run, and its Python may lie elsewhere.
    moved = shutil.copytree(profile, tmp_path / ".config/GIMP/3.2")
    shutil.rmtree(profile)
    settings = moved / "plug-ins/auto-white-balance/engine.json"
    settings.write_text(settings.read_text().replace("/snap/gimp/current", "/snap/gone"))
    set_up("snap", "3.14", only_read=tmp_path / ".config")
    assert ask_engine(tmp_path, "snap", moved) == "auto"
    status, said = install_at_home()
    assert status == 0 and "passed its trial" in said and "Fetching NumPy for Python 3.14" not in said
    copies = tmp_path / "snap/gimp/common/autowb"
    assert len(list(copies.iterdir())) == 1
    assert install_at_home("--python", sys.executable, "--uninstall")[0] == 0 and not copies.exists()


def test_the_bundle_starts_where_a_snap_may_run_nothing(set_up, unzip_bundle, tmp_path):
    profile = profile_at(tmp_path, ".config/GIMP")
    unzip_bundle(this_platform().name, profile / "plug-ins")
    set_up("snap", "3.13", only_read=tmp_path / ".config")
    (tmp_path / "snap").write_text("in the way of the Snap's own folder")
    assert "cannot be copied into the Snap's own folder" in ask_engine(tmp_path, "snap", profile)
    (tmp_path / "snap").unlink()
    assert ask_engine(tmp_path, "snap", profile) == "auto"


@pytest.mark.parametrize("name", ["flatpak", "snap"])
def test_a_python_that_the_sandbox_cannot_see_is_no_success(install, set_up, tmp_path, name):
    profile = profile_at(tmp_path, ".config/GIMP")
    set_up(name, "3.13")
    status, said = install("--python", sys.executable)
    assert status == 1 and f"The GIMP {name.title()} cannot start the engine" in said
    assert "Leave out --python" in said and not list(profile.glob("plug-ins/*"))

    (tmp_path / "bin/gimp").symlink_to("/bin/true")  # an unconfined GIMP, for which it does work
    status, said = install("--python", sys.executable)
    assert status == 0 and f"The GIMP {name.title()} cannot start the engine" in said and "passed" not in said


def test_a_profile_that_the_only_gimp_cannot_read_is_no_success(install, set_up, tmp_path):
    profile_at(tmp_path, ".config/GIMP")
    (tmp_path / "snap").mkdir()
    set_up("snap", "3.13", visible=tmp_path / "snap")
    status, said = install("--python", sys.executable)
    assert status == 1 and "Start it once" in said and "Restart GIMP" not in said


def test_the_profile_of_a_removed_snap_is_left_alone(install, tmp_path):
    profile = profile_at(tmp_path, "snap/gimp/current/.config/GIMP")
    status, said = install("--python", sys.executable)
    assert status == 1 and "Snap, which is not installed" in said and not any(profile.iterdir())
