"""Several layers that are measured as they are seen together."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..libraries import Gimp
from .regions import Region
from .scratch import copy_into, rendered, scratch_image, uncover
from .source import SourceLayer


class SourceStack(SourceLayer):
    """A photo under its patches."""

    def __init__(
        self,
        photo: Gimp.Layer,
        stack: list[Gimp.Layer],
        selection: str,
        edited: Sequence[Gimp.DrawableFilter],
    ) -> None:
        """The `stack` runs from the top down."""
        super().__init__(photo, selection, edited)
        self._stack = stack

    def _is_rendered(self) -> bool:
        return True

    def _is_as_stored(self, with_filters: bool) -> bool:
        return False

    @contextmanager
    def _copy(self, region: Region, with_filters: bool) -> Iterator[Gimp.Layer]:
        with scratch_image(self.image, region) as scratch:
            for layer in self._stack:
                self._prepare(layer, copy_into(scratch, layer, self._measured_filters(layer, with_filters)))
            yield rendered(scratch, region.moved(*self.origin))

    def _prepare(self, layer: Gimp.Layer, copy: Gimp.Layer) -> None:
        if layer == self.layer:
            uncover(copy)


class SourceImage(SourceStack):
    """The whole canvas. The photo only lends its pixel format and its EXIF."""

    def _place(self) -> Region:
        return Region(0, 0, self.image.get_width(), self.image.get_height())

    def _prepare(self, layer: Gimp.Layer, copy: Gimp.Layer) -> None:
        pass
