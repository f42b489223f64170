"""Writes docs/reference/options.md from the methods' declarations: python -m tools.reference"""

from collections.abc import Iterable
from pathlib import Path

import autowb
from autowb.options import COMMON

PAGE = Path(__file__).parent.parent / "docs/reference/options.md"

_INTRODUCTION = """\
# Options

Made from the methods' declarations by `python -m tools.reference`; do not edit it.
[Methods](methods.md) says what each assumes and when it fails.

The names are those of the Python library, as in `autowb.balance(pixels, "retinex", max_gain=4)`.
The command and GIMP's procedures write them with hyphens. The dialog's name follows in brackets, where it
differs, and it folds away the options marked †.
"""


def page() -> str:
    sections = [_INTRODUCTION, "## Options that every method takes\n", _table(COMMON)]
    earlier: list[autowb.Method] = []
    for method in autowb.methods().values():
        remarks, options = _remarks(method), list(method.own_options)
        for other in earlier:
            if shared := [each for each in options if each in other.own_options]:
                remarks.append(f"It takes {_listed(each.name for each in shared)} as `{other.id}` does.")
                options = [each for each in options if each not in shared]
        sections += [f"## `{method.id}`: {method.label}\n", " ".join(remarks) + "\n"]
        if options:
            sections.append(_table(options))
        earlier.append(method)
    return "\n".join(sections)


def _remarks(method: autowb.Method) -> list[str]:
    changed = [each for each, usual in zip(method.options, COMMON, strict=False) if each != usual]
    remarks = [method.help]
    for each in changed:
        value = f"always {_default(each)}" if each.name in method.unused else f"{_default(each)} by default"
        remarks.append(f"`{each.name}` is {value}.")
    if ignored := [name for name in method.unused if name not in {each.name for each in changed}]:
        remarks.append(f"It ignores {_listed(ignored)}.")
    return remarks


def _listed(names: Iterable[str]) -> str:
    *first, last = (f"`{name}`" for name in names)
    return f"{', '.join(first)} and {last}" if first else last


def _table(options: Iterable[autowb.Option]) -> str:
    rows = [f"| {_name(each)} | {_default(each)} ({_values(each)}) | {each.help} |\n" for each in options]
    return "".join(["| Option | Default (values) | Meaning |\n|---|---|---|\n", *rows])


def _name(option: autowb.Option) -> str:
    label = "" if option.label.lower() == option.name.replace("_", " ") else f" ({option.label})"
    return f"`{option.name}`{label}{'†' * option.expert}"


def _default(option: autowb.Option) -> str:
    if option.kind == "bool":
        return "on" if option.default else "off"
    if option.kind == "choice":
        return f"`{option.default}`"
    return "none" if option.default is None else f"{option.default:g}"


def _values(option: autowb.Option) -> str:
    if option.kind in ("float", "int"):
        return f"{option.minimum:g} to {option.maximum:g}" + (", whole" if option.kind == "int" else "")
    if option.kind == "choice":
        return ", ".join(f"`{each}`" for each in option.choices)
    if option.kind == "corners":
        return "eight numbers"
    return "on, off" if option.kind == "bool" else "`#rrggbb`, or three numbers"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
    print(f"wrote {PAGE}")
