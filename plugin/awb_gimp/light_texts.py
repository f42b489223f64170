"""How a light that was found is put into words."""

from .engine_types import Summary
from .language import _

# Beyond these, the figures say little about any real light.
KELVIN_SCALE = (2000, 50000)
TINT_SCALE = (-150, 150)


def on_scale(value: float, scale: tuple[int, int], form: str = "{:d}") -> str:
    """The value, or the end of the scale that it has passed."""
    low, high = scale
    if round(value) < low:
        return f"< {form.format(low)}"
    if round(value) > high:
        return f"> {form.format(high)}"
    return form.format(round(value))


def kelvin_text(kelvin: float) -> str:
    return f"{on_scale(round(kelvin, -1), KELVIN_SCALE)} K"


def light_text(found: Summary) -> str:
    tint = on_scale(found["tint"], TINT_SCALE, "{:+d}") if round(found["tint"]) else "0"
    return _("{kelvin}, tint {tint}").format(kelvin=kelvin_text(found["temperature"]), tint=tint)
