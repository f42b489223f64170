"""What kind a layer is, and whether it can be balanced."""

from ..language import _
from ..libraries import Gimp
from ..problem import Problem


def is_generated(layer: Gimp.Layer) -> bool:
    """True if GIMP makes its pixels from other layers, a text, a path or a file. So it does for a copy."""
    if layer.is_group() or layer.is_text_layer():
        return True
    return hasattr(Gimp, "Rasterizable") and isinstance(layer, Gimp.Rasterizable)


def needs_rasterizing(layer: Gimp.Layer) -> bool:
    """True if GIMP 3.2 would throw away pixels that are painted on it. 3.0 sees to text by itself."""
    return (
        hasattr(Gimp, "Rasterizable") and isinstance(layer, Gimp.Rasterizable) and not layer.is_rasterized()
    )


def is_drawn(layer: Gimp.Layer) -> bool:
    """True for text and shapes, whose colours were chosen and not photographed."""
    if not hasattr(Gimp, "Rasterizable"):
        return bool(layer.is_text_layer())
    return needs_rasterizing(layer) and not isinstance(layer, Gimp.LinkLayer)


def is_pass_through(layer: Gimp.Layer) -> bool:
    return bool(layer.get_mode() == Gimp.LayerMode.PASS_THROUGH)


def unlock(layer: Gimp.Layer, children_too: bool = False) -> None:
    layer.set_lock_content(False)
    layer.set_lock_position(False)
    layer.set_lock_visibility(False)
    for child in layer.get_children() if children_too and layer.is_group() else []:
        unlock(child, children_too)


def check_unlocked(layer: Gimp.Drawable) -> None:
    item: Gimp.Drawable | None = layer
    while item is not None:  # a group's lock holds for all that is in it
        if item.get_lock_content():
            message = _(
                "The pixels of “{layer}” are locked. "
                "Unlock them in the Layers dialog, or send the output to a new layer."
            )
            raise Problem(message.format(layer=item.get_name()))
        item = item.get_parent()


def check_has_colour(layer: Gimp.Drawable) -> None:
    if not layer.is_layer():
        message = _("“{layer}” is a mask or a channel, which has no colour. Click a layer's own thumbnail.")
    elif layer.is_gray():
        message = _("White balance needs an RGB image, and this one is gray. Choose Image → Mode → RGB.")
    elif layer.get_image().get_base_type() == Gimp.ImageBaseType.INDEXED:
        message = _("White balance needs an RGB image, and this one is indexed. Choose Image → Mode → RGB.")
    elif layer.is_group() and not layer.get_children():
        message = _("The layer group “{layer}” is empty. Select a layer that holds a picture.")
    else:
        return
    raise Problem(message.format(layer=layer.get_name()))
