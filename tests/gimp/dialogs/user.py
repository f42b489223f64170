"""What the dialogs' tests do again and again, with the real menu on a virtual screen."""

import contextlib
import re

import numpy as np

from tools.gimp.desktop import DIALOG, MAIN, SCREEN, Desktop, wait_for
from tools.gimp.dialog import Dialog, add_probe
from tools.gimp.session import Workshop

METHODS = ["Auto", "Faded Photo", "Underwater", "Mixed Light", "Gray World"]  # the top of the dialog's list


class User:
    def __init__(self, workshop, desktop):
        self.workshop, self.desktop, self.gimp = workshop, desktop, desktop.gimp
        self.dialog, self.keys = Dialog(desktop), desktop.keys
        self.title = DIALOG

    def show(self, pixels, **how):
        layer = self.gimp.layer(pixels, **how)
        self.desktop.show(layer.get_image())
        return layer

    def choose(self, entry):
        """For an entry with no dialog."""
        self.desktop.open_submenu()
        self.keys(*entry)
        self.desktop.settle()
        self.wait_for_the_plug_in()

    def open(self, entry=MAIN, title=DIALOG, adjusting=True):
        """`adjusting` goes on to the main dialog's page of sliders."""
        self.title = title
        window = self.desktop.open_dialog(*entry, title=title)
        if adjusting and title == DIALOG:
            self.keys("alt+j")
        return window

    def ok(self):
        self.desktop.close_dialog("alt+o", self.title)
        self.wait_for_the_plug_in()

    def cancel(self):
        self.desktop.close_dialog("Escape", self.title)
        self.wait_for_the_plug_in()

    def close_message(self):
        """Waits for GIMP's window of messages."""
        self.desktop.focus(self.desktop.window("GIMP Message"))
        self.desktop.close_dialog("alt+o", "GIMP Message")

    def choose_method(self, label):
        self.keys("alt+m", "Home", *["Down"] * METHODS.index(label))

    def choose_output(self, place):
        self.keys("alt+u", "Home", *["Down"] * place)

    def share(self, label):
        self.keys("alt+y")
        self.dialog.click(label)

    def name_file(self, path, title="Correction$"):
        self.desktop.window(title)
        self.desktop.settle()
        self.keys("ctrl+l", "ctrl+a")
        self.desktop.type(str(path))
        self.desktop.settle()
        self.desktop.close_dialog("Return", title)

    def undo_until(self, condition, key="ctrl+z"):
        self.desktop.keys_in_main_window(key)
        wait_for(condition, f"the result of {key}")

    def has(self, layer, pixels):
        return np.array_equal(self.gimp.pixels(layer), pixels)

    def processes(self, name):
        """The ids of the processes that run `name` from this profile's plug-in."""
        pattern = re.escape(str(self.workshop.plug_in / name))
        found = self.gimp.module("subprocess").run(["pgrep", "-f", pattern], capture_output=True, text=True)
        return [int(each) for each in found.stdout.split()]

    def wait_for_the_plug_in(self):
        wait_for(lambda: not self.processes("auto-white-balance.py"), "the plug-in's end")


@contextlib.contextmanager
def new_user(workshop, name, screen=SCREEN, settings="", language="C.UTF-8"):
    """With a profile of their own, since dialogs leave their last values behind."""
    own = Workshop(workshop.system, workshop.folder, name, settings)
    add_probe(own)
    (own.profile / "environ").mkdir()
    (own.profile / "environ" / "warnings.env").write_text("PYTHONWARNINGS=always::DeprecationWarning\n")
    with own.gimp(screen, language) as gimp:
        yield User(own, Desktop(gimp))


def faults_in(log):
    """Python's errors, and our calls of what this GIMP has deprecated."""
    return re.findall(r"Traceback[\s\S]{,2000}|awb_gimp\S* DeprecationWarning.*", log)


def mean_difference(first, second):
    return np.abs(first.astype(int) - second).mean()
