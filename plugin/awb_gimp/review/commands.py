"""The actions' names and keys, and the row of buttons and menus that shows them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..language import _
from ..libraries import GObject
from ..ui.toolkit import GAP, Gtk, linked, row, shortcut_label
from .actions import Actions
from .grid import Grid
from .stage import ALTERNATIVES

_WARMTH_STEP, _TINT_STEP = 20, 8  # just clear to see, since a further step is one key away

Guard = Callable[[Callable[[], object]], None]  # runs work whose failure must end the window


class _Command(NamedTuple):
    label: str
    key: str  # as GTK writes it
    run: Callable[[], object]
    is_possible: Callable[[], object]
    help: str | None = None


class Commands:
    """The buttons take no focus, which stays with the grid: each has a key."""

    def __init__(self, window: Gtk.Window, actions: Actions, grid: Grid, guard: Guard) -> None:
        self._guard, self._keys = guard, Gtk.AccelGroup()
        self._widgets: list[tuple[_Command, Gtk.Widget]] = []
        window.add_accel_group(self._keys)
        # They open in the row itself, where they cover no picture.
        nudges = linked(*map(self._button, _nudges(actions)))
        nudges.show_all()
        nudges.set_no_show_all(True)
        adjust = Gtk.ToggleButton(label=_("Fine-tune"), can_focus=False)
        adjust.bind_property("active", nudges, "visible", GObject.BindingFlags.SYNC_CREATE)
        more = Gtk.Menu(halign=Gtk.Align.END)
        for command in _rare(actions, grid):
            more.add(self._item(command))
        more.show_all()
        self.widget = row(*map(self._button, _usual(actions)))
        for widget in _opener(_("More"), more), adjust, nudges:
            self.widget.pack_end(widget, False, False, 0)
        for place in range(ALTERNATIVES):
            self._add_key(partial(actions.take_alternative, place), f"{place + 1}", f"KP_{place + 1}")
        self._add_key(partial(grid.zoom, 1), "equal", "KP_Add")
        self._add_key(partial(grid.zoom, -1), "KP_Subtract")

    def update(self) -> None:
        for command, widget in self._widgets:
            widget.set_sensitive(bool(command.is_possible()))

    def _button(self, command: _Command) -> Gtk.Widget:
        button = Gtk.Button(child=_caption(command), can_focus=False)
        return self._connected(command, button, "clicked")

    def _item(self, command: _Command) -> Gtk.Widget:
        return self._connected(command, Gtk.MenuItem(child=_caption(command)), "activate")

    def _connected(self, command: _Command, widget: Gtk.Widget, signal: str) -> Gtk.Widget:
        widget.set_tooltip_text(command.help)
        widget.connect(signal, lambda _widget: self._guard(command.run))
        self._add_key(command.run, command.key)
        self._widgets.append((command, widget))
        return widget

    def _add_key(self, work: Callable[[], object], *names: str) -> None:
        def pressed(*_event: object) -> bool:
            self._guard(work)
            return True

        for name in names:
            self._keys.connect(*Gtk.accelerator_parse(name), 0, pressed)


def _usual(actions: Actions) -> list[_Command]:
    return [
        _Command(
            _("Accept"),
            "a",
            actions.accept,
            actions.has_photo,
            _("Keep the result that is shown, and go on."),
        ),
        _Command(
            _("Leave as shot"),
            "s",
            actions.leave_as_shot,
            actions.has_photo,
            _("Copy the photo unchanged, and go on."),
        ),
    ]


def _nudges(actions: Actions) -> list[_Command]:
    steps = (
        (_("Cooler"), "q", -_WARMTH_STEP, 0),
        (_("Warmer"), "w", _WARMTH_STEP, 0),
        (_("Greener"), "e", 0, -_TINT_STEP),
        (_("Pinker"), "r", 0, _TINT_STEP),
    )
    help = _("Moves the result that you see by one step.")
    return [
        _Command(label, key, partial(actions.nudge, *step), actions.has_photo, help)
        for label, key, *step in steps
    ]


def _rare(actions: Actions, grid: Grid) -> list[_Command]:
    adjusting = _("Adjust this photo. The other selected photos get the same correction.")
    giving = _("Give this photo's correction to the other selected photos, or else to its group.")
    moving = _("Estimate the photo by itself, and its group without it.")
    return [
        _Command(_("Undo"), "<Primary>z", actions.undo, lambda: actions.can_undo),
        _Command(_("Full dialog…"), "d", actions.open_dialog, actions.has_photo, adjusting),
        _Command(_("Give to the others"), "c", actions.give, actions.others, giving),
        _Command(_("Move out of its group"), "m", actions.move_out, actions.can_move_out, moving),
        _Command(_("Select its group"), "g", lambda: grid.select(actions.group()), actions.group),
        _Command(_("Select all"), "<Primary>a", lambda: grid.select(grid.layout.order), actions.has_photo),
        _Command(_("Larger pictures in the list"), "plus", partial(grid.zoom, 1), actions.has_photo),
        _Command(_("Smaller pictures in the list"), "minus", partial(grid.zoom, -1), actions.has_photo),
    ]


def _caption(command: _Command) -> Gtk.Widget:
    key = Gtk.Label(label=shortcut_label(command.key))
    key.get_style_context().add_class("dim-label")
    caption = row(Gtk.Label(label=command.label), gap=2 * GAP)
    caption.pack_end(key, False, False, 0)
    return caption


def _opener(label: str, menu: Gtk.Menu) -> Gtk.Widget:
    arrow = Gtk.Image.new_from_icon_name("pan-up-symbolic", Gtk.IconSize.MENU)
    return Gtk.MenuButton(
        child=row(Gtk.Label(label=label), arrow), can_focus=False, direction=Gtk.ArrowType.UP, popup=menu
    )
