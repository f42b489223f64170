"""Whose the sidecar with the short name is, among the files that share its stem."""

from pathlib import Path

import pytest

from tests.cli.pictures import save
from tests.files.samples import xmp

PREFIXES = (
    'xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" xmlns:xmp="http://ns.adobe.com/xap/1.0/" '
    'xmlns:crs="http://ns.adobe.com/camera-raw-settings/1.0/" xmlns:xmpMM="http://ns.adobe.com/xap/1.0/mm/"'
)


@pytest.mark.parametrize(
    ("attributes", "body", "goes_along"),
    [
        ('photoshop:SidecarForExtension="CR2"', "", False),
        ("", "<photoshop:SidecarForExtension>nef</photoshop:SidecarForExtension>", False),
        ('photoshop:SidecarForExtension="TIF"', "", False),
        ('crs:RawFileName="b.CR2"', "", False),
        ('xmpMM:DerivedFrom="b.CR2"', "", False),
        ('crs:Temperature="3100"', "", False),
        ('photoshop:SidecarForExtension="JPEG" crs:RawFileName="b.CR2"', "", True),
        ('crs:RawFileName="before it was renamed.JPG" crs:IncrementalTemperature="+5"', "", True),
        ('xmp:Rating="4"', "", True),
    ],
)
def test_a_sidecar_goes_with_the_file_that_it_names(balance, attributes, body, goes_along):
    save("in/b.jpg")
    for name in "b.xmp", "b.jpg.xmp":
        Path("in", name).write_bytes(xmp(f"{PREFIXES} {attributes}", body))
    assert balance("in", "-o", "out").status == 0
    assert Path("out/b.xmp").exists() == goes_along and Path("out/b.jpg.xmp").exists()
