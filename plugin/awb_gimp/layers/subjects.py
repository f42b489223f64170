"""What gets one correction: a layer, a photo with the patches on it, or the whole image."""

from ..language import _
from ..libraries import Gimp
from ..problem import Problem
from . import adjustment, filters
from .kinds import ancestry, check_unlocked, holds_colours, is_drawn, is_generated, is_pass_through, leaves
from .patches import pictures_among
from .regions import Region, selection_bounds
from .source import SourceLayer
from .stacks import SourceImage, SourceStack

WHOLE_IMAGE = "image"  # an output


class Subject:
    def __init__(self, layers: list[Gimp.Layer], output: str, replacing: bool) -> None:
        """The `layers` run from the photo up. With `replacing`, the result takes the place of our filters."""
        self.layers, self.layer, self.output, self._replacing = layers, layers[0], output, replacing
        self.image = self.layer.get_image()

    @property
    def wants_filter(self) -> bool:
        return self.output in ("filter", WHOLE_IMAGE)

    @property
    def sees_filters(self) -> bool:
        """True if the result goes on top of the layer's filters, so that it is measured on what they show."""
        layer = self.layer
        return self.wants_filter or (is_generated(layer) and (self.output != "replace" or layer.is_group()))

    @property
    def targets(self) -> list[Gimp.Layer]:
        """The layers that take the correction. That of a pass-through group would reach the photo again."""
        patches = (leaves([each]) if is_pass_through(each) else [each] for each in self.layers[1:])
        return [self.layer, *(layer for each in patches for layer in each if holds_colours(layer))]

    @property
    def hosts(self) -> list[Gimp.Layer]:
        """The layers that hold its filters."""
        return self.targets

    def our_filter(self) -> filters.Found | None:
        """The one to go on from. A selection can also be a new gray card for a filter that changes all."""
        for host in self.hosts[:1]:
            if found := filters.find(host):
                return found
            if (found := filters.find(host, limited=False)) and found.selection != "limit":
                return found
        return None

    def edited(self, layer: Gimp.Layer, selection: str) -> list[Gimp.DrawableFilter]:
        """The layer's filters that the result takes the place of."""
        found = self._replacing and layer in self.hosts and filters.find(layer, selection == "limit")
        return found.effects if found else []

    def source(self, selection: str) -> SourceLayer:
        """What is measured."""
        edited = [effect for layer in self.hosts for effect in self.edited(layer, selection)]
        return self._source(selection, edited)

    def check_unlocked(self, as_filter: bool) -> None:
        if as_filter:
            changed = self.hosts
        else:  # a group has no pixels, so its result is a new layer
            changed = [each for each in self.targets if self.changes_pixels and not each.is_group()]
        for layer in changed:
            check_unlocked(layer)

    @property
    def changes_pixels(self) -> bool:
        """Where there is no filter. Otherwise the result is on new layers."""
        return self.output in ("replace", WHOLE_IMAGE)

    def _source(self, selection: str, edited: list[Gimp.DrawableFilter]) -> SourceLayer:
        if len(self.layers) == 1:
            return SourceLayer(self.layer, selection, edited)
        return SourceStack(self.layer, self.layers[::-1], selection, edited)


class WholeImage(Subject):
    """All layers up to our adjustment layer, if there is one."""

    def __init__(self, image: Gimp.Image, replacing: bool) -> None:
        self._adjustment = adjustment.find(image) if replacing else None
        layers = image.get_layers()
        self._stack = layers[layers.index(self._adjustment) if self._adjustment else 0 :]
        preview = adjustment.find(image, preview=True)
        self._stack = [each for each in self._stack if each != preview]
        photos = list(leaves([each for each in self._stack if not adjustment.is_adjustment(each)]))
        if not photos:
            raise Problem(_("The image has no layer that holds a picture."))
        super().__init__(photos[::-1], WHOLE_IMAGE, replacing)

    @property
    def targets(self) -> list[Gimp.Layer]:
        return [layer for layer in self.layers if holds_colours(layer) and not is_drawn(layer)]

    @property
    def hosts(self) -> list[Gimp.Layer]:
        return [self._adjustment] if self._adjustment else []

    def _source(self, selection: str, edited: list[Gimp.DrawableFilter]) -> SourceLayer:
        return SourceImage(self.layer, self._stack, selection, edited)


def subjects_of(layers: list[Gimp.Layer], output: str, replacing: bool) -> list[Subject]:
    """At least one. Those that the selection misses come last."""
    image = layers[0].get_image()
    if output == WHOLE_IMAGE:
        return [WholeImage(image, replacing)]
    if replacing and output == "filter":
        layers = list(dict.fromkeys(map(_corrected_by, layers)))
    outermost = [layer for layer in layers if not any(each in layers for each in [*ancestry(layer)][1:])]
    pictures = pictures_among(outermost)[::-1] if len(outermost) > 1 else []
    if selected := selection_bounds(image):
        pictures.sort(key=lambda each: not selected.within(Region.on_canvas(each[0])).area)
    return [Subject(each, output, replacing) for each in pictures or [outermost[:1]]]


def usual_output(layers: list[Gimp.Layer]) -> str | None:
    """That of our filters, if any act on these layers: new pixels under them would be corrected twice."""
    image = layers[0].get_image()
    if (group := adjustment.find(image)) and filters.kept_on(group):
        places = (image.get_item_position([*ancestry(layer)][-1]) for layer in layers)
        if max(places) >= image.get_item_position(group):
            return WHOLE_IMAGE
    return "filter" if any(filters.kept_on(_corrected_by(layer)) for layer in layers) else None


def _corrected_by(layer: Gimp.Layer) -> Gimp.Layer:
    """The group around the layer that shows it through our filter, or else the layer itself."""
    for group in [*ancestry(layer)][1:]:
        if any(filters.is_shown(kept.found.effects[0]) for kept in filters.kept_on(group)):
            return group
    return layer
