"""The template, and the languages' files in po/."""

from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from awb_gimp.language import DOMAIN
from installer.translations import SOURCES

from .sources import all_texts

TEMPLATE = SOURCES / f"{DOMAIN}.pot"
_WIDTH = 110


def template() -> Catalog:
    catalogue = Catalog(project="autowb", header_comment="# The texts of Auto White Balance for GIMP.")
    for text in all_texts():
        catalogue.add(
            text.id, locations=[(text.file, 0)], auto_comments=[text.comment] if text.comment else []
        )
    for message in catalogue:
        message.flags.discard("python-format")  # a percent sign is only ever that
    return catalogue


def languages() -> list[Path]:
    return sorted(SOURCES.glob("*.po"))


def read(file: Path) -> Catalog:
    with file.open("rb") as source:
        return read_po(source, abort_invalid=True)


def write(catalogue: Catalog, file: Path) -> None:
    """Only the template says where a text is from, so that moving code changes no translation."""
    with file.open("wb") as target:
        write_po(target, catalogue, _WIDTH, no_location=file != TEMPLATE, ignore_obsolete=True)
