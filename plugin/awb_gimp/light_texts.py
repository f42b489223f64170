"""How a light or a fault that was found is put into words."""

import math

from .engine_types import Summary
from .language import _

_DAYLIGHT = 1e6 / 6504  # mireds
_TINT_WEIGHT = 1.5  # a mired and a unit of tint are about as long in CIE 1960 uv, but tint shows more
_NO_CAST, _SLIGHT, _STRONG = 6, 35, 110  # a cast's size, in mireds


def kelvin_text(kelvin: float) -> str:
    return f"{round(kelvin, -1):.0f} K"


def light_text(found: Summary) -> str:
    tint = f"{found['tint']:+.0f}" if round(found["tint"]) else "0"
    return _("{kelvin}, tint {tint}").format(kelvin=kelvin_text(found["temperature"]), tint=tint)


def fault_text(found: Summary, method: str = "") -> str:
    """What was wrong with the photo, by what this method did, or the one that Auto handed it to."""
    method = next((each["method"] for each in found["remarks"] if each["kind"] == "job"), method)
    if found["has_two_lights"]:
        return _("The photo had two different lights.")
    jobs = {"faded": _("The photo had faded."), "underwater": _("The water had taken the photo's reds.")}
    return jobs.get(method) or cast_text(found)


def cast_text(found: Summary) -> str:
    """What was wrong with the photo's colours, for people to whom kelvins mean nothing."""
    warm, pink = 1e6 / found["temperature"] - _DAYLIGHT, _TINT_WEIGHT * found["tint"]
    size = math.hypot(warm, pink)
    if size < _NO_CAST:
        return _("The photo's colours were about right.")
    if size < _SLIGHT:
        text = _("The photo was a little too {colour}.")
    else:
        text = _("The photo was too {colour}.") if size < _STRONG else _("The photo was far too {colour}.")
    hues = _("orange"), _("red"), _("pink"), _("purple"), _("blue"), _("blue-green"), _("green"), _("yellow")
    return text.format(colour=hues[round(math.atan2(pink, warm) / math.tau * len(hues)) % len(hues)])
