"""Fixed cases from scenes that are never trained on. They show when the model starts to learn by heart."""

import numpy as np
import torch

from .cases import Cases
from .casts import Casts
from .scenes import Scene
from .trainer import Model, losses, tensors
from .views import Views

BATCHES, BATCH = 25, 32


class Exam:
    def __init__(self, scenes: list[Scene], presets: np.ndarray) -> None:
        rng = np.random.default_rng(0)
        views, cases = Views(scenes, rng), Cases(Casts(scenes, presets, rng), rng)
        self.views = [[views.draw() for _ in range(BATCH)] for _ in range(BATCHES)]
        self.batches = [tensors(cases.batch(each, whole=True)) for each in self.views]
        self.kinds = np.array(
            [
                view.scene.kind if view.subject == "scene" else view.subject
                for each in self.views
                for view in each
            ]
        )

    @torch.no_grad()
    def marks(self, model: Model) -> str:
        """For each kind of scene, the mean error of the first answer, the best guess and the gated guess."""
        parts = []
        for views, batch in zip(self.views, self.batches, strict=True):
            first, outputs = model(views, batch)
            parts.append(losses(first, outputs, batch)[1].numpy())
        errors = np.concatenate(parts, axis=1)
        groups = {"all": errors} | {kind: errors[:, self.kinds == kind] for kind in np.unique(self.kinds)}
        return ", ".join(
            kind + " " + "/".join(f"{mean:.2f}" for mean in group.mean(axis=1))
            for kind, group in groups.items()
        )
