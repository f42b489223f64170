"""The systems that get a bundle, and the pinned versions of its parts."""

import platform
import sys
from typing import NamedTuple

PYTHON_VERSION = "3.13"
PYTHON_RELEASE = "3.13.13"
PYTHON = f"python={PYTHON_RELEASE}=*_cp313"
NUMPY = "numpy==2.4.6"
OLDEST_MACOS = "11.0"  # as for GIMP 3


class Platform(NamedTuple):
    name: str
    conda: str
    wheels: str
    expat: str  # conda-forge's versions of it differ from system to system

    @property
    def system(self) -> str:
        return self.name.partition("-")[0]

    @property
    def conda_packages(self) -> list[str]:
        """Python, and the libraries that the kept modules call.

        Microsoft's runtime is not among them: the licence of conda-forge's copy forbids passing it on.
        """
        return [PYTHON, "libzlib=1.3.2", "libffi=3.5.2", f"libexpat={self.expat}"]


PLATFORMS = {
    each.name: each
    for each in (
        Platform("linux-x86_64", "linux-64", "manylinux_2_28_x86_64", "2.8.5"),
        Platform("linux-aarch64", "linux-aarch64", "manylinux_2_28_aarch64", "2.8.5"),
        Platform("windows-x86_64", "win-64", "win_amd64", "2.8.1"),
        Platform("macos-arm64", "osx-arm64", "macosx_11_0_arm64", "2.7.5"),
        Platform("macos-x86_64", "osx-64", "macosx_11_0_x86_64", "2.7.5"),
    )
}


def this_platform() -> Platform:
    is_arm = platform.machine().lower() in ("arm64", "aarch64")
    if sys.platform == "win32":
        return PLATFORMS["windows-x86_64"]  # Windows on Arm emulates it
    if sys.platform == "darwin":
        return PLATFORMS["macos-arm64" if is_arm else "macos-x86_64"]
    return PLATFORMS["linux-aarch64" if is_arm else "linux-x86_64"]
