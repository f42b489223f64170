"""The options that a temperature and a tint stand for, as they do in the dialog."""

from ..colour.temperature import bias_toward
from ..errors import Error
from ..options import COMMON


def options_for_light(
    found: tuple[float, float], kelvin: float | None, tint: float | None
) -> dict[str, float]:
    """`found` is the method's temperature and tint. Raises `Error` if they are too far off."""
    bias = bias_toward(found, kelvin, tint)
    try:
        return {each.name: each.check(bias[each.name]) for each in COMMON if each.name in bias}
    except Error:
        raise Error(
            "its light is {kelvin} K with a tint of {tint}, too far from the one given; choose a nearer one",
            kelvin=round(found[0]),
            tint=round(found[1]),
        ) from None
