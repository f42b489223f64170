"""The preview on the canvas, and what is left of it after Cancel or a failure."""

import os
import signal
import time

import numpy as np
import pytest
import skimage.data

import autowb
from tests.gimp.dialogs.user import mean_difference
from tools.gimp.desktop import FADED, wait_for
from tools.pictures import with_cast


def previewing(user, layer):
    user.open()
    wait_for(layer.get_filters, "the preview")
    user.dialog.widgets()  # it may take several filters


def cancel(user):
    user.cancel()


def kill_the_engine(user):
    for engine in user.processes("engine"):
        os.kill(engine, signal.SIGKILL)


def slide_with_a_killed_engine(user):
    kill_the_engine(user)
    user.keys("alt+t", "Up")
    user.desktop.wait_until_closed()
    dismiss_the_error(user)


def accept_with_a_killed_engine(user):
    time.sleep(1)  # until the canvas has asked the engine for its exact filters
    user.dialog.find("Cooler")
    user.desktop.settle()
    kill_the_engine(user)
    user.ok()
    dismiss_the_error(user)


def dismiss_the_error(user):
    user.wait_for_the_plug_in()
    user.close_message()


def test_the_canvas_follows_the_sliders_and_the_preview_box(user, orange):
    layer = user.show(orange)
    image, kelvin = layer.get_image(), autowb.estimate(orange).temperature
    previewing(user, layer)
    balanced = autowb.balance(orange)
    wait_for(lambda: mean_difference(user.gimp.view(image), balanced) < 4, "auto's result on the canvas")
    user.dialog.type("t", "5500")
    warmer = autowb.balance(orange, warmth=1e6 / kelvin - 1e6 / 5500)
    wait_for(lambda: mean_difference(user.gimp.view(image), warmer) < 4)
    assert user.has(layer, orange) and not image.is_dirty()
    user.keys("alt+p")
    wait_for(lambda: np.array_equal(user.gimp.view(image), orange))


def test_a_mixer_shows_while_a_slider_moves_and_the_exact_filters_when_it_rests(user):
    """The cast is so strong that a mixer falls short. On GIMP 3.0 it is all that a plug-in can show."""
    layer = user.show(with_cast(skimage.data.astronaut(), (0.4, 0.95, 2.2)))
    at_rest = "gegl:channel-mixer" if user.gimp.Gimp.version().startswith("3.0") else "gimp:curves"

    def shown():
        return [effect.get_operation_name() for effect in layer.get_filters() if effect.get_visible()]

    previewing(user, layer)
    wait_for(lambda: at_rest in shown(), "the exact filters")
    user.keys("alt+t")
    user.desktop.start_keys("--delay", "150", *["Down"] * 20)
    wait_for(lambda: set(shown()) - {"gegl:exposure"} == {"gegl:channel-mixer"}, "the draft")
    wait_for(lambda: at_rest in shown(), "the exact filters")


@pytest.mark.parametrize("end", [cancel, slide_with_a_killed_engine, accept_with_a_killed_engine])
def test_the_image_its_history_and_its_clean_state_stay(user, orange, end):
    layer = user.show(orange)
    image = layer.get_image()
    for name in ("first", "second"):
        layer.set_name(name)
    user.undo_until(lambda: layer.get_name() == "first")
    image.clean_all()
    images = len(user.gimp.Gimp.get_images())
    previewing(user, layer)
    end(user)
    assert user.has(layer, orange) and layer.get_filters() == [] and not image.is_dirty()
    assert len(user.gimp.Gimp.get_images()) == images
    user.undo_until(lambda: layer.get_name() == "second", "ctrl+y")
    user.undo_until(lambda: layer.get_name() == "first")
    assert not image.is_dirty()
    user.undo_until(lambda: layer.get_name() == "Photo")


def test_unsaved_work_and_a_measured_selection_outlast_the_preview(user, orange):
    gimp, layer = user.gimp.Gimp, user.show(orange)
    image = layer.get_image()
    image.select_rectangle(gimp.ChannelOps.REPLACE, 10, 10, 100, 100)
    previewing(user, layer)
    assert np.array_equal(user.gimp.view(image)[120:], orange[120:])
    user.keys("alt+e", "Down")
    wait_for(lambda: mean_difference(user.gimp.view(image)[120:], orange[120:]) > 2)
    user.cancel()
    assert image.is_dirty() and image.get_channels() == []
    assert gimp.Selection.bounds(image)[1:] == [True, 10, 10, 110, 110]
    user.undo_until(lambda: gimp.Selection.is_empty(image))


def test_a_locked_layer_says_so_and_can_go_to_a_new_layer(user, orange):
    layer = user.show(orange)
    layer.set_lock_content(True)
    user.open()
    user.dialog.find("are locked")
    assert not user.dialog.find("OK").enabled
    user.choose_output(1)
    user.ok()
    assert user.has(layer.get_image().get_layers()[0], autowb.balance(orange)) and user.has(layer, orange)


def test_the_preview_of_a_killed_plug_in_goes_when_the_dialog_opens_again(user, orange):
    layer = user.show(orange)
    previewing(user, layer)
    for plug_in in user.processes("auto-white-balance.py"):
        os.kill(plug_in, signal.SIGKILL)
    dismiss_the_error(user)
    user.open()
    user.cancel()
    assert layer.get_filters() == [] and not layer.get_image().is_dirty()


def test_our_filter_is_edited_and_not_doubled(user, orange):
    layer = user.show(orange)
    image = layer.get_image()
    user.gimp.balance(layer, method="gray-world", strength=0.5, output="filter")
    image.clean_all()
    before = user.gimp.view(image)
    user.open()
    user.dialog.find("You are editing")
    assert {"Gray World", "Editable filter", "0.50"} <= set(user.dialog.texts())
    user.dialog.type("t", "5000")
    wait_for(lambda: mean_difference(user.gimp.view(image), before) > 2)
    user.cancel()
    assert np.array_equal(user.gimp.view(image), before) and not image.is_dirty()

    user.open()
    user.dialog.type("i", "-30")
    user.ok()
    tint = autowb.estimate(orange, "gray-world", strength=0.5).tint + 30
    wanted = autowb.balance(orange, "gray-world", strength=0.5, tint=tint, protect_highlights=False)
    assert mean_difference(user.gimp.view(image), wanted) < 1 < mean_difference(before, wanted)
    assert len(layer.get_filters()) == 1 and user.has(layer, orange)
    user.undo_until(lambda: np.array_equal(user.gimp.view(image), before))


def test_a_group_is_previewed_as_it_looks_and_gets_a_new_layer(user, orange):
    gimp, layer = user.gimp.Gimp, user.gimp.layer(orange)
    image = layer.get_image()
    group = gimp.GroupLayer.new(image, "Group")
    image.insert_layer(group, None, 0)
    image.reorder_item(layer, group, 0)
    image.set_selected_layers([group])
    user.desktop.show(image)
    wanted = autowb.balance(orange, "gray-world")
    previewing(user, group)
    user.choose_method("Gray World")
    wait_for(lambda: mean_difference(user.gimp.view(image), wanted) < 2)
    user.dialog.find("has no pixels of its own")
    user.ok()
    assert group.get_filters() == [] and user.has(layer, orange) and len(image.get_layers()) == 2
    assert np.array_equal(user.gimp.view(image), wanted)


def test_curves_show_on_the_canvas_or_the_dialog_says_that_they_cannot(user, orange):
    faded = orange // 2 + np.uint8([90, 50, 60])
    layer = user.show(faded)
    user.open(FADED)
    if user.gimp.Gimp.version().startswith("3.0"):
        user.dialog.find("The canvas cannot show")
        assert layer.get_filters() == []
    else:
        wanted = autowb.balance(faded, "faded")
        wait_for(lambda: mean_difference(user.gimp.view(layer.get_image()), wanted) < 2)
    user.cancel()
    assert layer.get_filters() == [] and not layer.get_image().is_dirty()


def test_a_filter_on_a_selection_is_edited_after_deselecting(user, orange):
    gimp, layer = user.gimp.Gimp, user.show(orange)
    image = layer.get_image()
    image.select_ellipse(gimp.ChannelOps.REPLACE, 20, 20, 100, 100)
    user.gimp.balance(layer, method="gray-world", output="filter")
    gimp.Selection.none(image)
    before = user.gimp.view(image)
    user.open()
    user.dialog.find("You are editing")
    user.dialog.type("i", "-30")
    user.ok()
    changed = (user.gimp.view(image) != before).any(axis=2)
    assert changed[60:80, 60:80].any() and not changed[:30, :30].any() and not changed[120:].any()
    assert len(user.gimp.inside.plug_in_module("layers.filters").kept_on(layer)) == 1
    assert gimp.Selection.is_empty(image)
    user.undo_until(lambda: np.array_equal(user.gimp.view(image), before))


def test_the_whole_image_is_previewed_from_an_active_mask_and_leaves_no_trace(user, orange):
    image = user.gimp.layer(orange).get_image()
    patch = user.gimp.layer(orange[:60, :90].copy(), image)
    patch.set_offsets(50, 50)
    patch.add_mask(patch.create_mask(user.gimp.Gimp.AddMaskType.WHITE))
    patch.set_edit_mask(True)
    user.desktop.show(image)
    before = user.gimp.view(image)
    previewing(user, patch)
    user.choose_output(3)
    wait_for(lambda: mean_difference(user.gimp.view(image), autowb.balance(before)) < 4, "the whole image")
    user.cancel()
    assert len(image.get_layers()) == 2 and patch.get_filters() == [] and not image.is_dirty()
    assert np.array_equal(user.gimp.view(image), before) and patch.get_edit_mask()
    assert [each.get_id() for each in image.get_selected_layers()] == [patch.get_id()]
