"""How the batch's arguments say that a picture is measured."""

from pathlib import Path
from typing import Any

from .. import arguments, catalog
from ..engine import Engine
from ..engine_types import Summary
from ..language import _
from ..libraries import Gimp
from ..problem import Problem
from .opening import measure_each, opened, unusable
from .picture import SLOT, Picture
from .report import plain


class Estimator:
    """Where arguments contradict, the first counts: same-as, match, gray-card, smooth, together."""

    def __init__(self, engine: Engine, config: Gimp.ProcedureConfig) -> None:
        self._engine, self.config = engine, config
        same_as = path_of(config, "same-as")
        reference = None if same_as else path_of(config, "match")
        self._matches = reference is not None
        self._card = None if reference else card_in(config.get_property("gray-card"))
        self.method = catalog.methods()[catalog.GRAY_POINT if self._card else config.get_property("method")]
        self.span: int = config.get_property("smooth")
        self.smooths = self.span > 1 and not same_as
        self.is_by_method = not (same_as or reference)
        self.groups = (
            config.get_property("together") and self.is_by_method and not (self._card or self.smooths)
        )
        self.for_all = self._learn_from(same_as) if same_as else None  # it stays in the slot
        if reference:
            self._keep_reference(reference)

    def measure(self, picture: Picture) -> dict[str, Any]:
        """Give the engine its sample. Returns the method's options for it."""
        picture.measure()
        options = arguments.options_of(self.config, self.method, picture.image.get_layers()[0])
        if self._card:
            self._engine.do.measure_card(self._card, picture.size)
            options["color"] = None
        return picture.in_own_space(options)

    def estimate(self, picture: Picture) -> Summary:
        """Put the picture's own correction into the slot."""
        options = self.measure(picture)
        if self._matches:
            return self._engine.do.estimate(SLOT, catalog.MATCH, arguments.match_options(self.config))
        return self._engine.do.estimate(SLOT, self.method.id, options)

    def add_to_shoot(self, file: Path, picture: Picture) -> None:
        self._engine.do_patiently.add_to_shoot(self.method.id, self.measure(picture), str(file))

    def _learn_from(self, path: Path) -> Summary:
        try:
            found = self._pooled_from(path) if path.is_dir() else self._taken_from(path)
            for remark in found["remarks"]:
                if remark["kind"] == "not-found":
                    raise Problem(remark["text"])
        except OSError as error:
            raise unusable(error.filename, error.strerror) from None
        except Problem as problem:
            message = _("{file} cannot give the series its correction: {cause}")
            raise Problem(plain(message.format(file=path.name, cause=problem))) from None
        return found

    def _taken_from(self, file: Path) -> Summary:
        with opened(self._engine, file) as picture:
            if picture is None:
                return self._engine.do.load(file.read_bytes(), slot=SLOT)
            if not picture.has_colours:
                raise Problem(_("it is a gray picture; choose one in colour"))
            return self.estimate(picture)

    def _pooled_from(self, folder: Path) -> Summary:
        listing = self._engine.do_patiently.list_folder(str(folder), subfolders=False, avoid="")
        files = [Path(each) for each in listing["files"]]
        measured, causes = measure_each(self._engine, files, self.add_to_shoot)
        if not measured:
            raise Problem(next(iter(causes), _("it holds no colour photo; choose another folder")))
        return self._engine.do_patiently.pool_shoot(SLOT)

    def _keep_reference(self, file: Path) -> None:
        try:
            with opened(self._engine, file) as picture:
                if picture is None or not picture.has_colours:
                    raise Problem(_("it is no colour photo; choose another"))
                picture.measure()
                self._engine.do.keep_reference()
        except OSError as error:
            raise unusable(error.filename, error.strerror) from None
        except Problem as problem:
            message = _("{file} cannot be matched: {cause}")
            raise Problem(plain(message.format(file=file.name, cause=problem))) from None


def path_of(config: Gimp.ProcedureConfig, argument: str) -> Path | None:
    file = config.get_property(argument)
    return Path(file.get_path()) if file and file.get_path() else None


def card_in(text: str | None) -> list[int] | None:
    """The left, top, width and height that the argument `gray-card` gives."""
    if not (text := (text or "").strip()):
        return None
    parts = [part.strip() for part in text.split(",")]
    if len(parts) == 4 and all(part.isdecimal() for part in parts) and int(parts[2]) and int(parts[3]):
        return [int(part) for part in parts]
    message = _(
        "“{text}” is not a gray card's place. Give left, top, width and height in pixels: 40,30,50,30."
    )
    raise Problem(message.format(text=text))
