"""python.org's embeddable Python for Windows, which releases use in place of conda-forge's.

Its makers sign every program in it, and its licence lets Microsoft's runtime be passed on with it.
"""

import zipfile
from collections.abc import Callable
from pathlib import Path

from ..debian import Unavailable
from .platforms import PYTHON_RELEASE, PYTHON_VERSION

URL = f"https://www.python.org/ftp/python/{PYTHON_RELEASE}/python-{PYTHON_RELEASE}-embed-amd64.zip"
_STEM = f"python{PYTHON_VERSION.replace('.', '')}"
_PROGRAMS = (
    *("python.exe", "python3.dll", f"{_STEM}.dll"),
    *("libffi-8.dll", "vcruntime140.dll", "vcruntime140_1.dll"),
)


def unpack(
    package: Path, python: Path, library: Path, licences: Path, is_used: Callable[[str], bool]
) -> None:
    """Programs go into `python` byte for byte, which keeps their signatures, and bytecode into `library`."""
    try:
        with zipfile.ZipFile(package) as archive:
            modules = [name for name in archive.namelist() if name.endswith(".pyd") and is_used(name)]
            archive.extractall(python, [*_PROGRAMS, *modules])
            archive.extract("LICENSE.txt", licences)
            with zipfile.ZipFile(archive.open(f"{_STEM}.zip")) as bytecode:
                bytecode.extractall(library)
    except (OSError, KeyError, zipfile.BadZipFile) as error:
        raise Unavailable(f"{package} is not the embeddable Python ({error}); download {URL}") from None


if __name__ == "__main__":
    print(URL)
