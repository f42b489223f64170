import sys

import pytest

from tools.gimp.session import Workshop
from tools.gimp.system import NoGimp, find_system


@pytest.fixture(scope="session")
def workshop(required, tmp_path_factory):
    with required():
        system = find_system()
    # Every test therefore runs from a path with spaces and accents.
    return Workshop(system, tmp_path_factory.mktemp("gimp"), "Zoë's profile é")


@pytest.fixture(scope="session")
def workshop_with_display(required, workshop):
    if sys.platform != "linux":
        pytest.skip("the dialogs are worked through X11")
    with required():
        if not workshop.system.has_display:
            raise NoGimp("Xvfb, xdotool or openbox is not installed")
    return workshop


@pytest.fixture(scope="session")
def gimp(workshop):
    with workshop.gimp() as session:
        yield session


@pytest.fixture(scope="session")
def has_curves(gimp):
    """True from GIMP 3.2 on, where a plug-in can add curves as a filter."""
    return not gimp.Gimp.version().startswith("3.0")


@pytest.fixture
def reopened(gimp, folder):
    """Saves an image as an XCF, and opens that."""

    def reopen(image):
        assert gimp.call("gimp-xcf-save", image=image, file=folder / "saved.xcf").status == "success"
        return gimp.open(folder / "saved.xcf").get_image()

    return reopen


@pytest.fixture
def folder(workshop, tmp_path):
    """An empty folder that GIMP can see."""
    path = workshop.folder / f"{tmp_path.name} fötos"
    path.mkdir()
    return path


@pytest.fixture
def altered(workshop):
    """Changes a file of the installed plug-in for one test."""
    originals = {}

    def write(file, text):
        file.write_text(text, encoding="utf-8")
        # Python trusts its bytecode if the source has the same length and was written in the same second.
        for compiled in file.parent.glob(f"__pycache__/{file.stem}.*"):
            compiled.unlink()

    def alter(name, change):
        file = workshop.plug_in / name
        originals.setdefault(file, file.read_text(encoding="utf-8"))
        write(file, change(file.read_text(encoding="utf-8")))

    yield alter
    for file, text in originals.items():
        write(file, text)


@pytest.fixture
def on_request(altered):
    """Makes the installed engine run `code` when it gets the `count`th request of a kind."""

    def arrange(request, code, count=1):
        patch = f"""
import itertools, os, signal, sys, time
def _faulty(self, *parts, _real=Session.{request}, _calls=itertools.count(1), **arguments):
    if next(_calls) == {count}:
        {code}
    return _real(self, *parts, **arguments)
Session.{request} = _faulty
"""
        altered("engine/autowb/engine/session.py", lambda text: text + patch)

    return arrange


@pytest.fixture(scope="session")
def adobe_rgb(gimp):
    return bytes(gimp.Gimp.ColorProfile.new_rgb_adobe().get_icc_profile())
