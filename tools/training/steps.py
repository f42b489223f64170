"""What each step of training needs, without end."""

from collections import deque
from collections.abc import Iterator
from itertools import islice

import numpy as np
import torch
from torch import Tensor

from .cases import Cases
from .network import Outputs
from .trainer import Model, tensors
from .views import View, Views

GRAY_BATCH, COLOUR_BATCH = 64, 24
GRAY_STEPS_BETWEEN = 3
FEWEST_VIEWS = 800
KEPT_VIEWS, FRESH_VIEWS = 3000, 4  # the gray steps' store of views, and how many each step renews

Steps = Iterator[tuple[Tensor, Outputs, dict[str, Tensor]]]


def _in_gray(model: Model, views: Views, cases: Cases, rng: np.random.Generator) -> Steps:
    """The backbone learns nothing and sees no colour, so one costly pass serves a view under many casts."""
    kept: deque[tuple[View, Tensor, Tensor]] = deque(maxlen=KEPT_VIEWS)
    while True:
        fresh = [views.draw() for _ in range(FRESH_VIEWS if len(kept) > FEWEST_VIEWS else GRAY_BATCH)]
        with torch.no_grad():
            kept.extend(zip(fresh, *model.in_gray(fresh), strict=True))
        chosen, fine, coarse = zip(*(kept[i] for i in rng.integers(len(kept), size=GRAY_BATCH)), strict=True)
        batch = tensors(cases.batch(list(chosen), whole=False))
        first, outputs = model(list(chosen), batch, (torch.stack(fine), torch.stack(coarse)))
        yield first, outputs, batch


def steps(model: Model, views: Views, cases: Cases, rng: np.random.Generator) -> Steps:
    """The whole model, as the product runs it. Gray steps go between, since their cases cost an eighth."""
    gray_steps = _in_gray(model, views, cases, rng)
    while True:
        yield from islice(gray_steps, GRAY_STEPS_BETWEEN)
        chosen = [views.draw() for _ in range(COLOUR_BATCH)]
        batch = tensors(cases.batch(chosen, whole=True))
        first, outputs = model(chosen, batch)
        yield first, outputs, batch
