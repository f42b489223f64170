"""The documented format, written by hand. These must load in every later release."""

import re
from pathlib import Path

import colour
import numpy as np
import pytest

import autowb

DOCUMENTED = re.search(
    r"```json\n(.*?)```",
    (Path(__file__).parents[2] / "docs/correction-format.md").read_text("utf-8"),
    re.DOTALL,
)[1]
EYE = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
LIGHT = np.array([[[0.1, 0.2, 0.3], [0.6, 0.5, 0.05]]])


def version_1(**formula):
    return {
        "format": "autowb-correction",
        "version": 1,
        "method": "auto",
        "illuminant": [2, 1, 0.5],
        "temperature": 3300,
        "tint": 0,
        "gains": [0.5, 1, 2],
        "details": {},
        "formula": {
            "primaries": EYE,
            "curve": {"kind": "linear"},
            "levels": None,
            "matrix": EYE,
            "knee": None,
            **formula,
        },
        "picture": {"primaries": EYE, "curve": {"kind": "srgb"}, "linear": True},
    }


def test_the_documented_example():
    encode = colour.models.eotf_inverse_sRGB
    result = autowb.Correction.from_json(DOCUMENTED).apply(encode(LIGHT))
    assert result == pytest.approx(encode(LIGHT * [0.5, 1, 2]), abs=1e-5)


def test_levels_go_on_straight_beyond_their_top():
    fix = autowb.Correction.from_dict(version_1(levels=[[1, 0.5, 0, 0.5], [0, 1, 0, 1], [0, 2, -0.05, 1]]))
    assert fix.apply(LIGHT)[0] == pytest.approx(np.array([[0.06, 0.2, 0.55], [0.5 + 1.5 * 0.1, 0.5, 0.05]]))


def test_a_tone_curve():
    tone = {"kind": "tone", "contrast": 1, "shoulder": 3, "white": 1}
    fix = autowb.Correction.from_dict(version_1(curve=tone, matrix=[[0.5, 0, 0], [0, 1, 0], [0, 0, 1]]))
    flat = 0.5 * 0.6 / (3 - 2 * 0.6)
    assert fix.apply(LIGHT)[0, 1] == pytest.approx([3 * flat / (1 + 2 * flat), 0.5, 0.05])


def test_a_newer_version_asks_for_an_upgrade():
    with pytest.raises(autowb.Error, match="upgrade autowb"):
        autowb.Correction.from_dict({**version_1(), "version": 3})


def test_json_has_one_kind_of_number():
    assert autowb.Correction.from_dict({**version_1(), "version": 1.0}) == autowb.Correction.from_dict(
        version_1()
    )
    with pytest.raises(autowb.Error, match="version"):
        autowb.Correction.from_dict({**version_1(), "version": 1.5})
