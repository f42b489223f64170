import pytest

from tests.gimp.dialogs.user import faults_in, new_user


@pytest.fixture(scope="package")
def regular(workshop_with_display):
    with new_user(workshop_with_display, "dialogs") as user:
        yield user


@pytest.fixture
def user(regular):
    for remembered in regular.workshop.profile.glob("plug-in-settings/*"):
        remembered.unlink()
    said_before = len(regular.gimp.log.read_text())
    yield regular
    if regular.processes("auto-white-balance.py"):
        regular.keys("Escape", "Escape", "Escape")
        regular.wait_for_the_plug_in()
    assert faults_in(regular.gimp.log.read_text()[said_before:]) == []


@pytest.fixture
def typed_folder(folder):
    """With a name that a keyboard can type."""
    return folder.rename(folder.with_name(folder.name.partition(" ")[0]))
