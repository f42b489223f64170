"""The requests of a folder batch that concern the disk: finding files, and giving results their names."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TypedDict

from ..errors import Message
from .batch_requests import BatchRequests


class FolderListing(TypedDict):
    files: list[str]
    raw: list[str]
    skipped: dict[str, str]  # links and hidden pictures, and why
    unlisted: dict[str, str]  # folders, and why


class DiskRequests(BatchRequests):
    """`disk` is imported late, so that balancing a layer does not wait for it."""

    def list_folder(self, folder: str, subfolders: bool, avoid: str) -> FolderListing:
        """Paths below `folder` in their order, apart from those in the subfolder `avoid`."""
        from ..disk.listing import Listing, is_raw
        from ..disk.sidecars import without_sidecars

        listing = Listing()
        found = FolderListing(files=[], raw=[], skipped={}, unlisted={})
        for path in without_sidecars(listing.walk(Path(folder), subfolders, Path(avoid))):
            if is_raw(path):
                found["raw"].append(str(path))
            elif os.path.exists(path) and not os.path.isfile(path):  # opening a pipe would wait for ever
                listing.skipped.append((path, Message("it is not an ordinary file")))
            else:
                found["files"].append(str(path))
        found["skipped"] = {str(path): reason for path, reason in listing.skipped}
        found["unlisted"] = {error.filename: str(error.strerror) for error in listing.unlisted}
        return found

    def partial_for(self, index: int) -> str:
        """GIMP chooses its exporter by the suffix, so the name keeps that."""
        from ..disk.atomic import partial_file

        target = self._run.plan.steps[index].target
        with partial_file(target, target.suffix) as partial:
            return str(partial)

    def put_in_place(self, index: int, partial: str) -> list[str]:
        """Returns the file's notes."""
        from ..disk.atomic import put_in_place, writing

        step, dates = self._run.plan.steps[index], self._dates.pop(index, None)
        with writing(step.target):
            step.before_naming(Path(partial))
            notes = put_in_place(Path(partial), step.target, overwrite=step.overwrite, dates=dates)
        return step.notes + notes

    def write_side_file(self, path: str, data: bytes, inputs: Sequence[str], overwrite: bool) -> None:
        """Such as a saved correction: whole or not at all, and never in the place of one of `inputs`."""
        from ..disk.side_files import write_side_file

        write_side_file(path, data, inputs, overwrite)
