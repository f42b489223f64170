"""What EXIF says of the light and the white balance, and its way to the method."""

import struct
from fractions import Fraction

import numpy as np
import pytest
from PIL import Image

import autowb
from autowb.containers.capture_tags import capture_in, capture_in_gimp
from autowb.files import read_picture
from tests.exifs import APERTURE, F_NUMBER, ISO, SECONDS, SHUTTER, SUNNY, canon, exif, pentax, ricoh

PIXELS = np.full((16, 16, 3), (180, 150, 110), np.uint8)


def capture_of(block, *xmp):
    return capture_in(block.removeprefix(b"Exif\0\0"), xmp)


@pytest.mark.parametrize("suffix", ["jpg", "png", "webp", "tif", "avif"])
def test_a_file_and_its_picture_say_the_same(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    Image.fromarray(PIXELS).save(path, exif=exif())
    for capture in autowb.read_capture(path), read_picture(path).capture:
        assert capture.light_value == pytest.approx(15)  # the rule of sunny 16
        assert (capture.is_automatic, capture.has_flash) == (True, False)


@pytest.mark.parametrize(
    ("changes", "light_value"),
    [
        ({F_NUMBER: 2, SECONDS: Fraction(1, 32), ISO: 1600}, 3),
        ({ISO: (400, 0)}, 13),
        ({F_NUMBER: None, SECONDS: None, APERTURE: 8, SHUTTER: 5}, 13),
        ({F_NUMBER: 0, APERTURE: 0}, None),
        ({SECONDS: 0}, None),
        ({SECONDS: 10**6}, None),
        ({ISO: 0}, None),
        ({ISO: None}, None),
        ({F_NUMBER: 200, SECONDS: Fraction(1, 8000)}, None),
    ],
)
def test_the_light_value(changes, light_value):
    assert capture_of(exif(SUNNY | changes)).light_value == pytest.approx(light_value)


def test_no_damage_to_the_tags_raises():
    rng = np.random.default_rng(0)
    for block in exif(), canon(3), pentax(4), ricoh(3, is_old=True):
        for _ in range(300):
            damaged = np.frombuffer(block, np.uint8).copy()
            damaged[rng.integers(6, len(block), 3)] = rng.choice([0, 1, 2, 5, 7, 10, 11, 12, 255], 3)
            value = capture_of(damaged.tobytes()).light_value
            assert value is None or -30 < value <= 20


# The codes are those of ExifTool's tables, which also reads these blocks so.
@pytest.mark.parametrize(
    ("maker", "automatic"),
    [
        (canon, (0, 23)),
        (pentax, (0, 14)),
        (lambda code: pentax(code, b"PENTAX \0II"), (0, 14)),
        (lambda code: pentax(code, b"RICOH\0II"), (0, 14)),
        (ricoh, (0, 1)),
        (lambda code: ricoh(code, is_old=True), (0, 9)),
    ],
)
def test_a_preset_in_the_maker_note_is_not_automatic(maker, automatic):
    assert all(capture_of(maker(code)).is_automatic for code in automatic)
    one, other = capture_of(maker(2)), capture_of(maker(4))
    assert one.is_automatic is other.is_automatic is False
    assert one.setup != other.setup


def test_a_note_that_an_editor_has_moved_says_nothing():
    moved = canon(3).replace(struct.pack("<2H", 68, 0), struct.pack("<2H", 5, 0))
    assert capture_of(moved).is_automatic


@pytest.mark.parametrize(
    ("xmp", "is_automatic"),
    [
        (b'crs:WhiteBalance="As Shot"', True),
        (b"crs:WhiteBalance='Custom'", False),
        (b"<crs:WhiteBalance>Tungsten</crs:WhiteBalance>", False),
        (b'exif:WhiteBalance="0"', True),
    ],
)
def test_a_raw_converter_has_the_last_word(xmp, is_automatic):
    assert capture_of(exif(), xmp).is_automatic is is_automatic


def test_gimps_metadata_without_exif_says_nothing():
    assert capture_in_gimp("") == capture_in_gimp("<metadata></metadata>") == autowb.Capture()


def test_a_wrong_capture_is_refused():
    with pytest.raises(autowb.Error, match="read_capture"):
        autowb.balance(PIXELS, capture="a.jpg")
    with pytest.raises(autowb.Error, match="light_value"):
        autowb.Capture(light_value=float("nan"))
    with pytest.raises(autowb.Error, match="is_automatic"):
        autowb.Capture(is_automatic="no")
