"""The choice of a method, and the options that belong to it."""

from typing import Any

from .. import arguments, catalog
from ..catalog import Method
from ..libraries import Gimp
from .controls import bind, combo, option_widget
from .toolkit import Gtk, column, labelled, paragraph, scrolled

_ALWAYS_IN_VIEW = ("strength", "warmth", "tint")


class MethodPanel:
    def __init__(self, config: Gimp.ProcedureConfig, labels: Gtk.SizeGroup) -> None:
        self._config = config
        self._remembered: dict[str, dict[str, Any]] = {}
        self._shown: str | None = None
        chooser = combo({each.id: each.label for each in catalog.methods().values()})
        bind(config, "method", chooser, "active-id", lambda: self.method.id, self.choose)
        self._help = paragraph(dim=True)
        self._own, self._expert = column(gap=3), column(gap=3)
        self._expert.set_margin_top(3)
        expander = Gtk.Expander(label="E_xpert options", use_underline=True, child=self._expert)
        common = [option_widget(config, catalog.merged_options()[name]) for name in _ALWAYS_IN_VIEW]
        self.widget = column(
            labelled("_Method", chooser, labels),
            column(*common, gap=3),
            scrolled(column(self._help, self._own, expander)),
        )
        config.connect("notify::method", lambda *_: self._show_options())
        self._show_options()

    @property
    def method(self) -> Method:
        return catalog.methods()[self._config.get_property("method")]

    def choose(self, id: str) -> None:
        """Methods share argument names, so one method's values must not leak into the next."""
        old, new, config = self.method, catalog.methods()[id], self._config
        if new is old:
            return
        self._remembered[old.id] = {each.name: arguments.value_of(config, each) for each in old.used_options}
        with config.freeze_notify():
            for option in new.used_options:
                merged = catalog.merged_options()[option.argument]
                if merged.default != option.default or (option.name in new.own and option.name in old.own):
                    value = self._remembered.get(id, {}).get(option.name, option.default)
                    config.set_property(option.argument, value)
            config.set_property("method", id)

    def _show_options(self) -> None:
        method = self.method
        if self._shown == method.id:
            return
        self._shown = method.id
        self._help.set_text(method.help)
        for widget in self._own.get_children() + self._expert.get_children():
            widget.destroy()
        for option in sorted(method.used_options, key=lambda each: each.name not in method.own):
            if option.name not in _ALWAYS_IN_VIEW:
                (self._expert if option.expert else self._own).add(option_widget(self._config, option))
        self._own.show_all()
        self._expert.show_all()
