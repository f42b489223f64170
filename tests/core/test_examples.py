"""Every example in the core's docstrings runs, and the public functions have one."""

import doctest
import importlib
import inspect
from pathlib import Path

import pytest

import autowb
import autowb.batch
import autowb.files

CORE = Path(autowb.__file__).parents[1]
MODULES = [
    ".".join(file.relative_to(CORE).with_suffix("").parts).removesuffix(".__init__")
    for file in (CORE / "autowb").rglob("*.py")
    if ">>> " in file.read_text(encoding="utf-8")
]


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = {name: doctest.testmod(importlib.import_module(name)) for name in MODULES}
    assert [name for name, result in results.items() if result.failed] == []
    assert results["autowb.api"].attempted > 0


@pytest.mark.parametrize("module", [autowb, autowb.batch, autowb.files], ids=lambda module: module.__name__)
def test_each_public_function_has_an_example(module):
    functions = [each for name in module.__all__ if inspect.isfunction(each := getattr(module, name))]
    assert [each.__name__ for each in functions if ">>>" not in (each.__doc__ or "")] == []
