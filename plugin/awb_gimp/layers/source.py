"""One layer as the engine sees it: its pixel format, its sample and its previews."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..engine import Engine
from ..libraries import Babl, Gimp
from ..problem import EngineLost, Problem
from .regions import Region, read, read_selection

_DTYPES = {
    "u8": "uint8",
    "u16": "uint16",
    "u32": "uint32",
    "half": "float16",
    "float": "float32",
    "double": "float64",
}
_SAMPLE_PIXELS = 100_000  # as in the core, which then takes the whole of it
_READ_WHOLE = 1_000_000  # up to here, reading everything is as quick as asking GIMP for a sample
_FEW_VISIBLE = 5000


class SourceLayer:
    def __init__(self, layer: Gimp.Layer, selection: str) -> None:
        """`selection` is `limit`, `measure` or `ignore`. Raises `Problem` if the layer cannot serve."""
        _check(layer)
        self.layer, self.image = layer, layer.get_image()
        self.format_name = Babl.get_name(layer.get_format())
        self.channels = 4 if layer.has_alpha() else 3
        self.selected = selection != "ignore" and not Gimp.Selection.is_empty(self.image)
        self.limited = self.selected and selection == "limit"
        self.measured = self.whole = Region.of(layer)
        if self.selected:
            meets, *bounds = layer.mask_intersect()
            if not meets:
                raise Problem(
                    f"The selection does not touch the layer “{layer.get_name()}”. "
                    "Select a part of that layer, or choose Select → None."
                )
            self.measured = Region(*bounds)
        self.changed = self.measured if self.limited else self.whole

    def describe(self, engine: Engine) -> None:
        """Make this the layer whose pixels the engine expects."""
        model, storage = self.format_name.split(" ", 1)
        engine.ask(
            "describe",
            bytes(self.image.get_effective_color_profile().get_icc_profile()),
            dtype=_DTYPES[storage.split("-")[0]],
            channels=self.channels,
            encoding="profile" if "'" in model else "srgb" if "~" in model else "linear",
        )

    def measure(self, engine: Engine, with_filters: bool = False) -> None:
        """Give the engine its sample. `with_filters` measures what the layer's filters show."""
        region = self.measured
        parts, width = self._thinned(region, _SAMPLE_PIXELS, self.selected, with_filters)
        self.describe(engine)
        may_miss = self.channels == 4 and width < region.width
        try:
            if engine.ask("measure", *parts, width=width)[0]["visible"] >= _FEW_VISIBLE or not may_miss:
                return
        except Problem as problem:
            if isinstance(problem, EngineLost) or not may_miss:
                raise
        # A small cut-out on a large layer falls between the samples: go where its pixels are.
        parts, width = self._thinned(self._opaque_part(region), _READ_WHOLE, self.selected, with_filters)
        engine.ask("measure", *parts, width=width)

    def keep_previews(self, engine: Engine, shapes: dict[str, tuple[int, int]], with_filters: bool) -> None:
        largest = max(width * height for width, height in shapes.values())
        parts, width = self._thinned(self.whole, 4 * largest, self.limited, with_filters)
        engine.ask("keep_previews", *parts, width=width, shapes=shapes)

    def _thinned(
        self, region: Region, pixels: int, masked: bool, with_filters: bool
    ) -> tuple[list[bytes], int]:
        """About `pixels` single pixels on a grid, perhaps the selection's rows too, and the grid's width."""
        width, height = region.width, region.height
        if width * height > max(pixels, _READ_WHOLE):
            height = min(max(round((pixels * height / width) ** 0.5), 1), height, pixels)
            width = min(pixels // height, width)
        with_filters = with_filters and bool(self.layer.get_filters())
        if (width, height) == region[2:] and not with_filters:
            data = read(self.layer, region, self.format_name)
        else:
            # GIMP thins its own copy far faster than the whole layer could travel here.
            with self._scratch_copy(region, with_filters) as copy:
                copy.scale(width, height, False)
                data = read(copy, Region(0, 0, width, height), self.format_name)
        rows = ((2 * row + 1) * region.height // (2 * height) for row in range(height))
        return [data, read_selection(self.layer, region, rows)] if masked else [data], width

    def _opaque_part(self, region: Region) -> Region:
        with self._scratch_copy(region, with_filters=False) as copy:
            scratch = copy.get_image()
            scratch.select_item(Gimp.ChannelOps.REPLACE, copy)
            _, found, left, top, right, bottom = Gimp.Selection.bounds(scratch)
        return Region(region.x + left, region.y + top, right - left, bottom - top) if found else region

    @contextmanager
    def _scratch_copy(self, region: Region, with_filters: bool) -> Iterator[Gimp.Layer]:
        """`region` as a layer of a hidden image. It shares the original's tiles, so it costs little."""
        scratch = Gimp.Image.new_with_precision(
            *region[2:], Gimp.ImageBaseType.RGB, self.image.get_precision()
        )
        Gimp.context_push()
        try:
            Gimp.context_set_interpolation(Gimp.InterpolationType.NONE)
            Gimp.context_set_feather(False)
            scratch.undo_disable()
            if profile := self.image.get_color_profile():
                scratch.set_color_profile(profile)
            copy = Gimp.Layer.new_from_drawable(self.layer, scratch)
            unlock(copy)
            scratch.insert_layer(copy, None, 0)
            if copy.get_mask():
                copy.remove_mask(Gimp.MaskApplyMode.DISCARD)
            if with_filters:
                copy.merge_filters()
            for each in copy.get_filters():
                each.delete()
            if region != self.whole:
                copy.resize(region.width, region.height, -region.x, -region.y)
            copy.set_offsets(0, 0)
            yield copy
        finally:
            Gimp.context_pop()
            scratch.delete()


def unlock(layer: Gimp.Layer) -> None:
    layer.set_lock_content(False)
    layer.set_lock_position(False)
    layer.set_lock_visibility(False)


def check_unlocked(layer: Gimp.Drawable) -> None:
    item: Gimp.Drawable | None = layer
    while item is not None:  # a group's lock holds for all that is in it
        if item.get_lock_content():
            raise Problem(
                f"The pixels of “{item.get_name()}” are locked. "
                "Unlock them in the Layers dialog, or send the output to a new layer."
            )
        item = item.get_parent()


def _check(layer: Gimp.Drawable) -> None:
    name = layer.get_name()
    if not layer.is_layer():
        raise Problem(f"“{name}” is a mask or a channel, which has no colour. Click a layer's own thumbnail.")
    if not layer.is_rgb():
        kind = "gray" if layer.is_gray() else "indexed"
        raise Problem(f"White balance needs an RGB image, and this one is {kind}. Choose Image → Mode → RGB.")
    if layer.is_group():
        raise Problem(f"“{name}” is a layer group. Select the layers inside it, or merge the group.")
