"""Opens the review window from the menu."""

from pathlib import Path

from .desktop import BATCH, Desktop
from .dialog import Dialog

BATCH_TITLE, REVIEW_TITLE, REPORT_TITLE = "a Folder$", "^Review the Folder$", "^Folder Batch$"


def fill_in_batch(desktop: Desktop, folder: Path) -> None:
    """Up to pressing OK: the folder, by groups."""
    way = BATCH if desktop.gimp.Gimp.get_images() else ["Return"]  # the entries above it need an image
    desktop.open_dialog(*way, title=BATCH_TITLE)
    dialog = Dialog(desktop)
    dialog.type("p", str(folder))
    desktop.keys("alt+e", "Home", "Down")
    dialog.find("In groups")


def open_review(desktop: Desktop, folder: Path) -> str:
    """Returns the window, once all photos are measured."""
    fill_in_batch(desktop, folder)
    desktop.keys("alt+o")
    window = desktop.window(REVIEW_TITLE)
    Dialog(desktop).find("Decided:")
    desktop.focus(window)
    return window
