"""What is known of how a photo was taken."""

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np

from .errors import Error


@dataclass(frozen=True, slots=True)
class Capture:
    """What a photo's EXIF says, for `estimate` and `balance`. Whatever is not known is empty or None.

    `autowb.read_capture(path)` and `Picture.capture` give it. To make one, name its fields.

    Parameters:
        light_value: how bright the scene was, as log2(f-number² / seconds × 100 / ISO).
        is_automatic: the camera chose the white balance, and no raw converter has set another since.
        has_flash: the flash fired.
        camera, time, preset, folder, series: tell which photos may share a light.
    Raises: Error, for a light value that is no finite number, or a switch that is not True, False or None.

    >>> Capture(light_value=15, is_automatic=True).has_flash is None
    True
    """

    camera: str = ""
    time: float | None = None  # seconds, by the camera's own clock
    is_automatic: bool | None = None
    preset: int | None = None  # the kind of light that it was set to, by EXIF's number or the maker's
    has_flash: bool | None = None
    folder: str = ""
    series: str = ""  # the file's name without its numbers
    light_value: float | None = None  # about 15 in the sun, 12 under clouds, and 5 in a living room

    def __post_init__(self) -> None:
        value = self.light_value
        if value is not None and not (isinstance(value, Real) and math.isfinite(value)):
            raise Error(f"light_value must be a number, such as 15 for sunshine, or None, but is {value!r}")
        for name in "is_automatic", "has_flash":
            if not isinstance(getattr(self, name), bool | np.bool_ | None):
                raise Error(f"{name} must be True, False or None, but is {getattr(self, name)!r}")

    @property
    def setup(self) -> tuple[object, ...]:
        """Photos that differ in this never share a correction."""
        return self.folder, self.camera, self.is_automatic, self.preset, self.has_flash, self.time is None


UNKNOWN = Capture()


def check_capture(capture: Capture | None) -> Capture:
    if not isinstance(capture, Capture | None):
        raise Error(f"capture must be what autowb.read_capture gives, but is a {type(capture).__name__}")
    return capture or UNKNOWN
