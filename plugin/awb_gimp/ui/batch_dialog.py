"""Asks for the folders of a batch, and how its photos are corrected."""

from .. import catalog
from ..folders.batch import DEFAULT_FOLDER
from ..language import _
from ..libraries import Gimp
from . import toolkit
from .batch_fields import FOLDER, path_field, switch
from .batch_modes import ModeChoice
from .controls import option_widget, plain_slider
from .help import add_help
from .method_panel import SLIDERS, OptionRows, method_chooser
from .settings import Settings
from .toolkit import GAP, Gtk, column, fold, labelled, row, scrolled

_WIDTH, _OPTIONS_HEIGHT = 640, 220
_SLIDERS = [each for each in SLIDERS if each != catalog.BRIGHTEN]
_GIST = (
    _("Choose the folder of your photos and press OK. The originals stay as they are."),
    _("With “Review before saving” you see every result first, and can change it."),
    _("To go on with a folder that you stopped, start it again. Results that exist are skipped."),
    _("To correct the originals themselves, give the same folder twice. That cannot be undone."),
)


def ask(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig) -> bool:
    dialog = toolkit.new_dialog(procedure, config, _("White-Balance a Folder"))
    add_help(dialog, *_GIST)
    dialog.set_resizable(False)  # so that it shrinks again when a field goes
    config.set_property("again", False)  # to be asked for each time
    content = _Content(dialog, config)
    following = config.connect("notify", lambda *_event: content.update())
    content.update()
    try:
        return toolkit.run(dialog, content.widget)
    finally:
        config.disconnect(following)


class _Content:
    def __init__(self, dialog: Gtk.Dialog, config: Gimp.ProcedureConfig) -> None:
        self._dialog, self._config = dialog, config
        labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
        usual_place = _("“{name}” inside that folder").format(name=DEFAULT_FOLDER)
        pictures = path_field(config, "input-folder", _("A folder"), FOLDER)
        results = path_field(config, "output-folder", usual_place, FOLDER)
        self._losses = column(
            switch(config, "allow-loss", _("Allow loss in ori_ginals")),
            switch(config, "again", _("Correct again")),
        )
        originals = switch(config, "overwrite", _("Replace the originals _for good"))
        self._in_place = _hideable(labelled("", column(originals, self._losses), labels))
        self._modes = ModeChoice(config, labels, self.update)
        self._review = switch(config, "review", _("Revie_w before saving"))
        subfolders = switch(config, "subfolders", _("Include s_ubfolders"))
        brighten = plain_slider(config, catalog.merged_options()[catalog.BRIGHTEN])
        self._overwrite = _hideable(switch(config, "overwrite", _("Replace existing _files")))
        more = fold(_("More opt_ions"), self._more_options())
        more.set_expanded(self._has_unusual_options())
        # Or OK would slide off a small screen.
        more.connect(
            "notify::expanded", lambda *_event: dialog.set_position(Gtk.WindowPosition.CENTER_ALWAYS)
        )
        self.widget = column(
            column(
                labelled(_("_Pictures in"), pictures, labels),
                labelled(_("Sa_ve in"), results, labels),
                self._in_place,
            ),
            self._modes.widget,
            labelled(_("_Brighten"), brighten, labels),
            labelled("", row(self._review, subfolders, gap=3 * GAP), labels),
            more,
            gap=2 * GAP,
        )
        self.widget.set_size_request(_WIDTH, -1)

    def update(self) -> None:
        config = self._config
        source, target, overwrite = map(config.get_property, ("input-folder", "output-folder", "overwrite"))
        # Here the review is on from the start, and after a reset. The argument's own default is for scripts.
        if (
            source is None
            and not config.get_property("review")
            and self._dialog.get_focus() is not self._review
        ):
            config.set_property("review", True)
        in_place = bool(source and target and source.equal(target))
        self._in_place.set_visible(in_place)
        self._losses.set_sensitive(overwrite)
        self._overwrite.set_visible(not in_place)
        is_ready = source is not None and self._modes.is_filled_in and (overwrite or not in_place)
        self._dialog.set_response_sensitive(Gtk.ResponseType.OK, is_ready)

    def _more_options(self) -> Gtk.Widget:
        config, settings = self._config, Settings(self._config)
        rows = OptionRows(settings)
        sliders = (option_widget(config, catalog.merged_options()[name]) for name in _SLIDERS)
        method = labelled(_("_Method"), method_chooser(settings, settings.choose))
        methods = scrolled(
            column(
                method, rows.help, column(*sliders, rows.usual, gap=3), fold(_("Rare optio_ns"), rows.rare)
            )
        )
        methods.set_properties(height_request=_OPTIONS_HEIGHT, hexpand=True)
        files = column(switch(config, "keep-dates", _("_Keep file dates")), self._overwrite)
        for button in toolkit.hide_settings_row(self._dialog):
            button.get_parent().remove(button)
            files.add(button)
        return row(methods, files, gap=3 * GAP)

    def _has_unusual_options(self) -> bool:
        """What was remembered must not work unseen."""
        values = {name: self._config.get_property(name) for name in ("method", "overwrite", *_SLIDERS)}
        return any(
            value != self._config.find_property(name).get_default_value() for name, value in values.items()
        )


def _hideable(widget: Gtk.Widget) -> Gtk.Widget:
    widget.show_all()
    widget.set_no_show_all(True)
    return widget
