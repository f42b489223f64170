import json
from pathlib import Path

import numpy as np
import pytest
from skimage import color

from tests.cli.pictures import LIGHT, cast, encode, quantize, right, save

TABLE = "file,r,g,b\ncafé.png,1.4,1,0.6\nb.png,0.5,0.5,0.5\n"


def angle(first, second):
    return np.degrees(np.arccos(np.dot(first, second) / np.linalg.norm(first) / np.linalg.norm(second)))


CAST_ANGLE = angle(LIGHT, (1, 1, 1))


@pytest.fixture
def evaluate(autowb):
    def run(*words):
        status, out, err = autowb("evaluate", "in", "-m", "gray-world", "--json", *words)
        assert status == 0, err
        return json.loads(out)["methods"]

    return run


@pytest.fixture
def two_photos(autowb):
    save("in/café.png")
    save("in/b.png", right())


@pytest.mark.parametrize(
    "table",
    [
        TABLE.encode(),
        TABLE.encode("utf-8-sig"),
        TABLE.replace(",", "\t").encode("utf-16"),
        TABLE.replace(",", ";")
        .replace("1.4", "1,4")
        .replace("0.", "0,")
        .replace("\n", "\r\n")
        .encode("cp1252"),
        TABLE.replace("\n", "\n,,,\n\n").encode(),
        TABLE.partition("\n")[2].encode(),
        'My lights\n\nBlue, Green, Red, Note, File name\n"0,6",1,"1,4",warm,CAFÉ\n9,9,9,,in\\b.png'.encode(),
    ],
    ids=["plain", "bom", "utf-16", "european", "empty rows", "no headings", "hand-made"],
)
def test_known_lights(evaluate, two_photos, table):
    Path("lights.csv").write_bytes(table)
    scores = evaluate("--lights", "lights.csv")
    wanted = {"mean": CAST_ANGLE / 2, "median": CAST_ANGLE / 2, "worst_quarter": CAST_ANGLE}
    assert scores["untouched"] == pytest.approx(wanted)
    assert scores["gray-world"]["worst_quarter"] < 0.1


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (TABLE.replace("1.4", "1,4"), "line 2 has too many cells"),
        (TABLE.replace("0.6", "n/a"), "line 2 has 'n/a' for b"),
        (TABLE.replace("1.4,1,0.6", '"1,400",999,600'), "thousands"),
        (TABLE.replace("0.5", "0"), "black"),
        (TABLE + "b.png,1,2,3", "more than once"),
        (TABLE.replace("b.png", "c.png"), "nothing under this name"),
        ("file,kelvin\nb.png,3000", "file,r,g,b"),
        ("file,r,g,b", "no rows"),
    ],
)
def test_a_bad_table_names_the_cause(autowb, two_photos, table, cause):
    Path("lights.csv").write_text(table, "utf-8")
    status, _, err = autowb("evaluate", "in", "-m", "gray-world", "--lights", "lights.csv")
    assert status == 1 and cause in err and len(err.splitlines()) == 1


def test_reference_pictures(evaluate):
    save("in/a.png")
    save("right/a.tif", right())
    scores = evaluate("--against", "right")
    photo, truth = color.rgb2xyz(cast()), color.rgb2xyz(right())
    photo *= truth[..., 1].mean() / photo[..., 1].mean()
    wanted = color.deltaE_ciede2000(color.xyz2lab(photo), color.xyz2lab(truth)).mean()
    assert scores["untouched"]["mean"] == pytest.approx(wanted, abs=0.02)
    assert scores["gray-world"]["mean"] < 0.5


def test_a_reference_of_another_size(autowb):
    save("a.png")
    save("right.png", right()[:40])
    assert "64x48 but its reference is 64x40" in autowb("evaluate", "a.png", "--against", "right.png").err


@pytest.mark.parametrize("place", ["25,130,125,130", "charts.csv"])
def test_gray_patches_are_scored_and_hidden_from_the_methods(evaluate, place):
    # The scene is lit by one light and the chart by another, so a method that saw the chart would gain.
    linear = np.linspace(0.1, 0.3, 200)[:, None, None] * np.full((200, 240, 3), LIGHT)
    linear[60:140, 15:135] = 0.3
    for index, gray in enumerate([0.45, 0.3, 0.18, 0.1, 0.045, 0.015]):
        linear[122:138, 17 + 20 * index : 33 + 20 * index] = gray
    save("in/a.png", quantize(encode(linear)))
    Path("charts.csv").write_text("file;x1;y1;x2;y2\na.png;25;130;125;130")
    scores = evaluate("--chart", place)
    assert scores["untouched"]["mean"] == pytest.approx(0, abs=0.01)
    assert scores["gray-world"]["mean"] == pytest.approx(angle(1 / np.array(LIGHT), (1, 1, 1)), abs=0.3)


def test_the_table_ranks_all_methods(autowb, two_photos):
    Path("lights.csv").write_text(TABLE, "utf-8")
    lines = autowb("evaluate", "in", "--lights", "lights.csv").out.splitlines()
    means = {line.split()[0]: float(line.split()[1]) for line in lines[3:]}
    assert {"auto", "retinex", "untouched"} <= means.keys()
    assert list(means.values()) == sorted(means.values())


@pytest.mark.parametrize(
    ("words", "cause"),
    [([], "give one of"), (["--chart", "1,2,3"], "X1,Y1,X2,Y2"), (["--chart", "1,2,300,2"], "outside")],
)
def test_a_wrong_truth(autowb, two_photos, words, cause):
    status, _, err = autowb("evaluate", "in", *words)
    assert status != 0 and cause in err


def test_the_gray_for_gray_point_does_not_steer_the_other_methods(autowb):
    save("a.png")
    save("right.png", right())
    scores = [
        json.loads(autowb("evaluate", "a.png", "--against", "right.png", "--json", *words).out)["methods"]
        for words in (["-m", "mixed-light"], ["-m", "mixed-light,gray-point", "--color", "#4060ff"])
    ]
    assert scores[0]["mixed-light"] == scores[1]["mixed-light"]
