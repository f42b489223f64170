"""The outcome of moving new pixels in among an old file's other contents."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..errors import Error

# Takes a JPEG file that shows the old colours. Gives a corrected one that is no longer, or None.
Retouch = Callable[[bytes], bytes | None]


@dataclass
class Carried:
    """`lost` names what `data` lacks. `notes` are sentences for the user about what it holds."""

    data: bytes
    lost: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def check_same_size(original: tuple[int, ...], written: tuple[int, ...]) -> None:
    if original != written:
        raise Error("the new picture is turned or sized unlike the old one; save it as it was stored")
