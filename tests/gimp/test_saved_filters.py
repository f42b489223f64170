"""XCF files with our filters open whole in each GIMP. A PNG beside each has what its own GIMP showed.

`first-release.xcf` is from autowb's first release on GIMP 3.0.4. Its three `gegl:svg-matrix` filters are
under another filter, limited to a selection, and at 60% opacity inside a group.
It also has a layer mask, a channel and a path.
"""

import gzip
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

SAVED = Path(__file__).parent / "saved"
RESTORE = "python-fu-awb-restore-filters"


def assert_shows(gimp, image, name):
    with Image.open(SAVED / f"{name}.png") as wanted:
        assert np.abs(gimp.view(image).astype(int) - np.asarray(wanted)).max() <= 1


def restore(gimp, file):
    layer = gimp.open(file)
    return gimp.balance(layer, procedure=RESTORE)


@pytest.mark.parametrize("name", ["filters-from-3.0", "filters-from-3.2", "filters-from-1.2.0"])
def test_mixers_exposure_and_curves_open_in_the_other_gimp(gimp, name):
    assert_shows(gimp, gimp.open(SAVED / f"{name}.xcf").get_image(), name)


def test_the_six_filters_of_1_2_0_are_replaced_as_one(gimp):
    layer = gimp.open(SAVED / "filters-from-1.2.0.xcf")
    effects, settings = gimp.inside.plug_in_module("layers.filters").find(layer)
    assert len(effects) == 6 and settings.get("options").get("warmth") == 10
    gimp.inside.replace_filter(layer, "gray-world", strength=0.4)
    assert 0 < len(layer.get_filters()) < 6
    assert all("Gray World" in each.get_name() for each in layer.get_filters())


@pytest.mark.parametrize(("suffix", "pack"), [(".xcf", bytes), (".xcf.gz", gzip.compress)])
def test_the_first_releases_filters_are_restored(gimp, folder, reopened, suffix, pack):
    file, data = folder / f"old{suffix}", pack((SAVED / "first-release.xcf").read_bytes())
    file.write_bytes(data)
    (image,) = restore(gimp, file).results
    assert image.is_dirty() and image.get_xcf_file().get_basename() == "old-restored.xcf"
    assert file.read_bytes() == data
    image = reopened(image)
    assert_shows(gimp, image, "first-release")
    assert len(image.get_paths()) == 1 and np.count_nonzero(gimp.pixels(image.get_channels()[0])) == 20 * 14
    bottom = image.get_layers()[-1]
    assert {each.get_operation_name() for each in bottom.get_filters()[1:]} == {"gegl:channel-mixer"}
    assert gimp.inside.plug_in_module("layers.filters").find(bottom)[1].get("method") == "gray-world"


def test_restoring_says_why_it_cannot(gimp, folder, orange):
    assert "not from an XCF" in gimp.balance(gimp.layer(orange), procedure=RESTORE).message
    assert "no filter that needs" in restore(gimp, SAVED / "filters-from-3.0.xcf").message
    layer = gimp.open(shutil.copy(SAVED / "first-release.xcf", folder / "cut.xcf"))
    (folder / "cut.xcf").write_bytes((SAVED / "first-release.xcf").read_bytes()[:3000])
    assert "cannot be read" in gimp.balance(layer, procedure=RESTORE).message
