"""The table of `tests/modes.py`, for GIMP's batch."""

import pytest

from tests import modes
from tests.modes import MODES, STAGES


@pytest.fixture
def by_gimp(gimp, folder):
    def run(output, fields):
        arguments = {name: value for name, value in fields.items() if name not in ("options", "region")}
        arguments |= {name: folder / fields[name] for name in ("same_as", "match") if name in fields}
        if "region" in fields:
            arguments |= {"method": "auto", "gray_card": ",".join(map(str, fields["region"]))}
        places = {"input_folder": folder / "in", "output_folder": folder / output, "overwrite": True}
        outcome = gimp.call("python-fu-awb-batch", **places, **arguments, **fields.get("options", {}))
        return (outcome.message or outcome.results[2]).splitlines()

    return run


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize("mode", [name for name, each in MODES.items() if "review" not in each.fields])
def test_gimp(by_gimp, mode, stage):
    modes.check(by_gimp, mode, stage)


def test_of_two_ways_to_choose_the_first_counts_as_in_released_scripts_and_that_is_said(by_gimp):
    def with_smooth(output, fields):
        *said, note = by_gimp(output, {**fields, "smooth": 3})
        assert note.endswith("same-as and smooth each choose the corrections, so smooth is left out")
        return said

    modes.check(with_smooth, "same as a photo", "fresh")
