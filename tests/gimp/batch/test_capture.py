"""The batch tells `auto` what each file's EXIF knows."""

from PIL import Image

from tests.exifs import exif

_FAILING_WITHOUT = """
def cautious_finding(sample, *arguments, _real=cautious_finding):
    if (sample.capture.light_value, sample.capture.is_automatic) != (15, True):
        raise Error("no daylight")
    return _real(sample, *arguments)
"""


def test_whichever_way_a_file_is_decoded(batch, altered, orange):
    altered("engine/autowb/estimators/learned_light.py", lambda text: text + _FAILING_WITHOUT)
    for name in "a.jpg", "b.png", "c.webp":
        Image.fromarray(orange).save(name, exif=exif())
    Image.fromarray(orange).save("plain.png")
    lines = batch(method="auto", together=True, failed=1)
    assert any(line.startswith("Failed: plain.png: No daylight") for line in lines)
