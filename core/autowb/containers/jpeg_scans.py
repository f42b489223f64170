"""Whether a JPEG's scans hold all their blocks. Decoders fill in what is missing, and say nothing."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..errors import Error
from . import jpeg_entropy
from .jpeg_segments import FIRST_RESTART, HUFFMAN, QUANTISATION, RESTART_INTERVAL, SCAN, Jpeg, Segment
from .refusals import BLANK_RUN, CUT_SHORT, DAMAGED

_SCAN_END = re.compile(rb"\xff[^\x00\xd0-\xd7\xff]")
_RESTART = re.compile(rb"\xff([\xd0-\xd7])")
_BETWEEN_SCANS = (SCAN, HUFFMAN, QUANTISATION, RESTART_INTERVAL, 0xCC, 0xDC)
_PROGRESSIVE, _LOSSLESS, _ARITHMETIC = 2, 3, 8  # in a frame's marker
_AC = 16  # is added to the number of a Huffman table
# Coded pixels may end in a few zeros. More were put there by a download or a rescue.
_ZEROS = 8
_SPARE_BYTES = 3  # that some cameras leave after the last block


@dataclass
class _Scan:
    start: int  # of `data`, among the scans
    data: bytes
    components: bytes
    units: int
    interval: int
    # For each block of a unit, its DC and AC tables. Empty if the file does not give them.
    tables: list[tuple[bytes, bytes | None]]
    band: range
    refines: bool
    is_last: bool
    has_bad_end: bool

    @property
    def is_suspect(self) -> bool:
        """What can be seen at a glance. Sound scans rarely look so, and most damaged ones do."""
        is_too_short = not self.band.start and 8 * len(self.data) < self.units * len(self.tables)
        is_blank = bytes(BLANK_RUN) in self.data or b"\xff\xff\xff" in self.data
        return self.has_bad_end or is_too_short or is_blank


def check(jpeg: Jpeg, thorough: bool) -> Jpeg:
    """Raises `Error` if blocks are missing. Unless `thorough`, only those scans are walked that are suspect.

    Returns the parts with `may_be_damaged` set, and with any unmarked trailer told from the pixels.
    """
    scans = list(_scans(jpeg))
    is_complete = _has_every_scan(jpeg)
    if not (jpeg.has_end or (is_complete and scans[-1].tables)):
        raise Error(CUT_SHORT)
    suspect = [scan.is_suspect or (scan.is_last and not (jpeg.has_end and is_complete)) for scan in scans]
    # A refining scan can be walked only after those before it.
    thorough |= any(
        scan.refines and scan.band.start
        for scan, is_suspect in zip(scans, suspect, strict=True)
        if is_suspect
    )
    jpeg = replace(jpeg, may_be_damaged=not is_complete)
    known: dict[bytes, list[int]] = defaultdict(list)
    for scan, is_suspect in zip(scans, suspect, strict=True):
        if scan.is_last and not jpeg.has_end:
            scan.data = scan.data[: len(scan.data.rstrip(b"\0")) + _ZEROS]
        if not scan.tables:
            jpeg = replace(jpeg, may_be_damaged=jpeg.may_be_damaged or is_suspect)
        elif thorough or is_suspect:
            end, has_stray_data = _walk(scan, known[scan.components])
            if scan.is_last and not jpeg.has_end:
                return _ending_at(jpeg, scan.start + end)
            if has_stray_data or scan.has_bad_end or _is_more_than_padding(scan.data[end:]):
                jpeg = replace(jpeg, may_be_damaged=True)
        else:
            _intervals(scan)
    return jpeg


def _intervals(scan: _Scan) -> list[bytes]:
    pieces = _RESTART.split(scan.data)
    count = math.ceil(scan.units / scan.interval)
    if any(marker[0] != FIRST_RESTART + place % 8 for place, marker in enumerate(pieces[1::2][: count - 1])):
        raise Error(DAMAGED)
    if len(pieces[::2]) < count:
        raise Error(CUT_SHORT if scan.is_last and not scan.has_bad_end else DAMAGED)
    return pieces[::2][:count]


def _walk(scan: _Scan, known: list[int]) -> tuple[int, bool]:
    """Where the last block ends, and whether an earlier interval holds more than its blocks."""
    if scan.band.start:
        known += [0] * (scan.units - len(known))
    start = end = 0
    has_stray_data = False
    for first, stored in zip(range(0, scan.units, scan.interval), _intervals(scan), strict=True):
        has_stray_data |= _is_more_than_padding(scan.data[end : max(start - 2, 0)])
        data = stored.rstrip(b"\xff").replace(b"\xff\0", b"\xff")
        units = range(first, min(first + scan.interval, scan.units))
        try:
            used = math.ceil(_bits(scan, data, units, known) / 8)
        except IndexError:
            used = len(data) + 1
        except jpeg_entropy.BadCode:
            raise Error(DAMAGED) from None
        if used > len(data):
            is_cut = scan.is_last and units.stop == scan.units and not scan.has_bad_end
            raise Error(CUT_SHORT if is_cut else DAMAGED)
        end = start + used + data.count(b"\xff", 0, used)
        if _has_lost_sector(scan, stored[: end - start]):
            raise Error(DAMAGED)
        start += len(stored) + 2
    return end, has_stray_data


def _bits(scan: _Scan, data: bytes, units: range, known: list[int]) -> int:
    if scan.band.start:
        return jpeg_entropy.walk_band(data, units, scan.tables[0][1] or b"", scan.band, known, scan.refines)
    if scan.refines:
        return len(units) * len(scan.tables)
    return jpeg_entropy.walk_blocks(data, len(units), scan.tables)


def _has_lost_sector(scan: _Scan, coded: bytes) -> bool:
    """Zeros repeat each table's first code. In a sound file that can only be one for a flat area."""
    sizes = [table[16] & 15 for pair in scan.tables for table in pair if table]
    return b"\xff\xff" in coded or (not scan.refines and any(sizes) and bytes(BLANK_RUN) in coded)


def _is_more_than_padding(rest: bytes) -> bool:
    return len(rest.strip(b"\0\xff")) > _SPARE_BYTES


def _ending_at(jpeg: Jpeg, end: int) -> Jpeg:
    if not _is_more_than_padding(jpeg.scans[end:]):
        return jpeg
    place = jpeg.trailer_place - len(jpeg.scans) + end
    return replace(jpeg, scans=jpeg.scans[:end], trailer=jpeg.scans[end:] + jpeg.trailer, trailer_place=place)


def _scans(jpeg: Jpeg) -> Iterator[_Scan]:
    data, position, settings = jpeg.scans, 0, list(jpeg.coding)
    while position + 4 <= len(data) and (marker := data[position + 1]) in _BETWEEN_SCANS:
        start = position + 2 + int.from_bytes(data[position + 2 : position + 4], "big")
        body = data[position + 4 : start]
        position = found.start() if (found := _SCAN_END.search(data, start)) else len(data)
        if marker != SCAN:
            settings.append(Segment(marker, body))
        elif start <= len(data):
            has_bad_end = position < len(data) and data[position + 1] not in _BETWEEN_SCANS
            is_last = has_bad_end or not jpeg.scans.count(b"\xff\xda", position)
            yield _scan(jpeg, body, settings, start, data[start:position], is_last, has_bad_end)
        else:
            raise Error(CUT_SHORT)


def _scan(
    jpeg: Jpeg,
    header: bytes,
    settings: list[Segment],
    start: int,
    data: bytes,
    is_last: bool,
    has_bad_end: bool,
) -> _Scan:
    frame, (width, height) = jpeg.frame, jpeg.size
    # Some writers give all components one number. Then the order counts.
    numbers, components = frame.body[6::3], header[1:-3:2]
    places = range(len(numbers)) if len(components) == len(numbers) else map(numbers.index, components)
    sampling = [divmod(factors, 16) for factors in frame.body[7::3]]
    own = [sampling[place] for place in places]
    side = 1 if frame.marker & 3 == _LOSSLESS else 8
    across, down = own[0] if len(own) == 1 else (1, 1)
    most_across, most_down = (max(1, *factors) for factors in zip(*sampling, strict=True))
    units = math.ceil(width * across / most_across / side) * math.ceil(height * down / most_down / side)

    band, refines = range(1 if side == 1 else 64), False
    if frame.marker & 3 == _PROGRESSIVE:
        band, refines = range(header[-3], min(header[-2], 63) + 1), header[-1] >= 16
    huffman = _huffman_tables(settings)
    tables: list[tuple[bytes, bytes | None]] = []
    for (blocks_across, blocks_down), choice in zip(own, header[2:-3:2], strict=True):
        dc = b"" if band.start or refines else huffman.get(choice >> 4)
        ac = huffman.get(_AC + (choice & 15)) if band.stop > 1 else b""
        if dc is None or ac is None or frame.marker & _ARITHMETIC:
            tables = []
            break
        tables += [(dc, ac or None)] * (1 if len(own) == 1 else blocks_across * blocks_down)
    intervals = [int.from_bytes(body, "big") for marker, body in settings if marker == RESTART_INTERVAL]
    interval = (intervals[-1] if intervals else 0) or max(units, 1)
    return _Scan(start, data, components, units, interval, tables, band, refines, is_last, has_bad_end)


def _huffman_tables(settings: list[Segment]) -> dict[int, bytes]:
    """Each is the count of its codes of 16 lengths, and then their values."""
    tables = {}
    for marker, body in settings:
        while marker == HUFFMAN and len(body) > 17:
            end = 17 + sum(body[1:17])
            tables[body[0]], body = body[1:end], body[end:]
    return tables


def _has_every_scan(jpeg: Jpeg) -> bool:
    """Whether the scans give every coefficient of every component, from its first bit to its last."""
    is_progressive = jpeg.frame.marker & 3 == _PROGRESSIVE
    lowest: dict[tuple[int, int], int] = {}
    for header in jpeg.scan_headers:
        first, last, bits = header[-3:] if is_progressive and len(header) > 3 else (0, 63, 0)
        for coefficient in itertools.product(header[1:-3:2], range(first, last + 1)):
            if lowest.get(coefficient, 0) == bits >> 4:
                lowest[coefficient] = bits & 15
    return all(lowest.get(each) == 0 for each in itertools.product(jpeg.frame.body[6::3], range(64)))
