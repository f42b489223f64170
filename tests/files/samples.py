"""Small files that are laid out as phones, cameras and scanners lay out theirs."""

import io
import re
import struct
from pathlib import Path

import imagecodecs
import numpy as np
import pillow_heif
import skimage.data
from PIL import Image, ImageOps
from PIL.ExifTags import Base

from autowb.containers import heif_reading, heif_writing
from autowb.containers.boxes import Box
from autowb.containers.heif_items import TURNS, Property, Reference
from tests.cli.pictures import cast, quantize

SRGB_PRIMARIES = (0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
ADOBE_PRIMARIES = (0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
P3_PRIMARIES = (0.68, 0.32, 0.265, 0.69, 0.15, 0.06)
D65 = (0.3127, 0.3290)
GAIN_MAP, MATTE = (
    "urn:com:apple:photo:2020:aux:hdrgainmap",
    "urn:com:apple:photo:2018:aux:portraiteffectsmatte",
)
DEPTH_MAP = "urn:mpeg:hevc:2015:auxid:2"
PREVIEW, STEREO_VIEW, UNDEFINED = 0x010001, 0x020002, 0  # kinds of picture in MPF


def box(kind, body):
    return struct.pack(">I4s", len(body) + 8, kind) + body


# It holds the bytes that start and end a JPEG, as any real one does somewhere.
VIDEO = box(b"ftyp", b"mp42\0\0\0\0mp42isom") + box(b"mdat", b"\xff\xd8\xff\xd9" + bytes(range(256)) * 8)


def photo(height=256, width=256):
    """One with grain and edges, for what depends on compression."""
    return np.rint(skimage.data.astronaut()[:height, :width] * [0.97, 0.8, 0.55]).astype(np.uint8)


def pq(light):
    """SMPTE ST 2084, with 1 at 203 cd/m²."""
    root = (light * 0.0203) ** 0.1593017578125
    return quantize(((0.8359375 + 18.8515625 * root) / (1 + 18.6875 * root)) ** 78.84375, np.uint16)


def converted(values, source, target):
    """Floats from one profile's space into another's, by littleCMS and relative to white."""
    values = np.ascontiguousarray(values, np.float32)
    return imagecodecs.cms_transform(values, source, target, colorspace="rgb", outcolorspace="rgb", intent=1)


def jpeg(pixels=None, **options):
    image = Image.fromarray(cast() if pixels is None else pixels)
    image.save(file := io.BytesIO(), "JPEG", **{"quality": 95, **options})
    return file.getvalue()


def heic(pixels=None, **options):
    pixels = cast() if pixels is None else pixels
    mode = {(): "L", (3,): "RGB", (4,): "RGBA"}[pixels.shape[2:]] + ";16" * (pixels.itemsize == 2)
    options = {"quality": 95, "enc_params": {"preset": "ultrafast"}, **options}
    pillow_heif.encode(mode, pixels.shape[1::-1], pixels.tobytes(), file := io.BytesIO(), **options)
    return file.getvalue()


def codes(file):
    """A file's pixels on a scale to 255."""
    pixels = np.asarray(pillow_heif.open_heif(file)) if file.suffix == ".heic" else imagecodecs.imread(file)
    return pixels * (255 / (1 if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype).max))


def segment(marker, body):
    return struct.pack(">BBH", 0xFF, marker, len(body) + 2) + body


CREDENTIALS = segment(0xEB, b"JP\0\x01\0\0\0\x01" + box(b"jumb", box(b"jumd", b"c2pa" * 5)))


def oriented(orientation):
    exif = Image.Exif()
    exif[Base.Orientation] = orientation
    return exif.tobytes()


def xmp(attributes="", body=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/">'
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        f'<rdf:Description rdf:about="" {attributes}>{body}</rdf:Description></rdf:RDF></x:xmpmeta>'
    ).encode()


def without_mark(packet):
    return re.sub(rb' xmlns:autowb="[^"]*" autowb:Request="[^"]*"', b"", packet)


def motion_xmp(primary_length=0):
    """Google's Motion Photo format 1.0."""
    google = "http://ns.google.com/photos/1.0"
    item = (
        '<rdf:li rdf:parseType="Resource">'
        '<Container:Item Item:Mime="{}" Item:Semantic="{}" Item:Length="{}"/></rdf:li>'
    )
    items = item.format("image/jpeg", "Primary", primary_length)
    items += item.format("video/mp4", "MotionPhoto", len(VIDEO))
    return xmp(
        f'xmlns:GCamera="{google}/camera/" GCamera:MotionPhoto="1" xmlns:Container="{google}/container/" '
        f'xmlns:Item="{google}/container/item/" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Rating="4"',
        f"<Container:Directory><rdf:Seq>{items}</rdf:Seq></Container:Directory>",
    )


def samsung_trailer(kind, name, data):
    """One record, then a directory whose pointers count back from it."""
    record = struct.pack("<2xHI", kind, len(name)) + name + data
    directory = b"SEFH" + struct.pack("<II2xHII", 106, 1, kind, len(record), len(record))
    return record + directory + struct.pack("<I", len(directory)) + b"SEFT"


def multi_picture(second, kind, order="<", **options):
    """A JPEG with a second one of this type, as in CIPA DC-007."""

    def main(length, offset):
        index = (b"II*\0" if order == "<" else b"MM\0*") + struct.pack(order + "IH", 8, 3)
        index += struct.pack(order + "HHI4s", 0xB000, 7, 4, b"0100")
        index += struct.pack(order + "HHIIHHIII", 0xB001, 4, 1, 2, 0xB002, 7, 32, 50, 0)
        index += struct.pack(order + "3I4x3I4x", 0x030000, length, 0, kind, len(second), offset)
        return jpeg(extra=segment(0xE2, b"MPF\0" + index), **options)

    draft = main(0, 0)
    return main(len(draft), len(draft) - draft.index(b"MPF\0") - 4) + second


def ultra_hdr():
    """Made by libultrahdr, from a ramp that reaches six times white."""
    light = np.linspace(0.05, 4, 64)[None, :, None] * np.ones((48, 1, 1)) * [1.5, 1, 0.7]
    pixels = np.dstack([light, np.ones((48, 64))]).astype(np.float16)
    return bytes(imagecodecs.ultrahdr_encode(pixels, 95))


def maker_exif(make, label, tag, text, counts_from_itself=False):
    """An EXIF block whose maker note has one tag, which points to `text`."""
    first = struct.pack("<HHHIIHHIII", 2, 271, 2, 16, 38, 34665, 4, 1, 54, 0) + make.ljust(16, b"\0")
    text_place = len(label) + 18 + (0 if counts_from_itself else 72)
    note = label + struct.pack("<HHHIII", 1, tag, 2, len(text), text_place, 0) + text
    return b"Exif\0\0II*\0\x08\0\0\0" + first + struct.pack("<HHHIII", 1, 37500, 7, len(note), 72, 0) + note


def opened(name):
    return pillow_heif.open_heif(io.BytesIO(Path(name).read_bytes()), convert_hdr_to_8bit=False)


def portrait(orientation):
    """As an iPhone's: each map is an item of its own, which is turned like the picture."""
    items = heif_reading.read(heic(exif=oriented(orientation)))
    turns = [known for known in items.main.properties if known.box.kind in TURNS]
    for channel, role in enumerate((GAIN_MAP, MATTE, DEPTH_MAP)):
        item = heif_reading.read(heic(cast()[..., channel].copy())).main
        item.properties += [Property(Box(b"auxC", bytes(4) + role.encode() + b"\0"), True), *turns]
        items.references.append(Reference(b"auxl", items.add(item), (items.primary,)))
    return heif_writing.pack(items)


def maps(file):
    found = [file.get_aux_image(file.info["aux"][role][0]) for role in (GAIN_MAP, MATTE)]
    return np.array([np.asarray(image) for image in (*found, *file.info["depth_images"])])


def upright(pixels, orientation):
    Image.fromarray(pixels).save(file := io.BytesIO(), "PNG", exif=oriented(orientation))
    return np.asarray(ImageOps.exif_transpose(Image.open(file)))
