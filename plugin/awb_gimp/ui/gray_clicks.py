"""What a click on something gray does: it pins the method's neutral, or one for each of two lights."""

from .. import arguments, catalog
from ..catalog import Option
from ..language import _
from .preview_model import PreviewModel
from .settings import Settings
from .toolkit import Gtk, column, paragraph, row

Spot = tuple[float, float]


class GrayClicks:
    def __init__(self, settings: Settings, model: PreviewModel) -> None:
        self._settings, self._model = settings, model
        self._spots: dict[str, Spot] = {}
        self._hint = paragraph()
        self._forget = Gtk.Button(label=_("_Forget Clicks"), use_underline=True)
        self._forget.connect("clicked", lambda _button: self._forget_all())
        self._first = Gtk.RadioButton.new_with_mnemonic(None, _("Light _1"))
        self._second = Gtk.RadioButton.new_with_mnemonic_from_widget(self._first, _("Light _2"))
        self._lights = row(self._first, self._second)
        self.widget = column(self._hint, row(self._lights, self._forget), gap=2)
        self.widget.show_all()
        for widget in (self._forget, self._lights):
            widget.set_no_show_all(True)

    @property
    def spots(self) -> list[Spot]:
        """Where the grays that count now were clicked."""
        return [self._spots[each.argument] for each in self._pinned() if each.argument in self._spots]

    def click(self, light: list[float], spot: Spot) -> None:
        settings, config = self._settings, self._settings.config
        with config.freeze_notify():
            if not self._colours() and settings.method.id not in catalog.JOBS:
                settings.choose(catalog.AUTO)
            settings.clear_bias()  # or the spot would not come out gray
            config.set_property("strength", 1.0)
            if self._colours():
                self._pin(light, spot)
            else:  # a job keeps its curves, and the sliders do the rest
                for name, value in self._model.neutral_bias(light).items():
                    config.set_property(name, value)

    def update(self) -> None:
        has_two = len(self._colours()) > 1
        if has_two:
            self._hint.set_text(_("Click something gray or white under each of the two lights."))
        elif self._pinned():
            self._hint.set_text(_("Balanced on the gray that you chose."))
        else:
            self._hint.set_text(_("Not right yet? Click something gray or white in the picture."))
        self._lights.set_visible(has_two)
        self._forget.set_visible(bool(self._pinned()))

    def _pin(self, light: list[float], spot: Spot) -> None:
        colours = self._colours()
        is_second = len(colours) > 1 and self._second.get_active()
        option = colours[1] if is_second else colours[0]
        self._spots[option.argument] = spot
        arguments.set_value(
            self._settings.config, option, arguments.color_from_light(light, self._model.layer)
        )
        if len(colours) > 1:
            (self._first if is_second else self._second).set_active(True)

    def _forget_all(self) -> None:
        for option in self._colours():
            arguments.set_value(self._settings.config, option, None)
        self._spots.clear()
        self._first.set_active(True)

    def _colours(self) -> list[Option]:
        return [each for each in self._settings.method.used_options if each.kind == "color"]

    def _pinned(self) -> list[Option]:
        options = self._model.options()
        return [each for each in self._colours() if options[each.name] is not None]
