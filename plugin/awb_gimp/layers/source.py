"""One layer as the engine sees it: its pixel format, its sample and its previews."""

from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from ..engine import Engine
from ..language import _
from ..libraries import Babl, Gimp
from ..problem import EngineLost, Problem
from .filters import applied_filters
from .kinds import check_has_colour, is_generated, is_pass_through
from .metadata import metadata_for
from .regions import Reader, Region, read, read_from, read_selection
from .scratch import scratch_copy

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
    def __init__(self, layer: Gimp.Layer, selection: str, below: Sequence[Gimp.DrawableFilter] = ()) -> None:
        """`selection` is `limit`, `measure` or `ignore`. Raises `Problem` if the layer cannot serve.

        The filters `below`, and any that apply after them, are never measured.
        """
        check_has_colour(layer)
        self.layer, self.image = layer, layer.get_image()
        self._unmeasured = {effect.get_id() for effect in below}
        self.format_name = Babl.get_name(layer.get_format())
        self.dtype = _DTYPES[self.format_name.split(" ", 1)[1].split("-")[0]]
        self.channels = 4 if layer.has_alpha() else 3
        if self.channels == 3 and is_generated(layer):  # as GIMP renders it
            self.format_name, self.channels = self.format_name.replace(" ", "A ", 1), 4
        self.outputs = ("new-layer", "filter") if layer.is_group() else ("replace", "new-layer", "filter")
        self.selected = selection != "ignore" and not Gimp.Selection.is_empty(self.image)
        self.limited = self.selected and selection == "limit"
        self.measured = self.whole = Region.of(layer)
        if self.selected:
            meets, *bounds = layer.mask_intersect()
            if not meets:
                message = _(
                    "The selection does not touch the layer “{layer}”. "
                    "Select a part of that layer, or choose Select → None."
                )
                raise Problem(message.format(layer=layer.get_name()))
            self.measured = Region(*bounds)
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
        region = self.measured
        parts, width = self.thinned(region, pixels, self.selected, with_filters)
        self.describe(engine)
        self.mapped = region
        may_miss = self.channels == 4 and width < region.width
        try:
            if (
                engine.do.measure(*parts, width=width, path=path, metadata=metadata) >= _FEW_VISIBLE
                or not may_miss
            ):
                return
        except Problem as problem:
            if isinstance(problem, EngineLost) or not may_miss:
                raise
        # A small cut-out on a large layer falls between the samples: go where its pixels are.
        self.mapped = self._opaque_part(region)
        parts, width = self.thinned(self.mapped, _READ_WHOLE, self.selected, with_filters)
        engine.do.measure(*parts, width=width, path=path, metadata=metadata)

    def thinned(
        self, region: Region, pixels: int, masked: bool, with_filters: bool
    ) -> tuple[list[bytes], int]:
        """About `pixels` single pixels on a grid, perhaps the selection's rows too, and the grid's width."""
        width, height = thinned_size(region, pixels)
        effects = self._measured_filters() if with_filters else []
        if (width, height) == region[2:] and not effects and not is_pass_through(self.layer):
            data = read(self.layer, region, self.format_name)
        else:
            # GIMP thins its own copy far faster than the whole layer could travel here.
            with scratch_copy(self.layer, region, effects) as copy:
                copy.scale(width, height, False)
                data = read(copy, Region(0, 0, width, height), self.format_name)
        rows = ((2 * row + 1) * region.height // (2 * height) for row in range(height))
        return [data, read_selection(self.layer, region, rows)] if masked else [data], width

    def _measured_filters(self) -> list[Gimp.DrawableFilter]:
        return list(
            takewhile(lambda each: each.get_id() not in self._unmeasured, applied_filters(self.layer))
        )

    def _opaque_part(self, region: Region) -> Region:
        with scratch_copy(self.layer, region, []) as copy:
            scratch = copy.get_image()
            scratch.select_item(Gimp.ChannelOps.REPLACE, copy)
            found, left, top, right, bottom = Gimp.Selection.bounds(scratch)[1:]
        return Region(region.x + left, region.y + top, right - left, bottom - top) if found else region


def thinned_size(region: Region, pixels: int) -> tuple[int, int]:
    """Of a grid of about so many `pixels` over the region."""
    width, height = region.width, region.height
    if width * height > max(pixels, _READ_WHOLE):
        height = min(max(round((pixels * height / width) ** 0.5), 1), height, pixels)
        width = min(pixels // height, width)
    return width, height
