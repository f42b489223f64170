"""Chooses the methods to compare, and says how much memory their layers need."""

from .. import arguments, catalog
from ..language import _, ngettext
from ..layers.compare import memory_needed, memory_warning
from ..layers.source import SourceLayer
from ..libraries import Gimp, GLib
from . import toolkit
from .controls import bind, choice_widget
from .help import add_help
from .toolkit import Gtk, column, labelled, paragraph, row

_NONE = "none"  # an empty list would mean every method


def ask(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig, layers: list[Gimp.Layer]) -> bool:
    for layer in layers:
        SourceLayer(layer, "ignore")  # what no setting can fix is said at once
    dialog = toolkit.new_dialog(procedure, config, _("Compare White Balance on Layers"))
    add_help(
        dialog,
        _("Each ticked method gets a layer with its result, in a group above the untouched original."),
        _("Only the first is visible. Shift-click another layer's eye to see that one."),
        _("To simply fix a photo, use “Auto White Balance…” instead."),
    )
    has_selection = not Gimp.Selection.is_empty(layers[0].get_image())
    offered = [each for each in catalog.in_menu_order() if has_selection or not each.needs_gray]

    def chosen() -> list[str]:
        ids = (config.get_property("methods") or "").replace(",", " ").split()
        return [each.id for each in offered if each.id in ids or not ids]

    def choose(ids: list[str]) -> None:
        config.set_property("methods", "" if len(ids) == len(offered) else ",".join(ids) or _NONE)

    def check_box(method: catalog.Method) -> Gtk.Widget:
        def toggled(on: bool) -> None:
            choose([each.id for each in offered if (on if each is method else each.id in chosen())])

        box = Gtk.CheckButton(label=method.label, tooltip_text=method.help)
        bind(config, "methods", box, "active", lambda: method.id in chosen(), toggled)
        return box

    def show_size(*_signal: object) -> None:
        count = len(chosen())
        warning = memory_warning(layers, count)
        needed = ngettext(
            "{count} new layer, {size} of memory.",
            "{count} new layers, {size} of memory.",
            count * len(layers),
        ).format(count=count * len(layers), size=GLib.format_size(memory_needed(layers, count)))
        size.set_markup(f"<b>{GLib.markup_escape_text(warning)}</b>" if warning else needed)
        dialog.set_response_sensitive(Gtk.ResponseType.OK, count > 0)

    if chosen():
        choose(chosen())  # drops a remembered method that this image cannot use
    grid, rows = Gtk.Grid(column_spacing=18, column_homogeneous=True), (len(offered) + 1) // 2
    for index, method in enumerate(offered):
        grid.attach(check_box(method), index // rows, index % rows, 1, 1)
    everything, nothing = Gtk.Button.new_with_mnemonic(_("_All")), Gtk.Button.new_with_mnemonic(_("_None"))
    everything.connect("clicked", lambda _button: choose([each.id for each in offered]))
    nothing.connect("clicked", lambda _button: choose([]))
    size = paragraph(characters=50)
    content = column(grid, row(everything, nothing), size, gap=10)
    if has_selection:
        content.add(labelled(_("S_election"), choice_widget(config, "selection", arguments.SELECTIONS)))
    following = config.connect("notify::methods", show_size)
    show_size()
    try:
        return toolkit.run(dialog, content)
    finally:
        config.disconnect(following)
