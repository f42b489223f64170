"""Where a JPEG file's coded pixels end. If they are whole, adding `MORE` to them changes no pixel."""

from .jpeg_segments import Jpeg

_NOISE = bytes(range(37, 250, 7)) * 8
# After a restart interval the decoder goes on only at the right one of the eight markers.
MORE = _NOISE + b"".join(bytes([0xFF, 0xD0 + number]) + _NOISE for number in range(8))
# Coded pixels may end in a few zeros. More were put there by a download or a rescue.
_ZEROS = 8
SHORTEST_TRAILER = 8


def unpadded_length(jpeg: Jpeg) -> int:
    """That of the coded pixels."""
    return len(jpeg.scans) if jpeg.has_end else min(len(jpeg.scans.rstrip(b"\0")) + _ZEROS, len(jpeg.scans))


def has_every_scan(jpeg: Jpeg) -> bool:
    """Whether the scans that began cover every coefficient of every component, to its last bit."""
    is_progressive = jpeg.frame.marker & 3 == 2
    missing = {(component, index) for component in jpeg.frame.body[6::3] for index in range(64)}
    for header in jpeg.scan_headers:
        first, last, bits = header[-3:] if is_progressive and len(header) > 3 else (0, 63, 0)
        if bits & 15 == 0:
            missing -= {
                (component, index) for component in header[1:-3:2] for index in range(first, last + 1)
            }
    return not missing
