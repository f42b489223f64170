"""What a file states beside its pixels stays true, or its loss is told."""

import errno
import os
import struct
from pathlib import Path

import numpy as np
import pytest
import tifffile

from tests.cli.pictures import LIGHT, cast, distance, png_chunk, png_file, png_rows, profile, save, scene
from tests.files import troubled
from tests.files.samples import SRGB_PRIMARIES, box, codes, jpeg, oriented, pq, without_mark
from tests.files.troubled import OUTSIDE

IN_PLACE = ("a.jpg", "-o", "a.jpg", "--overwrite")
has_attributes = pytest.mark.skipif(not hasattr(os, "setxattr"), reason="Linux's extended attributes")


def test_a_micrograph_keeps_its_scale(balance, tags):
    Path("a.tif").write_bytes(troubled.micrograph())
    assert balance("a.tif")[::2] == balance("a.tif", "-o", "b.png")[::2] == (0, "")
    with tifffile.TiffFile("a-balanced.tif") as file:
        assert (file.pages.first.resolution, file.imagej_metadata["unit"]) == ((2.5, 2.5), "um")
    assert tags("b.png")["IFD0:XResolution"] == 2.5


@pytest.mark.parametrize(
    ("name", "body", "lost"),
    [
        (b"sCAL", b"\x011e-6\x001e-6", "scale"),
        (b"oFFs", struct.pack(">iiB", 5, 6, 0), "position on the page"),
        (b"pHYs", struct.pack(">IIB", 3, 2, 0), "shape of its pixels"),
        (b"prVt", b"a program's own", "attached data"),
    ],
)
def test_what_only_a_png_can_state_is_kept_or_told_of(balance, name, body, lost):
    Path("a.png").write_bytes(png_file(64, 48, 8, png_rows(cast()), chunks=png_chunk(name, body)))
    assert balance("a.png").err == "" and png_chunk(name, body) in Path("a-balanced.png").read_bytes()
    assert balance("a.png", "-o", "b.tif").err == f"a.png: note: left out of the TIFF file: {lost}\n"


def test_a_resolution_keeps_its_unit_and_its_fraction(balance):
    tifffile.imwrite("a.tif", cast(), resolution=((40_000, 3), (40_000, 7)), resolutionunit="centimeter")
    balance("a.tif")
    with tifffile.TiffFile("a-balanced.tif") as file:
        assert [file.pages.first.tags[code].value for code in (282, 283, 296)] == [
            (40_000, 3),
            (40_000, 7),
            3,
        ]


@pytest.mark.parametrize(
    ("pixels", "value"),
    [
        *((scene(LIGHT).astype("f4"), each) for each in (-9999, 9999, np.nan, -3.4028235e38)),
        (cast(), 130),
        (cast(), 255),
    ],
    ids=lambda each: getattr(each, "dtype", each).__str__(),
)
def test_pixels_without_data_stay_so_and_do_not_vote(balance, pixels, value):
    Path("a.tif").write_bytes(troubled.aerial_map(pixels, value))
    Path("black.tif").write_bytes(troubled.tiff(pixels * ~OUTSIDE[..., None]))
    assert balance("a.tif", "black.tif").status == 0
    old, new, wanted = map(tifffile.imread, ("a.tif", "a-balanced.tif", "black-balanced.tif"))
    assert np.array_equal(new[OUTSIDE], old[OUTSIDE], equal_nan=True)
    assert not ((new == value) & (old != value)).any()
    assert distance(new[~OUTSIDE], wanted[~OUTSIDE]) <= (1 if pixels.dtype == np.uint8 else 1e-3)


def test_xmp_that_nests_too_deeply_is_kept_as_it_is(balance):
    Path("a.jpg").write_bytes(jpeg(xmp=troubled.deep_xmp(), exif=oriented(6)))
    assert balance("a.jpg")[::2] == (0, "")
    assert "XMP cannot be edited" in balance("a.jpg", "-o", "b.png").err
    assert all(
        troubled.deep_xmp() in without_mark(Path(name).read_bytes()) for name in ("a-balanced.jpg", "b.png")
    )


@pytest.mark.parametrize("name", troubled.pq_files())
def test_pq_is_known_by_a_profiles_tag_or_by_the_stream(balance, name):
    Path(name).write_bytes(troubled.pq_files()[name])
    assert balance(name, "-o", name, "--overwrite")[::2] == (0, "")
    assert distance(codes(Path(name)), pq(scene()) / 257) <= (0.05 if name.endswith(("tif", "png")) else 1.5)
    assert "clipped" in balance(name, "-o", "b.jpg").err


def test_an_avif_stream_may_say_pq_too(balance, run):
    Path("a.png").write_bytes(png_file(64, 48, 16, png_rows(pq(scene(LIGHT)))))
    run("avifenc", "--lossless", "--speed", 9, "--depth", 12, "--cicp", "9/16/0", "a.png", "a.avif")
    Path("a.avif").write_bytes(Path("a.avif").read_bytes().replace(b"colrnclx", b"freenclx"))
    balance("a.avif")
    assert distance(codes(Path("a-balanced.avif")) * 65535 / 4095, pq(scene()) / 257) <= 0.2


def test_a_profile_that_is_hdr_by_name_alone_gets_a_note(balance):
    name = b"desc" + bytes(4) + struct.pack(">I", 24) + b"Rec. ITU-R BT.2100 PQ\0\0\0"
    save("a.tif", icc_profile=troubled.with_icc_tag(profile(SRGB_PRIMARIES, 2.2), b"desc", name))
    assert "profile is for HDR" in balance("a.tif").err


@pytest.mark.parametrize("in_colour", [True, False])
def test_only_a_gain_map_in_colour_gets_a_note(balance, run, in_colour):
    gains = cast() if in_colour else cast()[..., 0]
    Path("a.jpg").write_bytes(jpeg() + jpeg(gains, xmp=b"http://ns.adobe.com/hdr-gain-map/1.0/"))
    Path("a.png").write_bytes(
        png_file(64, 48, 8, png_rows(cast()), chunks=png_chunk(b"gdAT", troubled.saved("PNG", gains)))
    )
    save("gains.png", gains)
    run("cjxl", "--container=0", "gains.png", "gains.jxl")
    run("cjxl", "--container=1", "a.png", "a.jxl")
    bundle = box(b"jhgm", bytes(8) + Path("gains.jxl").read_bytes())
    Path("a.jxl").write_bytes(Path("a.jxl").read_bytes() + bundle)
    for name in "a.jpg", "a.png", "a.jxl":
        assert ("gain map is in colour" in balance(name).err) == in_colour, name


@has_attributes
def test_tags_and_the_owner_stay_in_place(balance):
    save("a.jpg")
    os.setxattr("a.jpg", "user.xdg.tags", b"family")
    owner = (1234, 1234) if os.getuid() == 0 else (os.getuid(), os.getgid())
    os.chown("a.jpg", *owner)
    os.chmod("a.jpg", 0o444)
    assert balance(*IN_PLACE)[::2] == (0, "")
    status = os.stat("a.jpg")
    assert os.getxattr("a.jpg", "user.xdg.tags") == b"family"
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owner, 0o444)


@has_attributes
def test_tags_that_cannot_be_kept_are_told_of(balance, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EDQUOT, "no room")

    save("a.jpg")
    os.setxattr("a.jpg", "user.xdg.tags", b"family")
    monkeypatch.setattr(os, "setxattr", refuse)
    assert "tags or access rights" in balance(*IN_PLACE).err
