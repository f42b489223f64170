"""How a light that was found is put into words."""

from .engine_types import Summary
from .language import _


def kelvin_text(kelvin: float) -> str:
    return f"{round(kelvin, -1):.0f} K"


def light_text(found: Summary) -> str:
    tint = f"{found['tint']:+.0f}" if round(found["tint"]) else "0"
    return _("{kelvin}, tint {tint}").format(kelvin=kelvin_text(found["temperature"]), tint=tint)
