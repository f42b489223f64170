"""The requests of a folder batch: finding the files, and all about each but the coding of its pixels."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from ..colour.hdr_curves import HdrCoding
from ..disk.dates import Dates, file_dates, set_dates
from ..disk.listing import in_counting_order, is_housekeeping, is_raw
from ..errors import Error
from .layout import Layout

if TYPE_CHECKING:
    from ..containers.split_file import Coding, SplitFile


class Listing(TypedDict):
    files: list[str]
    raw: list[str]
    unlisted: dict[str, str]  # folders, and why


class FileFacts(TypedDict):
    format: str
    orientation: int
    coding: "Coding"
    is_gray: bool
    note: str
    is_hdr: bool
    previews: int


class WholeFile(TypedDict):
    data: bytes
    lost: list[str]
    notes: list[str]


class FileRequests:
    """`containers` is imported late, so that balancing a layer does not wait for it."""

    _layout: Layout
    _file: "SplitFile"

    def list_files(self, folder: str, subfolders: bool, avoid: str) -> Listing:
        """Paths below `folder` in their order, apart from those in the subfolder `avoid`."""
        found: list[Path] = []
        errors: list[OSError] = []
        avoided = _identity(avoid)
        for parent, folders, names in os.walk(folder, onerror=errors.append):
            ours = [name for name in folders if subfolders and not is_housekeeping(name)]
            ours.sort(key=in_counting_order)
            folders[:] = [name for name in ours if _identity(os.path.join(parent, name)) != avoided]
            names.sort(key=in_counting_order)
            found += [Path(parent, name) for name in names if not name.startswith(".")]
        return {
            "files": [str(each) for each in found if not is_raw(each) and each.is_file()],
            "raw": [str(each) for each in found if is_raw(each)],
            "unlisted": {error.filename: str(error.strerror) for error in errors},
        }

    def kind_of_file(self, path: str) -> str:
        """The kind is empty for a file that `split` does not know."""
        from ..containers.sniffing import HEAD, kind_of

        with _reported(), open(path, "rb") as file:
            return kind_of(file.read(HEAD))

    def split_file(self, path: str) -> tuple[FileFacts, bytes]:
        """Make this the file of later requests. Returns its stripped pixels, as a file too."""
        from ..containers import split

        with _reported():
            file = self._file = split(Path(path).read_bytes())
        facts = FileFacts(
            format=file.format,
            orientation=file.orientation,
            coding=file.coding,
            is_gray=file.is_gray,
            note=file.colour.note,
            is_hdr=bool(file.colour.hdr),
            previews=len(file.previews),
        )
        return facts, file.data

    def other_ending(self, shortened: bool) -> bytes:
        from ..containers.jpeg import with_other_ending

        return with_other_ending(self._file.data, self._file.coding["has_end"], shortened)

    def take_preview(self, index: int) -> tuple["Coding", bytes]:
        from ..containers import split

        preview = split(list(self._file.previews)[index])
        return preview.coding, preview.data

    def put_preview(self, written: bytes, index: int) -> bool:
        """It must fit into the old one's room."""
        from ..containers.jpeg import carry

        old = list(self._file.previews)[index]
        new = carry(old, written).data
        if fits := len(new) <= len(old):
            self._file.previews[old] = new
        return fits

    def describe_file(self, sample: bytes | None = None, *, dtype: str, channels: int) -> None:
        """Like `describe`, for the file's pixels. Those in an HDR curve need a `sample` of them."""
        from .file_layout import FileLayout

        self._layout = layout = FileLayout(dtype, channels, self._file.colour.space, self._file)
        if (transfer := self._file.colour.hdr) and sample is not None:
            self._layout = replace(layout, hdr=HdrCoding.fitting(layout.pixels(sample, 1), transfer))

    def from_srgb(self, light: list[float]) -> list[float]:
        """A linear sRGB colour in the file's space."""
        return np.linalg.solve(self._layout.space.to_srgb, light).tolist()

    def join_file(self, written: bytes) -> WholeFile:
        """The whole new file, from the new stripped one."""
        from ..containers.refusals import damage_reported

        with damage_reported():
            joined = self._file.join(written)
        return WholeFile(data=joined.data, lost=list(joined.lost), notes=list(joined.notes))

    def dates_of(self, path: str) -> Sequence[Any]:
        return file_dates(Path(path))

    def set_dates(self, path: str, dates: Sequence[Any]) -> None:
        with _reported():
            set_dates(Path(path), Dates(*dates))


def _identity(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


@contextmanager
def _reported() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Error(
            "it cannot be opened ({strerror}); check its name and permissions", strerror=error.strerror
        ) from error
