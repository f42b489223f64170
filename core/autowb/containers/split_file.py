"""The outcome of moving new pixels in among an old file's other contents."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..errors import Error
from .spaces import DeclaredSpace

# Takes a JPEG file that shows the old colours. Gives a corrected one that is no longer, or None.
Retouch = Callable[[bytes], bytes | None]
CUT_SHORT = "the file is cut short; copy or download it again"
NOT_RGB = "it is a CMYK or Lab picture, which would be saved as RGB; convert it to RGB first"
ANIMATION = "it is an animation; save its frames as separate pictures first"


@dataclass
class JoinedFile:
    """`lost` names what `data` lacks. `notes` are sentences for the user about what it holds."""

    data: bytes
    lost: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def check_same_size(original: tuple[int, ...], written: tuple[int, ...]) -> None:
    if original != written:
        raise Error("the new picture is turned or sized unlike the old one; save it as it was stored")


@dataclass
class SplitFile:
    """`data` is a file of the main picture's stored pixels alone. `join` takes another such file."""

    format: str
    data: bytes
    join: Callable[[bytes], JoinedFile]
    colour: DeclaredSpace
    orientation: int = 1
    # How the pixels were coded, so that the new ones can be coded alike.
    coding: dict[str, Any] = field(default_factory=dict)
    is_gray: bool = False
    # A fourth channel that is no opacity, such as a film scanner's infrared.
    has_spare_channel: bool = False
    # Small JPEG copies of the picture, each with its corrected form once there is one.
    previews: dict[bytes, bytes | None] = field(default_factory=dict)
