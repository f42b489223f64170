"""Opens the files of a folder, one after the other."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from ..engine import Engine
from ..language import _
from ..libraries import Gimp
from ..problem import EngineLost, Problem
from . import document
from .jpeg import Jpeg
from .photo import Photo
from .picture import Picture
from .report import plain

# A file with one of these counts as a picture even if it is broken, so that it fails aloud.
_PHOTO_SUFFIXES = (*(".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp"), *(".heic", ".heif", ".avif", ".jxl"))

Measure = Callable[[Path, Picture], None]


@contextmanager
def opened(engine: Engine, file: Path, only_to_measure: bool = False) -> Iterator[Picture | None]:
    """None if it is no picture. A photo is known by its content."""
    suffix, kind = file.suffix.lower(), engine.do_patiently.kind_of_file(str(file))
    picture: Picture
    if kind == "jpeg":
        picture = Jpeg(engine, only_to_measure)
    elif kind and (kind != "heif" or suffix in _PHOTO_SUFFIXES):  # videos start as a HEIC does
        picture = Photo(engine)
    elif suffix not in (*_PHOTO_SUFFIXES, *document.SUFFIXES):
        yield None
        return
    elif not file.stat().st_size:
        raise Problem(_("the file is empty; copy or download it again"))
    elif suffix in _PHOTO_SUFFIXES:
        raise Problem(_("it is not the kind of picture that its name says; open it in GIMP and export it"))
    else:
        picture = document.Document(engine)
    with closing(picture):
        picture.open(file)
        yield picture


def try_measuring(
    engine: Engine, file: Path, measure: Measure, if_gray: Callable[[Path], None] | None = None
) -> str | None:
    """What is no picture is passed over. Returns why it failed, if it did."""
    try:
        with opened(engine, file, only_to_measure=True) as picture:
            if picture and picture.has_colours:
                measure(file, picture)
            elif picture and if_gray:
                if_gray(file)
    except EngineLost:
        raise
    except (Problem, OSError) as error:
        return getattr(error, "strerror", None) or str(error)
    return None


def in_turn(files: Sequence[Path], progress: str) -> Iterator[Path]:
    """GIMP shows `progress`, filled in for each file."""
    for done, file in enumerate(files):
        Gimp.progress_init(plain(progress.format(file=file.name, number=done + 1, count=len(files))))
        Gimp.progress_update(done / len(files))
        yield file


def unusable(path: str, cause: str | None) -> Problem:
    message = _("{path} cannot be used: {cause}. Choose another.")
    return Problem(plain(message.format(path=path, cause=cause)))
