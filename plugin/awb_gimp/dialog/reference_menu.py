"""Offers the open images, their layers and any file as the picture to match."""

from collections.abc import Callable, Iterable, Iterator

from ..language import _
from ..layers import reference
from ..libraries import Gimp
from ..ui.toolkit import Gtk, Pango

_LONGEST_NAME = 40


def reference_menu(own: Gimp.Layer, parent: Gtk.Window, on_choice: Callable[[str], None]) -> Gtk.Menu:
    """`own` is the layer that is being balanced."""
    menu = Gtk.Menu()

    def item(label: str, action: Callable[[], None]) -> Gtk.MenuItem:
        entry = _named(label)
        entry.connect("activate", lambda _entry: action())
        return entry

    def offer(chosen: str) -> Gtk.MenuItem:
        return item(reference.name_of(chosen), lambda: on_choice(chosen))

    for image in Gimp.get_images():
        layers = [offer(reference.of_layer(each)) for each in _all(image.get_layers()) if each != own]
        is_other = image != own.get_image()
        if is_other and len(layers) == 1:
            menu.add(offer(reference.of_image(image)))
        elif layers:
            submenu = Gtk.Menu()
            for entry in [offer(reference.of_image(image)), Gtk.SeparatorMenuItem()] if is_other else []:
                submenu.add(entry)
            for entry in layers:
                submenu.add(entry)
            heading = _named(reference.image_name(image))
            heading.set_submenu(submenu)
            menu.add(heading)
    if menu.get_children():
        menu.add(Gtk.SeparatorMenuItem())
    menu.add(item(_("From a File…"), lambda: _ask_for_file(own.get_image(), parent, on_choice)))
    menu.show_all()
    return menu


def _named(label: str) -> Gtk.MenuItem:
    entry = Gtk.MenuItem(label=label)
    entry.get_child().set_properties(ellipsize=Pango.EllipsizeMode.MIDDLE, max_width_chars=_LONGEST_NAME)
    return entry


def _all(layers: Iterable[Gimp.Layer]) -> Iterator[Gimp.Layer]:
    for layer in layers:
        yield layer
        if layer.is_group():
            yield from _all(layer.get_children())


def _ask_for_file(image: Gimp.Image, parent: Gtk.Window, on_choice: Callable[[str], None]) -> None:
    chooser = Gtk.FileChooserNative.new(_("Choose the Reference"), parent, Gtk.FileChooserAction.OPEN)
    if (photo := image.get_file()) and photo.get_path():
        chooser.set_current_folder_file(photo.get_parent())
    file = chooser.get_file() if chooser.run() == Gtk.ResponseType.ACCEPT else None
    chooser.destroy()
    if file:
        on_choice(reference.of_file(file))
