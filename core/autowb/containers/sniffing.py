"""Tell a file's format by its first bytes."""

from ..errors import Error, Message
from .refusals import ANIMATION, CAMERA_RAW

HEAD = 64  # bytes that are enough to tell
_STARTS: dict[str, bytes | tuple[bytes, ...]] = {
    "jpeg": b"\xff\xd8\xff",
    "png": b"\x89PNG\r\n\x1a\n",
    "tiff": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    "jxl": (b"\0\0\0\x0cJXL ", b"\xff\x0a"),
}
_RAW_STARTS = (
    b"FUJIFILMCCD-RAW",
    b"IIRO",
    b"IIRS",
    b"MMOR",
    b"IIU\0",
    b"FOVb",
    b"\0MRM",
    b"II\x1a\0\0\0HEAP",
)
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"mif1")
_OTHER_FORMATS = {
    b"GIF8": "GIF",
    b"BM": "BMP",
    b"8BPS": "Photoshop",
    b"gimp xcf": "GIMP",
    b"%PDF": "PDF",
    b"v/1\x01": "OpenEXR",
}


def kind_of(head: bytes) -> str:
    """The kind of container, or "". That of HEIC and AVIF is "heif", and videos have it too."""
    if head[4:8] == b"ftyp":
        return "heif"
    if head[:4] + head[8:12] == b"RIFFWEBP":
        return "webp"
    return next((kind for kind, start in _STARTS.items() if head.startswith(start)), "")


def format_of(head: bytes) -> str:
    """Raises `Error` for all but a still picture in a format that we read."""
    if not head:
        raise Error("the file is empty; copy or download it again")
    if head.startswith(_RAW_STARTS) or head[4:12] == b"ftypcrx " or head[:4] + head[8:11] == b"II*\0CR\x02":
        raise Error(CAMERA_RAW)
    if kind := kind_of(head):
        return _by_brands(head) if kind == "heif" else kind
    cure = Message("save it as JPEG, PNG, TIFF, WebP, HEIC, AVIF or JPEG XL")
    for start, label in _OTHER_FORMATS.items():
        if head.startswith(start):
            raise Error("{format} files are not read; {cure}", format=label, cure=cure)
    raise Error("it is not a picture in a known format; {cure}", cure=cure)


def _by_brands(head: bytes) -> str:
    brands = head[8 : int.from_bytes(head[:4], "big")]
    if b"avis" in brands:
        raise Error(ANIMATION)
    if b"avif" in brands and head[8:12] not in _HEIC_BRANDS[:-1]:
        return "avif"
    if head[8:12] in _HEIC_BRANDS:
        return "heic"
    raise Error("it is a video or an animation; save its frames as separate pictures")
