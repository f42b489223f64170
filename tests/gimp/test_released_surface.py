"""Whatever a released version offered is still there: names, flags, and GIMP's arguments in their order."""

from pathlib import Path

import pytest

from tests.released import surface


@pytest.mark.parametrize("part", ["library", "command", "procedures"])
def test_nothing_released_is_gone_or_moved(request, part):
    released = Path(surface.__file__).with_name(f"{part}.txt").read_text("utf-8").splitlines()
    needs = [request.getfixturevalue("gimp")] if part == "procedures" else []
    today = set(getattr(surface, part)(*needs))
    assert len(released) > 100
    assert [line for line in released if line not in today] == []
