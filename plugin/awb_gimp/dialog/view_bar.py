"""The row under the picture: the preview on the canvas, the split view and the zoom."""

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
        self._split.set_tooltip_text(_("Show the original on the left."))
        state.follow("preview", self._preview, "active", True)
        state.follow("split", self._split, "active", False)
        self._divider = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 1, 0.02)
        self._divider.set_properties(draw_value=False, has_origin=False, hexpand=True, round_digits=-1)
        self._divider.set_tooltip_text(_("Move the line between before and after."))
        self._divider.set_size_request(50, -1)
        self._divider.set_value(0.5)
        self._zoom = Gtk.Label(width_chars=5, xalign=1)
        buttons = [
            icon_button(icon, help, partial(view.zoom, how))
            for how, icon, help in (
                ("out", "zoom-out", _("Zoom out (-)")),
                ("in", "zoom-in", _("Zoom in (+), then drag to move around")),
                ("full", "zoom-original", _("Zoom to 100% (1)")),
                ("fit", "zoom-fit-best", _("Show the whole picture (0)")),
            )
        ]
        self.widget = row(self._preview, self._split, self._divider, self._zoom, row(*buttons, gap=0))
        for box in (self._preview, self._split):
            box.connect("toggled", lambda _box: on_change())
        self._divider.connect("value-changed", self._move_line)

    @property
    def wants_canvas(self) -> bool:
        return bool(self._preview.get_active() and self._preview.get_visible())

    @property
    def wants_original(self) -> bool:
        return bool(self._split.get_active())

    @property
    def split(self) -> float:
        return self._divider.get_value() if self.wants_original else 0

    def update(self) -> None:
        self._zoom.set_text(f"{self._view.viewport.zoom:.0%}")
        self._divider.set_child_visible(self.wants_original)  # it keeps its room, so nothing jumps

    def _move_line(self, _divider: Gtk.Scale) -> None:
        self._view.area.split = self.split
        self._view.area.draw()
