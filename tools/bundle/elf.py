"""Drops the debugging data of a Linux program. The host's `strip` knows only its own processor."""

import struct

# Places in the header of a 64-bit, little-endian ELF file
_SEGMENT_TABLE, _SECTION_TABLE, _SEGMENT_ENTRIES, _SECTION_ENTRIES = 0x20, 0x28, 0x36, 0x3C


def stripped(content: bytes) -> bytes:
    """Only the segments, which are all that the loader reads. The rest is five times their size."""
    (table,) = struct.unpack_from("<Q", content, _SEGMENT_TABLE)
    entry_size, count = struct.unpack_from("<HH", content, _SEGMENT_ENTRIES)
    table_end = table + count * entry_size
    segments = [struct.unpack_from("<8xQ16xQ", content, at) for at in range(table, table_end, entry_size)]
    kept = bytearray(content[: max(table_end, *(start + size for start, size in segments))])
    struct.pack_into("<Q", kept, _SECTION_TABLE, 0)
    struct.pack_into("<HH", kept, _SECTION_ENTRIES, 0, 0)
    return bytes(kept)
