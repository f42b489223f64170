"""A picture in memory, with all that must survive the way back to a file."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..capture import Capture
from ..colour.space import SRGB, Space
from ..containers.capture_tags import capture_in
from ..containers.turning import turned
from .native import Native
from .samples import Pixels


@dataclass
class Picture:
    """What `read_picture` gives and `write_picture` takes. Any field may be changed in between.

    `pixels` is H×W×C as stored in the file: gray or RGB, then straight alpha if there is any. They are uint8,
    uint16 or floats, in the colour space `space`. `format` is a key of `FORMATS`, `orientation` is EXIF's,
    and `dpi` is across and down.

    >>> import numpy
    >>> picture = Picture(numpy.zeros((4, 6, 3), numpy.uint8), "jpeg", orientation=6)
    >>> picture.upright.shape, picture.is_gray, picture.has_alpha
    ((6, 4, 3), False, False)
    """

    pixels: Pixels
    format: str
    icc: bytes | None = None
    # Stands for a colour space that the file names in some other way than by a profile, and counts first.
    implied_icc: bytes | None = None
    # A TIFF structure, without the "Exif" prefix that some containers add.
    exif: bytes | None = None
    xmp: bytes | None = None
    dpi: tuple[float, float] | None = None
    orientation: int = 1
    # What only this format's own writer understands, and the names of what a conversion would lose.
    native: Native = field(default_factory=lambda: Native())
    native_contents: list[str] = field(default_factory=list)
    space: Space = SRGB
    # Remarks for the user: on how the pixels were understood, and on what a rewritten file will lack.
    notes: list[str] = field(default_factory=list)
    rewrite_notes: list[str] = field(default_factory=list)
    # What was done to the colours. The writer does it to thumbnails and previews too, giving them upright.
    retouch: Callable[[Pixels], Pixels] | None = None
    # IPTC's records, and the other resources that Photoshop stores with them.
    iptc: bytes | None = None
    photoshop: bytes | None = None
    # The primaries and transfer curve by their numbers in ITU-T H.273, where the file names them so.
    code_points: tuple[int, int] | None = None
    # One line that the writer puts into the XMP, to say that autowb corrected the picture, and how.
    mark: str | None = None

    @property
    def is_gray(self) -> bool:
        return self.pixels.shape[2] < 3

    @property
    def has_alpha(self) -> bool:
        return self.pixels.shape[2] in (2, 4)

    @property
    def capture(self) -> Capture:
        """What its EXIF says of the light and the white balance, for `autowb.estimate`."""
        return capture_in(self.exif or b"", [self.xmp or b""])

    @property
    def upright(self) -> Pixels:
        """A view of the pixels, turned and mirrored as a viewer shows them."""
        return turned(self.pixels, self.orientation)
