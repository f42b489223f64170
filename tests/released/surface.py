"""Describes what programs can rely on, a line for each thing.

The .txt files beside it are taken from its output on a released checkout. They only ever grow.
"""

import argparse
import dataclasses
import importlib
import inspect

import autowb

_OLD_HOMES = (".api", ".correction", ".declaration", ".errors", ".options", ".space", ".version")
_HOMES = ("", ".batch", ".files", *_OLD_HOMES)
_COMMANDS = ("balance", "estimate", "compare", "evaluate", "methods")


def _parameters(name, function):
    for at, each in enumerate(inspect.signature(function).parameters.values()):
        place = (
            at if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD) else each.kind.name.lower()
        )
        default = "required" if each.default is each.empty else repr(each.default)
        yield f"{name} takes {each.name} at {place}: {default if len(default) < 30 else 'optional'}"


def _class(name, kind):
    yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-1])
    if dataclasses.is_dataclass(kind):
        yield from _parameters(name, kind)
    for member in vars(kind):
        if not member.startswith("_"):
            yield f"{name} has {member}"
            if inspect.isroutine(getattr(kind, member)):
                yield from _parameters(f"{name}.{member}", getattr(kind, member))


def library():
    modules = autowb, *map(importlib.import_module, ("autowb.batch", "autowb.files"))
    public = {name: getattr(module, name) for module in modules for name in module.__all__}
    for home in _HOMES:
        module = importlib.import_module(f"autowb{home}")
        yield from (f"autowb{home} gives {name}" for name in (*public, "VERSION") if hasattr(module, name))
    for name, thing in public.items():
        if inspect.isclass(thing):
            yield from _class(name, thing)
        elif callable(thing):
            yield from _parameters(name, thing)
    for method in autowb.methods().values():
        yield from (f"{method.id} has {each.name}: {each.kind} = {each.default}" for each in method.options)
        for each in method.options:
            yield from (f"{method.id} accepts {each.name} = {value}" for value in each.choices)


def command():
    for name in _COMMANDS:
        parser = argparse.ArgumentParser()
        importlib.import_module(f"autowb.cli.{name}").add_arguments(parser)
        for action in parser._actions:
            values = "no value" if action.nargs == 0 else "a value"
            yield from (f"{name} {flag} takes {values}" for flag in action.option_strings)


def procedures(gimp):
    database = gimp.Gimp.get_pdb()
    for name in sorted(database.query_procedures("^python-fu-(awb-|auto-white-balance)", *[""] * 7)):
        procedure = database.lookup_procedure(name)
        for verb, specs in ("takes", procedure.get_arguments()), ("returns", procedure.get_return_values()):
            yield from (
                f"{name} {verb} {at} {spec.name}: {spec.value_type.name}" for at, spec in enumerate(specs)
            )
