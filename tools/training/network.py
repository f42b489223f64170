"""The network and its loss in PyTorch. `autowb.learned.network` is the same network in NumPy."""

import numpy as np
import torch
from torch import Tensor, nn

from autowb.applying.highlights import KNEE, nearness
from autowb.colour.curves import SRGB_CURVE, TONE_TOE
from autowb.learned.features import BLOWN, FEATURE_COUNT
from autowb.learned.network import CONTRAST_RANGE, SHOULDER_RANGE

from .cases import JUDGED
from .precision import quick_arithmetic

WIDTH, HEADS, HIDDEN = 64, 8, 160
_KNEE = SRGB_CURVE.encode(np.array([KNEE])).item()
_LUMA = torch.tensor([[0.2126, 0.7152, 0.0722]])
_TO_XYZ = torch.tensor([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.pixel1 = nn.Linear(FEATURE_COUNT, WIDTH)
        self.context = nn.Linear(WIDTH, WIDTH)
        self.pixel2 = nn.Linear(WIDTH, WIDTH, bias=False)
        self.attention = nn.Linear(WIDTH, HEADS, bias=False)
        self.head1 = nn.Linear(WIDTH + HEADS * FEATURE_COUNT, HIDDEN)
        self.head2 = nn.Linear(HIDDEN, HIDDEN)
        self.out = nn.Linear(HIDDEN, 12)
        nn.init.zeros_(self.out.weight)
        nn.init.zeros_(self.out.bias)

    def forward(self, features: Tensor) -> tuple[Tensor, Tensor]:
        """The matrix's logarithm, and the tone curve's two parameters from 0 to 1."""
        with quick_arithmetic():
            first = self.pixel1(features).relu_()
            second = self.pixel2(first).add_(self.context(first.mean(1))[:, None]).relu_()
            scores, mean = self.attention(second).transpose(1, 2), second.mean(1)
        pooled = torch.cat([mean.float(), (scores.float().softmax(-1) @ features).flatten(1)], 1)
        hidden = nn.functional.silu(self.head1(pooled))
        out = self.out(hidden + nn.functional.silu(self.head2(hidden)))
        gate = (2 * out[:, 9]).sigmoid()  # makes "change nothing" easy to say
        return out[:, :9].view(-1, 3, 3) * gate[:, None, None], out[:, 10:].sigmoid()


def loss(logarithm: Tensor, tone: Tensor, shot: Tensor, truth: Tensor) -> Tensor:
    """Each case's mean colour difference after the correction, brightness matched first."""
    contrast, shoulder = (
        (low * (high / low) ** tone[:, index])[:, None, None]
        for index, (low, high) in enumerate([CONTRAST_RANGE, SHOULDER_RANGE])
    )
    floor = TONE_TOE**contrast
    span = (1 + TONE_TOE) ** contrast - floor
    y = ((_decode(shot) + TONE_TOE) ** contrast - floor) / span
    flat = y / (y + shoulder * (1 - y))
    mixed = _exponential(logarithm) @ flat
    mixed = (mixed * _brightness(flat) / _brightness(mixed)).clamp(-2, 4)
    z = mixed.clamp(0, 1)
    y = shoulder * z / (1 - z + shoulder * z)
    # The small leak lets a clipped channel find its way back.
    result = (y * span + floor) ** (1 / contrast) - TONE_TOE + 0.02 * (mixed - z)
    result, wanted = _protected(shot, result), _decode(truth)
    return _difference(_lab(result * _brightness(wanted) / _brightness(result)), _lab(wanted)).mean(-1)


def _protected(shot: Tensor, result: Tensor) -> Tensor:
    """The product's care for highlights, so that the network learns to count on it."""
    clipped = shot[..., :JUDGED].amax((1, 2), keepdim=True) >= BLOWN
    weights = torch.from_numpy(nearness(shot.numpy(), _KNEE)) * clipped
    whiteness = _decode(weights.amin(1, keepdim=True))
    goal = torch.minimum(_decode(shot), torch.maximum(result.amax(1, keepdim=True), whiteness))
    return result + weights * (goal - result).relu()


def _exponential(logarithm: Tensor) -> Tensor:
    """Scaling and squaring: several times faster to differentiate than `torch.matrix_exp`."""
    small, eye = logarithm / 16, torch.eye(3)
    matrix = eye + small @ (eye + small @ (eye + small / 3) / 2)
    for _ in range(4):
        matrix = matrix @ matrix
    return matrix


def _brightness(linear: Tensor) -> Tensor:
    return (_LUMA @ linear[..., :JUDGED]).mean(-1, keepdim=True).clamp(min=1e-4)


def _decode(encoded: Tensor) -> Tensor:
    return torch.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def _lab(linear: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    xyz = _TO_XYZ @ linear
    root = (xyz.clamp(min=0.008856).log() / 3).exp()
    x, y, z = torch.where(xyz > 0.008856, root, 7.787 * xyz + 16 / 116).unbind(1)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


def _difference(got: tuple[Tensor, ...], wanted: tuple[Tensor, ...]) -> Tensor:
    """CIEDE2000 without its hue-dependent terms."""
    (l1, a1, b1), (l2, a2, b2) = got, wanted
    rough = ((torch.hypot(a1, b1) + torch.hypot(a2, b2)).detach() / 50) ** 7
    stretch = 1.5 - 0.5 * (rough / (rough + 1)).sqrt()
    a1, a2 = a1 * stretch, a2 * stretch
    c1, c2 = (a1 * a1 + b1 * b1 + 1e-3).sqrt(), (a2 * a2 + b2 * b2 + 1e-3).sqrt()
    chroma, mean = (c1 - c2) ** 2, (c1 + c2) / 2
    hue = ((a1 - a2) ** 2 + (b1 - b2) ** 2 - chroma).clamp(min=0)
    lightness = ((l1 - l2) / (1 + 0.015 * (l2 - 50).abs())) ** 2
    return (lightness + chroma / (1 + 0.045 * mean) ** 2 + hue / (1 + 0.015 * mean) ** 2 + 0.01).sqrt()
