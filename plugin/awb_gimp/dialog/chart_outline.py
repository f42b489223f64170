"""Where a colour chart lies in the layer, and moving its corners. The core gives places in shares."""

import math

from ..catalog import CHART, CORNERS
from ..engine_types import Summary
from .preview_model import PreviewModel
from .viewport import Spot

_TO_DRAG = "0.35,0.4,0.65,0.4,0.65,0.6,0.35,0.6"  # the corners, where no chart was found


class ChartOutline:
    def __init__(self, model: PreviewModel) -> None:
        self._model = model
        self.corners: list[Spot] = []
        self.patches: list[Spot] = []  # those that counted

    def follow(self, found: Summary | None) -> None:
        model, details = self._model, found["details"] if found else {}
        self.corners, self.patches = [], []
        if model.follows_method and model.method.id == CHART:
            self.corners = self._spots(model.config.get_property(CORNERS) or details.get(CORNERS, _TO_DRAG))
            self.patches = self._spots(details.get("patches", ""))

    def move(self, corner: int, spot: Spot) -> None:
        area = self._model.source.mapped
        corners = [*self.corners[:corner], spot, *self.corners[corner + 1 :]]
        shares = [
            each for x, y in corners for each in ((x - area.x) / area.width, (y - area.y) / area.height)
        ]
        self._model.config.set_property(CORNERS, ",".join(f"{min(max(each, 0), 1):.4f}" for each in shares))

    def move_nearest(self, spot: Spot) -> None:
        self.move(min(range(len(self.corners)), key=lambda each: math.dist(self.corners[each], spot)), spot)

    def _spots(self, text: str) -> list[Spot]:
        area, shares = self._model.source.mapped, [float(each) for each in text.replace(",", " ").split()]
        pairs = zip(shares[::2], shares[1::2], strict=False)
        return [(area.x + x * area.width, area.y + y * area.height) for x, y in pairs]
