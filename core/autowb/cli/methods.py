"""`autowb methods`: list the methods, or explain some."""

import argparse
import shutil
import textwrap

from .. import Method, Option, methods
from .method_flags import DEFAULT_METHOD, check_method, flag

SUMMARY = "list the methods, or show one with its options"
EXAMPLES = """\
examples:
  autowb methods
  autowb methods retinex"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="METHOD", help="show this method's options")


def run(arguments: argparse.Namespace) -> int:
    for name in arguments.names:
        check_method(name, {})
    if arguments.names:
        print("\n\n".join(_describe(methods()[name]) for name in arguments.names))
        return 0
    column = max(map(len, methods())) + 2
    for method in methods().values():
        text = f"{method.help} (default)" if method.id == DEFAULT_METHOD else method.help
        print(_wrap(text, method.id.ljust(column)))
    return 0


def _describe(method: Method) -> str:
    lines = [f"{method.id}: {method.label}", _wrap(method.help, ""), ""]
    for option in sorted(method.options, key=lambda option: option not in method.own_options):
        text = "Has no effect on this method." if option.name in method.unused else option.help
        lines += [f"  {_synopsis(option)}", _wrap(text, " " * 6)]
    return "\n".join(lines)


def _synopsis(option: Option) -> str:
    name = flag(option.name)
    if option.kind == "bool":
        return f"{name}, --no-{name[2:]} (default: {'on' if option.default else 'off'})"
    if option.kind == "color":
        return f'{name} "#rrggbb" or r,g,b'
    if option.kind == "corners":
        return f"{name} X,Y,X,Y,X,Y,X,Y"
    if option.kind == "choice":
        return f"{name} {'|'.join(option.choices)} (default: {option.default})"
    return f"{name} {option.minimum:g} to {option.maximum:g} (default: {option.default:g})"


def _wrap(text: str, lead: str) -> str:
    width = max(shutil.get_terminal_size().columns - 1, 60)
    return textwrap.fill(text, width, initial_indent=lead, subsequent_indent=" " * len(lead))
