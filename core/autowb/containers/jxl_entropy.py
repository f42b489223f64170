"""JPEG XL's entropy decoder (ISO/IEC 18181-1, annex C), as far as an embedded ICC profile needs it.

`jxl_header` says why no library does this. Only decoding the profile tells where the frames begin, too.
"""

from .jxl_bits import Reader

# A prefix code: the symbol for each length and value, with the bit read first as the highest.
Code = dict[tuple[int, int], int]
_TOTAL = 4096
_FINAL_STATE = 0x130000
_REPEAT = 13


def _code(words: dict[str, int]) -> Code:
    return {(len(word), int(word, 2)): symbol for word, symbol in words.items()}


_LOG_COUNTS = _code(
    {"10001": 0, "1101": 1, "1111": 2, "1100": 3, "1001": 4, "1110": 5, "001": 6}
    | {"010": 7, "101": 8, "011": 9, "000": 10, "100001": 11, "1000000": 12, "1000001": _REPEAT}
)
# Prefix codes are stored as in Brotli (RFC 7932, section 3.5).
_LENGTH_CODE = _code({"00": 0, "1110": 1, "110": 2, "01": 3, "10": 4, "1111": 5})
_LENGTH_ORDER = (1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15)


class Stream:
    """Numbers, each coded by the statistics of its context."""

    def __init__(self, reader: Reader, contexts: int) -> None:
        self.reader, self.history, self.to_copy, self.distance = reader, list[int](), 0, 0
        self.first_copy = 1 << 30
        if reader.take(1):
            self.first_copy = reader.choose(((224, 0), (512, 0), (4096, 0), (8, 15)))
            self.shortest_copy = reader.choose(((3, 0), (4, 0), (5, 2), (9, 8)))
            self.copy_split = _split(reader, 8)
            contexts += 1
        self.clusters = _clusters(reader, contexts) if contexts > 1 else [0]
        self.has_prefixes = reader.take(1)
        symbol_bits = 15 if self.has_prefixes else 5 + reader.take(2)
        self.splits = [_split(reader, symbol_bits) for _ in range(max(self.clusters) + 1)]
        if self.has_prefixes:
            sizes = [1 + reader.scaled(4) for _ in self.splits]
            self.codes = [_prefix_code(reader, size) for size in sizes]
        else:
            self.slots = [_slots(_counts(reader), symbol_bits) for _ in self.splits]
        self.state = _FINAL_STATE if self.has_prefixes else reader.take(32)

    def next(self, context: int) -> int:
        if not self.to_copy:
            cluster = self.clusters[context]
            if (token := self._token(cluster)) < self.first_copy:
                self.history.append(self._number(token, self.splits[cluster]))
                return self.history[-1]
            self.to_copy = self._number(token - self.first_copy, self.copy_split) + self.shortest_copy
            cluster = self.clusters[-1]
            self.distance = min(
                1 + self._number(self._token(cluster), self.splits[cluster]), len(self.history)
            )
        self.to_copy -= 1
        self.history.append(self.history[-self.distance] if self.distance else 0)
        return self.history[-1]

    def check_end(self) -> None:
        if self.state != _FINAL_STATE:
            raise ValueError("its colour profile does not decode")

    def _token(self, cluster: int) -> int:
        if self.has_prefixes:
            return _symbol(self.reader, self.codes[cluster])
        symbol, count, offset = self.slots[cluster][self.state % _TOTAL]
        self.state = count * (self.state // _TOTAL) + offset
        if self.state < 1 << 16:
            self.state = self.state << 16 | self.reader.take(16)
        return symbol

    def _number(self, token: int, split: tuple[int, int, int]) -> int:
        """A large number's token holds its length and its highest and lowest bits; the others follow."""
        exponent, high, low = split
        if token < 1 << exponent:
            return token
        middle = exponent - high - low + (token - (1 << exponent) >> high + low)
        top = token >> low & (1 << high) - 1 | 1 << high
        return (top << middle | self.reader.take(middle)) << low | token & (1 << low) - 1


def _split(reader: Reader, symbol_bits: int) -> tuple[int, int, int]:
    exponent = reader.take(symbol_bits.bit_length())
    if exponent == symbol_bits:
        return exponent, 0, 0
    high = reader.take(exponent.bit_length())
    return exponent, high, reader.take((exponent - high).bit_length())


def _clusters(reader: Reader, contexts: int) -> list[int]:
    if reader.take(1):
        bits = reader.take(2)
        return [reader.take(bits) for _ in range(contexts)]
    moves_to_front, stream, recent = reader.take(1), Stream(reader, 1), list(range(256))
    clusters = []
    for place in (stream.next(0) for _ in range(contexts)):
        clusters.append(recent[place])
        if moves_to_front:
            recent.insert(0, recent.pop(place))
    return clusters


def _counts(reader: Reader) -> list[int]:
    """How often each symbol comes, out of 4096."""
    if reader.take(1):
        symbols = [reader.scaled(3) for _ in range(1 + reader.take(1))]
        first = reader.take(12) if len(symbols) > 1 else _TOTAL
        shares = dict(zip(symbols, (first, _TOTAL - first), strict=False))
        return [shares.get(symbol, 0) for symbol in range(max(symbols) + 1)]
    if reader.take(1):
        size = reader.scaled(3) + 1
        return [_TOTAL // size + (symbol < _TOTAL % size) for symbol in range(size)]
    length = next((length for length in range(3) if not reader.take(1)), 3)
    shift, size = reader.take(length) + (1 << length) - 1, reader.scaled(3) + 3
    logs: list[int] = []
    while len(logs) < size:
        log = _symbol(reader, _LOG_COUNTS)
        logs += [-1] * (reader.scaled(3) + 4) if log == _REPEAT else [log]
    implied, counts = logs.index(max(logs)), [0]
    for symbol, log in enumerate(logs[:size]):
        if symbol == implied or log <= 0:
            counts.append(counts[-1] if log < 0 else 0)
        else:
            bits = min(max(shift - (13 - log >> 1), 0), log - 1)
            counts.append((1 << log - 1) + (reader.take(bits) << log - 1 - bits))
    counts[1 + implied] = _TOTAL - sum(counts)
    return counts[1:]


def _slots(counts: list[int], symbol_bits: int) -> list[tuple[int, int, int]]:
    """For each of the 4096 slots its symbol, that symbol's count, and which of its slots this is."""
    if _TOTAL in counts:
        return [(counts.index(_TOTAL), _TOTAL, slot) for slot in range(_TOTAL)]
    # The alias method: each symbol has a bucket, and one with too many slots fills up another's.
    size, own = _TOTAL >> symbol_bits, counts + [0] * ((1 << symbol_bits) - len(counts))
    overfull = [symbol for symbol, count in enumerate(own) if count > size]
    underfull = [symbol for symbol, count in enumerate(own) if count < size]
    guests = {}
    while overfull:
        guest, host = overfull.pop(), underfull.pop()
        own[guest] -= size - own[host]
        guests[host] = [(guest, counts[guest], own[guest] + place) for place in range(size - own[host])]
        if own[guest] != size:
            (overfull if own[guest] > size else underfull).append(guest)
    return [
        slot
        for symbol, count in enumerate(own)
        for slot in [(symbol, counts[symbol], place) for place in range(count)] + guests.get(symbol, [])
    ]


def _prefix_code(reader: Reader, size: int) -> Code:
    if size == 1:
        return {(0, 0): 0}
    if (skipped := reader.take(2)) == 1:
        symbols = [reader.take((size - 1).bit_length()) for _ in range(1 + reader.take(2))]
        shapes = ((1,), (1, 1), (1, 2, 2), (2, 2, 2, 2), (1, 2, 3, 3))
        shape = shapes[len(symbols) - 1 + (len(symbols) == 4 and reader.take(1))]
        return _canonical(dict(zip(symbols, shape, strict=True)))
    first: dict[int, int] = {}
    for symbol in _LENGTH_ORDER[skipped:]:
        if _filled(list(first.values())) < 1:
            first[symbol] = _symbol(reader, _LENGTH_CODE)
    code, lengths, last, run, previous = _canonical(first), list[int](), 8, 0, 0
    while len(lengths) < size and _filled(lengths) < 1:
        if (symbol := _symbol(reader, code)) < 16:
            lengths.append(symbol)
            last = symbol or last
        else:  # A run of the last length, or of zeros. One straight after another multiplies it.
            bits, before = symbol - 14, run if symbol == previous else 0
            run = (before - 2 << bits if before else 0) + reader.take(bits) + 3
            lengths += [last if symbol == 16 else 0] * (run - before)
        previous = symbol
    return _canonical(dict(enumerate(lengths)))


def _filled(lengths: list[int]) -> float:
    return sum(0.5**length for length in lengths if length)


def _canonical(lengths: dict[int, int]) -> Code:
    used = sorted((length, symbol) for symbol, length in lengths.items() if length)
    if len(used) == 1:
        return {(0, 0): used[0][1]}
    code, value, previous = {}, 0, 0
    for length, symbol in used:
        value <<= length - previous
        code[length, value] = symbol
        value, previous = value + 1, length
    return code


def _symbol(reader: Reader, code: Code) -> int:
    value = 0
    for length in range(16):
        if (length, value) in code:
            return code[length, value]
        value = value << 1 | reader.take(1)
    raise ValueError("its colour profile does not decode")
