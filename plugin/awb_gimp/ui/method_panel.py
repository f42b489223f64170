"""The choice of a method, and the options that belong to it."""

from collections.abc import Callable

from .. import catalog
from ..catalog import Method, Option
from .controls import bind, combo, option_widget
from .settings import Settings
from .toolkit import Gtk, column, paragraph

SLIDERS = ("strength", "warmth", "tint", catalog.BRIGHTEN)
_SELF_SUFFICIENT = (catalog.AUTO, catalog.MIXED_LIGHT)  # their own options are seldom needed


class OptionRows:
    """The chosen method's help, and its options apart from the sliders that every method has."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._shown: str | None = None
        self.help, self.usual, self.rare = paragraph(dim=True), column(gap=3), column(gap=3)
        followed = settings.config.connect("notify::method", lambda *_: self._fill())
        self.help.connect("destroy", lambda _help: settings.config.disconnect(followed))
        self._fill()

    def _fill(self) -> None:
        method = self._settings.method
        if self._shown == method.id:
            return
        self._shown = method.id
        self.help.set_text(method.help)
        for widget in self.usual.get_children() + self.rare.get_children():
            widget.destroy()
        for option in sorted(method.used_options, key=lambda each: each.name not in method.own):
            if option.name not in SLIDERS and option.kind != "corners":  # which are dragged
                box = self.usual if _is_usual(option, method) else self.rare
                box.add(option_widget(self._settings.config, option))
        self.usual.show_all()
        self.rare.show_all()


def method_chooser(settings: Settings, on_choice: Callable[[str], None]) -> Gtk.Widget:
    chooser = combo({each.id: each.label for each in catalog.in_menu_order()})
    bind(settings.config, "method", chooser, "active-id", lambda: settings.method.id, on_choice)
    return chooser


def _is_usual(option: Option, method: Method) -> bool:
    if option.kind == "color":
        return method.needs_gray
    return option.name in method.own and not option.expert and method.id not in _SELF_SUFFICIENT
