"""The network in PyTorch. `autowb.learned.network` is the same network in NumPy."""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from autowb.learned.answer import SIZE as ANSWER
from autowb.learned.features import CELLS, COLOUR_COUNT, FEATURE_COUNT, colour_features
from autowb.learned.network import FEATURE_MEAN, GATE_GAIN

from .colours import encode
from .loss import corrected

HEADS, HIDDEN, EMBEDDING = 8, 160, 32
FIRST_WIDTH, SECOND_WIDTH = 48, 80
FINE, COARSE = 128, 256  # the backbone's channels
FEATURE_DROPOUT, BLIND_SHARE = 0.15, 0.1  # or the few photos would be learned by heart


class Outputs(NamedTuple):
    answer: Tensor
    gate: Tensor  # the logit of the share of the answer that is worth applying
    log_error: Tensor  # what the answer is expected to leave
    shifts: Tensor  # the cast at each point: a side task, which the product has no use for


class AttentionPool(nn.Module):
    """Reads points one by one, pools them, and sums them up."""

    def __init__(self, inputs: int, width: int, context: int, outputs: int) -> None:
        super().__init__()
        self.pixel1 = nn.Linear(inputs, width)
        self.context = nn.Linear(width + context, width)
        self.pixel2 = nn.Linear(width, width, bias=False)
        self.attention = nn.Linear(width, HEADS, bias=False)
        self.head1 = nn.Linear(width + HEADS * inputs + context, HIDDEN)
        self.head2 = nn.Linear(HIDDEN, HIDDEN)
        self.out = nn.Linear(HIDDEN, outputs)
        nn.init.zeros_(self.out.weight)
        nn.init.zeros_(self.out.bias)

    def forward(
        self, features: Tensor, global_context: Tensor, cell_embedding: Tensor | None = None
    ) -> tuple[Tensor, ...]:
        """The outputs, the summary behind them, and each point's state."""
        first = self.pixel1(features)
        first = (first if cell_embedding is None else first.add_(cell_embedding)).relu_()
        context = self.context(torch.cat([first.mean(1), global_context], 1))
        second = self.pixel2(first).add_(context[:, None]).relu_()
        attended = self.attention(second).transpose(1, 2).softmax(-1) @ features
        hidden = functional.silu(
            self.head1(torch.cat([second.mean(1), attended.flatten(1), global_context], 1))
        )
        hidden = hidden + functional.silu(self.head2(hidden))
        return self.out(hidden), hidden, second


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first_stage = AttentionPool(FEATURE_COUNT, FIRST_WIDTH, 0, ANSWER)
        self.fine = nn.Linear(FINE, EMBEDDING)
        self.coarse = nn.Linear(COARSE, EMBEDDING, bias=False)
        self.scene = nn.Linear(COARSE, EMBEDDING, bias=False)
        self.embedding = nn.Linear(EMBEDDING, SECOND_WIDTH, bias=False)
        self.second_stage = AttentionPool(FEATURE_COUNT + COLOUR_COUNT, SECOND_WIDTH, HIDDEN, ANSWER + 2)
        self.shift = nn.Linear(SECOND_WIDTH, 2)
        self.usual_shift = nn.Linear(HIDDEN, 2, bias=False)

    def first_answer(self, features: Tensor) -> tuple[Tensor, Tensor]:
        """From colours alone: the answer, and the summary behind it."""
        return self.first_stage(features, features.new_zeros(len(features), 0))[:2]

    def forward(
        self, first: tuple[Tensor, Tensor], things: tuple[Tensor, Tensor], batch: dict[str, Tensor]
    ) -> Outputs:
        """The second stage: it reads the points as the first answer leaves them, and what they lie on."""
        answer, summary = first
        balanced = encode(corrected(answer.detach(), batch["points"]).numpy())
        features = torch.cat([batch["features"], torch.from_numpy(colour_features(balanced))], -1)
        out, hidden, states = self.second_stage(
            features, summary, self._cell_embedding(*things, batch["where"])
        )
        shifts = self.shift(states) + self.usual_shift(hidden)[:, None]
        return Outputs(answer + out[:, :ANSWER], GATE_GAIN * out[:, -2], out[:, -1], shifts.transpose(1, 2))

    def _cell_embedding(self, fine: Tensor, coarse: Tensor, where: Tensor) -> Tensor:
        cases, side = fine.shape[:2]
        coarse = self._with_dropout(coarse)
        wide = self.coarse(coarse) + self.scene(coarse.mean((1, 2), keepdim=True))
        embeddings = (
            self.fine(self._with_dropout(fine)) + wide.repeat_interleave(2, 1).repeat_interleave(2, 2)
        ).tanh()
        if self.training:
            embeddings = embeddings * (torch.rand(cases, 1, 1, 1) > BLIND_SHARE)
        rows, columns = where // CELLS * side // CELLS, where % CELLS * side // CELLS
        cells = (torch.arange(cases)[:, None] * side + rows) * side + columns
        return self.embedding(
            embeddings.flatten(0, 2).index_select(0, cells.flatten()).view(cases, -1, EMBEDDING)
        )

    def _with_dropout(self, features: Tensor) -> Tensor:
        kept = functional.dropout(torch.ones_like(features[:, :1, :1]), FEATURE_DROPOUT, self.training)
        return (features - FEATURE_MEAN) * kept
