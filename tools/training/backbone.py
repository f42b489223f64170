"""ResNet-18 up to its third stage, with the batch normalisation folded into the convolutions."""

from itertools import pairwise

import torch
from torch import Tensor, nn
from torch.nn import functional

_WIDTHS = (64, 64, 128, 256)


class Block(nn.Module):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        halves = outputs > inputs
        self.first = nn.Conv2d(inputs, outputs, 3, 2 if halves else 1, 1)
        self.second = nn.Conv2d(outputs, outputs, 3, 1, 1)
        self.shortcut = nn.Conv2d(inputs, outputs, 1, 2) if halves else nn.Identity()

    def forward(self, x: Tensor) -> Tensor:
        return (self.second(self.first(x).relu_()) + self.shortcut(x)).relu_()


class Backbone(nn.Module):
    def __init__(self, bfloat16: bool) -> None:
        super().__init__()
        self.bfloat16 = bfloat16
        self.stem = nn.Conv2d(3, _WIDTHS[0], 7, 2, 3)
        self.layer1, self.layer2, self.layer3 = (
            nn.Sequential(Block(inputs, outputs), Block(outputs, outputs))
            for inputs, outputs in pairwise(_WIDTHS)
        )
        self.stem.requires_grad_(False)
        self.layer1.requires_grad_(False)
        self.to(memory_format=torch.channels_last)

    def forward(self, pictures: Tensor) -> tuple[Tensor, Tensor]:
        """The fine and the coarse features, channels last, each cell's scaled to a mean square of 1."""
        with torch.autocast("cpu", torch.bfloat16, enabled=self.bfloat16):
            x = self.stem(pictures.contiguous(memory_format=torch.channels_last)).relu_()
            fine = self.layer2(self.layer1(functional.max_pool2d(x, 3, 2, 1)))
            coarse = self.layer3(fine)
        return _normalised(fine.float()), _normalised(coarse.float())


def _normalised(features: Tensor) -> Tensor:
    cells = features.permute(0, 2, 3, 1)
    return cells * (cells.square().mean(-1, keepdim=True) + 1e-6).rsqrt()
