"""Files with layers."""

import shutil
from pathlib import Path

import numpy as np
from PIL import Image

import autowb
from tests.cli.pictures import cast, distance, right, save
from tests.gimp.test_layer_kinds import text_layer, vector_layer
from tests.gimp.test_mixed_light import two_lights  # noqa: F401
from tests.gimp.test_saved_filters import SAVED


def store(gimp, image, file):
    assert gimp.call("gimp-file-save", image=image, file=file).status == "success"


def test_text_and_shapes_keep_their_colours_and_are_named(gimp, folder, batch, has_curves):
    image = gimp.layer(cast()).get_image()
    for make in [text_layer, vector_layer][: 1 + has_curves]:
        make(gimp, image, folder)
    store(gimp, image, folder / "a.xcf")
    assert batch() == ["Note: a.xcf: its text and vector layers keep their colours"]
    result = gimp.open(folder / "out" / "a.xcf").get_image()
    *drawn, photo = result.get_layers()
    assert distance(gimp.pixels(photo), right()) <= 1 and drawn[-1].is_text_layer()
    assert gimp.view(result)[40, 30].tolist() == gimp.view(image)[40, 30].tolist() == [190, 150, 110]


def test_a_link_layer_stays_linked_and_gets_a_filter(gimp, folder, batch, has_curves):
    Path("linked").mkdir()
    save("linked/a.png")
    image = gimp.layer(cast()).get_image()
    if has_curves:  # GIMP 3.0 has no links
        link = gimp.Gimp.LinkLayer.new(image, gimp.Gio.File.new_for_path(folder / "linked" / "a.png"))
        image.insert_layer(link, None, 0)
    store(gimp, image, folder / "a.xcf")
    assert batch(into="out/deeper") == []
    top = gimp.open(folder / "out" / "deeper" / "a.xcf")
    assert distance(gimp.view(top.get_image()), right()) <= 1
    if has_curves:
        assert not top.is_rasterized() and top.get_file().get_path() == str(folder / "linked" / "a.png")


def test_two_lights_lie_over_the_canvas_and_not_each_layer(gimp, folder, batch, two_lights):  # noqa: F811
    image = gimp.layer(two_lights).get_image()
    gimp.layer(two_lights[50:, 140:].copy(), image).set_offsets(140, 50)
    store(gimp, image, folder / "a.xcf")
    batch(method="mixed-light")
    shown = gimp.view(gimp.open(folder / "out" / "a.xcf").get_image())
    assert distance(shown, autowb.balance(two_lights, "mixed-light")) <= 1


def test_the_first_releases_filters_are_not_dropped(gimp, folder, batch):
    shutil.copy(SAVED / "first-release.xcf", "old.xcf")
    assert batch() == []
    bottom = gimp.open(folder / "out" / "old.xcf").get_image().get_layers()[-1]
    assert {each.get_operation_name() for each in bottom.get_filters()[1:]} == {"gegl:channel-mixer"}


def test_a_photoshop_file_is_named_as_not_whole(gimp, folder, batch, adobe_rgb):
    store(gimp, gimp.layer(cast()).get_image(), folder / "a.psd")
    image = gimp.layer(cast(), profile=adobe_rgb).get_image()
    gimp.call("file-psd-export", image=image, file=folder / "b.psd", include_color_profile=True)
    (line,) = batch()
    assert line.startswith("Saved with losses: a.psd, b.psd:")
    assert distance(np.asarray(Image.open("out/a.psd").convert("RGB")), right()) <= 1
    assert Image.open("out/b.psd").info["icc_profile"] == adobe_rgb
    batch(into=".", failed=2)
