from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_the_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.fixture
def batch(gimp, folder):
    """Adds these files to the folder, and balances it `into` another. Returns the report's lines."""

    def batch(files=None, into="out", failed=0, **arguments):
        for name, data in (files or {}).items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(data)
        arguments = {"method": "gray-world", "overwrite": into == ".", **arguments}
        outcome = gimp.call(
            "python-fu-awb-batch", input_folder=folder, output_folder=folder / into, **arguments
        )
        first, *lines = (outcome.message or outcome.results[2]).splitlines()
        assert first.endswith(f", {failed} failed."), outcome
        return lines

    return batch
