"""Parse the command line, run one command, and turn whatever ends it into an exit status."""

import argparse
import os
import sys
from collections.abc import Sequence

from .. import Error, __version__
from . import alternatives, balance, compare, console, estimate, evaluate, methods
from .arguments import Parser, UsageError
from .cures import worded
from .running import terminate_as_interrupt

_COMMANDS = {
    "balance": balance,
    "estimate": estimate,
    "alternatives": alternatives,
    "compare": compare,
    "evaluate": evaluate,
    "methods": methods,
}
_EXAMPLES = """\
examples:
  autowb balance photo.jpg                  write photo-balanced.jpg
  autowb balance holiday -o fixed           a whole folder
  autowb estimate photo.jpg                 what light was it?
  autowb alternatives photo.jpg             not right? a sheet of other results
  autowb compare photo.jpg -o sheet.png     every method side by side
  autowb balance --help                     more on one command"""


def run(argv: Sequence[str] | None) -> int:
    console.prepare()
    try:
        with terminate_as_interrupt():
            status = _dispatch(sys.argv[1:] if argv is None else list(argv))
            sys.stdout.flush()
            return status
    except Error as error:
        console.say(f"autowb: {worded(error)}")
        return 2 if isinstance(error, UsageError) else 1
    except KeyboardInterrupt:
        console.say("autowb: stopped; no file is left half-written")
        return 130
    except MemoryError:
        console.say("autowb: there is not enough memory; close other programs")
        return 1
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            console.say(f"autowb: {error}")
        if error.filename is None:
            # Standard output is what failed, and Python would try it again on the way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _dispatch(argv: list[str]) -> int:
    parser = Parser(prog="autowb", description="Automatic white balance for photos.", epilog=_EXAMPLES)
    parser.add_argument("--version", action="version", version=f"autowb {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, module in _COMMANDS.items():
        module.add_arguments(
            commands.add_parser(name, help=module.SUMMARY, description=module.SUMMARY, epilog=module.EXAMPLES)
        )
    if argv and argv[0] in _COMMANDS:
        # Intermixed, so that file names may also follow the flags.
        arguments: argparse.Namespace = commands.choices[argv[0]].parse_intermixed_args(argv[1:])
        return int(_COMMANDS[argv[0]].run(arguments))
    parser.parse_args(argv)
    parser.print_help()
    return 2
