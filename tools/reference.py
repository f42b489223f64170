"""Writes docs/reference.md from the methods' declarations: python -m tools.reference"""

from collections.abc import Iterable
from pathlib import Path

import autowb
from autowb.options import COMMON

PAGE = Path(__file__).parent.parent / "docs" / "reference.md"

_INTRODUCTION = """\
# Reference: methods and options

Made from the methods' declarations by `python -m tools.reference`; do not edit it.
[Choosing a method](methods.md) says what each assumes and when it fails.

The names are those of the Python library, as in `autowb.balance(pixels, "retinex", max_gain=4)`.
The command and GIMP's procedures write them with hyphens. The dialog folds away the options marked †.
"""


def page() -> str:
    sections = [_INTRODUCTION, "## Options that every method takes\n", _table(COMMON)]
    for method in autowb.methods().values():
        sections += [f"## `{method.id}`: {method.label}\n", " ".join(_remarks(method)) + "\n"]
        if method.own_options:
            sections.append(_table(method.own_options))
    return "\n".join(sections)


def _remarks(method: autowb.Method) -> list[str]:
    changed = [each for each, usual in zip(method.options, COMMON, strict=False) if each != usual]
    remarks = [method.help]
    for each in changed:
        value = f"always {_default(each)}" if each.name in method.unused else f"{_default(each)} by default"
        remarks.append(f"`{each.name}` is {value}.")
    if ignored := [f"`{name}`" for name in method.unused if name not in {each.name for each in changed}]:
        remarks.append(f"It ignores {' and '.join(ignored)}.")
    return remarks


def _table(options: Iterable[autowb.Option]) -> str:
    rows = [("Option", "In the dialog", "Default", "Values", "Meaning"), ("---",) * 5]
    for each in options:
        rows.append(
            (
                f"`{each.name}`",
                f"{each.label} †" if each.expert else each.label,
                _default(each),
                _values(each),
                each.help,
            )
        )
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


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
