"""The requests of a folder batch that concern the disk: finding the files, and putting results in place."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypedDict

from ..disk import atomic
from ..disk.dates import Dates, file_dates
from ..disk.listing import is_raw, walk


class Found(TypedDict):
    files: list[str]
    raw: list[str]
    unlisted: dict[str, str]  # folders, and why


class DiskRequests:
    def list_folder(self, folder: str, subfolders: bool, avoid: str) -> Found:
        """Paths below `folder` in their order, apart from those in the subfolder `avoid`."""
        errors: list[OSError] = []
        found = list(walk(Path(folder), subfolders, Path(avoid), errors.append))
        return {
            "files": [str(each) for each in found if not is_raw(each) and each.is_file()],
            "raw": [str(each) for each in found if is_raw(each)],
            "unlisted": {error.filename: str(error.strerror) for error in errors},
        }

    def dates_of(self, path: str) -> Sequence[Any]:
        return file_dates(path)

    def partial_for(self, target: str) -> str:
        """GIMP chooses its exporter by the suffix, so the name keeps that."""
        with atomic.partial_file(Path(target), Path(target).suffix) as partial:
            return str(partial)

    def put_in_place(self, partial: str, target: str, overwrite: bool, dates: Sequence[Any] | None) -> None:
        with atomic.writing(Path(target)):
            kept = Dates(*dates) if dates else None
            atomic.put_in_place(Path(partial), Path(target), overwrite=overwrite, dates=kept)
