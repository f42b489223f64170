"""Writes tables between the markers of docs/reference/experiments.md, and its plots."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

PAGE = Path(__file__).parents[2] / "docs/reference/experiments.md"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def save_plot(figure: Figure, name: str) -> None:
    folder = PAGE.parents[1] / "img"
    folder.mkdir(exist_ok=True)
    figure.savefig(folder / f"{name}.png", dpi=100, metadata={"Software": None})


def write_tables(tables: Mapping[str, str]) -> None:
    text = PAGE.read_text(encoding="utf-8")
    for name, content in tables.items():
        start, end = f"<!-- {name} -->", "<!-- end -->"
        text, count = re.subn(f"{start}.*?{end}", f"{start}\n\n{content}\n\n{end}", text, flags=re.DOTALL)
        if count != 1:
            raise SystemExit(f"{PAGE} must hold {start} and {end} once")
    PAGE.write_text(text, encoding="utf-8", newline="\n")
