"""The metadata in the boxes around a JPEG XL codestream."""

import imagecodecs

from ..containers import boxes, jpeg, jpeg_segments, jpeg_xmp, names, xmp
from ..containers.boxes import Box
from ..containers.heif_metadata import exif_in
from ..containers.inflating import MAX_METADATA
from ..containers.jxl import COMPRESSED, XMP
from ..containers.jxl_header import SIGNATURE
from . import exif, iptc, jpeg_metadata
from .losses import left_out
from .picture import Picture


def read_into(picture: Picture, beside: list[Box], data: bytes) -> list[Box]:
    """Returns those boxes that the picture has no field for."""
    others = []
    for box in beside:
        if box.kind == COMPRESSED:
            box = Box(box.body[:4], bytes(imagecodecs.brotli_decode(box.body[4:], out=MAX_METADATA)))
        if box.kind == b"Exif" and not picture.exif:
            picture.exif = exif_in(box.body)
        elif box.kind == XMP and not picture.xmp:
            picture.xmp = box.body
        else:
            others.append(box)
            picture.native_contents.append(names.GAIN_MAP if box.kind == b"jhgm" else names.OTHER)
    if not data.startswith(SIGNATURE) and any(span.kind == b"jbrd" for span in boxes.spans(data)):
        picture.rewrite_notes += left_out(_recover_jpeg_metadata(picture, data))
    return others


def _recover_jpeg_metadata(picture: Picture, data: bytes) -> list[str]:
    """A repacked JPEG's video, maps and captions lie in the box that makes it again. Names what is lost."""
    try:
        original = jpeg_segments.split(bytes(imagecodecs.jpegxl_decode_jpeg(data, numthreads=1)))
    except (RuntimeError, ValueError, EOFError):
        return []  # An editor has changed the metadata, and no program can make that JPEG again.
    jpeg_metadata.read_into(described := Picture(picture.pixels, "jpeg"), original)
    lost = jpeg.attachments(original) + described.native_contents
    lost += [names.CREDENTIALS for segment in original.segments if segment.is_credentials]
    if picture.xmp:
        picture.xmp = xmp.without_trailer(xmp.merged(picture.xmp, jpeg_xmp.packets(original.segments)[1:]))
    if described.iptc:
        picture.xmp, is_whole = iptc.into_xmp(described.iptc, picture.xmp)
        if not is_whole:
            lost.append(iptc.BEYOND_XMP)
    return lost


def of_metadata(picture: Picture) -> list[Box]:
    tags = exif.with_resolution(picture)
    return [
        Box(kind, body) for kind, body in ((b"Exif", tags and bytes(4) + tags), (XMP, picture.xmp)) if body
    ]
