"""AVIF files that libavif's own programs write, and read afterwards."""

from pathlib import Path

import cv2
import numpy as np
import pytest

from tests.cli.pictures import cast, distance, load, profile, right, save
from tests.files.samples import ADOBE_PRIMARIES, VIDEO, box, photo


@pytest.fixture
def make(run, balance):
    def make(*options, pixels=None):
        save("source.png", pixels)
        run("avifenc", "--speed", 9, "--min", 0, "--max", 4, *options, "source.png", "a.avif")

    return make


@pytest.fixture
def shown(run):
    def shown(name):
        run("avifdec", "--depth", 8, name, "shown.png")
        return load("shown.png")

    return shown


@pytest.mark.parametrize(("bits", "layout"), [(8, 420), (8, 444), (10, 422), (12, 420)])
@pytest.mark.parametrize("levels", ["full", "limited"])
def test_depth_and_subsampling_are_kept(balance, run, make, shown, bits, layout, levels):
    make("--depth", bits, "--yuv", layout, "--range", levels, "--cicp", "1/13/1")
    assert balance("a.avif")[::2] == (0, "")
    facts = run("avifdec", "--info", "a-balanced.avif").decode()
    assert f"Bit Depth      : {bits}" in facts and f"YUV{layout}" in facts
    save("decoded.png", shown("a.avif"))
    balance("decoded.png")
    assert distance(shown("a-balanced.avif"), load("decoded-balanced.png")) <= 6


def test_lossless_stays_lossless(balance, run, shown):
    save("a.png")
    run("avifenc", "--lossless", "a.png", "a.avif")
    balance("a.avif")
    assert distance(shown("a-balanced.avif"), right()) <= 1


def test_turned_mirrored_and_cropped(balance, make):
    make("--irot", 1, "--imir", 1, "--crop", "8,4,40,32", "--yuv", 444)
    balance("a.avif", "-o", "b.png", "--strength", 0)
    assert distance(load("b.png"), np.rot90(cast()[4:36, 8:48])[:, ::-1]) <= 4
    balance("a.avif", "-o", "b.avif", "--strength", 0, "--quality", 95)
    balance("b.avif", "-o", "c.png", "--strength", 0)
    assert distance(load("c.png"), load("b.png")) <= 4


def test_a_grid(balance, make, shown):
    make("--grid", "2x2", pixels=np.tile(cast(), (4, 2, 1)))
    assert balance("a.avif")[::2] == (0, "")
    assert np.abs(shown("a-balanced.avif") - np.tile(right(), (4, 2, 1)).astype(float)).mean() < 2


@pytest.mark.parametrize("options", [[], ["--premultiply"]], ids=str)
def test_alpha(balance, make, shown, options):
    make(*options, pixels=np.dstack([cast(), np.full((48, 64), 200, np.uint8)]))
    assert balance("a.avif")[::2] == (0, "")
    assert distance(shown("a-balanced.avif"), np.dstack([right(), np.full((48, 64), 200)])) <= 6


def test_the_profile_and_a_video_are_kept(balance, make, extract):
    Path("adobe.icc").write_bytes(icc := profile(ADOBE_PRIMARIES, 2.2))
    make("--icc", "adobe.icc")
    Path("a.avif").write_bytes(Path("a.avif").read_bytes() + box(b"mpvd", VIDEO))
    assert balance("a.avif")[::2] == (0, "")
    assert extract("a-balanced.avif", "ICC_Profile") == icc
    assert Path("a-balanced.avif").read_bytes().endswith(box(b"mpvd", VIDEO))


def test_it_comes_out_near_its_size(balance, make):
    make("--min", 25, "--max", 25, "--yuv", 420, pixels=photo(512, 512))
    balance("a.avif")
    assert 0.9 < Path("a-balanced.avif").stat().st_size / Path("a.avif").stat().st_size < 1.35


def test_from_other_formats(balance, shown):
    cv2.imwrite("deep.png", cast(np.uint16)[..., ::-1])
    assert "10 of its 16 bits" in balance("deep.png", "-o", "deep.avif").err
    assert distance(shown("deep.avif"), right()) <= 4
    save("gray.png", cast()[..., 0])
    balance("gray.png", "-o", "gray.avif")
    assert distance(np.atleast_3d(shown("gray.avif"))[..., 0], cast()[..., 0]) <= 1
    balance("gray.avif", "-o", "again.png")
    assert distance(load("again.png"), cast()[..., 0]) <= 1


def test_an_animation_is_refused(refused, run):
    save("a.png")
    run("avifenc", "--speed", 10, "a.png", "a.png", "a.avif")
    assert "animation" in refused("a.avif")
