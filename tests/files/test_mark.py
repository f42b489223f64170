"""The mark in a result's XMP, as both batches write it and as other programs leave it."""

import zlib
from pathlib import Path

import imagecodecs
import pytest

from autowb import containers
from autowb.containers import read_mark
from autowb.containers.marking import NAMESPACE
from autowb.containers.png_chunks import Chunk
from autowb.files import FORMATS, Picture, read_picture, write_picture
from tests.cli.pictures import cast
from tests.files.samples import VIDEO, box, jpeg, motion_xmp, multi_picture, segment, xmp
from tests.files.troubled import saved

TEXT = """1 {"method": "auto", "note": "<é> & \\1 'ü'"}"""
TAG = "XMP-autowb:Request"
TITLED = 'xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" photoshop:Headline="two&#xA;lines"'
XMP_START = b"http://ns.adobe.com/xap/1.0/\0"


def by_command(path, text):
    picture = read_picture(path)
    picture.mark = text
    write_picture(picture, path, overwrite=True)


def by_gimps_batch(path, text):
    file = containers.split(path.read_bytes())
    path.write_bytes(file.join(file.data, mark=text).data)


@pytest.fixture(params=[by_command, by_gimps_batch])
def mark(request):
    return request.param


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(format, packet=None):
    path = Path("a" + FORMATS[format].suffixes[0])
    write_picture(Picture(cast(), "png", xmp=packet), path, FORMATS[format], overwrite=True)
    return path


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_takes_a_mark_and_keeps_its_other_xmp(format, mark, tags):
    path = written(format)
    assert read_mark(path) is None
    mark(path, TEXT)
    assert read_mark(path) == TEXT
    path = written(format, xmp(TITLED))
    mark(path, "an earlier request")
    mark(path, TEXT)
    found = tags(path)
    assert found[TAG] == read_mark(path) == TEXT and b"earlier" not in path.read_bytes()
    assert found["XMP-photoshop:Headline"] == "two\nlines" and "ExifTool:Warning" not in found


@pytest.mark.parametrize("format", FORMATS)
def test_it_outlasts_a_caption_by_exiftool(format, label, tags):
    by_command(path := written(format), TEXT)
    stripped = containers.split(path.read_bytes()).data
    label(path, "-XMP:Description=At the lake", "-m")
    assert read_mark(path) == TEXT and containers.split(path.read_bytes()).data == stripped
    by_gimps_batch(path, "another")
    found = tags(path)
    assert (found[TAG], found["XMP-dc:Description"]) == ("another", "At the lake")


@pytest.mark.parametrize("format", ["jpeg", "png", "tiff", "webp"])
def test_it_outlasts_a_rating_by_exiv2(format, run):
    """GIMP, darktable and digiKam write metadata with that library."""
    by_command(path := written(format), TEXT)
    run("exiv2", "-M", "set Xmp.xmp.Rating 3", path)
    assert read_mark(path) == TEXT


def test_it_is_found_where_exiftool_moved_it_to_the_extended_packet(label):
    by_command(path := written("jpeg"), long := "x" * 40_000)
    label(path, f"-XMP:Label={'y' * 30_000}")
    data = path.read_bytes()
    assert read_mark(path) == long and data.index(b"xmp/extension/") < data.index(b"xxxx")


@pytest.mark.parametrize(
    "packet",
    [
        xmp(f"xmlns:ns1='{NAMESPACE}'\n ns1:Request = 'a &#x26; b'"),
        xmp(f'xmlns:ns1="{NAMESPACE}"', "<ns1:Request>\n a &amp; b\n</ns1:Request>") + b" " * 2000,
        xmp("", f'<other:Request xmlns:other="{NAMESPACE}">a &amp; b</other:Request>'),
    ],
)
def test_other_spellings_are_read_and_replaced(packet, mark):
    original = saved("PNG")
    chunk = Chunk(b"iTXt", b"XML:com.adobe.xmp\0\1\0\0\0" + zlib.compress(packet))
    (path := Path("a.png")).write_bytes(original[:-12] + chunk.pack() + original[-12:])
    assert read_mark(path) == "a & b"
    mark(path, TEXT)
    assert read_mark(path) == TEXT


@pytest.mark.parametrize(
    "inside", ["", "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'/>", "<!-- kept -->"]
)
def test_a_packet_without_properties_takes_it_too(inside, mark, tags):
    mark(path := written("png", f'<x:xmpmeta xmlns:x="adobe:ns:meta/">{inside}</x:xmpmeta>  '.encode()), TEXT)
    assert tags(path)[TAG] == TEXT and (b"kept" in path.read_bytes()) == ("kept" in inside)


def test_another_programs_property_is_no_mark():
    assert read_mark(written("png", xmp('xmlns:autowb="urn:other/" autowb:Request="a"'))) is None


def test_attachments_stay_where_their_pointers_say(mark, extract):
    second = jpeg(cast()[..., 0])
    (path := Path("a.jpg")).write_bytes(multi_picture(second, 0))
    mark(path, TEXT)
    assert extract(path, "MPImage2") == second
    path.write_bytes(jpeg(xmp=motion_xmp()) + VIDEO)
    mark(path, TEXT)
    assert path.read_bytes().endswith(VIDEO) and path.read_bytes().count(b"<rdf:Description") == 1


@pytest.mark.parametrize(
    "packet", [xmp(TITLED, f"<photoshop:City>{'x' * 65_200}</photoshop:City>"), b"no XMP"]
)
def test_a_jpeg_whose_packet_has_no_room_gets_a_second(packet, mark):
    (path := Path("a.jpg")).write_bytes(jpeg(extra=segment(0xE1, XMP_START + packet)))
    mark(path, "an earlier request")
    mark(path, TEXT)
    data = path.read_bytes()
    assert read_mark(path) == TEXT and packet in data and data.count(XMP_START) == 2


def test_a_text_too_long_for_a_jpeg_leaves_no_older_mark(mark):
    mark(path := written("jpeg"), TEXT)
    mark(path, "x" * 100_000)
    assert read_mark(path) is None


def test_compressed_xmp_in_jpeg_xl_stays_beside_the_mark(mark):
    path = written("jxl")
    path.write_bytes(path.read_bytes() + box(b"brob", b"xml " + imagecodecs.brotli_encode(xmp(TITLED))))
    mark(path, TEXT)
    assert read_mark(path) == TEXT and b"two&#xA;lines" in read_picture(path).xmp


@pytest.mark.parametrize("format", FORMATS)
def test_a_file_that_cannot_be_read_has_no_mark(format):
    whole = (path := written(format)).read_bytes()
    for length in (0, 3, 11, 30, 70, len(whole) // 2):
        path.write_bytes(whole[:length])
        assert read_mark(path) is None
    assert read_mark(Path("missing.jpg")) is None and read_mark(Path()) is None
