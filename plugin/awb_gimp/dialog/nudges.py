"""Four buttons that move the result, whatever it is, a step toward a colour."""

from functools import partial

from ..language import _
from ..libraries import Gimp
from ..ui.bias import Bias
from ..ui.toolkit import Gtk, compact, linked, row

_WARMTH_STEP, _TINT_STEP = 30, 12  # clearly another colour, and still a likely light


def nudge_buttons(config: Gimp.ProcedureConfig) -> Gtk.Widget:
    def nudge(name: str, step: float, _button: Gtk.Widget) -> None:
        bias = Bias(config)
        bias.set(name, bias.get(name) + step)

    buttons = []
    for label, colour, name, step in (
        (_("Cooler"), "#3f7fe0", "warmth", -_WARMTH_STEP),
        (_("Warmer"), "#f0b030", "warmth", _WARMTH_STEP),
        (_("Pinker"), "#d848c8", "tint", _TINT_STEP),
        (_("Greener"), "#48b848", "tint", -_TINT_STEP),
    ):
        dot, caption = Gtk.Label(), Gtk.Label(label=label)
        dot.set_markup(f'<span foreground="{colour}">\N{BLACK CIRCLE}</span>')
        button = compact(Gtk.Button(child=row(dot, caption, gap=3)))
        button.get_accessible().set_name(label)
        button.set_tooltip_text(_("Moves the result that you see by one step."))
        button.connect("clicked", partial(nudge, name, step))
        button.get_child().set_halign(Gtk.Align.CENTER)
        buttons.append(button)
    return linked(*buttons)
