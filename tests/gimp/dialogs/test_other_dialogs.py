import numpy as np
import pytest

import autowb
from tools.gimp.desktop import COMPARE


@pytest.mark.parametrize("output", ["replace", "new-layer", "filter"])
def test_two_layers_and_a_measured_selection_are_one_undo_step(user, orange, output):
    gimp, first = user.gimp, user.gimp.layer(orange)
    image = first.get_image()
    second = gimp.layer(orange, image)
    image.select_rectangle(gimp.Gimp.ChannelOps.REPLACE, 10, 10, 100, 100)
    user.desktop.show(image)
    gimp.balance(first, second, method="gray-world", selection="measure", output=output)
    assert not np.array_equal(gimp.view(image), orange)
    user.undo_until(lambda: not image.is_dirty())
    assert np.array_equal(gimp.view(image), orange) and user.has(first, orange)
    assert first.get_filters() == [] and len(image.get_layers()) == 2
    assert gimp.Gimp.Selection.bounds(image)[1:] == [True, 10, 10, 110, 110]


def test_compare_from_the_menu_is_one_undo_step(user, orange):
    image = user.show(orange).get_image()
    user.open(COMPARE, "^Compare White")
    user.ok()
    group, _original = image.get_layers()
    assert len(group.get_children()) == len(autowb.methods()) - 1  # Gray Point needs a selection
    user.undo_until(lambda: len(image.get_layers()) == 1)
    assert not image.is_dirty()
