"""What kind a layer is, and whether it can be balanced."""

from collections.abc import Iterator

from ..language import _
from ..libraries import Gimp
from ..problem import Problem

# In other modes a layer holds factors or offsets, as the gray of dodging and burning, which no light has lit.
_COLOUR_MODES = (
    *("NORMAL", "DISSOLVE", "PASS_THROUGH", "ADDITION", "SCREEN", "LIGHTEN_ONLY", "DARKEN_ONLY", "LUMA_"),
    *("HSV_", "HSL_", "LCH_", "LUMINANCE"),
)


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


def holds_colours(layer: Gimp.Layer) -> bool:
    return bool(layer.get_mode().value_name.removeprefix("GIMP_LAYER_MODE_").startswith(_COLOUR_MODES))


def ancestry(layer: Gimp.Layer) -> Iterator[Gimp.Layer]:
    """The layer, and then the groups that it is in."""
    yield layer
    if parent := layer.get_parent():
        yield from ancestry(parent)


def leaves(layers: list[Gimp.Layer]) -> Iterator[Gimp.Layer]:
    """From the top down, with each group's layers in its place."""
    for layer in layers:
        yield from leaves(layer.get_children()) if layer.is_group() else [layer]


def unlock(layer: Gimp.Layer, children_too: bool = False) -> None:
    layer.set_lock_content(False)
    layer.set_lock_position(False)
    layer.set_lock_visibility(False)
    for child in layer.get_children() if children_too and layer.is_group() else []:
        unlock(child, children_too)


def check_unlocked(layer: Gimp.Layer) -> None:
    for item in ancestry(layer):  # a group's lock holds for all that is in it
        if item.get_lock_content():
            message = _(
                "The pixels of “{layer}” are locked. "
                "Unlock them in the Layers dialog, or send the output to a new layer."
            )
            raise Problem(message.format(layer=item.get_name()))


def check_has_colour(layer: Gimp.Layer) -> None:
    if layer.is_gray():
        message = _("White balance needs an RGB image, and this one is gray. Choose Image → Mode → RGB.")
    elif layer.get_image().get_base_type() == Gimp.ImageBaseType.INDEXED:
        message = _("White balance needs an RGB image, and this one is indexed. Choose Image → Mode → RGB.")
    elif layer.is_group() and not layer.get_children():
        message = _("The layer group “{layer}” is empty. Select a layer that holds a picture.")
    else:
        return
    raise Problem(message.format(layer=layer.get_name()))
