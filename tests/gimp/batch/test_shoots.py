"""Groups, and what the user knows: a folder to learn from, a photo to match, a chart or a gray card."""

from pathlib import Path

import numpy as np
import pytest
from PIL import ExifTags, Image

import autowb
from autowb.cli import main as command
from tests.gimp.shoots import COOL, WARM, read, save_shoot


def test_together_finds_the_groups_and_writes_what_the_command_does(batch, folder):
    shoot = save_shoot(folder)
    lines = batch({"broken.jpg": b"\xff\xd8\xff"}, method="auto", together=True, failed=1)
    assert lines[-2:] == [f"Group 1: {', '.join(WARM)}", f"Group 2: {', '.join(COOL)}"]
    assert command(["balance", *shoot, "--together", "-o", "by command"]) == 0
    for name, pixels in shoot.items():
        assert np.array_equal(read(f"out/{name}"), read(f"by command/{name}"))
        assert not np.array_equal(read(f"out/{name}"), autowb.balance(pixels))


def test_a_script_gets_no_review(batch, orange):
    Image.fromarray(orange).save("a.png")
    batch(review=True)
    assert [each.name for each in Path("out").iterdir()] == ["a.png"]
    assert np.array_equal(read("out/a.png"), autowb.balance(orange, "gray-world"))


def test_a_gray_card_is_neutral_in_every_frame_however_large_or_turned(batch, orange):
    frame = np.array(Image.fromarray(orange).resize((1400, 1000)))
    turned = Image.Exif()
    turned[ExifTags.Base.Orientation] = 6
    frame[100:160, 1200:1300] = 170, 140, 90
    Image.fromarray(frame).save("upright.tif")
    frame[100:160, 1200:1300] = 110, 130, 160
    Image.fromarray(np.rot90(frame)).save("turned.png", exif=turned, compress_level=0)
    Image.fromarray(orange).save("small.png")
    (line,) = batch(gray_card="1200, 100, 100, 60", failed=1)
    assert line.startswith(
        "Failed: small.png: The region 1200,100,100,60 lies outside the picture of 224x256"
    )
    for result in read("out/upright.tif"), np.rot90(read("out/turned.png"), -1):
        assert np.ptp(result[130, 1250]) <= 1


def test_a_large_jpeg_that_is_measured_ahead_has_its_card_found_too(batch, orange):
    """Smoothing one frame changes nothing, but has it measured without GIMP's loader."""
    frame = np.array(Image.fromarray(orange).resize((1500, 1000)))
    frame[100:200, 1200:1400] = 170, 140, 90
    noisy = (frame + np.random.default_rng(0).integers(-6, 7, frame.shape)).clip(0, 255).astype(np.uint8)
    turned = Image.Exif()
    turned[ExifTags.Base.Orientation] = 6
    Image.fromarray(np.rot90(noisy)).save("a.jpg", exif=turned, quality=97, subsampling=0)
    assert Path("a.jpg").stat().st_size > 500_000
    batch(gray_card="1200,100,200,100", smooth=3)
    assert np.ptp(np.rot90(read("out/a.jpg"), -1)[110:190, 1210:1390].mean(axis=(0, 1))) <= 1


@pytest.mark.parametrize(
    "arguments, said",
    [
        ({"gray_card": "1,2,3"}, "“1,2,3” is not a gray card's place"),
        ({"same_as": "empty"}, "empty cannot give the series its correction: it holds no colour photo"),
        ({"same_as": "a.png", "method": "chart"}, "a.png cannot give the series its correction: no "),
        ({"match": "missing.jpg"}, "missing.jpg cannot be matched"),
    ],
)
def test_what_cannot_be_learned_from_is_said_before_anything_is_written(
    gimp, folder, orange, arguments, said
):
    Image.fromarray(orange).save("a.png")
    Path("empty").mkdir()
    paths = {name: folder / value for name, value in arguments.items() if name in ("same_as", "match")}
    outcome = gimp.call("python-fu-awb-batch", input_folder=folder, **arguments | paths)
    assert said in outcome.message and not Path("balanced").exists()
