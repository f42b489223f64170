"""The bundle's `licenses` folder: the full terms of everything in it, and which files each is for."""

import shutil
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from ..debian import PROJECT, Unavailable

FOLDER = "licenses"
# What no package carries itself. python-incorporated.txt is Doc/license.rst of the pinned Python's series.
_TEXTS = Path(__file__).with_name("terms")
_OURS = {
    "autowb.txt": PROJECT / "LICENSE",
    "model-card.md": PROJECT / "docs/reference/model-card.md",
    "model-notice.txt": PROJECT / "core/autowb/data/auto-notice.txt",
}


class Part(NamedTuple):
    name: str
    files: tuple[str, ...]  # patterns below the plug-in's folder
    texts: tuple[str, ...]  # in `FOLDER`


# A file belongs to the first part that it matches. Each library is named, so a new one stops the build.
PARTS = (
    Part("The model behind Auto", ("engine/autowb/data/auto*",), ("model-notice.txt", "model-card.md")),
    Part("libquadmath", ("python/numpy*/libquadmath*",), ("numpy", "LGPL-2.1.txt")),
    Part("GCC's runtime", ("python/numpy*/libgfortran*", "python/numpy*/libgcc_s*"), ("numpy",)),
    Part("OpenBLAS, with LAPACK", ("python/numpy*/libscipy_openblas*",), ("numpy",)),
    Part("Microsoft's runtime", ("python/numpy.libs/msvcp140*", "python/vcruntime140*"), ("Microsoft.txt",)),
    Part("NumPy", ("python/numpy/[!.]*",), ("numpy",)),
    Part("zlib", ("python/lib/libz.*", "python/zlib.dll"), ("libzlib",)),
    Part("libffi", ("python/lib/libffi.*", "python/*ffi-8.dll"), ("libffi",)),
    Part("Expat", ("python/*libexpat.*", "python/*pyexpat.*"), ("libexpat", "python")),
    Part(
        "Python",
        (
            *("python/bin/python*", "python/python*", "python/stdlib.zip"),
            *("python/*.pyd", "python/lib/*.cpython-*.so"),
        ),
        ("python", "python-incorporated.txt", "HACL.txt"),
    ),
)


def copy_folder(source: Path, plug_in: Path, name: str) -> None:
    """A package's own texts go into one flat folder, each named after its place in `source`."""
    target = plug_in / FOLDER / name
    target.mkdir(parents=True)
    for file in source.rglob("*"):
        if file.is_file():
            shutil.copyfile(file, target / "-".join(file.relative_to(source).parts[-2:]))


def complete(plug_in: Path) -> None:
    """Adds the other texts and the index. Raises `Unavailable` for a file whose licence is not known."""
    found = set()
    for file in sorted(each.relative_to(plug_in).as_posix() for each in plug_in.rglob("*") if each.is_file()):
        if part := next((part for part in PARTS if any(fnmatch(file, each) for each in part.files)), None):
            found.add(part)
        elif file.startswith("python/"):
            raise Unavailable(f"the licence of {file} is not known; add it to tools/bundle/licences.py")
    lines = ["Each part of this bundle, its files, and the full terms in this folder.", ""]
    for part in (each for each in PARTS if each in found):
        lines += [part.name, f"    Files: {', '.join(part.files)}", f"    Terms: {', '.join(part.texts)}", ""]
    lines += ["Auto White Balance", "    Files: all others", "    Terms: autowb.txt", ""]
    lines += ["NumPy's LICENSE.txt says where the sources of its libraries are."]
    (plug_in / FOLDER / "README.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
    texts = _OURS | {each.name: each for each in _TEXTS.iterdir()}
    for name in {"autowb.txt", *(text for part in found for text in part.texts)} & set(texts):
        shutil.copyfile(texts[name], plug_in / FOLDER / name)
