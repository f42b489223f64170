"""Temperature and tint, as in a raw converter: they say what the light was, and the picture follows.

What is kept is their distance from the light that was found, as a `Bias`.
So saved settings and Repeat suit the next photo too.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..engine import Engine
from ..language import _
from ..ui.bias import Bias, reach
from ..ui.toolkit import GimpUi, Gtk, column, icon_button, row, styled

_KEY_STEPS = 200  # from end to end of a track
_TRACK = """
.{name} trough {{ background-image: linear-gradient(to right, {colours}); min-height: 8px; }}
.{name}:disabled trough {{ opacity: 0.3; }}
"""


class _Quantity(NamedTuple):
    """A `reading` is the figure in the field. A `position` is in the units of the option."""

    option: str
    precision: int  # of readings
    ends: tuple[int, int]  # the positions at the left and the right, for a usual light
    room: int  # that the track keeps on both sides of any light
    colours: str  # what the picture turns to


_TEMPERATURE = _Quantity("warmth", 10, (600, -100), 150, "#3f7fe0, #d0d0d0 60%, #f0b030")
_TINT = _Quantity("tint", 1, (-120, 120), 60, "#d848c8, #d0d0d0, #48b848")


class LightSliders:
    def __init__(self, engine: Engine, guard: Callable[..., None]) -> None:
        """`guard` runs a function, and deals with a lost engine."""
        self._temperature = _Slider(
            _TEMPERATURE,
            _("_Temperature (K)"),
            _("The light that the photo was taken in. A higher figure makes the picture warmer."),
            guard,
            engine.do.mireds_of,
            engine.do.kelvin_of,
        )
        self._tint = _Slider(
            _TINT,
            _("T_int"),
            _("How green or magenta the light was. A higher figure makes the picture greener."),
            guard,
        )
        self.widget = column(self._temperature.widget, self._tint.widget, gap=0)

    def show(self, found: tuple[float, float] | None, bias: Bias) -> None:
        """`found` is the light's kelvin and tint."""
        self.widget.set_sensitive(found is not None)
        if found:
            self._temperature.show(found[0], bias)
            self._tint.show(found[1], bias)


class _Slider:
    _bias: Bias

    def __init__(
        self,
        quantity: _Quantity,
        label: str,
        help: str,
        guard: Callable[..., None],
        position_of: Callable[[float], float] = float,
        reading_of: Callable[[float], float] = float,
    ) -> None:
        self._quantity, self._guard = quantity, guard
        self._position_of, self._reading_of = position_of, reading_of
        self._found_reading: float | None = None
        self._found = 0.0  # a position
        self._showing = False
        self._track, self._field = self._new_track(), self._new_field()
        self._reset = icon_button(
            "gimp-reset", _("Back to what was found"), lambda: self._move_to(self._found)
        )
        caption = Gtk.Label(label=label, use_underline=True, mnemonic_widget=self._field, xalign=0)
        caption.set_hexpand(True)
        self._track.get_accessible().set_name(caption.get_text())
        self.widget = column(row(caption, self._reset, self._field, gap=2), self._track, gap=0)
        self.widget.set_tooltip_text(help)

    def show(self, found: float, bias: Bias) -> None:
        self._bias, self._showing = bias, True
        if found != self._found_reading:
            self._found_reading, self._found = found, self._position_of(found)
            self._set_ranges()
        moved = bias.get(self._quantity.option)
        self._reset.set_sensitive(abs(moved) > 1e-6)
        self._track.set_value(self._found - moved)
        reading, precision = self._reading_of(self._found - moved), self._quantity.precision
        if abs(self._field.get_value() - reading) > 1e-3:  # otherwise it may be being typed
            self._field.set_value(round(reading / precision) * precision)
        self._showing = False

    def _set_ranges(self) -> None:
        quantity, found = self._quantity, self._found
        low, high = sorted(quantity.ends)
        self._track.set_range(min(low, found - quantity.room), max(high, found + quantity.room))
        self._field.set_range(
            *sorted(round(self._reading_of(found - each)) for each in reach(quantity.option))
        )

    def _new_track(self) -> Gtk.Scale:
        quantity = self._quantity
        low, high = sorted(quantity.ends)
        track = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, low, high, (high - low) / _KEY_STEPS)
        track.set_properties(draw_value=False, has_origin=False, round_digits=-1)
        track.set_inverted(quantity.ends[0] == high)
        track.set_direction(Gtk.TextDirection.LTR)  # as its colours run
        name = f"awb-{quantity.option}"
        styled(track, name, _TRACK.format(name=name, colours=quantity.colours))
        track.connect("value-changed", lambda _track: self._move_to(track.get_value()))
        return track

    def _new_field(self) -> Gtk.SpinButton:
        step = self._quantity.precision
        field = GimpUi.SpinButton.new_with_range(0, step, step)  # until a light is found
        field.set_properties(width_chars=7, xalign=1)
        field.set_increments(5 * step, 25 * step)
        field.get_adjustment().connect("value-changed", lambda _adjustment: self._guard(self._typed))
        return field

    def _typed(self) -> None:
        if not self._showing:
            self._move_to(self._position_of(self._field.get_value()))

    def _move_to(self, position: float) -> None:
        if not self._showing:
            self._bias.set(self._quantity.option, self._found - position)
