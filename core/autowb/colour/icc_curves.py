"""The two kinds of curve in an ICC profile: tables, and formulas with parameters."""

import struct

import numpy as np

_PARAMETER_COUNTS = (1, 3, 4, 5, 7)


def evaluate(tag: bytes, values: np.ndarray) -> np.ndarray:
    """The curve that `tag` starts with, at values from 0 to 1."""
    if tag[:4] == b"curv":
        (count,) = struct.unpack_from(">I", tag, 8)
        entries = np.array(struct.unpack_from(f">{count}H", tag, 12))
        if count < 2:
            return values ** (entries[0] / 256 if count else 1)
        return np.interp(values, np.linspace(0, 1, count), entries / 65535)
    if tag[:4] != b"para":
        raise KeyError(tag[:4])
    (kind,) = struct.unpack_from(">H", tag, 8)
    given = [number / 65536 for number in struct.unpack_from(f">{_PARAMETER_COUNTS[kind]}i", tag, 12)]
    gamma, a, b, c, d, e, f = given + [1, 1, 0, 0, 0, 0, 0][len(given) :]
    curved = np.maximum(a * values + b, 0) ** gamma
    return curved + c if kind < 3 else np.where(d <= values, curved + e, c * values + f)


def length(tag: bytes) -> int:
    """How many bytes that curve takes, with the padding before a next one."""
    if tag[:4] == b"curv":
        return 12 + (2 * int.from_bytes(tag[8:12], "big") + 3) // 4 * 4
    return 12 + 4 * _PARAMETER_COUNTS[int.from_bytes(tag[8:10], "big")]
