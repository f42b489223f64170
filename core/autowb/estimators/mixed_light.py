"""Two lights, such as a lamp and a window: a correction for each, and a map of where each falls."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..applying.share_map import encoded_space
from ..declaration import Finding, method
from ..looking.grid import centres, grid_shape
from ..looking.sample import Sample
from ..options import Option
from .auto import auto
from .gray_point import gray_point
from .light_map import share_rules

_CELLS = 48 * 48
_LEAST_APART = 0.5  # in logarithms of colour


@method(
    "mixed-light",
    "Mixed Light",
    "Mends two lights of different colours at once, such as a lamp and a window.",
    *(each for each in auto.own_options if each.name != "color"),
    Option(
        "color", "Gray in one light", "A colour in the picture that should be gray or white.", "color", None
    ),
    Option("second_color", "Gray in the other", "A gray or white under the other light.", "color", None),
    defaults={"border": "skip", "keep_brightness": True},
    unused=auto.unused,
)
def mixed_light(
    sample: Sample, color: tuple[float, ...] | None, second_color: tuple[float, ...] | None, **options: Any
) -> Finding:
    def light_in(part: Sample) -> np.ndarray:
        light = auto.find(part, **options).light if part.peak > 0 else None
        return np.zeros(3) if light is None else _colour(light)

    height, width = sample.visible.shape
    if min(height, width) < 8:
        return auto.find(sample, **options)
    spans = [
        [slice(at * length // 4, (at + 2) * length // 4) for at in range(3)] for length in (height, width)
    ]
    tiles = np.array([[light_in(sample.part(rows, columns)) for columns in spans[1]] for rows in spans[0]])
    warmth = tiles[..., 0] - tiles[..., 2]
    lights = [tiles.reshape(-1, 3)[at] for at in (warmth.argmin(), warmth.argmax())]
    for at, clicked in enumerate((color, second_color)):
        if clicked is not None:
            lights[at] = _colour(np.asarray(gray_point.find(sample, color=clicked).light))
    apart = lights[1] - lights[0]
    if np.linalg.norm(apart) < _LEAST_APART:
        return auto.find(sample, **options) if color is None else gray_point.find(sample, color=color)
    shape = grid_shape(height, width, _CELLS)
    rows, columns = centres(height, shape[0]), centres(width, shape[1])
    light = sample.linear_grid[:, rows][:, :, columns].astype(float)
    if color is None or second_color is None:
        down, across = (
            np.array([np.interp(at / length, [0.25, 0.5, 0.75], unit) for unit in np.eye(3)]).T
            for at, length in ((rows, height), (columns, width))
        )
        shares = down @ ((tiles - lights[0]) @ apart) @ across.T
    else:
        shares = np.tensordot(apart, _colour(light) - lights[0][:, None, None], 1)
    values = encoded_space(sample.space).curve.encode(light.reshape(3, -1).clip(0, 1)).reshape(light.shape)
    places = sample.places[0][rows], sample.places[1][columns]
    weights = sample.usable[rows][:, columns] + 1e-6
    rules = share_rules(values, (shares / (apart @ apart)).clip(0, 1), weights, places)
    first, second = (Finding(gains=np.exp(-each), light=np.exp(each)) for each in lights)
    return replace(first, second=second, share_rules=rules)


def _colour(light: np.ndarray) -> np.ndarray:
    logarithms = np.log(light.clip(1e-4))
    return logarithms - logarithms.mean(axis=0)
