"""Read a table of numbers for each file, as a spreadsheet saves it."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from .. import Error
from ..disk.text_files import read_text

Row = tuple[int, list[str]]

_DELIMITERS = ";\t,|"
_FILE_HEADINGS = ("file", "filename", "name", "image", "imagename", "photo", "picture", "path")
_SYNONYMS = {"red": "r", "green": "g", "blue": "b"}
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def read_table(path: Path, columns: Sequence[str]) -> list[tuple[str, list[float]]]:
    """Each row's file name, with its numbers in the order of `columns`."""
    try:
        rows, places, width = _find_columns(read_text(path), columns)
        if not rows:
            raise Error("it has no rows below its headings; add one for each photo")
        return [_parse_row(row, places, width, columns) for row in rows]
    except Error as error:
        raise Error(f"{path}: {error}") from error


def _find_columns(text: str, columns: Sequence[str]) -> tuple[list[Row], list[int], int]:
    """The data rows, where the name and the wanted columns are in them, and how many columns there are."""
    readings = [_split(text, delimiter) for delimiter in _DELIMITERS]
    for rows in readings:
        for index, (_, cells) in enumerate(rows):
            headings = [_heading(cell) for cell in cells]
            if not set(columns) <= set(headings):
                continue
            if repeated := [name for name in columns if headings.count(name) > 1]:
                raise Error(f"two columns are headed {repeated[0]}; remove one")
            others = [place for place, name in enumerate(headings) if name not in columns]
            named = [headings.index(name) for name in _FILE_HEADINGS if name in headings]
            if others:
                places = [(named or others)[0], *map(headings.index, columns)]
                return [row for row in rows[index + 1 :] if row[1] != cells], places, len(cells)
    width = len(columns) + 1
    for rows in readings:
        if rows and len(first := rows[0][1]) == width and all(map(_NUMBER.fullmatch, first[1:])):
            return rows, list(range(width)), width
    raise Error(f"its columns were not found; save it as CSV with the headings file,{','.join(columns)}")


def _split(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [_tidy(cell) for cell in cells]) for cells in reader]
    except csv.Error:
        return []
    return [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("# ")]


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", cell).strip().strip("\ufeff\u200b")


def _heading(cell: str) -> str:
    word = re.sub(r"[\W_]", "", cell.casefold())
    return _SYNONYMS.get(word, word)


def _parse_row(row: Row, places: list[int], width: int, columns: Sequence[str]) -> tuple[str, list[float]]:
    line, cells = row
    if any(cells[width:]):
        raise Error(f"line {line} has too many cells; with decimal commas, put semicolons between the cells")
    name, *texts = (cells[place] if place < len(cells) else "" for place in places)
    if not name:
        raise Error(f"line {line} names no file; fill in the name or remove the line")
    numbers = []
    for column, text in zip(columns, texts, strict=True):
        if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text.replace(",", "."))):
            raise Error(f"line {line} has {text!r} for {column}; write a plain number such as 0.52")
        numbers.append(value)
    doubtful = [text for text in texts if _MAYBE_THOUSANDS.fullmatch(text)]
    if doubtful and any(text.isdigit() and int(text) >= 10 for text in texts):
        raise Error(f"line {line}: {doubtful[0]!r} may be in thousands; save it without thousands separators")
    return name, numbers
