"""Restores the `gegl:svg-matrix` filters of autowb's first release, which GIMP 3.2 discards on loading."""

import bz2
import gzip
import lzma
import struct
import zlib
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

from ..engine import Engine
from ..language import _
from ..libraries import Gimp, Gio
from ..problem import Problem
from . import xcf
from .filters import part_names

_OLD_OPERATION = b"gegl:svg-matrix"
_OPERATION_VERSIONS = {"gegl:channel-mixer": b"0:0", "gegl:exposure": b"1:0"}
_UNPACKERS = {b"\x1f\x8b": gzip.decompress, b"BZ": bz2.decompress, b"\xfd7": lzma.decompress}
_ALPHA_KEPT = [0, 0, 0, 1, 0]
_DAMAGE = (ValueError, LookupError, OverflowError, struct.error, zlib.error, lzma.LZMAError)
_MARK = "autowb-restored"


def has_old_filters(file: Path) -> bool:
    """For an XCF that is not packed."""
    data, found = bytearray(file.read_bytes()), list[object]()
    if _OLD_OPERATION in data:
        with suppress(*_DAMAGE):  # GIMP's loader says more about it
            xcf.exchange_filters(data, lambda effect: found.append(_matrix_of(effect)))
    return any(found)


def restored_copy(engine: Engine, file: Path) -> tuple[Gimp.Image, int]:
    """The XCF as a new image, with filters that every GIMP 3 opens in place of the old, and their number."""
    try:
        packed = file.read_bytes()
        data = bytearray(_UNPACKERS.get(packed[:2], bytes)(packed))
        restored = xcf.exchange_filters(data, partial(_successors, engine))
    except (OSError, EOFError, *_DAMAGE) as error:
        message = _("{file} cannot be read ({cause}). Open a sound copy of it, and try again.")
        raise Problem(
            message.format(file=file.name, cause=getattr(error, "strerror", None) or error)
        ) from None
    if not restored:
        message = _(
            "{file} holds no filter that needs restoring. If GIMP 3.2 discarded one and the file "
            "was saved again, use an older copy, or balance the layer anew."
        )
        raise Problem(message.format(file=file.name))
    temporary = Path(Gimp.temp_file("xcf").get_path())
    try:
        temporary.write_bytes(data)
        image = Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(str(temporary)))
    except OSError as error:
        message = _("GIMP's folder for temporary files cannot be written ({cause}). Make room there.")
        raise Problem(message.format(cause=error.strerror)) from None
    finally:
        temporary.unlink(missing_ok=True)
    if image is None:
        raise Problem(Gimp.get_pdb().get_last_error())
    image.set_file(Gio.File.new_for_path(str(_free_name(file))))
    # Any undo step marks it as changed, so that closing it asks to save.
    image.attach_parasite(Gimp.Parasite.new(_MARK, Gimp.PARASITE_PERSISTENT | Gimp.PARASITE_UNDOABLE, b"1"))
    return image, restored


def _successors(engine: Engine, old: xcf.Effect) -> list[xcf.Effect] | None:
    matrix = _matrix_of(old)
    if matrix is None:
        return None
    steps = engine.do.matrix_filters(matrix=matrix, masked=True)
    # GIMP 3.0 saves chance values for a plug-in's filter's blend spaces.
    kept = [each for each in old.properties if each[0] not in (xcf.OPACITY, xcf.ARGUMENT, *xcf.BLEND_SPACES)]
    kept.append((xcf.OPACITY, struct.pack(">f", 1)))
    successors = [
        old._replace(
            name=name.encode(),
            operation=step["operation"].encode(),
            version=_OPERATION_VERSIONS[step["operation"]],
            properties=kept + [xcf.float_argument(*pair) for pair in step["values"].items()],
        )
        for name, step in zip(part_names(old.name.decode(), len(steps)), steps, strict=True)
    ]
    return successors[::-1]


def _matrix_of(effect: xcf.Effect) -> list[list[float]] | None:
    """With the filter's opacity worked in, since several filters would each fade by themselves."""
    if effect.operation != _OLD_OPERATION:
        return None
    values = [float(each) for each in (effect.text_argument(b"values") or b"").replace(b",", b" ").split()]
    rows = [values[start : start + 5] for start in range(0, 15, 5)]
    if values[15:] != _ALPHA_KEPT or any(row[3:] != [0, 0] for row in rows):
        return None  # not one of ours
    (opacity,) = struct.unpack(">f", dict(effect.properties)[xcf.OPACITY])
    return [[opacity * rows[y][x] + (1 - opacity) * (x == y) for x in range(3)] for y in range(3)]


def _free_name(file: Path) -> Path:
    stem = file.name[: file.name.lower().rfind(".xcf")] if ".xcf" in file.name.lower() else file.stem
    names = (f"{stem}-restored{f'-{number}' if number > 1 else ''}.xcf" for number in count(1))
    return next(path for path in map(file.with_name, names) if not path.exists())
