"""Compiles po/*.po for gettext. Users have no msgfmt, and the installer has only the standard library."""

import ast
import struct
from pathlib import Path

from awb_gimp.language import DOMAIN, LOCALE_FOLDER

from . import PROJECT

SOURCES = PROJECT / "po"
_MAGIC = 0x950412DE
_HEADER_BYTES = 28
_INDEX_ENTRY_BYTES = 8


def compile_catalogues(plug_in: Path) -> None:
    for source in sorted(SOURCES.glob("*.po")):
        # As deep as GIMP goes when it copies a profile for its next version.
        folder = plug_in / LOCALE_FOLDER / source.stem / "LC_MESSAGES"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{DOMAIN}.mo").write_bytes(_packed(_messages(source.read_text(encoding="utf-8-sig"))))


def _messages(text: str) -> dict[str, str]:
    """The finished translations. As in a .mo file, a zero byte parts the plural forms."""
    messages = {}
    for lines in _entries(text):
        fields: dict[str, str] = {}
        keyword = ""
        for line in (each for each in lines if not each.startswith("#")):
            if not line.startswith('"'):
                keyword, line = line.split(maxsplit=1)
            fields[keyword] = fields.get(keyword, "") + ast.literal_eval(line)
        originals = [value for name, value in fields.items() if name.startswith("msgid")]
        translations = [value for name, value in fields.items() if name.startswith("msgstr")]
        is_fuzzy = any(line.startswith("#,") and "fuzzy" in line for line in lines)
        is_header = originals == [""]
        if translations and all(translations) and (is_header or not is_fuzzy):
            messages["\0".join(originals)] = "\0".join(translations)
    return messages


def _entries(text: str) -> list[list[str]]:
    entries: list[list[str]] = [[]]
    for line in map(str.strip, text.split("\n")):
        if line:
            entries[-1].append(line)
        else:
            entries.append([])
    return entries


def _packed(messages: dict[str, str]) -> bytes:
    """A header, an index of the originals, one of the translations, and then the texts."""
    originals = sorted(messages)
    texts = [each.encode() for each in (*originals, *map(messages.__getitem__, originals))]
    second_index = _HEADER_BYTES + _INDEX_ENTRY_BYTES * len(originals)
    place = _HEADER_BYTES + _INDEX_ENTRY_BYTES * len(texts)
    parts = [struct.pack("<7I", _MAGIC, 0, len(originals), _HEADER_BYTES, second_index, 0, place)]
    for text in texts:
        parts.append(struct.pack("<2I", len(text), place))
        place += len(text) + 1
    return b"".join([*parts, *(text + b"\0" for text in texts)])
