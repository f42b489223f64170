"""Fast paths for integer pictures. Each matches the plain path to within one code value."""

from collections.abc import Callable

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import LINEAR
from ..colour.pixels import full_scale, to_stored
from .float_path import Transform
from .highlights import WholeNumberProtection, protect

Kernel = Callable[[np.ndarray, np.ndarray], None]

GROUP = 256  # kernels take a multiple of this many pixels
_FINE_STEPS, _KNOTS = 1 << 15, 1 << 14


def kernel_for(transform: Transform, dtype: np.dtype, channels: int) -> Kernel:
    """A function that corrects contiguous N×`channels` pixels into a second such array."""
    if dtype.kind == "f" or (transform.knee is not None and transform.space.curve == LINEAR):
        return transform
    white = full_scale(dtype)
    ramp = np.tile(np.arange(white + 1) / white, (3, 1))
    if not transform.mixes_channels:
        tables = to_stored(transform.after(mix(transform.matrix, transform.before(ramp))), dtype)
        if white == 255 and transform.knee is not None and (both := _one_lifted(tables, transform.knee)):
            return both
        correct = (_byte_pairs if white == 255 else _each_channel)(tables, channels)
    else:
        correct = (white == 255 and _table_matrix_table(transform, ramp, channels)) or _table_then_floats(
            transform, ramp, dtype
        )
    if transform.knee is None:
        return correct
    protection = WholeNumberProtection(transform.knee, white, channels, GROUP)

    def correct_and_protect(source: np.ndarray, target: np.ndarray) -> None:
        correct(source, target)
        protection(source, target)

    return correct_and_protect


def _each_channel(tables: np.ndarray, channels: int) -> Kernel:
    changed = [index for index in range(3) if (tables[index] != np.arange(tables.shape[1])).any()]

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        target[...] = source
        for index in changed:
            target[:, index] = tables[index].take(source[:, index], mode="wrap")

    return correct


def _byte_pairs(tables: np.ndarray, channels: int) -> Kernel:
    """Looks up two neighbouring bytes at once: RG, BR, GB in turn, or RG, BA."""
    bytewise = [*tables, np.arange(256, dtype=np.uint8)][:channels] * (2 if channels == 3 else 1)
    pairs = np.concatenate([_pair_table(*bytewise[at : at + 2]) for at in range(0, len(bytewise), 2)])
    table = pairs.view(np.uint16).ravel()
    offsets = np.tile(np.arange(len(bytewise) // 2) << 16, GROUP * channels // len(bytewise))

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        index = source.reshape(-1, 2 * len(offsets)).view(np.uint16).astype(np.intp)
        index += offsets
        table.take(index.ravel(), out=target.ravel().view(np.uint16), mode="wrap")

    return correct


def _one_lifted(tables: np.ndarray, knee: float) -> Kernel | None:
    """Tables with the highlight protection built in. None unless red or blue alone is lowered.

    That is the usual cast. The lowered channel then depends only on itself and on the brighter of
    the other two results, so two look-ups do a pixel however many highlights there are.
    """
    codes = np.arange(256)
    lowered = np.flatnonzero(((tables < codes) & (codes > knee * 255)).any(axis=1)).tolist()
    if lowered not in ([0], [2]):
        return None
    lifted = lowered[0]
    others = slice(1, 3) if lifted == 0 else slice(0, 2)
    pairs = _pair_table(*tables[others]).view(np.uint16).ravel()
    brighter, own = np.divmod(np.arange(1 << 16), 256)
    old, new = (
        np.array([first, brighter, brighter], np.float32) / 255 for first in (own, tables[lifted, own])
    )
    lifts = to_stored(protect(old, new, knee)[0], tables.dtype)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        results = pairs.take(source[:, others].view(np.uint16)[:, 0], mode="wrap")
        target[:, others].view(np.uint16)[:, 0] = results
        index = np.maximum(results, results << 8)
        index &= 0xFF00
        index |= source[:, lifted]
        target[:, lifted] = lifts.take(index, mode="wrap")
        if source.shape[1] == 4:
            target[:, 3] = source[:, 3]

    return correct


def _pair_table(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """(65536, 2): both results for two bytes read as one number, on either byte order."""
    both = np.arange(1 << 16, dtype=np.uint16).view(np.uint8)
    return np.stack([first.take(both[::2]), second.take(both[1::2])], axis=1)


def _table_matrix_table(transform: Transform, ramp: np.ndarray, channels: int) -> Kernel | None:
    """Works on interleaved pixels, so all channels must share their curves. None if they do not."""
    if not transform.has_channel_curves:
        return None
    entry = transform.before(ramp).astype(np.float32)
    if (entry != entry[0]).any():
        return None
    top = float(entry[0, -1])
    steps = np.linspace(0, top, _FINE_STEPS, dtype=np.float32)
    exits = to_stored(transform.after(np.tile(steps, (3, 1))), np.dtype(np.uint8))
    if (exits != exits[0]).any() or exits[0, 0] != 0 or exits[0, -1] != 255:
        return None
    # A pure gamma curve is too steep at black for even steps; steps of the square root fit it.
    rooted = np.diff(exits[0]).max() > 1
    if rooted:
        exits = to_stored(transform.after(np.tile(steps * steps / top, (3, 1))), np.dtype(np.uint8))
    scale = (_FINE_STEPS - 1) ** (2 if rooted else 1) / top
    entries, exit_table = _pair_table(entry[0], entry[0]).view(np.uint64).ravel(), exits[0].copy()
    one_pixel = np.zeros((channels, channels))
    one_pixel[:3, :3] = transform.matrix.T * scale
    # BLAS is slow on three columns, so one product serves several pixels side by side.
    several = np.kron(np.eye(4 if channels == 3 else 2), one_pixel).astype(np.float32)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        working = entries.take(source.ravel().view(np.uint16), mode="wrap").view(np.float32)
        mixed = working.reshape(-1, GROUP * channels // len(several), len(several)) @ several
        np.clip(mixed, 0, np.float32(top * scale), out=mixed)
        if rooted:
            np.sqrt(mixed, out=mixed)
        exit_table.take(mixed.ravel().astype(np.uint16), out=target.ravel(), mode="wrap")
        target[:, 3:] = source[:, 3:]

    return correct


def _table_then_floats(transform: Transform, ramp: np.ndarray, dtype: np.dtype) -> Kernel:
    """Planar floats between an entry table and an interpolated exit table."""
    space, white = transform.space, full_scale(dtype)
    tabled = transform.has_channel_curves
    entries = (transform.before(ramp) if tabled else space.curve.decode(ramp)).astype(np.float32)
    top = float(transform.formula.curve.encode(np.ones((3, 1))).max()) if tabled else 1.0
    # Curves are steep at black, but nearly straight against the square root.
    knots = np.tile(np.linspace(0, 1, _KNOTS + 1) ** 2 * top, (3, 1))
    exits = (transform.after(knots) if tabled else space.curve.encode(knots)).clip(0, 1) * white + 0.5
    exits, rises = exits.astype(np.float32), np.diff(exits, append=exits[:, -1:]).astype(np.float32)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        planes = np.empty((3, len(source)), np.float32)
        for index in range(3):
            entries[index].take(source[:, index], out=planes[index], mode="wrap")
        planes = mix(transform.matrix, planes) if tabled else transform.on_light(planes)
        places = np.sqrt(planes.clip(0, top) * (_KNOTS**2 / top))
        below = np.floor(places)
        places -= below
        for index, knot in enumerate(below.astype(np.uint16).astype(np.intp)):
            places[index] *= rises[index].take(knot, mode="wrap")
            places[index] += exits[index].take(knot, mode="wrap")
        for index, codes in enumerate(places.astype(dtype)):
            target[:, index] = codes
        target[:, 3:] = source[:, 3:]

    return correct
