"""The review window. It saves the decisions, and leaves the writing of photos to the batch."""

from collections.abc import Callable
from functools import partial

from ..engine import Engine
from ..folders.batch import Batch
from ..folders.report import printable
from ..language import _
from ..problem import EngineLost, Problem
from ..ui import toolkit
from ..ui.jobs import Jobs
from ..ui.toolkit import Gdk, GimpUi, Gtk, Pango, column, row
from . import full_dialog
from .actions import Actions
from .errands import Errands, Steps
from .grid import Grid
from .measuring import Measuring
from .reviewed import Reviewed
from .sections import sections_of
from .side_panel import READING_ROOM, READINGS, SidePanel
from .texts import PROPOSED

_POLL = 100  # milliseconds between looks at the measuring thread
_REST = 150  # milliseconds on a photo before its readings are worked out
_FIRST_SIZE = (1000, 600)  # once it is no longer maximized


def review(engine: Engine, batch: Batch, main_procedure: full_dialog.MainProcedure) -> Reviewed | None:
    """None if the user closes the window without saving the photos."""
    engine.do_patiently.open_review(str(batch.target))
    measuring = Measuring(engine, batch)
    GimpUi.init("auto-white-balance")
    window = _Window(engine, measuring, main_procedure, batch.existing)
    with measuring.running():
        accepted = window.run()
    return Reviewed(engine, measuring) if accepted else None


class _Window:
    def __init__(
        self,
        engine: Engine,
        measuring: Measuring,
        main_procedure: full_dialog.MainProcedure,
        existing: int,
    ) -> None:
        self._engine, self._measuring = engine.do_patiently, measuring
        self._main_procedure, self._existing = main_procedure, existing
        self._is_finished = False  # the grid shows the whole folder, in its final order
        self._readings_of: object = None
        self._dialog = dialog = Gtk.Dialog(title=_("Review the Folder"))
        self._close, self._save = (
            Gtk.Button.new_with_mnemonic(each) for each in (_("_Close"), _("_Save Photos"))
        )
        self._close.connect("clicked", lambda _button: dialog.response(Gtk.ResponseType.CLOSE))
        self._save.connect("clicked", lambda _button: dialog.response(Gtk.ResponseType.OK))
        self._save.set_sensitive(False)
        GimpUi.window_set_transient(dialog)
        self._jobs = Jobs(on_failure=lambda: dialog.response(Gtk.ResponseType.CLOSE))
        self._errands = Errands(engine, self._jobs, self._warn)
        self._grid = Grid(self._grid_changed, on_activate=lambda: self._actions.open_dialog())
        self._actions = Actions(engine, self._grid, self._errands, self._adjust, self._decided)
        self._panel = SidePanel(self._actions.listed(), self._actions.take_reading)
        self._progress = Gtk.ProgressBar(valign=Gtk.Align.CENTER)
        self._status = Gtk.Label(xalign=0, hexpand=True, ellipsize=Pango.EllipsizeMode.END)
        self._warning = Gtk.Label(xalign=0, wrap=True, visible=True)
        self._bar = Gtk.InfoBar(
            message_type=Gtk.MessageType.WARNING, show_close_button=True, no_show_all=True
        )
        self._bar.get_content_area().add(self._warning)
        self._bar.connect("response", lambda *_event: self._bar.hide())
        self._add_keys()

    def run(self) -> bool:
        dialog = self._dialog
        foot = row(self._progress, self._status, self._close, self._save)  # one row leaves more to the photos
        content = column(self._bar, row(self._grid.widget, self._panel.widget), foot)
        content.set_border_width(toolkit.GAP)
        dialog.get_content_area().pack_start(content, True, True, 0)
        content.show_all()
        dialog.set_type_hint(Gdk.WindowTypeHint.NORMAL)  # a dialog cannot be maximized everywhere
        dialog.set_default_size(*_FIRST_SIZE)
        dialog.maximize()
        self._grid.area.grab_focus()
        self._watch()
        try:
            accepted = bool(dialog.run() == Gtk.ResponseType.OK)
            if self._jobs.failure:
                raise self._jobs.failure
            self._jobs.stop()
            self._errands.finish_decisions()
        finally:
            self._jobs.stop()
            toolkit.close(dialog)
        self._engine.save_review(only_if_begun=not accepted)
        return accepted

    def _add_keys(self) -> None:
        keys = Gtk.AccelGroup()
        self._dialog.add_accel_group(keys)

        def add(work: Callable[[], object], *names: str) -> None:
            def pressed(*_event: object) -> bool:
                self._jobs.now(work)
                return True

            for name in names:
                keys.connect(*Gtk.accelerator_parse(name), 0, pressed)

        for action in self._actions.listed():
            add(action.run, action.key)
        for place in range(READINGS):
            add(partial(self._actions.take_reading, place), f"{place + 1}", f"KP_{place + 1}")
        self._grid.area.connect("key-press-event", self._enter_pressed)
        add(lambda: self._grid.select(self._grid.layout.order), "<Primary>a")
        add(partial(self._grid.zoom, 1), "plus", "equal", "KP_Add")
        add(partial(self._grid.zoom, -1), "minus", "KP_Subtract")

    def _enter_pressed(self, _area: Gtk.Widget, event: Gdk.EventKey) -> bool:
        """Not as a key of the window, where Enter must press the button that has the focus."""
        if is_enter := event.keyval in (Gdk.KEY_Return, Gdk.KEY_KP_Enter):
            self._jobs.now(self._actions.accept)
        return is_enter

    def _watch(self) -> None:
        measuring = self._measuring
        if measuring.failure:
            raise measuring.failure
        has_finished = measuring.is_finished
        if has_finished or len(measuring.files) != len(self._actions.state["photos"]):
            self._errands.paint("state", self._fetching(has_finished))
        if not has_finished:
            self._progress.set_fraction(measuring.done / max(measuring.total, 1))
            text = _("Measuring: {number} of {count}")
            self._status.set_text(text.format(number=measuring.done, count=measuring.total))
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
            grid.selection.go_to(grid.layout.order[0])
        grid.reveal()
        self._progress.hide()
        self._save.set_sensitive(True)
        counts = {
            _("Cannot be opened, and will be named in the report: {count}."): len(self._measuring.unreadable),
            _("Skipped, since the output exists and overwrite is off: {count}."): self._existing,
        }
        if warnings := [text.format(count=count) for text, count in counts.items() if count]:
            self._warn(" ".join(warnings))

    def _decided(self) -> None:
        self._show_state()
        self._grid.reveal()

    def _show_state(self) -> None:
        state = self._actions.state = self._engine.review_state()
        self._grid.show(state["photos"], sections_of(state, self._is_finished))
        if self._is_finished:
            decided = sum(each["decision"] != PROPOSED for each in state["photos"])
            text = _("Decided: {number} of {count}. The others are saved as shown.")
            self._status.set_text(text.format(number=decided, count=len(state["photos"])))

    def _grid_changed(self) -> None:
        selection = self._grid.selection
        photo = None if selection.current is None else self._actions.state["photos"][selection.current]
        self._panel.describe(photo, len(selection.targets))
        self._errands.paint("tiles", self._painting_tiles())
        if photo and self._readings_of != (wanted := (selection.current, photo["look"], photo["group"])):
            self._readings_of = wanted
            self._errands.paint("readings", iter(()))
            self._jobs.after_rest(
                "rest", lambda: self._errands.paint("readings", self._painting_readings()), _REST
            )

    def _painting_tiles(self) -> Steps:
        for number, tile in list(self._grid.tiles.items()):
            if tile.look != (look := self._actions.state["photos"][number]["look"]):
                tile.show(self._engine.before_and_after(number, self._grid.layout.room), look)
                yield

    def _painting_readings(self) -> Steps:
        photo = self._grid.selection.current
        assert photo is not None
        for place, reading in enumerate(self._engine.reading_names(photo)):
            try:
                thumbnail = self._engine.reading_thumbnail(photo, reading, READING_ROOM)
            except EngineLost:
                raise
            except Problem:  # taking it shows the reason
                thumbnail = None
            self._panel.show_reading(place, reading, thumbnail)
            yield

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
