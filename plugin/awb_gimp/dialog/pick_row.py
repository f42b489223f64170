"""The row under the picture, where the user says what is gray or skin, or gives something else to go by."""

from collections.abc import Callable
from functools import partial

from .. import arguments
from ..catalog import AUTO, CHART, CORNERS, MATCH, SKIN, WHITE_BACKGROUND
from ..engine_types import Summary
from ..language import _
from ..layers import reference
from ..layers.regions import Region
from ..ui.picture import Picture
from ..ui.settings import Settings
from ..ui.toolkit import Gdk, Gtk, Toggle, compact, icon_button, linked, paragraph, row, say
from .chart_outline import ChartOutline
from .clicks import Clicks, Pick
from .picture_area import Marks, corners_of
from .preview_model import RESULT, PreviewModel
from .reference_menu import reference_menu

_GRAY = "gray"
_SWATCH = (26, 26)
_CLICKED = {
    _GRAY: (_("_Gray"), _("Something in the picture is gray or white.")),
    SKIN: (_("_Skin"), _("There is a face, or other skin.")),
}
_OTHERS = {
    MATCH: (_("Reference"), _("It should look like another image, a layer or a file.")),
    CHART: (_("Colour chart"), _("A colour chart with 24 patches is in the picture.")),
    WHITE_BACKGROUND: (_("White ground"), _("It shows goods, a page or a slide on a white ground.")),
}
_FLAWS = {
    "dark": _("That spot is nearly black, so its colour is mostly noise. Choose a lighter one."),
    "blown": _("That spot is so bright that the camera lost its colour. Choose a darker one."),
}


class PickRow:
    def __init__(self, settings: Settings, model: PreviewModel, guard: Callable[..., None]) -> None:
        """`guard` runs a function, and deals with a lost engine."""
        self._settings, self._model, self._config, self._guard = settings, model, settings.config, guard
        self.clicks, self.chart = Clicks(settings, model), ChartOutline(model)
        self._method = model.method.id
        self._found: Summary | None = None
        self._click_means = SKIN if any(each.name == SKIN for each in self.clicks.pinned) else _GRAY
        self._buttons = {
            kind: Toggle(Gtk.Label.new_with_mnemonic(label), help, partial(guard, self._choose, kind))
            for kind, (label, help) in _CLICKED.items()
        }
        self._other = Toggle(
            row(Gtk.Label(label=_("Other")), Gtk.Image(icon_name="pan-down-symbolic"), gap=2),
            _("Go by another photo, a colour chart or a white ground."),
            partial(guard, self._offer_others),
        )
        buttons = linked(*(compact(each.widget) for each in (*self._buttons.values(), self._other)))
        self._hint = paragraph(characters=16, lines=2)
        self._hint.set_properties(hexpand=True, yalign=0.5)
        self._swatches = Picture(), Picture()
        self._colours = row(self._swatches[0], Gtk.Label(label="→"), self._swatches[1], gap=3)
        self._colours.set_tooltip_text(_("The colour that you chose, before and after."))
        self._colours.show_all()
        self._forget = icon_button("edit-clear", _("Forget the clicks"), self._forget_clicks)
        for widget in (self._colours, self._forget):
            widget.set_properties(no_show_all=True, visible=False)
        self._menu: Gtk.Menu | None = None
        self.widget = row(buttons, self._hint, self._colours, self._forget, gap=10)
        for widget in (buttons, self._forget):
            widget.set_valign(Gtk.Align.CENTER)

    @property
    def marks(self) -> Marks:
        picks = [corners_of(each.area) for each in self.clicks.picks]
        return Marks(picks, self.chart.corners, self.chart.patches)

    @property
    def skin(self) -> Region | None:
        """Where the skin is that the result goes by."""
        picks = self.clicks.picks
        return picks[-1].area if picks and any(each.name == SKIN for each in self.clicks.pinned) else None

    def show(self, found: Summary | None) -> None:
        self._found = found
        self.chart.follow(found)
        if self._method != self._model.method.id:
            self._method = self._model.method.id
            if self._method != AUTO:  # which alone takes skin
                self._click_means = _GRAY
        kind, picks = self._kind(), self.clicks.picks
        for each, button in self._buttons.items():
            button.mark(each == kind)
        self._other.mark(kind in _OTHERS)
        if flaw := next((each.flaw for each in picks if each.flaw), ""):
            say(self._hint, _FLAWS[flaw], "<b>{}</b>")
        else:
            say(self._hint, self._hint_for(kind))
        self._colours.set_visible(bool(picks and found))
        if picks and found:
            for swatch, slot in zip(self._swatches, (None, RESULT), strict=True):
                size = swatch.in_pixels(_SWATCH)
                swatch.show_pixels(self._model.colour_of(picks[-1].area, slot) * size[0] * size[1], size)
        has_corners = kind == CHART and self._config.get_property(CORNERS)
        self._forget.set_visible(bool(picks or self.clicks.pinned or has_corners))

    def pick(self, area: Region) -> None:
        model = self._model
        if self._kind() == CHART:
            self.chart.move_nearest((area.x + area.width / 2, area.y + area.height / 2))
        elif patch := model.patch_of(area):
            pick = Pick(area, patch["light"], patch["flaw"], model.measurements)
            if self._kind() == SKIN:
                self.clicks.skin(pick)
            else:
                self._click_means = _GRAY
                self.clicks.gray(pick, self._remark("job").get("method") if model.follows_method else None)

    def _remark(self, kind: str) -> dict[str, str]:
        return (
            next((each for each in self._found["remarks"] if each["kind"] == kind), {}) if self._found else {}
        )

    def _kind(self) -> str:
        model = self._model
        if model.reference:
            return MATCH
        if not model.taken and model.method.id in _OTHERS:
            return model.method.id
        return self._click_means

    def _choose(self, kind: str) -> None:
        if self._kind() in _OTHERS:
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

    def _offer_others(self) -> None:
        button, self._menu = self._other.widget, Gtk.Menu()
        self._other.mark(self._kind() in _OTHERS)
        for kind, (label, help) in _OTHERS.items():
            entry = Gtk.MenuItem(label=label, tooltip_text=help)
            if kind == MATCH:
                on_choice = partial(self._start_on, AUTO)
                entry.set_submenu(reference_menu(self._model.layer, button.get_toplevel(), on_choice))
            else:
                entry.connect("activate", lambda _entry, kind=kind: self._guard(self._start_on, kind))
            self._menu.add(entry)
        self._menu.show_all()
        self._menu.attach_to_widget(button)
        self._menu.popup_at_widget(button, Gdk.Gravity.NORTH_WEST, Gdk.Gravity.SOUTH_WEST)

    def _forget_clicks(self) -> None:
        self.clicks.forget()
        self._config.set_property(CORNERS, "")

    def _hint_for(self, kind: str) -> str:
        details = self._found["details"] if self._found else {}
        if kind == MATCH:
            if self._remark("alike"):
                text = _("The light of “{name}” is alike already, so there is nothing to match.")
            elif details.get("matched_by") == "overlap":
                text = _("Matched to “{name}”, by what both pictures show.")
            else:
                text = _("Matched to the light of “{name}”.")
            return text.format(name=reference.name_of(self._model.reference)) if self._found else ""
        if kind == CHART and "patches" not in details:
            return _("Drag the frame's corners to the chart's.")
        if kind == CHART:
            return _("The marked patches count. If the frame is off, drag its corners to the chart's.")
        if kind == WHITE_BACKGROUND:
            return "" if self._remark("not-found") else _("The ground is made neutral.")
        has_skin = any(each.name == SKIN for each in self.clicks.pinned)
        if kind == SKIN and has_skin:
            return _("Now choose the small picture in which that skin looks right.")
        if kind == SKIN:
            return _("Click or drag over a cheek or a forehead, away from shine and shadow.")
        if len(self.clicks.grays) > 1:
            return _("Click something gray or white under each of the two lights.")
        if (self.clicks.picks or self.clicks.pinned) and not has_skin:
            return _("Balanced on the gray that you chose.")
        return _("Not right yet? Click or drag over something gray or white in the picture.")
