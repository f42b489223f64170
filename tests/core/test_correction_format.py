"""The documented format, written by hand. These must load in every later release."""

import base64
import re
from pathlib import Path

import colour
import numpy as np
import pytest

import autowb

DOCUMENTED = re.search(
    r"```json\n(.*?)```",
    (Path(__file__).parents[2] / "docs/reference/correction-format.md").read_text("utf-8"),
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
        autowb.Correction.from_dict({**version_1(), "version": 4})


def test_json_has_one_kind_of_number():
    assert autowb.Correction.from_dict({**version_1(), "version": 1.0}) == autowb.Correction.from_dict(
        version_1()
    )
    with pytest.raises(autowb.Error, match="version"):
        autowb.Correction.from_dict({**version_1(), "version": 1.5})


def version_2(**formula):
    return {**version_1(**formula), "version": 2}


def two_lights(red=0, constants=((0, 1000), (0, 1000))):
    """The main light changes nothing, and the second halves everything. Values are taken as they are."""
    second = version_1(curve={"kind": "srgb"}, matrix=np.diag([0.5] * 3).tolist())
    planes = np.array([np.full((2, 2), red), np.zeros((2, 2)), np.zeros((2, 2)), constants], "<i2")
    rules = base64.b64encode(planes.tobytes()).decode()
    space = {"primaries": EYE, "curve": {"kind": "srgb"}}
    second = {name: second[name] for name in ("illuminant", "temperature", "tint", "gains", "formula")}
    second["map"] = {"rows": 2, "columns": 2, "rules": rules, **space}
    return {**version_2(), "picture": {**space, "linear": False}, "second": second}


def test_curves_are_straight_between_their_points():
    fix = autowb.Correction.from_dict(version_2(curves=[[0, 0.25, 1], [0, 0.5, 1], [0.1, 0.2, 0.3]]))
    assert fix.apply(LIGHT)[0] == pytest.approx(np.array([[0.05, 0.2, 0.16], [0.4, 0.5, 0.11]]))


def test_every_hinge_reads_the_same_values():
    fix = autowb.Correction.from_dict(version_2(hinges=[[-1, 1, 0, 1, 0, 0], [1, 0, 0, 0, 0, 0.5]]))
    assert fix.apply(LIGHT)[0] == pytest.approx(np.array([[0.2, 0.2, 0.35], [0.6, 0.5, 0.35]]))


def test_version_1_ignores_the_later_keys():
    data = {**version_1(curves="anything", hinges=7), "second": []}
    assert autowb.Correction.from_dict(data).is_identity


@pytest.mark.parametrize("width", [4, 1000])
def test_a_map_is_stretched_over_any_picture(width):
    share = (np.arange(width) + 0.5) / width
    result = autowb.Correction.from_dict(two_lights()).apply(np.full((3, width, 3), 0.6))
    assert result[1, :, 1] == pytest.approx(0.6 * (1 - share / 2), abs=1e-4)


def test_a_map_takes_its_edges_from_the_picture():
    fix = autowb.Correction.from_dict(two_lights(red=2000, constants=np.full((2, 2), -400)))
    pixels = np.array([[[0.1, 0.5, 0.5], [0.45, 0.5, 0.5], [0.8, 0.5, 0.5]]])
    assert fix.second_share(pixels)[0] == pytest.approx([0, 0.5, 1], abs=1e-6)


def test_base64_may_be_broken_into_lines():
    data = two_lights()
    rules = data["second"]["map"]["rules"]
    data["second"]["map"]["rules"] = f"{rules[:20]}\r\n{rules[20:]}\n"
    assert autowb.Correction.from_dict(data) == autowb.Correction.from_dict(two_lights())


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("formula.curves", [[0, 1], [0, 1]], '"formula.curves" must be 3 by n numbers'),
        ("formula.curves", [[0, 1], [0, 1], [0]], '"formula.curves" must be 3 by n numbers'),
        ("formula.curves", [[0], [0], [0]], '"formula.curves" must have at least 2'),
        ("formula.curves", [[0, 255]] * 3, '"formula.curves" cannot hold 255 .*from 0 to 1'),
        ("formula.hinges", [[1, 2, 3]], '"formula.hinges" must be n by 6 numbers'),
        ("formula.hinges", [[float("nan")] * 6], '"formula.hinges" cannot hold nan'),
        ("second", "lamp", '"second" must be an object'),
        ("second.tint", "3", '"second.tint" must be a number'),
        ("second.formula", {}, '"second.formula.levels" is missing'),
        ("second.formula.curve.kind", "log", '"second.formula.curve.kind" must be linear, srgb'),
        ("second.map.rows", 1, '"second.map.rows" must be a whole number from 2 up'),
        ("second.map.rows", float("inf"), '"second.map.rows" must be a whole number'),
        ("second.map.columns", 3, '"second.map.rules" has 32 bytes, which does not fit'),
        ("second.map.rules", "é!", '"second.map.rules" must be Base64'),
        ("second.map.primaries", [[1, 1, 1]] * 3, '"second.map.primaries" must be a matrix that has an'),
    ],
)
def test_a_wrong_value_is_refused_by_its_full_name(path, value, message):
    data = part = two_lights()
    *parents, name = path.split(".")
    for parent in parents:
        part = part[parent]
    part[name] = value
    with pytest.raises(autowb.Error, match=f"{message}.*estimate it again"):
        autowb.Correction.from_dict(data)


@pytest.mark.parametrize(
    ("method", "options", "version"),
    [
        ("auto", {}, 1),
        ("stretch", {}, 1),
        ("faded", {}, 2),
        ("faded", {"strength": 0}, 1),
        ("underwater", {}, 2),
        ("mixed-light", {"color": "#ffd496", "second_color": "#cce6ff"}, 2),
        ("mixed-light", {"color": "#ffd496", "second_color": "#ffd496"}, 1),
        ("mixed-light", {"color": "#ffd496", "second_color": "#cce6ff", "strength": 0}, 1),
    ],
)
def test_the_oldest_version_that_can_hold_it_is_written(orange, method, options, version):
    fix = autowb.estimate(orange, method, **options)
    assert fix.to_dict()["version"] == version
    assert autowb.Correction.from_json(fix.to_json()) == fix


@pytest.mark.parametrize(
    "details",
    [{"confidence": float("inf")}, {"rounds": float("nan")}, {"confidence": "high"}, {"photos": True}],
)
def test_details_that_cannot_be_counted_with_are_refused(details):
    with pytest.raises(autowb.Error, match=f'damaged: "details.{next(iter(details))}"'):
        autowb.Correction.from_dict(version_1() | {"details": details})
