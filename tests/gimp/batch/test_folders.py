"""Folders through GIMP's loaders and exporters; the results are read with other libraries."""

import re
import shlex
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps, JpegImagePlugin

import autowb
from autowb.cli import main as command

BATCH = "python-fu-awb-batch"
SCRIPTING = (Path(__file__).parents[3] / "docs/reference/scripting.md").read_text(encoding="utf-8")


def run(gimp, folder, **arguments):
    return gimp.call(
        BATCH, input_folder=folder, output_folder=folder / "out", **{"method": "gray-world", **arguments}
    )


def read(file):
    with Image.open(file) as picture:
        return np.asarray(ImageOps.exif_transpose(picture))


def listing(folder):
    return sorted(each.name for each in folder.iterdir())


def test_format_and_depth_are_kept(gimp, folder, orange):
    deep = orange.astype(np.uint16) * 256 + 77
    clear = np.dstack(
        [orange, np.linspace(0, 255, orange[..., 0].size).reshape(orange.shape[:2]).astype(np.uint8)]
    )
    (folder / "Café 1.PNG").write_bytes(imagecodecs.png_encode(deep))
    tifffile.imwrite(folder / "scan.TIFF", deep, compression="lzw")
    Image.fromarray(clear).save(folder / "png inside.jpg", "PNG")
    Image.fromarray(orange).save(folder / "lossless.webp", lossless=True)
    Image.fromarray(orange).save(folder / "old.bmp")
    outcome = run(gimp, folder)
    assert outcome.results[:2] == [5, 0], outcome
    out = folder / "out"
    assert np.array_equal(
        imagecodecs.png_decode((out / "Café 1.PNG").read_bytes()), autowb.balance(deep, "gray-world")
    )
    with tifffile.TiffFile(out / "scan.TIFF") as scan:
        assert len(scan.pages) == 1 and scan.pages[0].compression.name == "LZW"
        assert np.array_equal(scan.asarray(), autowb.balance(deep, "gray-world"))
    assert np.array_equal(read(out / "png inside.jpg"), autowb.balance(clear, "gray-world"))
    for name in ("lossless.webp", "old.bmp"):
        assert np.array_equal(read(out / name), autowb.balance(orange, "gray-world"))


def test_a_jpeg_keeps_its_profile_metadata_quality_and_orientation(gimp, folder, orange, adobe_rgb):
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x010F: "Maker", 0x8298: "Rights"})
    exif.get_ifd(0x8769)[0x9003] = "2020:01:02 03:04:05"
    source = folder / "turned.JPG"
    Image.fromarray(orange).save(
        source, quality=93, subsampling=1, exif=exif, icc_profile=adobe_rgb, dpi=(240, 240)
    )
    assert run(gimp, folder).results[:2] == [1, 0]
    with Image.open(source) as before, Image.open(folder / "out" / source.name) as after:
        assert after.info["icc_profile"] == adobe_rgb and after.info["dpi"] == (240, 240)
        assert after.getexif()[0x010F] == "Maker" and after.getexif()[0x8298] == "Rights"
        assert after.getexif().get_ifd(0x8769)[0x9003] == "2020:01:02 03:04:05"
        assert after.quantization[0] == before.quantization[0] and JpegImagePlugin.get_sampling(after) == 1
    wanted = autowb.balance(read(source), "gray-world", space=autowb.Space.from_icc(adobe_rgb))
    assert np.abs(read(folder / "out" / source.name).astype(int) - wanted).mean() < 4


@pytest.mark.parametrize("method", ["auto", "gray-world"])
def test_the_command_and_the_plug_in_agree_on_a_wide_profile(gimp, folder, orange, adobe_rgb, method):
    Image.fromarray(orange).save(folder / "wide.png", icc_profile=adobe_rgb)
    run(gimp, folder, method=method)
    assert (
        command(["balance", str(folder / "wide.png"), "-m", method, "-o", str(folder / "command.png")]) == 0
    )
    assert np.array_equal(read(folder / "out" / "wide.png"), read(folder / "command.png"))


def test_a_palette_is_corrected_and_a_gray_picture_copied(gimp, folder, orange):
    Image.fromarray(orange).quantize(64).save(folder / "palette.png")
    Image.fromarray(orange[..., 0]).save(folder / "gray.jpg")
    assert run(gimp, folder).results[:2] == [2, 0]
    assert (folder / "out" / "gray.jpg").read_bytes() == (folder / "gray.jpg").read_bytes()
    with Image.open(folder / "palette.png") as before, Image.open(folder / "out" / "palette.png") as after:
        assert after.mode == "P"
        assert np.array_equal(
            after.convert("RGB"), autowb.balance(np.asarray(before.convert("RGB")), "gray-world")
        )


def test_it_goes_on_past_broken_files_and_names_them(gimp, folder, orange):
    picture = Image.fromarray(orange)
    picture.save(folder / "z good.jpg")
    (folder / "cut.jpg").write_bytes((folder / "z good.jpg").read_bytes()[:4000])
    (folder / "empty.png").touch()
    (folder / "garbage.tif").write_text("no picture")
    (folder / "notes.txt").write_text("no picture")
    (folder / "sub folder").mkdir()
    picture.save(folder / "moving.png", save_all=True, append_images=[ImageOps.mirror(picture)])
    picture.convert("CMYK").save(folder / "print.jpg")
    images = len(gimp.Gimp.get_images())
    outcome = run(gimp, folder)
    written, failed, report = outcome.results
    broken = ["cut.jpg", "empty.png", "garbage.tif", "moving.png", "print.jpg"]
    assert re.findall(r"Failed: (\S+):", report) == broken and (written, failed) == (1, len(broken))
    assert listing(folder / "out") == ["z good.jpg"]
    assert len(gimp.Gimp.get_images()) == images


def test_nothing_is_replaced_without_overwrite(gimp, folder, orange):
    Image.fromarray(orange).save(folder / "a.png")
    (folder / "out").mkdir()
    (folder / "out" / "a.png").write_text("mine")
    assert "overwrite is off" in run(gimp, folder).results[2]
    assert (folder / "out" / "a.png").read_text() == "mine"
    assert gimp.call(BATCH, input_folder=folder, output_folder=folder).status == "execution-error"
    assert np.array_equal(read(folder / "a.png"), orange)
    run(gimp, folder, overwrite=True)
    assert np.array_equal(read(folder / "out" / "a.png"), autowb.balance(orange, "gray-world"))


def test_missing_places_are_named(gimp, folder):
    assert "nowhere is not a folder" in run(gimp, folder / "nowhere").message
    assert "gone.jpg" in run(gimp, folder, same_as=folder / "gone.jpg").message
    assert listing(folder) == []


@pytest.mark.parametrize("victim", ["os.getpid()", "os.getppid()"])
def test_a_stopped_run_leaves_only_whole_files(gimp, folder, orange, on_request, victim):
    for name in "abc":
        Image.fromarray(orange).save(folder / f"{name}.png")
    on_request("apply", f"os.kill({victim}, 9)", count=2)
    assert run(gimp, folder).status != "success"
    assert listing(folder / "out") == ["a.png"]
    assert np.array_equal(read(folder / "out" / "a.png"), autowb.balance(orange, "gray-world"))


def documented(language, index=0):
    return re.findall(f"```{language}\n(.*?)```", SCRIPTING, re.DOTALL)[index]


@pytest.mark.parametrize("language", ["python", "scheme", "sh"])
def test_the_documented_lines_balance_a_folder(gimp, workshop, folder, orange, language):
    (folder / "photos").mkdir()
    Image.fromarray(orange).save(folder / "photos" / "a.png")
    lines = documented(language).replace("/home/me", str(folder))
    if language == "sh":
        workshop.run(*shlex.split(lines))
    else:
        console = "python-fu-eval" if language == "python" else "plug-in-script-fu-eval"
        assert gimp.call(console, script=lines).status == "success"
    assert np.array_equal(read(folder / "balanced" / "a.png"), autowb.balance(orange))


def test_the_documented_lines_balance_an_image(gimp, orange):
    layer, wanted = gimp.layer(orange), autowb.balance(orange, "gray-world", strength=0.8)
    assert gimp.call("python-fu-eval", script=documented("python", 1)).status == "success"
    assert np.array_equal(gimp.pixels(layer), wanted)
