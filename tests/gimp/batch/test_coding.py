"""Pixels are read in the space that their file states, and coded again as they were."""

import struct
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, JpegImagePlugin

import autowb
from tests.cli.pictures import (
    LIGHT,
    cast,
    distance,
    load,
    png_chunk,
    png_file,
    png_rows,
    profile,
    quantize,
    right,
    save,
    scene,
)
from tests.files.samples import (
    ADOBE_PRIMARIES,
    heic,
    jpeg,
    opened,
    oriented,
    photo,
    pq,
    upright,
    without_mark,
)
from tests.gimp.test_mixed_light import two_lights  # noqa: F401


def with_gamma(gamma, light=(1, 1, 1), dtype=np.uint8):
    return quantize(scene(light) ** (1 / gamma), dtype)


def png(pixels, name, body):
    return png_file(64, 48, 8 * pixels.itemsize, png_rows(pixels), chunks=png_chunk(name, body))


def decoded(name):
    return imagecodecs.imread(name)


def test_every_way_of_stating_the_space_is_honoured_and_kept(batch, run, label, tags):
    linear, linear_profile = with_gamma(1, LIGHT), profile(ADOBE_PRIMARIES, 1.0)
    for name in "icc.png", "icc.tif", "icc.webp":
        save(name, linear, icc_profile=linear_profile, lossless=True)
    save("tags.tif", with_gamma(1.2, LIGHT))
    label("tags.tif", "-ExifIFD:Gamma=1.2")
    tifffile.imwrite("float.tif", scene(LIGHT).astype(np.float32), photometric="rgb")
    run("cjxl", "-d", 0, "icc.png", "icc.jxl")
    run("avifenc", "--lossless", "--ignore-icc", "--cicp", "9/8/0", "icc.png", "codes.avif")
    files = {
        "gamma.png": png(with_gamma(1.25, LIGHT), b"gAMA", struct.pack(">I", 80_000)),
        "pq.png": png(pq(scene(LIGHT)), b"cICP", bytes([9, 16, 0, 1])),
    }
    assert batch(files) == []
    wanted = dict.fromkeys(["icc.png", "icc.tif", "icc.webp", "icc.jxl", "codes.avif"], with_gamma(1))
    wanted |= {"tags.tif": with_gamma(1.2), "gamma.png": with_gamma(1.25), "pq.png": pq(scene())}
    errors = {name: distance(decoded(f"out/{name}"), pixels) for name, pixels in wanted.items()}
    assert errors.pop("pq.png") <= 4 and max(errors.values()) <= 1, errors
    assert distance(decoded("out/float.tif"), scene()) < 1e-4
    for name in wanted:
        before, after = tags(name), tags(f"out/{name}")
        about_colour = [
            key for key in before | after if any(word in key for word in ("ICC", "Gamma", "Primaries"))
        ]
        assert [after.get(key) for key in about_colour] == [before.get(key) for key in about_colour], name


def test_a_cameras_adobe_rgb_mark_counts_as_the_profile(batch, label):
    options = {"quality": 100, "subsampling": 0}
    save("marked.jpg", photo(), **options)
    save("profile.jpg", photo(), icc_profile=profile(ADOBE_PRIMARIES, 563 / 256), **options)
    label("marked.jpg", "-ColorSpace=65535", "-InteropIndex=R03")
    batch(adaptation="bradford")
    assert np.abs(load("out/marked.jpg").astype(int) - load("out/profile.jpg")).mean() < 0.1


def test_the_users_import_preferences_change_nothing(workshop, folder):
    preferences = "(color-profile-policy convert) (import-promote-float yes) (import-add-alpha yes)"
    save("a.png", with_gamma(1, LIGHT), icc_profile=profile(ADOBE_PRIMARIES, 1.0), exif=oriented(6))
    (folder / "gimprc").write_text(preferences)
    line = f'(python-fu-awb-batch #:run-mode 1 #:input-folder "{folder}" #:method "gray-world")'
    console = [
        "gimp-console",
        "-idf",
        "--gimprc",
        folder / "gimprc",
        "--batch-interpreter=plug-in-script-fu-eval",
    ]
    workshop.run(*console, "-b", line, "--quit")
    assert distance(decoded("balanced/a.png"), with_gamma(1)) <= 1


def test_a_jpeg_keeps_its_subsampling(batch, run, tags):
    save("source.ppm")
    for factors in "1x1", "2x1", "1x2", "2x2", "4x1":
        run("cjpeg", "-quality", 95, "-sample", factors, "-outfile", f"{factors}.jpg", "source.ppm")
    run("cjpeg", "-quality", 95, "-rgb", "-progressive", "-outfile", "rgb.jpg", "source.ppm")
    (note,) = batch()
    assert note.startswith("Note: 4x1.jpg:") and "finer" in note
    for name in "1x1", "2x1", "1x2", "2x2":
        assert tags(f"out/{name}.jpg")["File:YCbCrSubSampling"] == name.replace("x", " ")
    with Image.open("out/rgb.jpg") as result:
        assert result.info["progressive"] and JpegImagePlugin.get_sampling(result) == 0
        assert distance(np.asarray(result), right()) <= 4


def test_only_a_file_that_lacks_pixels_is_called_cut_short(batch):
    whole, steps = jpeg(photo()), jpeg(photo(), progressive=True)
    png_data = png_file(64, 48, 8, png_rows(cast()))
    sound = {"whole.jpg": whole, "no end.jpg": whole[:-2], "no end.png": png_data[:-12]}
    sound["more.jpg"] = whole[:-2] + b"a record of some kind, " * 9
    cut = {
        "a.jpg": whole[:-200],
        "b.jpg": whole[:9000] + b"\xff\xd9",
        "c.jpg": steps[:9000],
        "d.png": png_data[:-99],
    }
    failures = batch(sound | cut, failed=len(cut))
    assert failures == [f"Failed: {name}: The file is cut short; copy or download it again." for name in cut]
    # Each mark holds the fingerprint of its own original.
    results = {name: without_mark(Path("out", name).read_bytes()) for name in sound}
    assert results["more.jpg"] == results["whole.jpg"] + sound["more.jpg"][len(whole) - 2 :]
    assert results["no end.jpg"] == results["whole.jpg"]
    assert distance(load("out/no end.png"), right()) <= 1


def test_a_tiff_is_read_as_stored_whichever_way_is_up(batch):
    for turn in 3, 6:
        save(f"{turn}.tif", exif=oriented(turn))
    tifffile.imwrite(
        "big.tif", cast(np.uint16), bigtiff=True, byteorder=">", tile=(16, 16), compression="zlib"
    )
    assert batch() == []
    for turn in 3, 6:
        with tifffile.TiffFile(f"out/{turn}.tif") as result:
            assert (
                result.pages[0].tags["Orientation"].value == turn and distance(result.asarray(), right()) <= 1
            )
    with tifffile.TiffFile("out/big.tif") as result:
        assert result.is_bigtiff and distance(result.asarray(), right(np.uint16)) <= 3


def test_a_palette_keeps_its_half_clear_entries(batch):
    Image.fromarray(cast()).quantize(64).save("a.png", transparency=bytes(range(128, 192)))
    batch()
    before, after = (np.asarray(Image.open(name).convert("RGBA")) for name in ("a.png", "out/a.png"))
    assert distance(after, autowb.balance(before, "gray-world")) <= 1


def test_avif_and_jpeg_xl_keep_their_depth_and_way_up(batch, run):
    Path("deep.png").write_bytes(imagecodecs.png_encode(cast(np.uint16)))
    run("avifenc", "--speed", 9, "--min", 0, "--max", 4, "--depth", 10, "--yuv", 420, "deep.png", "a.avif")
    run("cjxl", "-d", 0, "deep.png", "deep.jxl")
    run("cjxl", "-d", 0.5, "deep.png", "lossy.jxl")
    save("turned.jpg", quality=95, exif=oriented(6))
    run("cjxl", "turned.jpg", "turned.jxl")
    assert batch() == []
    facts = run("avifdec", "--info", "out/a.avif").decode()
    assert "Bit Depth      : 10" in facts and "YUV420" in facts
    assert distance(decoded("out/a.avif") / 1023 * 255, right()) <= 6
    assert distance(decoded("out/deep.jxl"), right(np.uint16)) <= 3
    assert distance(decoded("out/lossy.jxl") / 257, right()) <= 6
    run("djxl", "out/turned.jxl", "shown.ppm")
    assert distance(load("shown.ppm"), np.rot90(right(), -1)) <= 8


def test_a_lossy_jpeg_xl_in_a_wide_space_is_named(batch, run):
    save("a.ppm")
    run("cjxl", "a.ppm", "a.jxl", "-x", "color_space=RGB_D65_DCI_Rel_SRG")
    assert batch() == ["Saved with losses: a.jxl: left out of the new file: colours beyond sRGB"]
    assert b"P3 primaries" in run("jxlinfo", "out/a.jxl")


def test_heic_avif_and_jpeg_xl_come_out_near_their_size(batch, run):
    save("source.png", photo(512, 512))
    run("avifenc", "--speed", 9, "--yuv", 420, "--min", 24, "--max", 24, "source.png", "a.avif")
    run("cjxl", "-d", 2, "source.png", "a.jxl")
    batch({"a.heic": heic(np.tile(photo(512, 512), (1, 3, 1)), quality=45)})
    growth = {
        name: Path("out", name).stat().st_size / Path(name).stat().st_size
        for name in map(str, Path().glob("a.*"))
    }
    assert all(0.7 < each < 1.5 for each in growth.values()), growth
    assert np.asarray(opened("out/a.heic")).shape == (512, 1536, 3)


@pytest.mark.parametrize("method", ["faded", "underwater", "mixed-light"])
def test_a_method_sees_the_picture_upright(batch, two_lights, method):  # noqa: F811
    pixels, turns = two_lights[:, 16:-16], {1: 1, 6: 8, 7: 7} if method == "mixed-light" else {6: 8}
    for turn, back in turns.items():
        save(f"{turn}.png", upright(pixels, back), exif=oriented(turn))
    batch(method=method)
    for turn in turns:
        assert distance(upright(load(f"out/{turn}.png"), turn), autowb.balance(pixels, method)) <= 1
