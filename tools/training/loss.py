"""A correction applied in PyTorch as the product applies it, and how far its result is from the truth."""

import numpy as np
import torch
from torch import Tensor

from autowb.applying.highlights import KNEE, nearness
from autowb.colour.curves import SRGB_CURVE, TONE_TOE
from autowb.learned.answer import CONTRAST_RANGE, SHOULDER_RANGE
from autowb.learned.features import BLOWN

from .cases import GRAYS, JUDGED

_KNEE = SRGB_CURVE.encode(np.array([KNEE])).item()
_NEARLY_GRAY = 5  # chroma; below it, a scene's ratio means little
_LUMA = torch.tensor([[0.2126, 0.7152, 0.0722]])
_TO_XYZ = torch.tensor([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])


def corrected(answer: Tensor, shot: Tensor) -> Tensor:
    """Linear light. An answer is a matrix's logarithm, then the logits of the tone curve's two parameters."""
    contrast, shoulder = (
        (low * (high / low) ** answer[:, 9 + index].sigmoid())[:, None, None]
        for index, (low, high) in enumerate([CONTRAST_RANGE, SHOULDER_RANGE])
    )
    floor = TONE_TOE**contrast
    span = (1 + TONE_TOE) ** contrast - floor
    y = (_power(_decode(shot) + TONE_TOE, contrast) - floor) / span
    flat = y / (y + shoulder * (1 - y))
    mixed = _exponential(answer[:, :9].view(-1, 3, 3)) @ flat
    mixed = (mixed * (_brightness(flat) / _brightness(mixed))).clamp(-2, 4)
    z = mixed.clamp(0, 1)
    y = shoulder * z / (1 - z + shoulder * z)
    # The small leak lets a clipped channel find its way back.
    return _power(y * span + floor, 1 / contrast) - TONE_TOE + 0.02 * (mixed - z)


def errors(answer: Tensor, shot: Tensor, truth: Tensor, weights: Tensor) -> tuple[Tensor, ...]:
    """Each case's mean colour difference, brightness matched first, the chroma it lacks, and its cast."""
    result, wanted = _protected(shot, corrected(answer, shot)), _decode(truth)
    got, want = _lab(result * (_brightness(wanted) / _brightness(result))), _lab(wanted)
    on_grays = torch.hypot(got[1] - want[1], got[2] - want[2]).detach()[:, -len(GRAYS) :].mean(-1)
    return (_difference(got, want) * weights).sum(-1) / weights.sum(-1), _paleness(got, want), on_grays


def _protected(shot: Tensor, result: Tensor) -> Tensor:
    """The product's care for highlights, so that the network learns to count on it."""
    clipped = shot[..., :JUDGED].amax((1, 2), keepdim=True) >= BLOWN
    weights = torch.from_numpy(nearness(shot.numpy(), _KNEE)) * clipped
    new = _encode(result)

    def lifted(channel: int, ceiling: Tensor) -> Tensor:
        lift = (torch.minimum(shot[:, channel], ceiling) - new[:, channel]).relu()
        return new[:, channel] + weights[:, channel] * lift

    green = lifted(1, torch.maximum(new.amax(1), weights.amin(1)))
    red = lifted(0, green)
    return _decode(torch.stack([red, green, lifted(2, 2 * green - red.clamp(max=1))], 1))


def _exponential(logarithm: Tensor) -> Tensor:
    """Scaling and squaring: several times faster to differentiate than `torch.matrix_exp`."""
    small, eye = logarithm / 16, torch.eye(3)
    matrix = eye + small @ (eye + small @ (eye + small / 3) / 2)
    for _ in range(4):
        matrix = matrix @ matrix
    return matrix


def _power(base: Tensor, exponent: Tensor | float) -> Tensor:
    return (base.log() * exponent).exp()  # faster than `**`


def _paleness(got: tuple[Tensor, ...], wanted: tuple[Tensor, ...]) -> Tensor:
    """The share of the truth's chroma that is missing. Only the true hue counts, not a cast left in."""
    (_, a1, b1), (_, a2, b2) = got, wanted
    chroma = (a2 * a2 + b2 * b2 + 1e-3).sqrt()
    missing = chroma - (a1 * a2 + b1 * b2) / chroma
    return missing[:, :JUDGED].mean(-1) / (chroma[:, :JUDGED].mean(-1) + _NEARLY_GRAY)


def _brightness(linear: Tensor) -> Tensor:
    return (_LUMA @ linear[..., :JUDGED]).mean(-1, keepdim=True).clamp(min=1e-4)


def _decode(encoded: Tensor) -> Tensor:
    return torch.where(
        encoded <= 0.04045, encoded / 12.92, _power((encoded.clamp(min=0.04) + 0.055) / 1.055, 2.4)
    )


def _encode(linear: Tensor) -> Tensor:
    curved = 1.055 * _power(linear.clamp(min=0.003), 1 / 2.4) - 0.055
    return torch.where(linear <= 0.0031308, 12.92 * linear, curved)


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
