"""Shows the engine's pixels in the monitor's colours, one to each pixel of the screen."""

import math
from functools import cached_property

from ..libraries import Babl, GdkPixbuf, Gegl, Gimp, GLib
from .toolkit import GimpUi, Gtk, styled

Size = tuple[int, int]

_FORMAT = "R'G'B' u8"
_CHECKS = (8, 0x666666, 0x999999)  # their size and colours, behind what is transparent
_STYLE = ".awb-picture { -gtk-icon-effect: none; -gtk-icon-shadow: none; }"  # themes light up a button's icon


def fitted(size: Size, room: Size) -> Size:
    scale = min(room[0] / size[0], room[1] / size[1])
    return max(round(size[0] * scale), 1), max(round(size[1] * scale), 1)


class Picture(Gtk.Image):
    """GTK 3 draws a pixbuf at a HiDPI screen's resolution only if it is given as an icon.

    It takes an icon for a square, so the size that it asks for is overridden.
    """

    __gtype_name__ = "AwbPicture"

    def __init__(self) -> None:
        super().__init__(xalign=0, yalign=0, halign=Gtk.Align.CENTER, valign=Gtk.Align.CENTER)
        self.set_direction(Gtk.TextDirection.LTR)
        styled(self, "awb-picture", _STYLE)
        self._size = (0, 0)

    def in_pixels(self, size: Size) -> Size:
        """How many pixels the screen has in a size in GTK's units."""
        scale = self.get_scale_factor()
        return size[0] * scale, size[1] * scale

    def show_pixels(self, pixels: bytes, size: Size) -> None:
        """8-bit sRGB, with or without alpha. `size` counts pixels; see `in_pixels`."""
        self.show_pixbuf(self.pixbuf_of(pixels, size))

    def show_pixbuf(self, pixbuf: GdkPixbuf.Pixbuf) -> None:
        scale = self.get_scale_factor()
        self._size = math.ceil(pixbuf.get_width() / scale), math.ceil(pixbuf.get_height() / scale)
        self.set_pixel_size(max(self._size))
        self.set_from_gicon(pixbuf, Gtk.IconSize.DIALOG)

    def pixbuf_of(self, pixels: bytes, size: Size) -> GdkPixbuf.Pixbuf:
        """Opaque, and in the monitor's colours."""
        has_alpha = len(pixels) == 4 * size[0] * size[1]
        pixbuf = _pixbuf(pixels, size, has_alpha)
        if has_alpha:
            pixbuf = pixbuf.composite_color_simple(*size, GdkPixbuf.InterpType.NEAREST, 255, *_CHECKS)
        if not self._to_monitor:
            return pixbuf
        format, whole = "R'G'B'A u8" if has_alpha else _FORMAT, Gegl.Rectangle.new(0, 0, *size)
        new_buffer = Gegl.Buffer.new  # type: ignore[attr-defined]
        source, target = new_buffer(format, 0, 0, *size), new_buffer(_FORMAT, 0, 0, *size)
        source.set(whole, format, pixbuf.get_pixels())
        self._to_monitor.process_buffer(source, whole, target, whole)
        return _pixbuf(target.get(whole, 1.0, _FORMAT, Gegl.AbyssPolicy.NONE), size, has_alpha=False)

    def do_get_preferred_width(self) -> Size:
        return self._size[0], self._size[0]

    def do_get_preferred_height(self) -> Size:
        return self._size[1], self._size[1]

    @cached_property
    def _to_monitor(self) -> Gimp.ColorTransform | None:
        """As on the canvas. None where the monitor is taken for sRGB."""
        config, srgb = Gimp.get_color_configuration(), Gimp.ColorProfile.new_rgb_srgb()
        format, intent = Babl.format(_FORMAT), config.get_display_intent()
        return GimpUi.widget_get_color_transform(self, config, srgb, format, format, srgb, intent, False)


def _pixbuf(pixels: bytes, size: Size, has_alpha: bool) -> GdkPixbuf.Pixbuf:
    rgb, stride = GdkPixbuf.Colorspace.RGB, len(pixels) // size[1]
    return GdkPixbuf.Pixbuf.new_from_bytes(GLib.Bytes.new(pixels), rgb, has_alpha, 8, *size, stride)
