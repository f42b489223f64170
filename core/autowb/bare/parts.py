"""A file in parts, and the reasons not to take one apart."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..containers import Carried
from .spaces import Stated

CUT_SHORT = "the file is cut short; copy or download it again"
NOT_RGB = "it is a CMYK or Lab picture, which would be saved as RGB; convert it to RGB first"
ANIMATION = "it is an animation; save its frames as separate pictures first"


@dataclass
class Bare:
    """`data` is a file of the main picture's stored pixels alone. `put_back` takes another such file."""

    format: str
    data: bytes
    put_back: Callable[[bytes], Carried]
    colour: Stated
    orientation: int = 1
    # How the pixels were coded, so that the new ones can be coded alike.
    coding: dict[str, Any] = field(default_factory=dict)
    is_gray: bool = False
    # A fourth channel that is no opacity, such as a film scanner's infrared.
    has_spare_channel: bool = False
    # Small JPEG copies of the picture, each with its corrected form once there is one.
    previews: dict[bytes, bytes | None] = field(default_factory=dict)
