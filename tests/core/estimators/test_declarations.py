"""What the menus, the arguments and the reference page rely on."""

import gc
import itertools
import subprocess
import sys

import pytest

import autowb
from tests.core.pictures import METHODS, PUBLISHED, WARM, balance, photo
from tools import reference


def test_the_reference_page_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), "run python -m tools.reference"


def test_the_guide_covers_every_method():
    guide = reference.PAGE.with_name("methods.md").read_text(encoding="utf-8")
    assert [each for each in METHODS if f"`{each}`" not in guide] == []


def test_a_shared_option_name_has_one_kind():
    kinds = {(option.name, option.kind) for each in autowb.methods().values() for option in each.options}
    assert len(kinds) == len(dict(kinds))


def test_labels_are_distinct():
    assert len({each.label for each in autowb.methods().values()}) == len(METHODS)


def test_no_method_is_another_under_a_new_name():
    results = {each: balance(photo() * WARM, each, linear=True) for each in PUBLISHED}
    del results["chart"]  # like `white-background`, it finds nothing here, and so changes nothing
    for first, second in itertools.combinations(results, 2):
        assert abs(results[first] - results[second]).max() > 1e-3, (first, second)


@pytest.mark.parametrize("method", METHODS)
def test_a_picture_leaves_nothing_for_the_garbage_collector(method):
    """It counts objects and not bytes, so it would let the samples of a whole folder pile up."""
    pixels = photo() * WARM
    balance(pixels, method, border="skip")  # imports and tables
    gc.collect()
    gc.disable()
    try:
        balance(pixels, method, border="skip")
        assert gc.collect() == 0
    finally:
        gc.enable()


def test_the_methods_need_numpy_alone():
    script = """
import sys, numpy
pixels = numpy.random.default_rng(0).random((20, 20, 3))
before = set(sys.modules)
import autowb
for method in autowb.methods():
    autowb.balance(pixels, method, pixels[..., 0] > 0)
print(*{name.partition(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names - {"numpy"})
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["autowb"]
