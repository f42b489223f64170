"""The review window, worked by keyboard."""

import os
import re
import signal

import numpy as np
import pytest
from PIL import Image

import autowb
from autowb.cli import main as command
from autowb.shoot.review_file import ReviewFile
from tests.gimp.dialogs.user import mean_difference
from tests.gimp.shoots import COOL, WARM, read, save_shoot
from tools.gimp.desktop import wait_for
from tools.gimp.review import REPORT_TITLE, REVIEW_TITLE, fill_in_batch, open_review


class Review:
    def __init__(self, user, folder):
        self.user, self.folder, self.out = user, folder, folder / "balanced"
        self.shoot, self.file = save_shoot(folder), self.out / "autowb-review.json"

    def open(self):
        open_review(self.user.desktop, self.folder)
        self.user.keys("minus")  # so that all are in view

    def tiles(self):
        """Their names' labels, in the order of reading."""
        right = self.user.dialog.find("Accept").box[0] - 20
        labels = [
            each for each in self.user.dialog.widgets() if each.text in self.shoot and each.box[0] < right
        ]
        return sorted(labels, key=lambda each: (each.box[1], each.box[0]))

    def names(self):
        return [each.text for each in self.tiles()]

    def after(self):
        large = sorted(self.user.dialog.all_of("AwbPicture"), key=lambda each: each.box[0] - each.box[2])[:2]
        return max(large, key=lambda each: each.box)

    def on(self, name, *keys):
        self.user.keys("Home", *["Right"] * self.names().index(name), *keys)

    def wait_for(self, condition):
        """Until the saved entries meet it. Returns them."""
        wait_for(
            lambda: self.file.exists() and condition(ReviewFile(self.file).entries), "the saved decision"
        )
        return ReviewFile(self.file).entries

    def save_photos(self, key="alt+s"):
        self.user.desktop.close_dialog(key, REVIEW_TITLE)
        self.user.desktop.focus(self.user.desktop.window(REPORT_TITLE))
        self.user.desktop.close_dialog("Escape", REPORT_TITLE)
        self.user.wait_for_the_plug_in()

    def assert_the_command_agrees(self, *names):
        elsewhere = self.folder / "by command"
        assert command(["balance", str(self.folder), "--review", str(self.file), "-o", str(elsewhere)]) == 0
        assert all(np.array_equal(read(elsewhere / name), read(self.out / name)) for name in names)


@pytest.fixture
def review(user, orange, typed_folder):
    user.show(orange)
    return Review(user, typed_folder)


def warmth_of(pixels):
    return pixels[..., 0].mean() / pixels[..., 2].mean()


def light_shown(user):
    return int(re.search(r"(\d+) K", user.dialog.find(" K, tint").text)[1])


def test_each_action_ends_in_the_written_photos(user, review):
    shoot = review.shoot
    Image.fromarray(shoot["a1.png"]).convert("L").save(review.folder / "gray.png")
    review.open()
    assert {"Look at these first · 2 photos"} <= set(user.dialog.texts()) and not review.out.exists()

    review.on("a1.png", "s")
    order = review.names()
    review.on("a2.png", "m")
    review.wait_for(lambda entries: entries["a2.png"].moved_out)
    assert review.names() == order
    review.on("b1.png")
    light = light_shown(user)
    user.keys("w", "w", "r", "c")
    entries = review.wait_for(lambda entries: entries["b3.png"].reading == "given")
    assert light_shown(user) > light  # a warmer result has taken a bluer light out
    assert [entries[name].group for name in shoot] == [1, None, 1, 2, 2, 2]
    user.keys("g", "s")
    review.wait_for(lambda entries: {entries[name].decision for name in COOL} == {"as-shot"})
    user.keys("ctrl+z")
    review.wait_for(lambda now: now == entries)

    review.on("a3.png", "d")
    user.desktop.focus(user.desktop.window("^a3.png$"))
    assert {each.enabled for each in user.dialog.all_of("GimpSpinScale")} == {True}  # Strength
    user.dialog.click("Cooler")
    user.desktop.close_dialog("alt+o", "^a3.png$")
    review.wait_for(lambda entries: entries["a3.png"].reading == "adjusted")
    assert os.listdir(review.out) == [review.file.name]

    review.save_photos()
    results = {name: read(review.out / name) for name in shoot}
    assert (review.out / "a1.png").read_bytes() == (review.folder / "a1.png").read_bytes()
    assert np.array_equal(results["a2.png"], autowb.balance(shoot["a2.png"]))
    assert warmth_of(results["a3.png"]) < warmth_of(entries["a3.png"].correction.apply(shoot["a3.png"]))
    for name in COOL:
        assert np.array_equal(results[name], entries["b1.png"].correction.apply(shoot[name]))
    proposed = entries["b1.png"].proposal.apply(shoot["b1.png"])
    assert warmth_of(results["b1.png"]) > 1.1 * warmth_of(proposed)
    review.assert_the_command_agrees(*shoot, "gray.png")


def test_a_second_review_resumes_at_once_and_replaces_what_changed(user, review):
    dark = review.shoot["a2.png"] // 3
    Image.fromarray(dark).save(review.folder / "a2.png")
    review.open()
    review.save_photos()
    written = {each.name: each.stat().st_ino for each in review.out.glob("*.png")}

    review.open()
    review.on("b2.png")
    user.dialog.find("1 Proposed")
    second = next(each for each in user.dialog.widgets() if each.text.startswith("2 "))
    before = user.dialog.pixels(review.after())
    user.desktop.point_at(*second.at(0.4))
    user.desktop.point_at(*second.at())
    user.dialog.find(f"After: {second.text[2:]}")
    pointed = user.dialog.pixels(review.after())
    assert mean_difference(before, pointed) > 1
    user.desktop.click(*second.at())
    chosen = review.wait_for(lambda entries: entries["b2.png"].reading)["b2.png"]
    assert np.array_equal(user.dialog.pixels(review.after()), pointed)
    review.on("a2.png")
    user.dialog.click("Brighter")
    review.wait_for(lambda entries: entries["a2.png"].brighten == 1)

    user.keys("alt+s")
    user.dialog.find("Replace 2 saved photos")
    review.save_photos("alt+r")
    assert {name for name, old in written.items() if (review.out / name).stat().st_ino != old} == {
        "a2.png",
        "b2.png",
    }
    alternatives = autowb.alternatives(review.shoot["b2.png"])
    assert (
        mean_difference(
            read(review.out / "b2.png"), alternatives[chosen.reading].apply(review.shoot["b2.png"])
        )
        < 1
    )
    assert read(review.out / "a2.png").mean() > 1.5 * dark.mean()
    review.assert_the_command_agrees(*review.shoot)

    review.open()
    user.keys("alt+b", "End")
    user.desktop.close_dialog("Escape", REVIEW_TITLE)
    user.wait_for_the_plug_in()
    assert {each.brighten for each in ReviewFile(review.file).entries.values()} == {1}
    assert "(brighten 1)" in next(user.workshop.profile.glob("plug-in-settings/*batch.last")).read_text()


def test_a_review_resumes_after_a_crash_and_notices_changed_photos(user, review):
    review.open()
    first, second = review.tiles()[:2]
    user.desktop.click(*second.at())
    user.keys("shift+Left", "a")
    entries = review.wait_for(lambda entries: entries[first.text].decision == "accepted")
    assert {name for name, each in entries.items() if each.decision == "accepted"} == {
        first.text,
        second.text,
    }
    user.keys("ctrl+a", "s")
    review.wait_for(lambda entries: {each.decision for each in entries.values()} == {"as-shot"})
    os.kill(*user.processes("auto-white-balance.py"), signal.SIGKILL)
    user.desktop.wait_until_closed(REVIEW_TITLE)
    user.close_message()

    Image.fromarray(review.shoot["a3.png"][::-1]).save(review.folder / "b2.png")
    review.open()
    texts = user.dialog.texts()
    assert texts.count("Changed") == 1 and review.tiles()[0].text == "b2.png"
    assert texts.count("✓ As shot") == 5
    user.keys("Return")
    review.wait_for(lambda entries: entries["b2.png"].decision == "accepted")

    Image.fromarray(review.shoot["a3.png"]).save(review.folder / WARM[0])  # and one after it was shown
    review.save_photos()
    assert sorted(each.name for each in review.out.glob("*.png")) == [*WARM[1:], *COOL]
    assert (review.out / "b1.png").read_bytes() == (review.folder / "b1.png").read_bytes()


def test_a_damaged_review_is_left_as_it_is(user, review):
    review.out.mkdir()
    review.file.write_text('{"format": "autowb-review", "version": 1, "pho')
    fill_in_batch(user.desktop, review.folder)
    user.keys("alt+o")
    user.close_message()
    assert os.listdir(review.out) == [review.file.name] and review.file.read_text().endswith('"pho')
