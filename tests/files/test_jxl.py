"""JPEG XL files that libjxl's own programs write, and read afterwards."""

from pathlib import Path

import cv2
import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image

from autowb.files import read_picture
from tests.cli.pictures import LIGHT, cast, distance, load, right, save, scene
from tests.files.samples import ADOBE_PRIMARIES, D65, VIDEO, converted, jpeg, motion_xmp, oriented, photo


def uneven_profile(steps=256):
    """No name fits its curve, so the encoder has to embed it."""
    ramp = np.linspace(0, 1, steps)
    curve = np.rint(65535 * (ramp**1.5 + ramp**3) / 2).astype(np.uint16)
    return imagecodecs.cms_profile("rgb", whitepoint=D65, primaries=ADOBE_PRIMARIES, transferfunction=curve)


@pytest.fixture
def shown(run):
    def shown(name):
        run("djxl", name, "shown.png")
        return load("shown.png")

    return shown


@pytest.mark.parametrize(("loss", "tolerance"), [(0, 1), (0.5, 6)])
@pytest.mark.parametrize("alpha", [[], [np.full((48, 64), 200, np.uint8)]], ids=len)
def test_lossless_and_lossy(balance, run, shown, loss, tolerance, alpha):
    save("a.png", np.dstack([cast(), *alpha]))
    run("cjxl", "a.png", "a.jxl", "-d", loss)
    assert balance("a.jxl")[::2] == (0, "")
    assert distance(shown("a-balanced.jxl"), np.dstack([right(), *alpha])) <= tolerance


@pytest.mark.parametrize("bits", [10, 16])
def test_the_depth_is_kept(balance, run, bits):
    cv2.imwrite("a.png", cast(np.uint16)[..., ::-1])
    run("cjxl", "a.png", "a.jxl", "-d", 0, "--override_bitdepth", bits)
    assert balance("a.jxl")[::2] == (0, "")
    assert b"%d-bit RGB" % bits in run("jxlinfo", "a-balanced.jxl")
    run("djxl", "a-balanced.jxl", "b.npy")
    assert distance(np.load("b.npy")[0], right(np.uint16) / 65535) * 2**bits <= 3


def test_floats_stay_floats(balance):
    tifffile.imwrite("a.tif", scene(LIGHT).astype(np.float32), photometric="rgb")
    assert balance("a.tif", "-o", "b.jxl")[::2] == (0, "")
    assert distance(imagecodecs.jpegxl_decode(Path("b.jxl").read_bytes()), scene()) < 1e-3
    assert read_picture(Path("b.jxl")).space == read_picture(Path("a.tif")).space


@pytest.mark.parametrize(("loss", "tolerance"), [(0, 0), (0.5, 6)])
@pytest.mark.parametrize(("steps", "effort"), [(16, 1), (4096, 9)])
def test_a_profile_is_honoured_and_kept(balance, run, loss, tolerance, steps, effort):
    save("a.png", icc_profile=(icc := uneven_profile(steps)))
    run("cjxl", "a.png", "a.jxl", "-d", loss, "-e", effort)
    balance("a.png", "a.jxl")
    balance("a.jxl", "-o", "b.png")
    with Image.open("b.png") as result:
        assert result.info["icc_profile"] == icc
        assert distance(np.asarray(result), load("a-balanced.png")) <= tolerance
    # A lossy file is shown in a space of the decoder's choice.
    run("djxl", "a-balanced.jxl", "c.npy", "--icc_out", "shown.icc", "--orig_icc_out", "kept.icc")
    assert Path("kept.icc").read_bytes() == icc
    pixels = np.load("c.npy")[0]
    back = converted(pixels, Path("shown.icc").read_bytes(), icc) * 255
    assert distance(back, load("a-balanced.png")) <= tolerance + 2


@pytest.mark.parametrize("space", ["RGB_D65_DCI_Rel_SRG", "RGB_D65_202_Rel_709", "RGB_D65_SRG_Rel_g0.55"])
@pytest.mark.parametrize(("loss", "tolerance"), [(0, 1), (0.5, 6)])
def test_a_named_space_is_honoured_and_kept(balance, run, space, loss, tolerance):
    save("a.ppm")
    run("cjxl", "a.ppm", "a.jxl", "-d", loss, "-x", f"color_space={space}")
    run("djxl", "a.jxl", "a.ppm", "--icc_out", "a.icc")
    save("a.png", icc_profile=Path("a.icc").read_bytes())
    balance("a.png", "a.jxl")
    run("djxl", "a-balanced.jxl", "b.ppm", "--icc_out", "b.icc")
    assert Path("b.icc").read_bytes() == Path("a.icc").read_bytes()
    assert distance(load("b.ppm"), load("a-balanced.png")) <= tolerance


def test_a_repacked_jpeg_keeps_its_metadata_and_its_way_up(balance, run, shown, tags):
    Path("a.jpg").write_bytes(jpeg(exif=oriented(6)))
    run("cjxl", "a.jpg", "a.jxl")
    assert balance("a.jxl")[::2] == (0, "")
    assert distance(shown("a-balanced.jxl"), np.rot90(right(), -1)) <= 8
    assert tags("a-balanced.jxl")["IFD0:Orientation"] == 6


def test_a_repacked_jpegs_video_is_a_loss_and_its_caption_is_kept(balance, refused, label, tags):
    Path("a.jpg").write_bytes(jpeg(xmp=motion_xmp()))
    label("a.jpg", "-IPTC:City=Bern")
    Path("a.jpg").write_bytes(Path("a.jpg").read_bytes() + VIDEO)
    Path("a.jxl").write_bytes(imagecodecs.jpegxl_encode_jpeg(Path("a.jpg").read_bytes()))
    assert "motion video" in refused("a.jxl", "-o", "a.jxl", "--overwrite")
    balance("a.jxl")
    found = {name: value for name, value in tags("a-balanced.jxl").items() if name.startswith("XMP")}
    assert found.pop("XMP-autowb:Request") and found == {"XMP-xmp:Rating": 4, "XMP-photoshop:City": "Bern"}


def test_it_comes_out_near_its_size(balance, run):
    save("a.png", photo(512, 512))
    run("cjxl", "a.png", "a.jxl", "-d", 2, "-e", 5)
    balance("a.jxl")
    assert 0.9 < Path("a-balanced.jxl").stat().st_size / Path("a.jxl").stat().st_size < 1.35


@pytest.mark.parametrize("size", [(1, 1), (3, 2), (4, 300)], ids=str)
@pytest.mark.parametrize("mode", ["L", "LA", "RGB"])
def test_small_and_gray_pictures(balance, shown, size, mode):
    Image.fromarray(cast()).resize(size).convert(mode).save("a.png")
    balance("a.png", "-o", "b.jxl", "--strength", 0)
    balance("b.jxl", "-o", "c.png", "--strength", 0)
    assert distance(shown("b.jxl"), load("a.png")) == distance(load("c.png"), load("a.png")) == 0


def test_an_animation_is_refused(refused, run):
    save("a.png", save_all=True, append_images=[Image.fromarray(right())], duration=100)
    run("cjxl", "a.png", "a.jxl")
    assert "animation" in refused("a.jxl")
