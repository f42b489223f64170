"""Reasons to refuse a file that several formats share."""

from ..errors import Error

CUT_SHORT = "the file is cut short; copy or download it again"
CMYK = "it is a CMYK picture, whose inks have no white balance; convert it to RGB first"
CAMERA_RAW = "it is a camera raw file; develop it first, with darktable or RawTherapee for example"
ANIMATION = "it is an animation; save its frames as separate pictures and use --same-as"


def check_size(width: int, height: int, max_megapixels: float) -> None:
    if width < 1 or height < 1:
        raise Error("its header says that it has no pixels; export it again")
    if (megapixels := width * height / 1e6) > max_megapixels:
        raise Error(
            f"{width}x{height} is {megapixels:.4g} megapixels, past the limit of {max_megapixels:g}; "
            "raise it with --max-megapixels"
        )
