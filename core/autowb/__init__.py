"""Automatic white balance for NumPy arrays: `balance`, or `estimate` and then `Correction.apply`."""

from .api import balance, check_options, estimate, methods
from .brightening import brighten
from .candidates.library import alternatives
from .capture import Capture
from .correction import Correction
from .declaration import Method
from .errors import Error
from .matching import estimate_match, match
from .options import Option
from .shoot.capture import read_capture
from .shoot.together import estimate_together
from .space import SRGB, Space
from .version import VERSION as __version__

__all__ = [
    "SRGB",
    "Capture",
    "Correction",
    "Error",
    "Method",
    "Option",
    "Space",
    "__version__",
    "alternatives",
    "balance",
    "brighten",
    "check_options",
    "estimate",
    "estimate_match",
    "estimate_together",
    "match",
    "methods",
    "read_capture",
]
