"""The requests of a folder batch: all about each file but the coding of its pixels."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from ..colour.hdr_curves import HdrCoding
from ..disk.refusals import unreadable
from .layout import Layout

if TYPE_CHECKING:
    from ..containers.split_file import Coding, SplitFile


class FileFacts(TypedDict):
    format: str
    orientation: int
    coding: "Coding"
    is_gray: bool
    note: str
    is_hdr: bool
    previews: int
    may_be_damaged: bool


class WholeFile(TypedDict):
    data: bytes
    lost: list[str]
    notes: list[str]


class FileRequests:
    """`containers` is imported late, so that balancing a layer does not wait for it."""

    _layout: Layout
    _file: "SplitFile"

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
            may_be_damaged=file.may_be_damaged,
        )
        return facts, file.data

    def peek_at_jpeg(self, path: str) -> tuple["Coding", bytes] | None:
        """Its coding and its stripped pixels, if it is one. The file of other requests stays."""
        from ..containers import split

        if self.kind_of_file(path) != "jpeg":
            return None
        with _reported():
            file = split(Path(path).read_bytes())
        return file.coding, file.data

    def examine_file(self, path: str) -> bool:
        """A thorough look for damage. True if there may be some, and an `Error` if there is."""
        from ..containers import examine

        with _reported():
            return examine(Path(path))

    def take_preview(self, index: int) -> tuple[str, "Coding", bytes]:
        """Its format, its coding and its stripped pixels."""
        from ..containers import split

        preview = split(list(self._file.previews)[index])
        return preview.format, preview.coding, preview.data

    def put_preview(self, written: bytes, index: int) -> bool:
        """A JPEG must fit into the old one's room."""
        from ..containers import split

        old = list(self._file.previews)[index]
        new = (preview := split(old)).join(written).data
        if fits := preview.format != "jpeg" or len(new) <= len(old):
            self._file.previews[old] = new
        return fits

    def describe_file(self, sample: bytes | None = None, *, dtype: str, channels: int) -> None:
        """Like `describe`, for the file's pixels. Those in an HDR curve need a `sample` of them."""
        from .file_layout import FileLayout

        self._layout = layout = FileLayout(dtype, channels, self._file.colour.space, self._file)
        if (transfer := self._file.colour.hdr) and sample is not None:
            self._layout = replace(layout, hdr=HdrCoding.fitting(layout.pixels(sample, 1), transfer))

    def join_file(self, written: bytes, mark: str) -> WholeFile:
        """The whole new file, from the new stripped one."""
        from ..containers.refusals import damage_reported

        with damage_reported():
            joined = self._file.join(written, mark)
        return WholeFile(data=joined.data, lost=list(joined.lost), notes=list(joined.notes))


@contextmanager
def _reported() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unreadable(error) from error
