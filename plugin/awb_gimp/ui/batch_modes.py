"""The choice of how a folder's photos are corrected. It sets some arguments, and clears the others."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..language import _
from ..libraries import Gimp, GObject
from .batch_fields import FILE, FOLDER, card_field, frames_field, path_field
from .controls import combo
from .toolkit import Gtk, column, labelled, paragraph, row


class _Mode(NamedTuple):
    label: str
    help: str
    arguments: tuple[str, ...] = ()


_MODES = (
    _Mode(_("Each photo by itself"), _("For photos from many places and days.")),
    _Mode(
        _("In groups that share a light"),
        _("For an event or a box of scans: photos that belong together come out even."),
        ("together",),
    ),
    _Mode(
        _("All with the same correction"),
        _("That of one photo, of a folder's photos together, or a saved one."),
        ("same-as",),
    ),
    _Mode(_("To look like one photo"), _("Each gets the light of that photo, and its warmth."), ("match",)),
    _Mode(
        _("By a gray card in one photo"),
        _("Open that photo in GIMP first, and select the card."),
        ("same-as", "gray-card"),
    ),
    _Mode(
        _("By a gray card in every photo"),
        _("It must lie at the same place in all. Open one in GIMP first, and select the card."),
        ("gray-card",),
    ),
    _Mode(_("As a time-lapse"), _("Follows a changing light without flicker."), ("smooth",)),
)
_OFF = {"together": False, "same-as": None, "match": None, "gray-card": "", "smooth": 1}
_ON = {"together": True, "smooth": 15}


class ModeChoice:
    def __init__(
        self, config: Gimp.ProcedureConfig, labels: Gtk.SizeGroup, on_change: Callable[[], None]
    ) -> None:
        self._config, self._on_change = config, on_change
        self._put_aside: dict[str, Any] = _OFF | _ON  # for the user who comes back to a mode
        self._list, self._help = combo({each.label: each.label for each in _MODES}), paragraph(dim=True)
        same_as = path_field(config, "same-as", _("A photo, folder or correction"), FILE, FOLDER)
        match = path_field(config, "match", _("A photo whose look they should have"), FILE)
        self._fields = {
            "same-as": labelled(_("S_ame as"), same_as, labels),
            "match": labelled(_("Like"), match, labels),
            "gray-card": labelled(_("Gray car_d"), card_field(config), labels),
            "smooth": labelled(_("Smoo_th over"), frames_field(config), labels),
        }
        indent = Gtk.Box()
        labels.add_widget(indent)
        self._help.set_hexpand(True)
        self.widget = column(
            labelled(_("Corr_ect"), self._list, labels), row(indent, self._help), *self._fields.values()
        )
        self.widget.show_all()
        self.widget.set_no_show_all(True)
        self._choosing = self._list.connect("changed", lambda _list: self._chosen())
        self._following = config.connect("notify", self._changed)
        self.widget.connect("destroy", lambda _widget: config.disconnect(self._following))
        self._follow_config()

    @property
    def is_filled_in(self) -> bool:
        return all(map(self._is_on, self._mode.arguments))

    @property
    def _mode(self) -> _Mode:
        mode: _Mode = _MODES[self._list.get_active()]
        return mode

    def _is_on(self, argument: str) -> bool:
        return self._config.get_property(argument) not in (None, _OFF[argument])

    def _chosen(self) -> None:
        config = self._config
        with config.handler_block(self._following):
            for argument, off in _OFF.items():
                if self._is_on(argument):
                    self._put_aside[argument] = config.get_property(argument)
                config.set_property(
                    argument, self._put_aside[argument] if argument in self._mode.arguments else off
                )
        self._show()
        self._on_change()

    def _changed(self, _config: Gimp.ProcedureConfig, argument: GObject.ParamSpec) -> None:
        """A field that the user empties stays in view."""
        if argument.name in _OFF and not self.widget.get_focus_child():
            self._follow_config()

    def _follow_config(self) -> None:
        """Saved settings may have the arguments of several modes. The fields of all then show."""
        fitting = [each for each in _MODES if all(map(self._is_on, each.arguments))]
        mode = max(fitting, key=lambda each: (len(self._fields.keys() & each.arguments), len(each.arguments)))
        with self._list.handler_block(self._choosing):
            self._list.set_active_id(mode.label)
        self._show()

    def _show(self) -> None:
        self._help.set_text(self._mode.help)
        for argument, field in self._fields.items():
            field.set_visible(argument in self._mode.arguments or self._is_on(argument))
