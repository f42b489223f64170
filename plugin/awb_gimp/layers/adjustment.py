"""Our adjustment layer: a pass-through group above all layers, whose filters change all that lies below."""

from ..language import _
from ..libraries import Gimp
from .edits import same_layers_selected

_MARK = "autowb-adjustment"
_KEPT, _PREVIEW = b"kept", b"preview"


def find(image: Gimp.Image, preview: bool = False) -> Gimp.Layer | None:
    """The topmost that shows. The dialog's `preview` has one of its own."""
    marked = (each for each in image.get_layers() if is_adjustment(each) and (preview or each.get_visible()))
    mark = _PREVIEW if preview else _KEPT
    return next((each for each in marked if bytes(each.get_parasite(_MARK).get_data()) == mark), None)


def remove_previews(image: Gimp.Image) -> None:
    while group := find(image, preview=True):
        with same_layers_selected(image):
            image.remove_layer(group)


def is_adjustment(layer: Gimp.Layer) -> bool:
    return _MARK in layer.get_parasite_list()


def insert(image: Gimp.Image, name: str, preview: bool = False) -> Gimp.Layer:
    group = Gimp.GroupLayer.new(image, name)
    group.set_mode(Gimp.LayerMode.PASS_THROUGH)
    group.attach_parasite(Gimp.Parasite.new(_MARK, Gimp.PARASITE_PERSISTENT, _PREVIEW if preview else _KEPT))
    # An empty group has no size, and GIMP draws its filters black where they are limited to a selection.
    size, kind = (image.get_width(), image.get_height()), Gimp.ImageType.RGBA_IMAGE
    filler = Gimp.Layer.new(image, _("Empty"), *size, kind, 100, Gimp.LayerMode.NORMAL)
    with same_layers_selected(image):
        image.insert_layer(group, None, 0)
        image.insert_layer(filler, group, 0)
    group.set_expanded(False)
    return group
