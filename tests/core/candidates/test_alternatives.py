"""`autowb.alternatives`, and the list behind it that the windows show."""

import json
from itertools import combinations

import numpy as np
import pytest
from skimage import color

import autowb
from autowb.candidates.posterior import needed_shifts
from autowb.candidates.shortlist import IDS, by_id, shortlist
from autowb.candidates.surfaces import Surfaces
from autowb.sampling.sample import Sample
from tests.core.pictures import LUMINANCE, WARM, decode, photo, to_bytes

LAMPLIT = to_bytes(photo() * WARM)
GRAY = (photo() @ LUMINANCE)[..., None] * np.ones(3)
FACE = np.s_[16:21, 53:59]


def sample_of(pixels):
    return Sample.of(pixels, None, autowb.SRGB)


def difference(first, second):
    return color.deltaE_ciede2000(color.rgb2lab(first), color.rgb2lab(second)).mean()


def colour_error(pixels, light):
    got = decode(pixels / 255)
    return difference(to_bytes(got * (light @ LUMINANCE).mean() / (got @ LUMINANCE).mean()), to_bytes(light))


def mean_a_b(pixels):
    return color.rgb2lab(pixels)[..., 1:].mean(axis=(0, 1))


@pytest.mark.parametrize("shot", [to_bytes(photo()), LAMPLIT], ids=["right", "lamplit"])
def test_six_that_differ_visibly_with_auto_first(shot):
    offered = autowb.alternatives(shot)
    assert len(offered) == 6
    assert next(iter(offered.items())) == ("auto", autowb.estimate(shot))
    results = [each.apply(shot) for each in offered.values()]
    assert min(difference(*pair) for pair in combinations(results, 2)) > 2


def test_lamp_light_gets_one_that_keeps_some_glow():
    offered = autowb.alternatives(LAMPLIT)
    auto, glow = (mean_a_b(offered[id].apply(LAMPLIT))[1] for id in ("auto", "glow"))
    assert auto + 2 < glow < mean_a_b(LAMPLIT)[1] - 2


@pytest.mark.parametrize(
    ("shot", "truth"),
    [
        (GRAY * (1, 0.17, 0.26), GRAY),
        (GRAY * (0.9, 0.8, 0.52), GRAY),
        (0.4 * photo() + (0.1, 0.17, 0.29), photo()),
    ],
    ids=["infrared", "yellowed print", "haze"],
)
def test_an_unusual_picture_has_one_that_halves_its_error(shot, truth):
    shot = to_bytes(shot)
    best = min(colour_error(each.apply(shot), truth) for each in autowb.alternatives(shot).values())
    assert best < colour_error(shot, truth) / 2


def test_doubt_widens_the_spread_and_a_gray_surface_draws_it():
    surfaces = Surfaces(sample_of(to_bytes(photo())))

    def reach(error):
        shifts, chances = needed_shifts(surfaces, surfaces.as_shot, np.zeros(2), error)
        return chances @ np.linalg.norm(shifts, axis=1)

    assert reach(8) > 1.3 * reach(1)
    cream = Surfaces(sample_of(to_bytes(GRAY * (1, 0.94, 0.84))))
    shifts, chances = needed_shifts(cream, cream.as_shot, np.zeros(2), 3)
    assert chances @ shifts[:, 0] < -3


def test_each_is_a_method_with_options_that_can_be_stored_and_found_by_its_id():
    sample = sample_of(LAMPLIT)
    for each in shortlist(sample, autowb.SRGB):
        assert (
            autowb.estimate(LAMPLIT, each.method, **json.loads(json.dumps(each.options))) == each.correction
        )
        assert by_id(sample, each.id, autowb.SRGB) == each


def test_every_id_serves_every_photo_and_leads_where_its_name_says():
    sample = sample_of(LAMPLIT)
    results = {id: by_id(sample, id, autowb.SRGB).correction.apply(LAMPLIT) for id in IDS}
    for id, result in results.items():
        a, b = mean_a_b(result) - mean_a_b(results["auto"])
        signs = {"warmer": b, "cooler": -b, "less-green": a, "less-pink": -a}
        assert all(sign > 0 for word, sign in signs.items() if word in id), id


def test_the_users_options_go_on_top():
    sample = sample_of(LAMPLIT)
    own = by_id(sample, "cooler", autowb.SRGB).options["warmth"]
    assert by_id(sample, "cooler", autowb.SRGB, {"warmth": 5}).options["warmth"] == own + 5
    assert by_id(sample, "half", autowb.SRGB, {"strength": 0.5}).options["strength"] == 0.25


def test_an_unknown_id_is_refused_with_the_known_ones():
    with pytest.raises(autowb.Error, match="the ids are auto, "):
        by_id(sample_of(LAMPLIT), "colder", autowb.SRGB)


def test_only_a_dark_photo_is_offered_brighter():
    dark, bright = (
        [each.id for each in shortlist(sample_of(to_bytes(photo() * gain)), autowb.SRGB, offer_brighter=True)]
        for gain in (0.3, 1.4)
    )
    assert dark[-1] == "brighter" and len(dark) == 6 and "brighter" not in bright


def test_a_clicked_skin_goes_from_warmer_to_cooler_and_stays_skin():
    skin = tuple(LAMPLIT[FACE].mean(axis=(0, 1)) / 255)
    listed = shortlist(sample_of(LAMPLIT), autowb.SRGB, skin=skin)
    colours = np.array([mean_a_b(each.correction.apply(LAMPLIT[FACE])) for each in listed])
    assert "skin" in [each.id for each in listed] and len(listed) == 5
    assert (np.diff(colours[:, 1]) < -1.5).all()
    assert np.hypot(*colours.T).min() > 6


@pytest.mark.parametrize(
    "pixels",
    [
        np.zeros((9, 9, 3), np.uint8),
        np.full((9, 9, 4), 65535, np.uint16),
        np.array([[[0.9, 0.1, 0]]]),
        LAMPLIT[:1],
        (30 * photo() ** 2).astype(np.float32),
    ],
    ids=["black", "white", "one pixel", "one row", "beyond white"],
)
def test_difficult_pictures(pixels):
    for each in autowb.alternatives(pixels).values():
        assert np.isfinite(autowb.Correction.from_json(each.to_json()).apply(pixels)).all()


def test_a_mask_and_linear_light_are_heeded():
    light, mask = photo() * WARM, np.arange(128)[:, None] < np.full(128, 64)
    offered = autowb.alternatives(light, mask, linear=True)
    assert offered["auto"] == autowb.estimate(light, mask=mask, linear=True)
    assert all(each.linear for each in offered.values())
