"""Reads the batch's arguments. What they mean together is for the engine to say."""

from pathlib import Path

from .. import arguments, catalog
from ..engine_types import BatchArguments
from ..language import _
from ..libraries import Gimp
from ..problem import Problem


def arguments_of(config: Gimp.ProcedureConfig) -> BatchArguments:
    options = {id: arguments.options_of(config, method, None) for id, method in catalog.methods().items()}
    same_as, match = path_of(config, "same-as"), path_of(config, "match")
    return {
        "method": config.get_property("method"),
        "options": {**options, catalog.MATCH: arguments.match_options(config)},
        "alternative": arguments.alternative_of(config) or None,
        "gray_card": card_in(config.get_property("gray-card")),
        "same_as": str(same_as) if same_as else None,
        "subfolders": config.get_property("subfolders"),
        "match": str(match) if match else None,
        "smooth": config.get_property("smooth"),
        "together": config.get_property("together"),
    }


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
