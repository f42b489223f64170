"""Turns what a procedure returns or raises into GIMP's return values."""

import functools
import sys
from collections.abc import Callable
from typing import Any

from ..language import _
from ..libraries import Gimp, GLib, GObject
from ..problem import Problem


class Cancelled(Exception):
    """The user closed the dialog."""


def with_status(run: Callable[..., list[Any] | None]) -> Callable[..., Gimp.ValueArray]:
    @functools.wraps(run)
    def guarded(procedure: Gimp.Procedure, *rest: Any) -> Gimp.ValueArray:
        try:
            results = run(procedure, *rest) or []
        except Cancelled:
            return procedure.new_return_values(Gimp.PDBStatusType.CANCEL, None)
        except Problem as problem:
            return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(str(problem)))
        except Exception as fault:
            sys.excepthook(type(fault), fault, fault.__traceback__)
            message = _("Auto White Balance met a fault of its own ({fault}). Please report it.")
            message = message.format(fault=repr(fault))
            return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(message))
        values = procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, None)
        values.truncate(1)
        for result in results:
            values.append(GObject.Value(type(result), result))
        return values

    return guarded
