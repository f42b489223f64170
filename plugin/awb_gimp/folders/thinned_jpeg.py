"""A large JPEG that is opened only to be measured."""

from pathlib import Path

from ..layers.regions import Region
from ..layers.source import SAMPLE_PIXELS, thinned_size
from ..libraries import GdkPixbuf, Gimp, Gio, GLib
from .photo import Photo

WORTH_IT_FROM = 500_000  # bytes


class ThinnedJpeg(Photo):
    """Its image holds only the sample's pixels, which spares carrying all the others into GIMP."""

    _size: tuple[int, int] | None = None

    def open(self, file: Path) -> None:
        self._facts, stripped = self.engine.do_patiently.split_file(str(file))
        whole = _decoded(stripped)
        if whole is None:  # GIMP's loader then opens it, or says why not
            super().open(file)
            return
        self._size = whole.get_width(), whole.get_height()
        size = thinned_size(Region(0, 0, *self._size), SAMPLE_PIXELS)
        self.image = _image_of(whole.scale_simple(*size, GdkPixbuf.InterpType.NEAREST))

    @property
    def size(self) -> tuple[int, int]:
        return self._size or super().size


def _decoded(data: bytes) -> GdkPixbuf.Pixbuf | None:
    """A stripped file states no colour space and no orientation, so no loader converts or turns it."""
    try:
        pixbuf = GdkPixbuf.Pixbuf.new_from_stream(Gio.MemoryInputStream.new_from_bytes(GLib.Bytes.new(data)))
    except GLib.Error:
        return None
    return None if pixbuf.get_has_alpha() else pixbuf


def _image_of(pixbuf: GdkPixbuf.Pixbuf) -> Gimp.Image:
    width, height, stride = pixbuf.get_width(), pixbuf.get_height(), pixbuf.get_rowstride()
    padded = pixbuf.get_pixels()
    image = Gimp.Image.new(width, height, Gimp.ImageBaseType.RGB)
    image.undo_disable()
    layer = Gimp.Layer.new(image, None, width, height, Gimp.ImageType.RGB_IMAGE, 100, Gimp.LayerMode.NORMAL)
    image.insert_layer(layer, None, 0)
    buffer = layer.get_buffer()
    rows = (padded[row * stride : row * stride + 3 * width] for row in range(height))
    buffer.set(buffer.get_extent(), "R'G'B' u8", b"".join(rows))
    buffer.flush()
    return image
