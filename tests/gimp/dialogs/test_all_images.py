"""In the GIMP with a screen, whose open images are few and whose undo can be pressed."""

import numpy as np
import pytest

import autowb
from tests.gimp.shoots import WARM, pictures
from tools.gimp.desktop import ALL_IMAGES, COPY, ONE_CLICK, PASTE_ON_ALL


@pytest.fixture
def alone(user, orange):
    """Closes what other tests have left open, but for a new image in front. Returns its layer."""
    layer = user.show(orange)
    for image in user.gimp.Gimp.get_images():
        if image.get_id() != layer.get_image().get_id():
            image.delete()
    return layer


def test_all_images_get_one_correction_with_one_undo_step_in_each(user, alone, orange):
    gimp, originals = user.gimp, [orange, *(pictures()[name] for name in WARM[1:])]
    layers = [alone, *map(gimp.layer, originals[1:])]
    gimp.layer(pictures()["b1.png"]).get_image().convert_grayscale()
    user.choose(ALL_IMAGES)
    user.close_message()  # which names the gray image
    together = autowb.estimate_together(originals)
    assert not together.is_identity
    assert all(user.has(layer, together.apply(each)) for layer, each in zip(layers, originals, strict=True))
    user.undo_until(lambda: user.has(alone, orange))
    assert not alone.get_image().is_dirty() and not user.has(layers[1], originals[1])
    user.desktop.show(layers[1].get_image())
    user.undo_until(lambda: user.has(layers[1], originals[1]))


def test_pasting_on_all_spares_the_image_that_it_came_from_and_a_locked_one(user, alone, orange):
    other = pictures()[WARM[1]]
    free, locked = user.gimp.layer(other), user.gimp.layer(other)
    locked.set_lock_content(True)
    for entry in ONE_CLICK, COPY:
        user.choose(entry)
    assert user.gimp.balance(alone, procedure="python-fu-awb-paste-on-all").status == "success"
    user.close_message()
    assert user.has(locked, other)
    locked.set_lock_content(False)
    user.choose(PASTE_ON_ALL)
    assert not user.desktop.is_open("GIMP Message")
    correction = autowb.estimate(orange)
    assert user.has(alone, correction.apply(orange))
    assert all(np.array_equal(user.gimp.pixels(each), correction.apply(other)) for each in (free, locked))
