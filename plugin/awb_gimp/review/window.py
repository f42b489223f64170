"""The review window. It saves the decisions, and leaves the writing of photos to the batch."""

from collections.abc import Sequence
from functools import partial

from .. import catalog
from ..dialog.placement import screen_in_use
from ..engine import Engine
from ..folders.batch import Batch
from ..folders.report import printable
from ..language import _
from ..libraries import Gimp
from ..ui import toolkit
from ..ui.controls import plain_slider
from ..ui.help import add_help
from ..ui.jobs import Jobs
from ..ui.toolkit import GAP, Gdk, GimpUi, Gtk, Pango, column, labelled, row
from . import full_dialog
from .actions import Actions
from .commands import Commands
from .errands import Errands, Steps
from .grid import Grid
from .measuring import Measuring
from .painter import Painter
from .reviewed import Reviewed
from .sections import sections_of
from .stage import Stage
from .texts import PROPOSED, gist

_POLL = 50  # milliseconds between looks at the measuring thread
_FRAME = (16, 44)  # what a window's border and title bar take of the screen, until that is known
_GRID_SHARE = 0.3  # of the width, at first
_SLIDER_WIDTH = 140


def review(
    engine: Engine, batch: Batch, config: Gimp.ProcedureConfig, main_procedure: full_dialog.MainProcedure
) -> Reviewed | None:
    """None if the user closes the window without saving the photos. It may change the config's brighten."""
    measuring = Measuring(engine, batch)
    GimpUi.init("auto-white-balance")
    return _Window(engine, measuring, config, main_procedure).run()


class _Window:
    def __init__(
        self,
        engine: Engine,
        measuring: Measuring,
        config: Gimp.ProcedureConfig,
        main_procedure: full_dialog.MainProcedure,
    ) -> None:
        self._engine, self._measuring = engine, measuring
        self._config, self._main_procedure = config, main_procedure
        self._is_finished = False  # the grid shows the whole folder, in its final order
        self._progress: object = None  # of the measuring thread, at the last look
        self._pictures: object = None
        self._dialog = dialog = Gtk.Dialog(title=_("Review the Folder"))
        add_help(dialog, *gist())
        dialog.add_button(_("_Close"), Gtk.ResponseType.CLOSE)
        self._save = dialog.add_button(_("_Save Photos"), Gtk.ResponseType.OK)
        self._save.set_sensitive(False)
        GimpUi.window_set_transient(dialog)
        self._jobs = jobs = Jobs(on_failure=lambda: dialog.response(Gtk.ResponseType.CLOSE))
        self._errands = Errands(engine, jobs, self._warn)
        self._grid = grid = Grid(self._view_changed, on_activate=lambda: self._actions.open_dialog())
        self._actions = Actions(
            engine, grid, self._errands, self._adjust, self._until_measured, self._decided
        )
        self._stage = Stage(partial(jobs.now, self._actions.take_alternative), self._view_changed)
        self._painter = Painter(engine, measuring, self._errands, jobs, grid, self._stage)
        self._commands = Commands(dialog, self._actions, grid, jobs.now)
        self._status = Gtk.Label(xalign=0, hexpand=True, ellipsize=Pango.EllipsizeMode.END)
        slider = plain_slider(config, catalog.merged_options()[catalog.BRIGHTEN])
        slider.set_properties(width_request=_SLIDER_WIDTH, focus_on_click=False)
        slider.connect(
            "value-changed", lambda _slider: self._errands.paint("brighten", self._brightening(), True)
        )
        slider.connect("button-release-event", lambda *_event: grid.area.grab_focus())
        self._brighten = labelled(_("_Brighten dark photos"), slider)
        self._brighten.set_hexpand(False)
        self._warning = Gtk.Label(xalign=0, wrap=True, visible=True)
        self._bar = Gtk.InfoBar(
            message_type=Gtk.MessageType.WARNING, show_close_button=True, no_show_all=True
        )
        self._bar.get_content_area().add(self._warning)
        self._bar.connect("response", lambda *_event: self._bar.hide())
        grid.area.connect("key-press-event", self._enter_pressed)
        self._mapping = dialog.connect_after("map-event", lambda *_event: jobs.now(self._start))

    def run(self) -> Reviewed | None:
        self._lay_out()
        reviewed = None
        try:
            while reviewed is None and self._dialog.run() == Gtk.ResponseType.OK:
                self._finish_decisions()
                reviewed = Reviewed(self._engine, self._measuring)
                if not reviewed.ask_about_results(self._dialog):
                    reviewed = None
            if self._jobs.failure:
                raise self._jobs.failure
            self._jobs.stop()
            self._finish_decisions()
        finally:
            self._jobs.stop()
            self._measuring.stop()
            toolkit.close(self._dialog)
        self._engine.do_patiently.save_review(only_if_begun=not reviewed)
        return reviewed

    def _lay_out(self) -> None:
        """It fills the work area. It could not stay maximized on Windows, where GIMP restores it."""
        dialog, screen = self._dialog, screen_in_use()
        self._stage.widget.add(self._commands.widget)
        self._stage.widget.set_margin_start(GAP)
        panes = Gtk.Paned(position=round(_GRID_SHARE * screen.width))
        panes.pack1(self._grid.widget, False, False)
        panes.pack2(self._stage.widget, True, False)
        content = column(self._bar, panes)
        content.set_border_width(GAP)
        dialog.get_content_area().pack_start(content, True, True, 0)
        foot = row(self._status, self._brighten, gap=2 * GAP)
        foot.set_properties(margin_start=GAP, margin_end=4 * GAP)
        buttons = self._save.get_parent()
        buttons.get_parent().pack_start(foot, True, True, 0)  # in their row, which leaves more to the photos
        buttons.set_child_secondary(dialog.get_widget_for_response(Gtk.ResponseType.HELP), False)
        content.show_all()
        foot.show_all()
        dialog.set_type_hint(Gdk.WindowTypeHint.NORMAL)  # a dialog cannot be maximized everywhere
        dialog.set_default_size(screen.width - _FRAME[0], screen.height - _FRAME[1])
        dialog.move(screen.x, screen.y)
        self._grid.area.grab_focus()

    def _start(self) -> None:
        """Only now, since a window that opens calls GIMP."""
        self._dialog.disconnect(self._mapping)
        screen, frame = screen_in_use(), self._dialog.get_window().get_frame_extents()
        width, height = self._dialog.get_size()
        self._dialog.resize(width + screen.width - frame.width, height + screen.height - frame.height)
        self._painter.prepare()
        self._show_state()
        self._measuring.start()
        self._watch()

    def _enter_pressed(self, _area: Gtk.Widget, event: Gdk.EventKey) -> bool:
        """Not as a key of the window, where Enter must press the button that has the focus."""
        if is_enter := event.keyval in (Gdk.KEY_Return, Gdk.KEY_KP_Enter):
            self._jobs.now(self._actions.accept)
        return is_enter

    def _watch(self) -> None:
        measuring = self._measuring
        if measuring.failure:
            raise measuring.failure
        progress, pictures = (measuring.done, measuring.is_finished), (len(measuring.small), *measuring.large)
        if not self._is_finished and progress != self._progress:
            self._errands.paint("state", self._fetching(measuring.is_finished))
        elif pictures != self._pictures:
            self._view_changed()
        self._progress, self._pictures = progress, pictures
        self._jobs.soon("watch", self._watch, _POLL)

    def _fetching(self, has_finished: bool) -> Steps:
        self._is_finished = has_finished
        self._show_state()
        if has_finished:
            self._finish()
        yield

    def _finish(self) -> None:
        grid = self._grid
        if grid.layout.order and not grid.was_used:
            undecided = (each for each in grid.layout.order if grid.photos[each]["decision"] == PROPOSED)
            grid.selection.go_to(next(undecided, grid.layout.order[0]))
        grid.reveal()
        self._save.set_sensitive(True)
        if count := len(self._measuring.unreadable):
            self._warn(_("Cannot be opened, and will be named in the report: {count}.").format(count=count))

    def _finish_decisions(self) -> None:
        self._errands.decide(self._brightening())
        self._errands.finish_decisions()

    def _brightening(self) -> Steps:
        self._engine.do_patiently.brighten_review(self._config.get_property(catalog.BRIGHTEN))
        self._show_state()
        yield

    def _decided(self) -> None:
        self._stage.pointed = None
        self._show_state()
        self._grid.reveal()

    def _show_state(self) -> None:
        state = self._engine.do_patiently.review_state()
        photos = {each["number"]: each for each in state["photos"]}
        self._actions.can_undo, self._painter.brighten = state["can_undo"], state["brighten"] or 0
        self._brighten.set_visible(state["brighten"] is not None)
        self._grid.show(photos, sections_of(photos, state["doubtful"]))
        if self._is_finished:
            decided = sum(each["decision"] != PROPOSED for each in photos.values())
            text = _("Decided: {number} of {count}. The others are saved as shown.")
            self._status.set_text(text.format(number=decided, count=len(photos)))
        else:
            self._show_progress(self._measuring.done, self._measuring.total)

    def _show_progress(self, done: int, total: int) -> None:
        self._status.set_text(_("Measuring: {number} of {count}").format(number=done, count=total))

    def _until_measured(self, photos: Sequence[int]) -> Steps:
        return self._measuring.until_measured(photos, self._show_progress)

    def _view_changed(self) -> None:
        self._commands.update()
        self._painter.update()

    def _adjust(self, photo: int, start: str) -> str | None:
        with self._measuring.paused():
            result = full_dialog.adjust(
                self._measuring.files[photo], start, self._main_procedure, self._dialog
            )
        self._dialog.present()  # that dialog hands the focus to GIMP's own window
        return result

    def _warn(self, text: str) -> None:
        self._warning.set_text(printable(text))
        self._bar.show()
