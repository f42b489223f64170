"""Decodes JPEGs here, with GdkPixbuf. That spares starting GIMP's loader, and two trips for every tile."""

from concurrent.futures import Future, ThreadPoolExecutor

from ..layers.regions import Region, write
from ..layers.source import SAMPLE_PIXELS, thinned_size
from ..layers.strips import BLOCK_BYTES
from ..libraries import GdkPixbuf, Gimp, Gio, GLib

FORMAT = "R'G'B' u8"
_CHANNELS = 3
_FILLER = range(125, 131)  # the gray that libjpeg puts where pixels are missing
_TAIL, _END = b"\xff\0" * 8, b"\xff\xd9"  # coded ones, where a decoder would take zeros; the end marker
_BLOCK = 8  # pixels on a side

_workers = ThreadPoolExecutor(2)
_begun: "dict[bytes, tuple[Future[Decoded | None], Future[bytes | None]]]" = {}


class Decoded:
    def __init__(self, pixbuf: GdkPixbuf.Pixbuf) -> None:
        self.whole = Region(0, 0, pixbuf.get_width(), pixbuf.get_height())
        self.end = _end_of(pixbuf)  # its last block
        self._pixels, self._stride = pixbuf.read_pixel_bytes(), pixbuf.get_rowstride()
        self._band: tuple[tuple[int, int], bytes] = (0, 0), b""
        is_small = thinned_size(self.whole, SAMPLE_PIXELS) == self.whole[2:]  # it is its own sample
        self.thinned = None if is_small else self.thinned_to(SAMPLE_PIXELS)

    def thinned_to(self, pixels: int) -> "Decoded":
        rgb, nearest = GdkPixbuf.Colorspace.RGB, GdkPixbuf.InterpType.NEAREST
        pixbuf = GdkPixbuf.Pixbuf.new_from_bytes(self._pixels, rgb, False, 8, *self.whole[2:], self._stride)
        return Decoded(pixbuf.scale_simple(*thinned_size(self.whole, pixels), nearest))

    def read(self, region: Region) -> bytes:
        band = memoryview(self._rows(region.y, region.height))
        starts = range(_CHANNELS * region.x, len(band), self._stride)
        return b"".join(band[start : start + _CHANNELS * region.width] for start in starts)

    def _rows(self, top: int, height: int) -> bytes:
        if self._band[0] != (top, height):  # blocks that lie side by side ask for the same
            start = top * self._stride
            size = min(height * self._stride, self._pixels.get_size() - start)  # the last row has no padding
            self._band = (top, height), GLib.Bytes.new_from_bytes(self._pixels, start, size).get_data()
        return self._band[1]

    def blank_image(self) -> Gimp.Image:
        size = self.whole[2:]
        image = Gimp.Image.new(*size, Gimp.ImageBaseType.RGB)
        image.undo_disable()
        layer = Gimp.Layer.new(image, None, *size, Gimp.ImageType.RGB_IMAGE, 100, Gimp.LayerMode.NORMAL)
        image.insert_layer(layer, None, 0)
        return image

    def image(self) -> Gimp.Image:
        image = self.blank_image()
        for block in self.whole.blocks(BLOCK_BYTES // _CHANNELS):
            write(image.get_layers()[0].get_buffer(), block, FORMAT, self.read(block))
        return image


def decoded(stripped: bytes) -> Decoded | None:
    """None if it cannot be done here. GIMP's loader then opens it, or says why not."""
    pixbuf = _pixbuf_of(stripped)
    return Decoded(pixbuf) if pixbuf else None


def decoded_and_checked(stripped: bytes) -> tuple[Decoded | None, bool]:
    """Also whether pixels may be missing from it.

    One decoder leaves those gray, and another makes them up from whatever follows the data. So it is
    decoded twice, with different tails, and must end alike.
    """
    begin(stripped)
    decoding, other_end = _begun.pop(stripped)
    if (pixels := decoding.result()) is None:
        return None, False
    return pixels, pixels.end != other_end.result() or is_filler(pixels.end[-_CHANNELS:])


def begin(stripped: bytes) -> None:
    """Start on other cores what `decoded_and_checked` will be asked for."""
    if stripped not in _begun:
        _begun.clear()
        _begun[stripped] = _workers.submit(decoded, stripped), _workers.submit(_other_end, stripped)


def is_filler(pixel: bytes) -> bool:
    return all(each in _FILLER for each in pixel)


def _other_end(stripped: bytes) -> bytes | None:
    pixbuf = _pixbuf_of(stripped[: -len(_END)] + _TAIL + _END)
    return _end_of(pixbuf) if pixbuf else None


def _end_of(pixbuf: GdkPixbuf.Pixbuf) -> bytes:
    width, height = min(pixbuf.get_width(), _BLOCK), min(pixbuf.get_height(), _BLOCK)
    corner = GdkPixbuf.Pixbuf.new(GdkPixbuf.Colorspace.RGB, False, 8, width, height)
    pixbuf.copy_area(pixbuf.get_width() - width, pixbuf.get_height() - height, width, height, corner, 0, 0)
    padded, stride = corner.get_pixels(), corner.get_rowstride()
    return b"".join(padded[row * stride :][: _CHANNELS * width] for row in range(height))


def _pixbuf_of(stripped: bytes) -> GdkPixbuf.Pixbuf | None:
    """A stripped file states no colour space and no orientation, so no loader converts or turns it."""
    try:
        stream = Gio.MemoryInputStream.new_from_bytes(GLib.Bytes.new(stripped))
        pixbuf = GdkPixbuf.Pixbuf.new_from_stream(stream)
    except GLib.Error:
        return None
    return None if pixbuf.get_has_alpha() else pixbuf
