"""What holds for every shape, dtype, stride and option."""

import json
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import autowb
from autowb.applying.float_path import Transform
from autowb.colour.space import chosen_space

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")

PRIMARIES = (0.64, 0.33), (0.21, 0.71), (0.15, 0.06), (0.3127, 0.329)
SPACES = [
    None,
    autowb.Space.from_chromaticities(*PRIMARIES),
    autowb.Space.from_chromaticities(*PRIMARIES, gamma=2.2),
    autowb.Space.from_chromaticities((0.64, 0.33), (0.3, 0.6), *PRIMARIES[2:], gamma=1.8),
]
VIEWS = [
    lambda pixels: pixels,
    lambda pixels: pixels[::-1, ::2],
    lambda pixels: pixels.transpose(1, 0, 2),
    np.asfortranarray,
    lambda pixels: pixels.astype(pixels.dtype.newbyteorder()),
]


@st.composite
def pictures(draw, dtypes=("u1", "u2", "f2", "f4", "f8")):
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    shape = draw(st.integers(1, 40)), draw(st.integers(1, 40)), draw(st.sampled_from([3, 4]))
    values = (rng.random(shape) * rng.uniform(0.3, 1.25, shape[2])).clip(0, 1)
    values[0, 0, 3:] = 1
    dtype = np.dtype(draw(st.sampled_from(dtypes)))
    pixels = (values * (1 if dtype.kind == "f" else np.iinfo(dtype).max)).astype(dtype)
    pixels = draw(st.sampled_from(VIEWS))(pixels)
    pixels.flags.writeable = False  # any write to the input now fails
    return pixels


def values_of(option):
    if option.kind == "float":
        return st.floats(option.minimum, option.maximum, allow_subnormal=False)
    if option.kind == "int":
        return st.integers(option.minimum, option.maximum)
    return st.booleans() if option.kind == "bool" else st.sampled_from(option.choices)


@st.composite
def requests(draw):
    """Arguments for `estimate`, with `auto` as likely as all other methods together."""
    method = autowb.methods()[draw(st.just("auto") | st.sampled_from(list(autowb.methods())))]
    free = [each for each in method.options if each.kind not in ("color", "corners")]
    free = [each for each in free if not each.name.endswith(("_low", "_high"))]
    optional = {each.name: values_of(each) for each in free}  # the pairs would have to be in order
    options = draw(st.fixed_dictionaries({}, optional=optional))
    if method.id == "gray-point":
        options["color"] = "#c8a06e"
    return {
        "method": method.id,
        "linear": draw(st.booleans()),
        "space": draw(st.sampled_from(SPACES)),
        **options,
    }


@given(pictures(), requests())
def test_shape_dtype_and_alpha_stay_and_nothing_is_nan(pixels, request):
    result = autowb.balance(pixels, **request)
    assert (result.shape, result.dtype) == (pixels.shape, pixels.dtype)
    assert np.array_equal(result[..., 3:], pixels[..., 3:])
    assert np.isfinite(result).all() and result.min() >= 0


@given(pictures(), requests())
def test_strength_0_changes_nothing(pixels, request):
    unbiased = {name: value for name, value in request.items() if not name.endswith(("warmth", "tint"))}
    result = autowb.balance(pixels, **{**unbiased, "strength": 0, "brighten": 0})
    assert np.array_equal(result, pixels) and not np.shares_memory(result, pixels)


@given(pictures(), requests(), st.integers(1, 9))
def test_strips_equal_the_whole(pixels, request, rows):
    fix = autowb.estimate(pixels, **request)
    height, width = pixels.shape[:2]
    strips = [
        fix.apply(pixels[top : top + rows], window=(0, top, width, height) if fix.varies else None)
        for top in range(0, height, rows)
    ]
    assert np.array_equal(np.concatenate(strips), fix.apply(pixels))


@given(pictures(), requests())
def test_strides_do_not_matter(pixels, request):
    plain = np.ascontiguousarray(pixels, pixels.dtype.newbyteorder("="))
    assert np.array_equal(autowb.balance(pixels, **request), autowb.balance(plain, **request))


@given(pictures(), requests())
def test_a_saved_correction_gives_the_same_pixels(pixels, request):
    fix = autowb.estimate(pixels, **request)
    loaded = autowb.Correction.from_json(fix.to_json())
    assert loaded == fix == pickle.loads(pickle.dumps(fix))
    assert np.array_equal(loaded.apply(pixels), fix.apply(pixels))


@settings(max_examples=400)
@given(pictures(("u1", "u2")), requests())
def test_fast_paths_match_the_plain_path_to_one_code(pixels, request):
    fix = autowb.estimate(pixels, **request).parts()[0]  # the plain path is one formula's
    source = pixels.reshape(-1, pixels.shape[2])
    white = np.iinfo(source.dtype).max
    plain = np.empty(source.shape)
    with np.errstate(all="ignore"):
        Transform(fix.formula, chosen_space(request["space"], request["linear"]))(source / white, plain)
    assert np.abs(fix.apply(pixels).reshape(source.shape) - np.rint(plain.clip(0, 1) * white)).max() <= 1


@given(pictures(("f4",)), requests(), st.sampled_from([1, 1e-4, 3]))
def test_single_precision_matches_double(pixels, request, exposure):
    fix = autowb.estimate(pixels, **request)
    pixels = pixels * np.float32(exposure)
    space = chosen_space(request["space"], request["linear"])
    # In linear light, as a pure gamma curve magnifies any rounding at black without bound.
    single, double = (space.to_linear_srgb(fix.apply(each)) for each in (pixels, pixels.astype(float)))
    assert np.abs(single - double).max() <= 1e-4 * max(np.abs(double).max(), 0.01)


@pytest.mark.parametrize("method", ["auto", "gray-world"])
def test_odd_floats_disturb_no_neighbour(orange, method):
    pixels = orange[:8, :8] / np.float32(255)
    fix = autowb.estimate(orange, method)
    odd = pixels.copy()
    odd[0, :5, 0] = np.nan, np.inf, -0.25, 1000, -0.0
    result = fix.apply(odd)
    assert np.array_equal(result[1:], fix.apply(pixels)[1:])
    assert np.array_equal(result[0, :2], odd[0, :2], equal_nan=True)
    assert result[0, 2:5] == pytest.approx(fix.apply(odd.astype(float))[0, 2:5], rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("options", [{}, {"method": "gray-world", "adaptation": "bradford"}])
def test_earlier_pictures_do_not_change_a_result(orange, options):
    pixels = np.random.default_rng(0).integers(0, 256, (2000, 2000, 3), np.uint8)
    fix = autowb.estimate(orange, **options)
    first = fix.apply(pixels)
    fix.apply(pixels[:, ::-1])
    assert np.array_equal(fix.apply(pixels), first)


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4"])
@pytest.mark.parametrize("method", ["auto", "gray-world"])
def test_threads_and_working_in_place_change_nothing(orange, method, dtype):
    pixels = orange.repeat(3, 0).repeat(3, 1)[1:, 1:].astype(dtype) * np.array(
        {"u1": 1, "u2": 257, "f4": 1 / 255}[dtype], dtype
    )
    fix = autowb.estimate(pixels, method)
    wanted = fix.apply(pixels, threads=1)
    assert np.array_equal(fix.apply(pixels, threads=3), wanted)
    assert fix.apply(pixels, out=pixels) is pixels and np.array_equal(pixels, wanted)


def places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list) and key != "details":
            yield from places(value)


@pytest.mark.parametrize("method", ["auto", "gray-world-retinex"])
@pytest.mark.parametrize("damage", [[[1], 2], float("nan"), 1e300, "missing"])
def test_damage_anywhere_is_refused_clearly(orange, method, damage):
    text = autowb.estimate(orange, method, space=SPACES[2]).to_json()
    for index in range(len(list(places(json.loads(text))))):
        data = json.loads(text)
        parent, key = list(places(data))[index]
        if damage == "missing" and key == "keep_hue":  # older files lack it
            continue
        if damage == "missing":
            del parent[key]
        else:
            parent[key] = damage
        with pytest.raises(autowb.Error, match="correction"):
            autowb.Correction.from_json(json.dumps(data))


@pytest.mark.parametrize(
    "text", ["", "[]", "null", '{"format": "autowb-corr', b"\xff\xfe\x00", "[" * 99999, None]
)
def test_what_is_no_correction_is_refused_clearly(text):
    with pytest.raises(autowb.Error, match="estimate it again"):
        autowb.Correction.from_json(text)


@pytest.mark.parametrize("color", ["#e0b070", "#8090e0", "#e090e0", "#80e080"])
@pytest.mark.parametrize("keep_brightness", [False, True])
def test_highlight_tables_match_the_plain_path_on_bright_colours(color, keep_brightness):
    codes = [*range(0, 220, 11), *range(220, 256)]
    pixels = np.array(np.meshgrid(codes, codes, codes), np.uint8).reshape(3, 1, -1).transpose(1, 2, 0)
    fix = autowb.estimate(pixels, "gray-point", color=color, keep_brightness=keep_brightness)
    plain = np.empty(pixels.shape[1:])
    Transform(fix.formula, autowb.SRGB)(pixels[0] / 255, plain)
    assert np.abs(fix.apply(pixels)[0] - np.rint(255 * plain.clip(0, 1))).max() <= 1
