"""Temperature and tint, as in a raw converter: they say what the light was, and the picture follows.

What is kept is their distance from the light that was found, in the options `warmth` and `tint`.
So saved settings and Repeat suit the next photo too.
"""

from collections.abc import Callable
from typing import NamedTuple

from .. import catalog
from ..engine_types import Summary
from ..language import _
from ..libraries import Gimp
from ..light_texts import KELVIN_SCALE, TINT_SCALE, on_scale
from .toolkit import GimpUi, Gtk, column, icon_button, row, styled

_KEY_STEPS = 200  # from end to end of a track
_LEAST_MIREDS = 1e-3
_TRACK = """
.{name} trough {{ background-image: linear-gradient(to right, {colours}); min-height: 8px; }}
.{name}:disabled trough {{ opacity: 0.3; }}
"""


class _Quantity(NamedTuple):
    """A `reading` is the figure in the field. A `position` is in the units of the option."""

    argument: str
    scale: tuple[int, int]  # of readings
    precision: int
    ends: tuple[int, int]  # the positions at the left and the right
    colours: str  # what the picture turns to
    convert: Callable[[float], float]  # a reading to a position, and back


def _reciprocal(kelvin_or_mireds: float) -> float:
    return 1e6 / max(kelvin_or_mireds, _LEAST_MIREDS)


# The track runs on past both ends of the scale, so that the strongest cast can still be adjusted both ways.
_TEMPERATURE = _Quantity("warmth", KELVIN_SCALE, 10, (650, -70), "#3f7fe0, #d0d0d0 60%, #f0b030", _reciprocal)
_TINT = _Quantity("tint", TINT_SCALE, 1, TINT_SCALE, "#d848c8, #d0d0d0, #48b848", float)


class LightSliders:
    def __init__(self, config: Gimp.ProcedureConfig) -> None:
        self._temperature = _Slider(
            config,
            _TEMPERATURE,
            _("_Temperature (K)"),
            _("The light that the photo was taken in. A higher figure makes the picture warmer."),
        )
        self._tint = _Slider(
            config,
            _TINT,
            _("T_int"),
            _("How green or magenta the light was. A higher figure makes the picture greener."),
        )
        self.widget = column(self._temperature.widget, self._tint.widget, gap=0)

    def show(self, found: Summary | None, biased: bool) -> None:
        self.widget.set_sensitive(found is not None)
        if found:
            self._temperature.show(found["temperature"], biased)
            self._tint.show(found["tint"], biased)


class _Slider:
    def __init__(self, config: Gimp.ProcedureConfig, quantity: _Quantity, label: str, help: str) -> None:
        self._config, self._quantity = config, quantity
        self._found = 0.0  # a position
        self._reading = float(quantity.scale[0])
        self._showing = False
        self._track, self._field = self._new_track(), self._new_field()
        self._reset = icon_button(
            "gimp-reset", _("Back to what was found"), lambda: config.set_property(quantity.argument, 0.0)
        )
        caption = Gtk.Label(label=label, use_underline=True, mnemonic_widget=self._field, xalign=0)
        caption.set_hexpand(True)
        self._track.get_accessible().set_name(caption.get_text())
        self.widget = column(row(caption, self._reset, self._field, gap=2), self._track, gap=0)
        self.widget.set_tooltip_text(help)

    def show(self, found: float, biased: bool) -> None:
        quantity = self._quantity
        bias = self._config.get_property(quantity.argument) if biased else 0
        self._found = quantity.convert(found)
        position = self._found - bias
        self._reset.set_sensitive(bias != 0)
        self._showing = True
        self._track.set_value(position)
        reading = quantity.convert(position)
        if abs(self._field.get_value() - reading) > 1e-3:  # otherwise it may be being typed
            self._reading = round(reading / quantity.precision) * quantity.precision
            self._field.set_value(self._reading)
            self._write_field(self._field)
        self._showing = False

    def _new_track(self) -> Gtk.Scale:
        quantity = self._quantity
        low, high = sorted(quantity.ends)
        track = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, low, high, (high - low) / _KEY_STEPS)
        track.set_properties(draw_value=False, has_origin=False, round_digits=-1)
        track.set_inverted(quantity.ends[0] == high)
        track.set_direction(Gtk.TextDirection.LTR)  # as its colours run
        name = f"awb-{quantity.argument}"
        styled(track, name, _TRACK.format(name=name, colours=quantity.colours))
        track.connect("value-changed", lambda _track: self._move_to(track.get_value()))
        return track

    def _new_field(self) -> Gtk.SpinButton:
        step = self._quantity.precision
        field = GimpUi.SpinButton.new_with_range(*self._quantity.scale, step)
        field.set_properties(numeric=False, width_chars=7, xalign=1)
        field.set_update_policy(Gtk.SpinButtonUpdatePolicy.IF_VALID)  # "> 50000" is no new value
        field.set_increments(5 * step, 25 * step)
        field.connect("output", self._write_field)
        field.get_adjustment().connect("value-changed", lambda _adjustment: self._typed(field.get_value()))
        return field

    def _typed(self, reading: float) -> None:
        if not self._showing:
            self._reading = reading
            self._move_to(self._quantity.convert(reading))

    def _move_to(self, position: float) -> None:
        if not self._showing:
            option = catalog.merged_options()[self._quantity.argument]
            bias = min(max(self._found - position, option.minimum), option.maximum)
            self._config.set_property(option.argument, bias)

    def _write_field(self, field: Gtk.SpinButton) -> bool:
        low, high = self._quantity.scale
        is_off_scale = not low <= self._reading <= high and field.get_value() in (low, high)
        text = on_scale(self._reading if is_off_scale else field.get_value(), (low, high))
        if field.get_text() != text:
            field.set_text(text)
        return True
