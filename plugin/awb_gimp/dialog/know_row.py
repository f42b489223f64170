"""The row that asks what the user knows: a gray, skin, a reference, a colour chart or a white ground."""

from collections.abc import Callable
from functools import partial

from .. import arguments
from ..catalog import AUTO, CHART, CORNERS, MATCH, SKIN, WHITE_BACKGROUND
from ..engine_types import Summary
from ..language import _
from ..layers import reference
from ..ui.settings import Settings
from ..ui.toolkit import GAP, Gdk, Gtk, Toggle, column, compact, linked, paragraph
from .chart_outline import ChartOutline
from .clicks import Clicks
from .preview_model import PreviewModel
from .reference_menu import reference_menu
from .viewport import Spot

_GRAY = "gray"
_GRAY_RADIUS, _SKIN_RADIUS = 2, 4  # shown pixels around a click; skin is less even than a card
_KINDS = {
    _GRAY: (_("Gray"), _("Something in the picture is gray or white.")),
    SKIN: (_("Skin"), _("There is a face, or other skin.")),
    MATCH: (_("Reference"), _("It should look like another image, a layer or a file.")),
    CHART: (_("Chart"), _("A colour chart with 24 patches is in the picture.")),
    WHITE_BACKGROUND: (_("White ground"), _("It shows goods, a page or a slide on a white ground.")),
}


class KnowRow:
    def __init__(self, settings: Settings, model: PreviewModel, guard: Callable[..., None]) -> None:
        """`guard` runs a function, and deals with a lost engine."""
        self._settings, self._model, self._config = settings, model, settings.config
        self.clicks, self.chart = Clicks(settings, model), ChartOutline(model)
        self._method = model.method.id
        self._found: Summary | None = None
        self._click_means = SKIN if any(each.name == SKIN for each in self.clicks.pinned) else _GRAY
        self._buttons = {
            kind: Toggle(Gtk.Label(label=label), help, partial(guard, self._choose, kind))
            for kind, (label, help) in _KINDS.items()
        }
        buttons = [compact(each.widget) for each in self._buttons.values()]
        question = Gtk.Label(label=_("Not right yet? _What do you know?"), use_underline=True, xalign=0)
        question.set_mnemonic_widget(buttons[0])
        self._hint = paragraph()
        self._forget = compact(Gtk.Button(label=_("_Forget Clicks"), use_underline=True))
        self._forget.set_properties(halign=Gtk.Align.START, no_show_all=True)
        self._forget.connect("clicked", lambda _button: self._forget_clicks())
        self._menu: Gtk.Menu | None = None
        self.widget = column(question, linked(*buttons), self._hint, self._forget, gap=3)
        self.widget.set_margin_top(GAP // 2)

    def show(self, found: Summary | None) -> None:
        self._found = found
        self.chart.follow(found)
        if self._method != self._model.method.id:
            self._method = self._model.method.id
            if self._method != AUTO:  # which alone takes skin
                self._click_means = _GRAY
        kind = self._kind()
        for each, button in self._buttons.items():
            button.mark(each == kind)
        self._hint.set_text(self._hint_for(kind, found["details"] if found else {}))
        has_corners = kind == CHART and self._config.get_property(CORNERS)
        self._forget.set_visible(bool(self.clicks.pinned or has_corners))

    def click(self, x: int, y: int, spot: Spot) -> None:
        """At this point of the shown picture, which is this spot of the layer."""
        model = self._model
        if self._kind() == CHART:
            self.chart.move_nearest(spot)
        elif self._kind() == SKIN:
            if light := model.light_at(x, y, _SKIN_RADIUS):
                self.clicks.skin(light, spot)
        elif light := model.light_at(x, y, _GRAY_RADIUS):
            self._click_means = _GRAY
            job = self._found["details"].get("job") if self._found and model.follows_method else None
            self.clicks.gray(light, spot, job)

    def _kind(self) -> str:
        model = self._model
        if model.reference:
            return MATCH
        if not model.taken and model.method.id in (CHART, WHITE_BACKGROUND):
            return model.method.id
        return self._click_means

    def _choose(self, kind: str) -> None:
        if kind == MATCH:
            self._offer_references()
        elif kind in (CHART, WHITE_BACKGROUND):
            self._start_on(kind)
        else:
            if self._kind() not in (_GRAY, SKIN):
                self._start_on(AUTO)
            self._click_means = kind
        self.show(self._found)

    def _start_on(self, method: str, reference: str = "") -> None:
        """What was adjusted by eye gives way to what is known."""
        with self._config.freeze_notify():
            self._settings.measure_this_picture()
            self._settings.clear_bias()
            self._settings.adopt(method, {}, self._model.layer)
            self._config.set_property(arguments.REFERENCE, reference)

    def _offer_references(self) -> None:
        button = self._buttons[MATCH].widget
        self._menu = reference_menu(self._model.layer, button.get_toplevel(), partial(self._start_on, AUTO))
        self._menu.attach_to_widget(button)
        self._menu.popup_at_widget(button, Gdk.Gravity.SOUTH_WEST, Gdk.Gravity.NORTH_WEST)

    def _forget_clicks(self) -> None:
        self.clicks.forget()
        self._config.set_property(CORNERS, "")

    def _hint_for(self, kind: str, details: dict[str, object]) -> str:
        is_skin_pinned = [each.name == SKIN for each in self.clicks.pinned]
        if kind == MATCH:
            if details.get("matched_by") == "overlap":
                text = _("Matched to “{name}”, by what both pictures show.")
            else:
                text = _("Matched to the light of “{name}”.")
            return text.format(name=reference.name_of(self._model.reference)) if self._found else ""
        if kind == CHART and "patches" not in details:
            return _("Drag the frame's corners to the chart's.")
        if kind == CHART:
            return _("The marked patches count. If the frame is off, drag its corners to the chart's.")
        if kind == WHITE_BACKGROUND:
            return _("The ground is made neutral.") if details.get("found", True) else ""
        if kind == SKIN:
            if any(is_skin_pinned):
                return _("Balanced with the skin that you chose.")
            return _("Click a cheek or a forehead, away from shine and shadow.")
        if len(self.clicks.grays) > 1:
            return _("Click something gray or white under each of the two lights.")
        if not all(is_skin_pinned):
            return _("Balanced on the gray that you chose.")
        return _("Click something gray or white in the picture.")
