"""The EXIF of an open image reaches the estimate, for the layers that hold its photo."""

import json

import numpy as np
import pytest
from PIL import Image

from tests.exifs import canon, exif

PIXELS = np.random.default_rng(0).integers(40, 200, (48, 64, 3), np.uint8)


@pytest.fixture
def seen_for(gimp, folder, on_request):
    """Balances a layer, and gives the light value and the balance that the method was told of."""
    told = folder / "told.json"
    facts = "[self._sample.capture.light_value, self._sample.capture.is_automatic]"
    on_request(
        "estimate", f"import json, pathlib; pathlib.Path({str(told)!r}).write_text(json.dumps({facts}))"
    )

    def seen(layer):
        assert gimp.balance(layer, output="replace", strength=0.0).status == "success"
        return json.loads(told.read_text())

    return seen


def test_the_photo_and_its_copies_have_its_exif_and_a_pasted_layer_has_none(gimp, folder, seen_for, reopened):
    Image.fromarray(PIXELS).save(folder / "a.jpg", exif=exif())
    image = gimp.open(folder / "a.jpg").get_image()
    image.insert_layer(image.get_layers()[0].copy(), None, 0)
    image.insert_layer(gimp.Gimp.Layer.new_from_drawable(gimp.layer(PIXELS[::-1]), image), None, 2)
    copy, photo, pasted = reopened(image).get_layers()
    assert seen_for(copy) == seen_for(photo) == [15, True]
    assert seen_for(pasted) == [None, None]


@pytest.mark.parametrize(
    "block, xmp", [(canon(3), ""), (exif(), 'crs:WhiteBalance="Custom"')], ids=["canon", "raw"]
)
def test_a_preset_is_known_wherever_it_stands(gimp, folder, seen_for, block, xmp):
    packet = (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        f'<rdf:Description rdf:about="" xmlns:crs="http://ns.adobe.com/camera-raw-settings/1.0/" {xmp}/>'
        "</rdf:RDF></x:xmpmeta>"
    )
    Image.fromarray(PIXELS).save(folder / "a.jpg", exif=block, xmp=packet.encode())
    assert seen_for(gimp.open(folder / "a.jpg")) == [15, False]
