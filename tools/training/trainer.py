"""The model, its loss, and one step of training."""

import copy

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from autowb.learned.features import CELLS, COLOUR_GAIN, SIDE, unclipped_mask

from .backbone import Backbone
from .cases import Batch
from .colours import encode
from .loss import corrected, errors
from .muon import Muon
from .network import Network, Outputs
from .views import View

RIGHT_WEIGHT = 0.5  # to the best guess, a good photo counts this much
PALENESS = 3.5  # a pale guess is a safe one, so lost chroma costs extra
FIRST_ANSWER, SHIFTS, EXPECTED_ERROR, GATE = 0.4, 3.0, 0.7, 0.6  # the weights of the side losses
RATE, BACKBONE_RATE = 1.6e-3, 3e-3  # the second as a share of each convolution's spread
AVERAGED_STEPS = 600


class Model(nn.Module):
    def __init__(self, bfloat16: bool) -> None:
        super().__init__()
        self.backbone, self.network = Backbone(bfloat16), Network()

    def in_gray(self, views: list[View]) -> tuple[Tensor, Tensor]:
        return self.backbone(_grays(views).expand(-1, 3, -1, -1))

    def in_colour(self, views: list[View], picture: Tensor, answer: Tensor) -> tuple[Tensor, Tensor]:
        """The backbone's features of the pictures, in the colours that the first answer gives them."""
        order = torch.arange(CELLS**2) * 37 % CELLS**2  # brightness is judged by the first few: spread them
        balanced = torch.empty_like(picture)
        balanced[..., order] = torch.from_numpy(
            encode(corrected(answer.detach(), picture[..., order]).numpy())
        )
        voters = torch.from_numpy(unclipped_mask(picture.numpy()))[:, None]
        chroma = ((balanced - balanced.mean(1, keepdim=True)) * voters).view(-1, 3, CELLS, CELLS)
        return self.backbone(_grays(views) + COLOUR_GAIN * functional.interpolate(chroma, SIDE))

    def forward(
        self, views: list[View], batch: dict[str, Tensor], things: tuple[Tensor, Tensor] | None = None
    ) -> tuple[Tensor, Outputs]:
        first = self.network.first_answer(batch["features"])
        things = things or self.in_colour(views, batch["picture"], first[0])
        return first[0], self.network(first, things, batch)


def tensors(batch: Batch) -> dict[str, Tensor]:
    arrays = {name: torch.from_numpy(np.ascontiguousarray(part)) for name, part in vars(batch).items()}
    return {name: part.float() if part.is_floating_point() else part for name, part in arrays.items()}


def losses(first: Tensor, out: Outputs, batch: dict[str, Tensor]) -> tuple[Tensor, Tensor]:
    """The loss, and each case's error after the first answer, the best guess and the gated guess."""
    guess = out.answer.detach()
    gated = torch.cat([guess[:, :9] * out.gate.sigmoid()[:, None], guess[:, 9:]], 1)
    answers = torch.cat([first, out.answer, gated])
    found = errors(
        answers, batch["shot"].repeat(3, 1, 1), batch["truth"].repeat(3, 1, 1), batch["weights"].repeat(3, 1)
    )
    error, paleness, cast = (each.view(3, -1) for each in found)
    cost = error + PALENESS * paleness.relu()
    total = (
        (FIRST_ANSWER * cost[0] + cost[1]) * torch.where(batch["right"], RIGHT_WEIGHT, 1)
        + GATE * error[2] * torch.where(batch["right"], batch["harm"], 1)
        + 0.002 * out.gate.square()  # keeps the logit telling where the share is as good as 0 or 1
        + EXPECTED_ERROR * (out.log_error - (1 + cast[1]).log()).square()
        + SHIFTS * (out.shifts - batch["shifts"]).abs().mean((1, 2))
    )
    return total.mean(), error.detach()


class Trainer:
    """The optimisers, and a running average of the weights, which is what ships."""

    def __init__(self, model: Model) -> None:
        self.model, self.average = model, copy.deepcopy(model).eval()
        named = dict(model.network.named_parameters())
        inner = [each for name, each in named.items() if each.ndim == 2 and min(each.shape) >= 32]
        rest = [each for each in named.values() if not any(each is other for other in inner)]
        tuned = [each for each in model.backbone.parameters() if each.requires_grad]
        # Folded convolutions differ widely in size, so each moves by a share of its own.
        groups = [{"params": [each], "lr": BACKBONE_RATE * each.std().item()} for each in tuned]
        self.optimisers = [
            Muon(inner, lr=RATE, weight_decay=0.1),
            torch.optim.AdamW([{"params": rest}, *groups], lr=RATE, weight_decay=0.02, fused=True),
        ]
        self.groups = [(group, group["lr"]) for each in self.optimisers for group in each.param_groups]
        self.weights = inner + rest + tuned
        twins = dict(zip(model.parameters(), self.average.parameters(), strict=True))
        self.averages = [twins[each] for each in self.weights]

    def step(self, loss: Tensor, share_of_rate: float) -> None:
        self.model.zero_grad()
        loss.backward()
        if not nn.utils.clip_grad_norm_(self.weights, 10.0).isfinite():
            return
        for group, rate in self.groups:
            group["lr"] = rate * share_of_rate
        for optimiser in self.optimisers:
            optimiser.step()
        with torch.no_grad():
            for average, weight in zip(self.averages, self.weights, strict=True):
                average.lerp_(weight, 1 / AVERAGED_STEPS)


def _grays(views: list[View]) -> Tensor:
    return torch.from_numpy(np.stack([view.gray for view in views])).float()[:, None]
