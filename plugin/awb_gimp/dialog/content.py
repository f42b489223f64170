"""Lays the main dialog out, and keeps all its parts in step with the settings."""

from collections.abc import Iterator
from functools import partial

from .. import arguments, catalog
from ..layers.regions import Region
from ..libraries import Gimp, GObject
from ..ui import bias
from ..ui.jobs import Jobs
from ..ui.settings import Settings
from ..ui.toolkit import GAP, Gtk, column, paragraph, row, say
from ..ui.window_state import WindowState
from .adjust_page import AdjustPage
from .alternatives import Alternatives, Choice
from .canvas_preview import CanvasPreview
from .pick_row import PickRow
from .picture_view import PictureView
from .preview_model import RESULT, VIEW, PreviewModel, Result
from .remarks import headline, remarks_on
from .sharing_menu import SharingMenu
from .side_panel import SidePanel
from .undo import Undo
from .view_bar import ViewBar
from .viewport import Viewport

_SLIDERS = ("strength", arguments.CORRECTION_BIAS["strength"], catalog.BRIGHTEN, *bias.ARGUMENTS)
_NO_STEPS = ("output", "selection")  # settings that are not meant to change the colours
_LEAST_WIDTH = 480  # more than the rows around the picture ask for, so that they never move the side panel
_WIDE_SHARES, _TALL_SHARES = 4, 1  # of any room to spare, for the photo; the side panel gets one
_SHARPEN_DELAY = 150  # milliseconds
_SLIDER_REST = 120  # milliseconds that a slider stands still before the rest of the dialog follows


class Content:
    def __init__(
        self,
        dialog: Gtk.Dialog,
        model: PreviewModel,
        settings: Settings,
        state: WindowState,
        changes_image: bool,
    ) -> None:
        self._dialog, self._model, self._settings = dialog, model, settings
        self._result, self._original = Result(None), b""
        self._gallery_of = 0  # which measurement its tiles show
        self._has_stepped = self._step_was_idle = False
        self._canvas_remark = ""
        self.jobs = Jobs(on_failure=lambda: dialog.response(Gtk.ResponseType.CANCEL))
        self._canvas = CanvasPreview(model, self.jobs, self._show_remarks)
        self.view = PictureView(
            Viewport(*model.source.whole[2:]),
            on_moved=self._view_moved,
            on_pick=partial(self.jobs.now, self._pick),
            on_corner=lambda corner, spot: self._picking.chart.move(corner, spot),
        )
        self._bar = ViewBar(self.view, state, self._changed, has_canvas=changes_image)
        self._picking = PickRow(settings, model, self.jobs.now)
        self._alternatives = Alternatives(
            model, self._choose, self._redraw, self._paint_tiles, offers_brighter=changes_image
        )
        self._sharing = SharingMenu(dialog, model, state, self.jobs.now)
        self._adjust = AdjustPage(model, settings, state, self.jobs.now, self._changed, self._sharing.widget)
        self._adjust.gallery_fold.connect("notify::expanded", lambda *_: self._paint_tiles())
        pages = self._alternatives.widget, self._adjust.widget
        self._panel = SidePanel(model, pages, state, self._paint_tiles, changes_image)
        self._undo = Undo(dialog, model.config, self.jobs)
        self._headline, self._remarks = paragraph(characters=16), paragraph(lines=1)
        self.widget = self._laid_out()
        self._following = model.config.connect("notify", self._setting_changed)
        self._changed()

    def close(self) -> None:
        self.jobs.stop()
        self._model.config.disconnect(self._following)
        self._dialog.hide()  # or it would stand frozen while a busy GIMP takes the preview off
        self._dialog.get_display().flush()
        self._canvas.close()

    def _laid_out(self) -> Gtk.Widget:
        self._headline.set_properties(hexpand=True, yalign=0.5)
        top = row(self._headline, self._undo.widget, self._bar.widget)
        main = column(column(top, self._remarks, gap=0), self.view.widget, self._picking.widget)
        main.set_properties(margin_end=2 * GAP, width_request=_LEAST_WIDTH)
        width, height = self._model.source.whole[2:]
        grid, shares = Gtk.Grid(), _WIDE_SHARES if width > height else _TALL_SHARES
        grid.attach(main, 0, 0, shares, 1)
        grid.attach(self._panel.widget, shares, 0, 1, 1)
        return grid

    def _view_moved(self) -> None:
        self._redraw()
        self._paint_tiles()

    def _redraw(self) -> None:
        self.jobs.soon("view", self._show_picture)

    def _changed(self) -> None:
        self.jobs.soon("refresh", self._refresh)

    def _setting_changed(self, _config: Gimp.ProcedureConfig, setting: GObject.ParamSpec) -> None:
        self._has_stepped |= setting.name not in _NO_STEPS
        if setting.name in _SLIDERS and self._result.found and not self._result.problem:
            self.jobs.soon("slide", self._slide)
        else:
            self._changed()

    def _slide(self) -> None:
        if self.jobs.is_waiting("refresh"):  # more than a slider has changed
            return
        self._result = self._model.run_again(self._result, is_moving=True)
        self._adjust.show_light(self._result)
        self._draw(quickly=True)
        self._show_on_canvas()
        for name in ("sharpen", "tiles"):
            self.jobs.cancel(name)
        self.jobs.after_rest("rest", self._slider_rests, _SLIDER_REST)

    def _slider_rests(self) -> None:
        if not self.jobs.is_waiting("refresh"):
            self._result = self._model.run_again(self._result, is_moving=False)
            self._picking.show(self._result.found)
            self._draw(quickly=False)
            self._show_the_rest()

    def _refresh(self) -> None:
        self.jobs.cancel("slide")  # this does its work too, and may find that there is no result to move
        self._result = self._model.run()
        self.view.viewport.fit_to(*self._model.source.whole[2:])
        self._adjust.show_light(self._result)
        self._picking.show(self._result.found)
        self._show_picture(quickly=True)
        self._show_the_rest()
        self._show_on_canvas()

    def _show_the_rest(self) -> None:
        model, result = self._model, self._result
        self._step_was_idle = bool(result.found) and model.looks_as_before() and self._has_stepped
        self._has_stepped = False
        form = "<b>{}</b>" if result.problem else "<big><b>{}</b></big>"
        say(self._headline, headline(model, result), form)
        self._show_remarks(self._canvas_remark)
        self._panel.show()
        self._adjust.show(result)
        self._alternatives.follow(has_result=result.found is not None)
        self._undo.note()
        self._sharing.update(has_result=result.found is not None)
        self._dialog.set_response_sensitive(Gtk.ResponseType.OK, not result.problem)
        self._paint_tiles()

    def _show_remarks(self, on_canvas: str) -> None:
        self._canvas_remark = on_canvas
        remarks = remarks_on(self._model, self._result, self._step_was_idle, self._alternatives.brighter)
        say(self._remarks, " ".join([*remarks, on_canvas]).strip())

    def _show_picture(self, quickly: bool = False) -> None:
        if self._model.measurements and self._model.layer.is_valid():
            self._draw(quickly)
        else:
            self._changed()

    def _draw(self, quickly: bool) -> None:
        model, pointed, light = self._model, self._alternatives.pointed, self._adjust.lights.outlined
        slot = RESULT if self._result.found else None
        if model.frame(VIEW, self.view.viewport.region, self.view.pixel_size):
            self._original, quickly = b"", False
        if self._bar.wants_original and not self._original:
            self._original = model.picture(VIEW, None)
        self.jobs.cancel("sharpen")
        if pointed and model.is_measured:
            shown = model.tried(VIEW, pointed.method, pointed.options)
        elif light != "all":
            shown = model.where_falls(VIEW, second=light == "second")
        elif quickly and (draft := model.draft(slot)):
            shown = draft
            self.jobs.soon("sharpen", self._show_picture, _SHARPEN_DELAY)
        else:
            shown = model.picture(VIEW, slot)
        self.view.show(shown, self._original if self._bar.wants_original else b"", self._picking.marks)
        self._bar.update()

    def _show_on_canvas(self) -> None:
        self._canvas.show(self._result if self._bar.wants_canvas else Result(None))

    def _paint_tiles(self) -> None:
        self.jobs.stepwise("tiles", self._tiles_in_view())

    def _tiles_in_view(self) -> Iterator[None]:
        model, viewport, skin = self._model, self.view.viewport, self._picking.skin
        if not (model.is_measured and model.layer.is_valid()):
            return
        if not self._panel.is_adjusting:
            yield from self._alternatives.paint(viewport.close_up(skin) if skin else viewport.region)
            self._show_remarks(self._canvas_remark)
        elif self._gallery_of != model.measurements and self._adjust.gallery_fold.get_expanded():
            yield from self._adjust.gallery.paint()
            self._gallery_of = model.measurements

    def _choose(self, choice: Choice) -> None:
        self._settings.pick(choice.method, choice.options, self._model.layer)

    def _pick(self, area: Region) -> None:
        if self._model.is_measured:
            self._picking.pick(area)
            self._has_stepped = True  # even where nothing shows, and so no setting has changed
            self._changed()
