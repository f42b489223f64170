"""Pictures that are no ordinary colour photos, and photos that look like them."""

import io

import numpy as np
import pytest
import skimage.data
from PIL import Image, ImageDraw, ImageOps

import autowb
from tests.core.pictures import decode, to_bytes
from tools.pictures import with_cast

PHOTOS = {
    "astronaut": skimage.data.astronaut()[::2, ::2],
    "coffee": skimage.data.coffee()[::2, ::2],
    "motorcycle": skimage.data.stereo_motorcycle()[0][::2, ::2],
}
TUNGSTEN = (1.3, 0.9, 0.5)
every_photo = pytest.mark.parametrize("photo", PHOTOS.values(), ids=PHOTOS)
TONES = {  # black, the middle and white
    "sepia": ("#20140a", "#96785a", "#f0e6d2"),
    "faint sepia": ("#181410", "#8c8272", "#e6e0d4"),
    "cyanotype": ("#0a1e46", "#3c6ea0", "#f2f4f6"),
}


def as_jpeg(pixels):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=88)
    return np.asarray(Image.open(file))


def note_on(pixels, **options):
    return autowb.estimate(pixels, **options).details.get("note", "")


def toned(photo, black, middle, white):
    gray = ImageOps.autocontrast(ImageOps.scale(Image.fromarray(photo).convert("L"), 2), 3)
    return as_jpeg(np.asarray(ImageOps.colorize(gray, black, white, middle)))


def written_on(ground, ink):
    picture = Image.fromarray(ground.clip(0, 255).astype(np.uint8))
    for top in range(40, 400, 70):
        ImageDraw.Draw(picture).text((40, top), "Sales by quarter and region", ink, font_size=40)
    return np.asarray(picture)


@every_photo
@pytest.mark.parametrize("tone", TONES.values(), ids=TONES)
def test_a_toned_print_keeps_its_tone(photo, tone):
    scan = toned(photo, *tone)
    assert "toned" in note_on(scan) and np.array_equal(autowb.balance(scan), scan)


def test_without_caution_a_toned_print_gets_a_guess():
    assert not autowb.estimate(toned(PHOTOS["coffee"], *TONES["sepia"]), caution=0).is_identity


@pytest.mark.parametrize("name", ["astronaut", "motorcycle"])
@pytest.mark.parametrize("base", [(0.8, 0.4, 0.22), (0.6, 0.27, 0.15)])
def test_a_colour_negative_is_named(name, base):
    """Film's density rises by about 0.55 for each tenfold exposure, above its toe."""
    film = to_bytes(base * (1 + decode(PHOTOS[name] / 255) / 0.02) ** -0.55)
    assert "negative" in note_on(film) and np.array_equal(autowb.balance(film), film)


@every_photo
@pytest.mark.parametrize("cast", [TUNGSTEN, (0.8, 0.4, 0.22)])
def test_a_lamp_lit_photo_is_neither(photo, cast):
    assert not autowb.estimate(with_cast(photo, cast)).is_identity


DOWN, ACROSS = np.mgrid[0:1:450j, 0:1:800j][..., None]
GRADIENTS = {
    "white on blue": ((15, 50, 140) + DOWN * (30, 80, 90), "white"),
    "yellow on a glow": ((150, 60, 30) - np.hypot(DOWN - 0.5, ACROSS - 0.5) * (110, 50, 10), "#ffe060"),
    "navy on pastel": ((250, 225, 190) - ACROSS * (30, 40, -20), "#102050"),
}


@pytest.mark.parametrize("name", GRADIENTS)
def test_a_slide_with_a_gradient_is_a_graphic(name):
    slide = written_on(*GRADIENTS[name])
    assert "graphic" in note_on(slide) and np.array_equal(autowb.balance(slide), slide)


def test_so_is_one_saved_as_a_jpeg():
    assert "graphic" in note_on(as_jpeg(written_on(*GRADIENTS["white on blue"])))


@pytest.mark.parametrize("light", [(1, 0.85, 0.62), (0.75, 0.87, 1)], ids=["lamp", "window"])
def test_a_photographed_page_is_no_graphic_and_no_toned_print(light):
    page = decode(written_on(np.full((450, 800, 3), 225), "#282828") / 255) * (1 - 0.3 * DOWN * ACROSS)
    noise = np.random.default_rng(0).normal(0, 0.004, page.shape)
    assert "left as it is" not in note_on(as_jpeg(to_bytes(page * light + noise)))


@pytest.mark.parametrize("light", [(1, 0.85, 0.65), (1, 0.9, 0.75)])
def test_a_shaded_page_in_light_of_sepias_hue_is_corrected(light):
    page = 0.85 * decode(skimage.data.page()[..., None] / 255)
    shot = as_jpeg(to_bytes(page * light))
    before, after = (np.ptp(each.mean(axis=(0, 1))) for each in (shot, autowb.balance(shot)))
    assert after < before / 2


@pytest.mark.parametrize("bits", [10, 12, 14])
def test_a_lab_cameras_few_bits_in_sixteen_are_corrected_and_stored(bits):
    """Such a camera's values are linear."""
    photo, top = decode(PHOTOS["motorcycle"] / 255), 2**bits - 1
    shot = np.rint(top * photo * (1, 0.6, 0.25)).astype(np.uint16)
    fix = autowb.estimate(shot)
    before, after, wanted = (np.log(each.mean(axis=(0, 1))) for each in (shot, fix.apply(shot), photo))
    assert np.ptp(after - wanted) < 0.35 * np.ptp(before - wanted)
    assert np.array_equal(autowb.Correction.from_dict(fix.to_dict()).apply(shot), fix.apply(shot))
