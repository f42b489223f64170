"""Read text as editors, shells and spreadsheets save it."""

import codecs
from pathlib import Path

from ..errors import Error

_MAX_BYTES = 64 * 2**20
# UTF-32 comes first, as its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(path: Path, any_size_with: bytes = b"") -> str:
    """A huge file is taken for a mistake, unless its start holds `any_size_with`."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
            if is_expected := bool(any_size_with) and any_size_with in data:
                data += file.read()
    except OSError as error:
        raise Error(
            "it cannot be opened ({cause}); check its name and permissions", cause=error.strerror
        ) from error
    if len(data) > _MAX_BYTES and not is_expected:
        raise Error("it is too large to be the text file that was expected; check the name")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        # Only file names can be misread this way, and those then match no file.
        text = data.decode("cp1252", errors="replace")
    return text.lstrip("\ufeff").rstrip("\x1a\0")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"
