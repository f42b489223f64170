"""A correction for mixed light as two layers, one for each light, and a mask that the user can paint on."""

from ..engine import Engine
from ..language import _
from ..libraries import Gimp
from . import edits
from .kinds import is_pass_through
from .outputs import NewLayers
from .painting import Progress, Target
from .scratch import copy_blending
from .source import SourceLayer

_MAIN, _SECOND = "main light", "second light"  # slots


class TwoLights(NewLayers):
    def __init__(self, source: SourceLayer, slot: str, label: str) -> None:
        names = {_SECOND: _("{method}: second light"), _MAIN: _("{method}: main light")}
        super().__init__(source, {part: name.format(method=label) for part, name in names.items()})
        self._slot, self._label = slot, label

    def prepare(self, engine: Engine, progress: Progress) -> None:
        engine.do.split(slot=self._slot, into=[_MAIN, _SECOND])
        super().prepare(engine, progress)

    def commit(self) -> None:
        layer, image = self.layer, self.source.image
        is_normal = layer.get_mode() == Gimp.LayerMode.NORMAL or is_pass_through(layer)
        if is_normal and layer.get_opacity() == 100 and not layer.get_mask():
            super().commit()
        else:  # the pair must cover what is below as one layer would
            group = Gimp.GroupLayer.new(image, self._label)
            edits.insert_above(group, layer)
            for position, copy in enumerate(self.copies):
                copy.set_visible(True)
                image.insert_layer(copy, group, position)
            copy_blending(layer, group)
        image.set_selected_layers(self.copies[:1])

    def _targets(self) -> list[Target]:
        for copy in self.copies:
            copy.set_mode(Gimp.LayerMode.NORMAL)
            copy.set_opacity(100)
            if copy.get_mask():
                copy.remove_mask(Gimp.MaskApplyMode.DISCARD)
        top = self.copies[0]
        top.add_mask(top.create_mask(Gimp.AddMaskType.BLACK))
        # The core blends encoded values, and adds no coverage.
        spaces = Gimp.LayerColorSpace
        top.set_composite_space(
            spaces.RGB_NON_LINEAR if "'" in self.source.format_name else spaces.RGB_PERCEPTUAL
        )
        top.set_composite_mode(Gimp.LayerCompositeMode.CLIP_TO_BACKDROP)
        return [
            *super()._targets(),
            Target(self._slot, top.get_mask().get_buffer(), share=True, format_name="Y float"),
        ]
