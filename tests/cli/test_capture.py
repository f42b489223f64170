"""Every command tells `auto` what the file's EXIF knows."""

from pathlib import Path

import pytest
from PIL import Image

from autowb.estimators import learned_light
from autowb.shoot import pooling
from tests.core.shoots import LAMP, lit, scenes
from tests.exifs import exif


@pytest.mark.parametrize(
    "command",
    [
        "estimate in/0.jpg",
        "compare in/0.jpg -m auto",
        "alternatives in/0.jpg",
        "evaluate in -j 1 -m auto --against in",
        "balance in -j 1 -o out --report report.html",
        "balance in -j 1 -o out --region 8,8,64,64",
        "balance in -j 1 -o out --smooth 3",
        "balance in -j 1 -o out --together",
        "balance in -j 1 -o out --same-as in",
        "balance in -j 1 -o out --same-as in/0.jpg",
    ],
)
def test_no_estimate_goes_without_it(autowb, monkeypatch, command):
    Path("in").mkdir()
    for at in range(2):
        Image.fromarray(lit(scenes()[at], LAMP)).save(f"in/{at}.jpg", exif=exif())
    told, real = set(), learned_light.cautious_finding

    def watched(sample, *arguments):
        told.add((sample.capture.light_value, sample.capture.is_automatic))
        return real(sample, *arguments)

    for module in learned_light, pooling:
        monkeypatch.setattr(module, "cautious_finding", watched)
    assert autowb(*command.split()).status == 0
    assert told == {(15, True)}
