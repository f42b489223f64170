"""Flags for choosing methods and setting their options, made from the methods' declarations."""

import argparse
from typing import Any

from .. import Error, Option, check_options, methods
from .arguments import UsageError, number

Options = dict[str, Any]

DEFAULT_METHOD = "auto"
_PREFIX = "option_"
_VALUE_FORMS: dict[str, dict[str, Any]] = {
    "float": {"type": number, "metavar": "X"},
    "int": {"type": int, "metavar": "N"},
    "bool": {"action": argparse.BooleanOptionalAction},
    "choice": {"metavar": "WORD"},
    "color": {"metavar": "COLOR"},
    "corners": {"metavar": "X,Y,X,Y,X,Y,X,Y"},
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_one_method(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-m", "--method", help=f"one of those in `autowb methods` (default: {DEFAULT_METHOD})"
    )
    _add_options(parser)


def add_several_methods(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-m",
        "--methods",
        "--method",
        action="append",
        metavar="A,B",
        help="these methods only (default: all)",
    )
    _add_options(parser)


def given_options(arguments: argparse.Namespace) -> Options:
    """Only the flags on the command line, as one option's default may differ between methods."""
    given = vars(arguments).items()
    return {name.removeprefix(_PREFIX): value for name, value in given if name.startswith(_PREFIX)}


def one_method(arguments: argparse.Namespace) -> tuple[str, Options]:
    method = arguments.method or DEFAULT_METHOD
    return method, _options_by_method([method], arguments)[method]


def several_methods(arguments: argparse.Namespace) -> dict[str, Options]:
    """The chosen methods, each with those of the given options that it takes."""
    chosen = [name.strip() for names in arguments.methods or [] for name in names.split(",") if name.strip()]
    has_color = "color" in given_options(arguments)
    everything = [name for name in methods() if name != "gray-point" or has_color]
    return _options_by_method(chosen or everything, arguments)


def check_method(method: str, options: Options) -> None:
    try:
        check_options(method, options)
    except Error as error:
        raise UsageError(str(error)) from error


def _options_by_method(chosen: list[str], arguments: argparse.Namespace) -> dict[str, Options]:
    given, takers = given_options(arguments), _takers()
    result = {}
    for method in chosen:
        result[method] = {name: value for name, value in given.items() if method in takers[name]}
        if method != "gray-point" and "gray-point" in chosen:
            result[method].pop("color", None)  # or the others would only repeat its answer
        check_method(method, result[method])
    for name in given:
        if not takers[name].keys() & chosen:
            owners = ", ".join(takers[name])
            raise UsageError(
                f"{flag(name)} is no option of {', '.join(chosen)}; use it with -m and: {owners}"
            )
    if "gray-point" in chosen and "color" not in given and not getattr(arguments, "region", None):
        raise UsageError('gray-point must be told what is gray; add --color "#rrggbb" or --region X,Y,W,H')
    return result


def _takers() -> dict[str, dict[str, Option]]:
    """For each option's name, its declaration in every method that has it."""
    takers: dict[str, dict[str, Option]] = {}
    for method in methods().values():
        for option in method.options:
            takers.setdefault(option.name, {})[method.id] = option
    return takers


def _add_options(parser: argparse.ArgumentParser) -> None:
    defaults = "`autowb methods METHOD` gives the ranges and defaults."
    common = parser.add_argument_group("options of every method", defaults)
    particular = parser.add_argument_group("options of some methods")
    for name, declarations in _takers().items():
        first = next(iter(declarations.values()))
        is_common = len(declarations) == len(methods())
        alike = all(option.help == first.help for option in declarations.values())
        text = first.help if alike or is_common else f"{first.label}; see `autowb methods METHOD`."
        if first.kind == "choice":
            words = dict.fromkeys(word for option in declarations.values() for word in option.choices)
            text += f" One of: {', '.join(words)}."
        kinds = {option.kind for option in declarations.values()}
        (common if is_common else particular).add_argument(
            flag(name),
            dest=_PREFIX + name,
            default=argparse.SUPPRESS,
            help=(text if is_common else f"{text} [{', '.join(declarations)}]").replace("%", "%%"),
            **_VALUE_FORMS["float" if "float" in kinds else first.kind],
        )
