"""The controls above the picture: the preview on the canvas, the split view and the zoom."""

from collections.abc import Callable
from functools import partial

from ..language import _
from ..ui.toolkit import Gtk, icon_button, row
from ..ui.window_state import WindowState
from .picture_view import PictureView


class ViewBar:
    def __init__(
        self, view: PictureView, state: WindowState, on_change: Callable[[], None], has_canvas: bool
    ) -> None:
        self._view = view
        self._preview = Gtk.CheckButton.new_with_mnemonic(_("_Preview"))
        self._preview.set_tooltip_text(_("Show the result on the canvas too."))
        self._preview.set_no_show_all(not has_canvas)
        self._split = Gtk.CheckButton.new_with_mnemonic(_("Split _view"))
        self._split.set_tooltip_text(_("Show the original on the left. You can drag the line."))
        state.follow("preview", self._preview, "active", True)
        state.follow("split", self._split, "active", False)
        self._zoom = Gtk.Label(no_show_all=True)
        buttons = [
            icon_button(icon, help, partial(view.zoom, how))
            for how, icon, help in (
                ("out", "zoom-out", _("Zoom out (-)")),
                ("in", "zoom-in", _("Zoom in (+). To move around, drag with the right mouse button.")),
            )
        ]
        self.widget = row(self._preview, self._split, self._zoom, row(*buttons, gap=0))
        for box in (self._preview, self._split):
            box.connect("toggled", lambda _box: on_change())

    @property
    def wants_canvas(self) -> bool:
        return bool(self._preview.get_active() and self._preview.get_visible())

    @property
    def wants_original(self) -> bool:
        return bool(self._split.get_active())

    def update(self) -> None:
        viewport = self._view.viewport
        self._zoom.set_properties(label=f"{viewport.zoom:.0%}", visible=viewport.is_zoomed)
