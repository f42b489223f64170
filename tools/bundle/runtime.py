"""The bundle's `python` folder: as much of Python and NumPy as the engine can use.

It has no links, which unzip programs lose, and is shallow enough for GIMP's profile copier.
"""

import shutil
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from installer.copying import copy_numpy

from ..debian import run
from . import elf, licences, parts, python_org
from .platforms import NUMPY, PYTHON, PYTHON_VERSION, Platform, this_platform

FOLDER = "python"
# Those that call libraries which the bundle leaves out, and those for Python's own tests.
_UNUSED_BINARY_MODULES = (
    *("_bz2", "_curses", "_dbm", "_decimal", "_hashlib", "_lzma", "_sqlite3", "_ssl", "_tkinter", "_uuid"),
    *("readline", "_scproxy", "_wmi", "winsound", "_codecs_", "_ctypes_test", "_test", "_xx", "xx"),
)
_UNUSED_STANDARD_LIBRARY = (
    *("__pycache__", "config-*", "curses", "dbm", "ensurepip", "idlelib", "lib-dynload", "pydoc_data"),
    *("site-packages", "sqlite3", "test", "tkinter", "turtle*", "venv", "_pyrepl", "_sysconfigdata*.orig"),
)
_LIBRARIES = {
    "linux": ("libz.so.1", "libffi.so.8", "libexpat.so.1"),
    "macos": ("libz.1.dylib", "libffi.8.dylib", "libexpat.1.dylib"),
    "windows": (
        *("zlib.dll", "ffi-8.dll", "libexpat.dll"),
        *("python3.dll", f"python{PYTHON_VERSION.replace('.', '')}.dll"),
    ),
}


def program(platform: Platform) -> str:
    """The Python's path below the plug-in's folder."""
    return f"{FOLDER}/python.exe" if platform.system == "windows" else f"{FOLDER}/bin/python"


def assemble(plug_in: Path, platform: Platform, work: Path, embeddable: Path | None = None) -> None:
    """`embeddable` is python.org's package for Windows. conda-forge then gives only some licences."""
    packages = parts.conda_packages(platform, work)
    parts.wheels(work / "wheel", platform, [NUMPY])
    if embeddable:
        source = work / "embeddable"
        python_org.unpack(
            embeddable, plug_in / FOLDER, source, plug_in / licences.FOLDER / "python", _is_used
        )
        del packages["python"]
    else:
        _copy_binaries(plug_in, platform, packages)
        source = packages["python"] / (
            "Lib" if platform.system == "windows" else f"lib/python{PYTHON_VERSION}"
        )
    library = work / "standard-library"
    shutil.copytree(source, library, ignore=shutil.ignore_patterns(*_UNUSED_STANDARD_LIBRARY))
    copy_numpy(work / "wheel", plug_in / FOLDER)
    _compile(work, library, plug_in / FOLDER / "numpy")
    # Not compressed, for a quicker start; the bundle's own zip file compresses it.
    with zipfile.ZipFile(plug_in / FOLDER / "stdlib.zip", "w") as archive:
        for file in sorted(library.rglob("*.pyc")):
            archive.write(file, file.relative_to(library))
    # With a ._pth file beside it, Python looks nowhere else, whatever the registry or the environment say.
    search = ["stdlib.zip", "."] if platform.system == "windows" else ["../stdlib.zip", "../lib", ".."]
    (plug_in / program(platform)).with_name("python._pth").write_text("\n".join(search) + "\n")
    for name, package in packages.items():
        licences.copy_folder(package / "info/licenses", plug_in, name)
    licences.copy_folder(next(work.glob("wheel/numpy-*.dist-info/licenses")), plug_in, "numpy")


def _copy_binaries(plug_in: Path, platform: Platform, packages: dict[str, Path]) -> None:
    python = plug_in / program(platform)
    on_windows = platform.system == "windows"
    # Elsewhere the program has ../lib as its search path, and the modules that it loads inherit that.
    libraries = python.parent if on_windows else plug_in / FOLDER / "lib"
    copies = {python: packages["python"] / ("python.exe" if on_windows else f"bin/python{PYTHON_VERSION}")}
    copies |= {libraries / file.name: file for file in _binary_modules(packages["python"])}
    for name in _LIBRARIES[platform.system]:
        copies[libraries / name] = next(file for each in packages.values() for file in each.rglob(name))
    for target, source in copies.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        content = source.read_bytes()
        target.write_bytes(elf.stripped(content) if platform.system == "linux" else content)


def _binary_modules(python: Path) -> Iterator[Path]:
    for pattern in ("DLLs/*.pyd", f"lib/python{PYTHON_VERSION}/lib-dynload/*.so"):
        yield from (file for file in python.glob(pattern) if _is_used(file.name))


def _is_used(module: str) -> bool:
    return not module.startswith(_UNUSED_BINARY_MODULES)


def _compile(work: Path, *folders: Path) -> None:
    """Replaces sources by bytecode, so that even the first start is quick, and needs to write nothing."""
    prefix = work / "compiler"  # bytecode is the same on every system, but not in every Python
    parts.conda_environment(prefix, this_platform().conda, [PYTHON])
    python = prefix / ("python.exe" if sys.platform == "win32" else "bin/python")
    for folder in folders:
        run(python, "-I", "-B", "-m", "compileall", "-q", "-b", "-d", folder.name, folder)
        for source in list(folder.rglob("*.py")):
            source.unlink()
