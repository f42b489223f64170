"""One layer as the engine sees it: its pixel format, its sample and its previews."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from itertools import takewhile
from pathlib import Path

from ..engine import Engine
from ..language import _
from ..libraries import Babl, Gimp
from ..problem import EngineLost, Problem
from .filters import applied_filters
from .kinds import check_has_colour, is_generated, is_pass_through
from .metadata import metadata_for
from .regions import Reader, Region, read, read_from, read_selection, selection_bounds
from .scratch import opaque_part, scratch_copy

_DTYPES = {
    "u8": "uint8",
    "u16": "uint16",
    "u32": "uint32",
    "half": "float16",
    "float": "float32",
    "double": "float64",
}
SAMPLE_PIXELS = 100_000  # as in the core, which then takes the whole of it
_READ_WHOLE = 1_000_000  # up to here, reading everything is as quick as asking GIMP for a sample
_FEW_VISIBLE = 5000


class SourceLayer:
    def __init__(self, layer: Gimp.Layer, selection: str, edited: Sequence[Gimp.DrawableFilter] = ()) -> None:
        """`selection` is `limit`, `measure` or `ignore`. Raises `Problem` if the layer cannot serve.

        The result takes the place of the `edited` filters. They, and any after them, are never measured.
        """
        check_has_colour(layer)
        self.layer, self.image, self.edited = layer, layer.get_image(), list(edited)
        self.format_name = Babl.get_name(layer.get_format())
        self.dtype = _DTYPES[self.format_name.split(" ", 1)[1].split("-")[0]]
        self.channels = 4 if layer.has_alpha() else 3
        if self.channels == 3 and self._is_rendered():  # as GIMP renders it
            self.format_name, self.channels = self.format_name.replace(" ", "A ", 1), 4
        place = self._place()
        self.origin = place.x, place.y  # on the canvas
        self.measured = self.whole = place._replace(x=0, y=0)
        selected = None if selection == "ignore" else selection_bounds(self.image)
        self.selected = selected is not None
        self.limited = self.selected and selection == "limit"
        if selected:
            self.measured = selected.within(place).moved(-place.x, -place.y)
            if not self.measured.area:
                message = _(
                    "The selection does not touch the layer “{layer}”. "
                    "Select a part of that layer, or choose Select → None."
                )
                raise Problem(message.format(layer=layer.get_name()))
        # A correction that varies across the picture is laid over this part of the layer.
        self.mapped = self.whole
        self.changed = self.measured if self.limited else self.whole

    def reader(self, rendering: Gimp.Layer | None = None) -> Reader:
        """Reads the layer's pixels, or those of its `rendering`."""
        buffer = (rendering or self.layer).get_buffer()
        return lambda region: read_from(buffer, region, self.format_name)

    def describe(self, engine: Engine) -> None:
        """Make this the layer whose pixels the engine expects."""
        model = self.format_name.split(" ", 1)[0]
        engine.do.describe(
            bytes(self.image.get_effective_color_profile().get_icc_profile()),
            dtype=self.dtype,
            channels=self.channels,
            encoding="profile" if "'" in model else "srgb" if "~" in model else "linear",
        )

    def measure(
        self,
        engine: Engine,
        with_filters: bool = False,
        file: Path | None = None,
        pixels: int = SAMPLE_PIXELS,
    ) -> None:
        """Give the engine its sample. `with_filters` measures what the layer's filters show.

        The EXIF is that of the `file` that the pixels came from, or else the image's own.
        """
        path, metadata = (str(file), "") if file else ("", metadata_for(self.layer))

        def visible_in(region: Region, pixels: int) -> int:
            self.mapped = region
            parts, width = self.thinned(region, pixels, self.selected, with_filters)
            self.describe(engine)
            return engine.do.measure(*parts, width=width, path=path, metadata=metadata)

        may_miss = self.channels == 4 and thinned_size(self.measured, pixels)[0] < self.measured.width
        try:
            has_missed = visible_in(self.measured, pixels) < _FEW_VISIBLE and may_miss
        except Problem as problem:
            if isinstance(problem, EngineLost) or not may_miss:
                raise
            has_missed = True
        if has_missed:  # a small cut-out on a large layer falls between the samples: go where its pixels are
            visible_in(self._opaque_part(self.measured), _READ_WHOLE)
        if self.selected and not self.limited:
            parts, width = self.thinned(self.whole, pixels, False, with_filters)
            engine.do.measure_changed(parts[0], width=width)

    def thinned(
        self, region: Region, pixels: int, masked: bool, with_filters: bool
    ) -> tuple[list[bytes], int]:
        """About `pixels` single pixels on a grid, perhaps the selection's rows too, and the grid's width."""
        width, height = thinned_size(region, pixels)
        if (width, height) == region[2:] and self._is_as_stored(with_filters):
            data = read(self.layer, region, self.format_name)
        else:
            # GIMP thins its own copy far faster than the whole layer could travel here.
            with self._copy(region, with_filters) as copy:
                copy.scale(width, height, False)
                data = read(copy, Region(0, 0, width, height), self.format_name)
        if not masked:
            return [data], width
        rows = ((2 * row + 1) * region.height // (2 * height) for row in range(height))
        return [data, read_selection(self.image, region.moved(*self.origin), rows)], width

    def _place(self) -> Region:
        return Region.on_canvas(self.layer)

    def _is_rendered(self) -> bool:
        return is_generated(self.layer)

    def _is_as_stored(self, with_filters: bool) -> bool:
        return not self._measured_filters(self.layer, with_filters) and not is_pass_through(self.layer)

    def _copy(self, region: Region, with_filters: bool) -> AbstractContextManager[Gimp.Layer]:
        return scratch_copy(self.layer, region, self._measured_filters(self.layer, with_filters))

    def _measured_filters(self, layer: Gimp.Layer, with_filters: bool) -> list[Gimp.DrawableFilter]:
        effects = applied_filters(layer) if with_filters else []
        return list(takewhile(lambda each: each not in self.edited, effects))

    def _opaque_part(self, region: Region) -> Region:
        with self._copy(region, with_filters=False) as copy:
            found = opaque_part(copy)
        return found.moved(region.x, region.y) if found else region


def thinned_size(region: Region, pixels: int) -> tuple[int, int]:
    """Of a grid of about so many `pixels` over the region."""
    width, height = region.width, region.height
    if width * height > max(pixels, _READ_WHOLE):
        height = min(max(round((pixels * height / width) ** 0.5), 1), height, pixels)
        width = min(pixels // height, width)
    return width, height
