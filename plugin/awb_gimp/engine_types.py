"""The engine's types. mypy reads them from the .pyi beside this; GIMP's Python cannot import the core."""

from typing import Any


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    return Any
