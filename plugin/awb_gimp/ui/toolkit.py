"""GTK and GIMP's widgets, and the few layout helpers that every dialog uses."""

from collections.abc import Callable
from functools import cache

import gi

from ..libraries import GdkPixbuf, Gimp, GLib

gi.require_versions({"GimpUi": "3.0", "Gtk": "3.0", "Gdk": "3.0"})

from gi.repository import Gdk, GimpUi, Gtk, Pango  # noqa: E402

__all__ = ["Gdk", "GdkPixbuf", "GimpUi", "Gtk", "Pango"]

GAP = 6
_COMPACT = """
.awb-compact { padding: 2px 6px; min-height: 22px; min-width: 0; }
.awb-compact:checked { box-shadow: inset 0 0 0 2px #3584e4; }
"""


class Toggle:
    """A button that stays down, as one of several. Only `mark` lets it up."""

    def __init__(self, child: Gtk.Widget, help: str, on_choice: Callable[[], None]) -> None:
        self.widget = Gtk.ToggleButton(child=child, tooltip_text=help or None)
        self._on_choice = on_choice
        self._clicks = self.widget.connect("clicked", self._clicked)

    def mark(self, chosen: bool) -> None:
        with self.widget.handler_block(self._clicks):
            self.widget.set_active(chosen)

    def _clicked(self, _button: Gtk.Widget) -> None:
        self.mark(True)
        self._on_choice()


def new_dialog(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig, title: str) -> GimpUi.ProcedureDialog:
    """GIMP's own frame, with OK, Cancel, Reset and saved settings."""
    GimpUi.init("auto-white-balance")
    return GimpUi.ProcedureDialog.new(procedure, config, title)


def hide_settings_row(dialog: GimpUi.ProcedureDialog) -> list[Gtk.Button]:
    """Returns its buttons, which load and save: GIMP gives a plug-in no other way to its saved settings."""
    (box,) = (each for each in dialog.get_content_area().get_children() if isinstance(each, Gtk.ButtonBox))
    box.hide()
    return list(box.get_children())


def run(
    dialog: GimpUi.ProcedureDialog,
    content: Gtk.Widget,
    focus: Gtk.Widget | None = None,
    before_closing: Callable[[], None] = lambda: None,
) -> bool:
    content.set_border_width(GAP)
    dialog.get_content_area().pack_start(content, True, True, 0)
    content.show_all()
    if focus:
        focus.grab_focus()
    try:
        return bool(dialog.run())
    finally:
        before_closing()
        close(dialog)


def close(dialog: Gtk.Dialog) -> None:
    dialog.destroy()
    Gdk.Display.get_default().flush()  # or it would stand frozen on the screen during the work that follows


def shortcut_label(shortcut: str) -> str:
    """The keys as this system names them: `<Primary>z` is Ctrl+Z, and ⌘Z on a Mac."""
    return str(Gtk.accelerator_get_label(*Gtk.accelerator_parse(shortcut)))


def column(*children: Gtk.Widget, gap: int = GAP) -> Gtk.Box:
    return _box(Gtk.Orientation.VERTICAL, children, gap)


def row(*children: Gtk.Widget, gap: int = GAP) -> Gtk.Box:
    return _box(Gtk.Orientation.HORIZONTAL, children, gap)


def linked(*buttons: Gtk.Widget) -> Gtk.Box:
    """Buttons that join, and fill their row."""
    box = row(gap=0)
    box.get_style_context().add_class("linked")
    for button in buttons:
        box.pack_start(button, True, True, 0)
    return box


def compact(button: Gtk.Button) -> Gtk.Button:
    styled(button, "awb-compact", _COMPACT)
    return button


def labelled(text: str, widget: Gtk.Widget, labels: Gtk.SizeGroup | None = None) -> Gtk.Box:
    label = Gtk.Label(label=text, xalign=0, use_underline=True, mnemonic_widget=widget)
    if labels:
        labels.add_widget(label)
    widget.set_hexpand(True)
    return row(label, widget)


def paragraph(text: str = "", dim: bool = False, characters: int = 36, lines: int = 0) -> Gtk.Label:
    """It keeps room for so many `lines`, so that what is beside it does not jump."""
    label = Gtk.Label(
        label=text, xalign=0, yalign=0, wrap=True, max_width_chars=characters, width_chars=characters
    )
    if dim:
        label.get_style_context().add_class("dim-label")
    if lines:
        label.set_size_request(-1, label.create_pango_layout("\n" * (lines - 1)).get_pixel_size()[1])
    return label


def say(label: Gtk.Label, text: str, form: str = "{}") -> None:
    """`form` is the markup around the text."""
    markup = form.format(GLib.markup_escape_text(text))
    if label.get_label() != markup:  # or the window would be laid out anew
        label.set_markup(markup)


def scrolled(child: Gtk.Widget) -> Gtk.ScrolledWindow:
    window = Gtk.ScrolledWindow(hscrollbar_policy=Gtk.PolicyType.NEVER, vexpand=True, overlay_scrolling=False)
    window.add(child)
    return window


def fold(label: str, child: Gtk.Widget) -> Gtk.Expander:
    child.set_margin_top(GAP // 2)
    return Gtk.Expander(label=label, use_underline=True, child=child)


def icon_button(icon: str, help: str, on_click: Callable[..., object]) -> Gtk.Button:
    button = Gtk.Button.new_from_icon_name(icon, Gtk.IconSize.MENU)
    button.set_properties(relief=Gtk.ReliefStyle.NONE, tooltip_text=help, focus_on_click=False)
    button.get_accessible().set_name(help)
    button.connect("clicked", lambda _: on_click())
    return button


def styled(widget: Gtk.Widget, name: str, style: str) -> None:
    """Give the widget the CSS class `name`, which `style` describes."""
    widget.get_style_context().add_class(name)
    _load_style(style)


@cache
def _load_style(style: str) -> None:
    provider = Gtk.CssProvider()
    provider.load_from_data(style.encode())
    # At any lower rank, GIMP's themes would overrule it.
    Gtk.StyleContext.add_provider_for_screen(
        Gdk.Screen.get_default(), provider, Gtk.STYLE_PROVIDER_PRIORITY_USER
    )


def _box(orientation: Gtk.Orientation, children: tuple[Gtk.Widget, ...], gap: int) -> Gtk.Box:
    box = Gtk.Box(orientation=orientation, spacing=gap)
    for child in children:
        box.add(child)
    return box
