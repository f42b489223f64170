"""Both ways of installing balance a real photo, and go on doing so in the next version of GIMP."""

import os
import subprocess
import sys

import numpy as np
import pytest
import skimage.data
from PIL import Image

import autowb
from tools.bundle.platforms import this_platform
from tools.debian import PROJECT
from tools.gimp.session import Workshop
from tools.gimp.system import CONSOLE, find_system
from tools.pictures import with_cast

NOBODY = 65534


def assert_it_balances_a_photo(workshop):
    right = skimage.data.astronaut()
    photo = with_cast(right, (1.2, 0.9, 0.5))
    Image.fromarray(photo).save(workshop.folder / "photo.png")
    with workshop.gimp() as gimp:
        layer = gimp.open(workshop.folder / "photo.png")
        outcome = gimp.balance(layer)
        assert outcome.status == "success", outcome.message
        result = gimp.pixels(layer).astype(int)
    assert np.abs(result - autowb.balance(photo)).max() <= 1  # another NumPy may round another way
    assert np.abs(result - right).mean() < np.abs(photo.astype(int) - right).mean() / 2


def test_bytecode_is_kept_where_gimps_python_keeps_none(workshop, tmp_path):
    own = Workshop(workshop.system, tmp_path)
    own.forget_bytecode()
    (stale := own.plug_in / "__pycache__" / "an earlier mount of an AppImage").mkdir(parents=True)
    assert_it_balances_a_photo(own)
    kept = {file.name.partition(".")[0] for file in (own.plug_in / "__pycache__").rglob("*.pyc")}
    assert {"registration", "subprocess"} <= kept and not stale.exists()


def files_of(plug_in):
    files = (each for each in plug_in.rglob("*") if each.is_file() and "__pycache__" not in each.parts)
    return {(each.relative_to(plug_in), each.stat().st_size, os.access(each, os.X_OK)) for each in files}


@pytest.fixture
def install_py(download_numpy):
    def install(workshop):
        if not workshop.system.root:
            return workshop.run(sys.executable, PROJECT / "install.py")
        minor = int(workshop.run("python3", "-c", "import sys; print(sys.version_info.minor)"))
        for version in {minor, min(minor + 1, 14)}:  # the pinned NumPy has no wheels beyond 3.14
            download_numpy(workshop.folder / "wheels", f"3.{version}", this_platform().wheels)
        wheels = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": (workshop.folder / "wheels").as_uri()}
        return workshop.run("python3", PROJECT / "install.py", **wheels)

    return install


@pytest.mark.parametrize("way", ["install.py", "bundle"])
def test_an_install_works_and_survives_gimps_copy_of_the_profile(
    workshop, gimp, required, install_py, unzip_bundle, tmp_path, way
):
    version = gimp.Gimp.version().rpartition(".")[0]
    with required():  # from Debian's 3.0 to its 3.2, the system's Python changes too
        first = find_system("3.0") if workshop.system.root else workshop.system
    used = Workshop(first, tmp_path, "Zoë/GIMP/used", bare=True)
    old = Workshop(first, tmp_path, "Zoë/GIMP/3.0", bare=True)
    new = Workshop(workshop.system, tmp_path, f"Zoë/GIMP/{version}", bare=True)
    used.profile.mkdir(parents=True)
    if way == "bundle":
        unzip_bundle(this_platform().name, used.plug_in.parent)
    else:
        install_py(used)
    assert_it_balances_a_photo(used)
    if version == "3.0":
        return  # there is no earlier GIMP 3 to upgrade from

    used.profile.rename(old.profile)
    new.run(CONSOLE, "--no-interface", "--no-data", "--no-fonts", "--quit")
    lost = files_of(old.plug_in) - files_of(new.plug_in)
    assert not lost
    old.profile.rename(tmp_path / "deleted")
    assert_it_balances_a_photo(new)


def test_under_sudo_the_plug_in_is_the_users(workshop, tmp_path):
    system = workshop.system
    if not system.root:
        pytest.skip("it takes a root folder to make up a user")
    profile = tmp_path / "home/.config/GIMP/3.0"
    plug_in = profile / "plug-ins/auto-white-balance"
    (plug_in / "awb_gimp").mkdir(parents=True)  # left to root by an earlier sudo
    for folder in (tmp_path, *(each for each in plug_in.parents if tmp_path in each.parents)):
        os.chown(folder, NOBODY, NOBODY)
    (tmp_path / "passwd").write_text(f"zoe:x:{NOBODY}:{NOBODY}::{tmp_path}/home:/bin/sh\n")
    bind = 'mount --bind "$0" "$1" && shift && exec "$@"'
    with_user = ["unshare", "--mount", "sh", "-c", bind, tmp_path / "passwd", system.root / "etc/passwd"]
    installer = ["python3", str(PROJECT / "install.py"), "--python", system.python]
    for flags in ([], ["--gimp-dir", str(profile)]):
        command = [*with_user, *system.command([*installer, *flags], [tmp_path])]
        subprocess.run(command, env={"PATH": os.environ["PATH"], "SUDO_UID": str(NOBODY)}, check=True)
        assert (plug_in / "methods.json").exists()
        assert {each.stat().st_uid for each in profile.rglob("*")} == {NOBODY}
