"""An open image's EXIF, for the layers that hold the photo which it describes."""

from ..libraries import Gimp
from .regions import Region, read

_COMPARED_AS = "R'G'B' u8"


def metadata_for(layer: Gimp.Layer) -> str:
    """As XML. Empty for a layer that was pasted in or painted, whose light the camera never saw."""
    image = layer.get_image()
    # Tattoos count up as items are made, and XCF files keep them. So the lowest is the file's own layer.
    oldest = min([*image.get_layers(), layer], key=lambda each: each.get_tattoo())
    metadata = image.get_metadata() if layer == oldest or _is_copy(layer, oldest) else None
    return str(metadata.serialize()) if metadata else ""


def _is_copy(layer: Gimp.Layer, original: Gimp.Layer) -> bool:
    whole = Region.of(layer)
    row = whole._replace(y=whole.height // 2, height=1)
    return whole == Region.of(original) and read(layer, row, _COMPARED_AS) == read(
        original, row, _COMPARED_AS
    )
