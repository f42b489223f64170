import numpy as np

import autowb
from tools.gimp.desktop import COPY, ONE_CLICK, PASTE, wait_for


def test_it_stands_first_is_one_undo_step_and_opens_no_window(user, orange):
    layer = user.show(orange)
    user.choose(ONE_CLICK)
    assert user.has(layer, autowb.balance(orange))
    assert not user.desktop.is_open("Message|Auto White Balance")
    user.undo_until(lambda: user.has(layer, orange))
    assert not layer.get_image().is_dirty()


def test_copy_and_paste_follow_undo(user, orange):
    """After Undo, the picture no longer has the correction that it was given."""
    other = orange[::-1, :100].copy()
    layer = user.show(orange)
    user.gimp.balance(layer, method="gray-world", strength=0.5)
    user.undo_until(lambda: user.has(layer, orange))
    user.choose(COPY)
    target = user.show(other)
    user.choose(PASTE)
    wait_for(target.get_image().is_dirty)
    assert np.array_equal(user.gimp.pixels(target), autowb.estimate(orange).apply(other))
