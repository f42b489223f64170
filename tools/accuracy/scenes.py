"""Simulated pictures of what a user can point out: charts and white grounds. All are in linear light."""

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw
from skimage import transform

from autowb.colour.curves import SRGB_CURVE

Shape = tuple[int, ...]

# The sRGB codes that X-Rite gave for charts made before 2014, which differ from those the method knows.
_CHART_CODES = """735244 c29682 627a9d 576c43 8580b1 67bdaa d67e2c 505ba6 c15a63 5e3c6c 9dbc40 e0a32e
383d96 469449 af363c e7c71f bb5695 0885a1 f3f3f2 c8c8c8 a0a0a0 7a7a79 555555 343434"""
PATCHES = SRGB_CURVE.decode(np.array([list(bytes.fromhex(each)) for each in _CHART_CODES.split()]) / 255)
_CORNERS = np.array([(0, 0), (6, 0), (6, 4), (0, 4)], float)
_PITCH, _GAP, _MARGIN = 40, 3, 12


def chart_corners(
    shape: Shape, share: float = 0.4, degrees: float = 0, lean: float = 0, centre: ArrayLike = 0.5
) -> np.ndarray:
    """Of a chart whose long side is `share` of the picture's width, and whose right end recedes by `lean`."""
    flat = (_CORNERS - (3, 2)) / 6
    leaning = flat * (1 - lean, 1) / (1 + lean * flat[:, :1])
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return leaning @ [[cosine, sine], [-sine, cosine]] * share * shape[1] + np.multiply(centre, shape[1::-1])


def with_chart(scene: np.ndarray, corners: np.ndarray, patches: np.ndarray = PATCHES) -> np.ndarray:
    card = np.full((4 * _PITCH + 2 * _MARGIN, 6 * _PITCH + 2 * _MARGIN, 4), (0.02, 0.02, 0.02, 1))
    for number, colour in enumerate(patches):
        top, left = (_MARGIN + _PITCH * each for each in divmod(number, 6))
        card[top + _GAP : top + _PITCH - _GAP, left + _GAP : left + _PITCH - _GAP, :3] = colour
    to_card = transform.ProjectiveTransform.from_estimate(corners - 0.5, _CORNERS * _PITCH + _MARGIN - 0.5)
    laid = transform.warp(card, to_card, output_shape=scene.shape[:2])
    return laid[..., :3] + (1 - laid[..., 3:]) * scene


def patch_colours(light: np.ndarray, corners: np.ndarray) -> np.ndarray:
    """The mean of 3 × 3 pixels in the middle of each patch."""
    centres = np.indices((4, 6))[::-1].reshape(2, -1).T + 0.5
    places = transform.ProjectiveTransform.from_estimate(_CORNERS, corners)(centres).astype(int)
    return np.array([light[y - 1 : y + 2, x - 1 : x + 2].mean(axis=(0, 1)) for x, y in places])


def still_life(height: int = 240, width: int = 320) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Reflectances against the paper's, and masks of the parts."""
    y, x = np.mgrid[0 : 1 : height * 1j, 0 : 1 : width * 1j]
    lines = Image.new("1", (width, height))
    for row in (0.08, 0.92):
        ImageDraw.Draw(lines).line([(0.05 * width, row * height), (0.95 * width, row * height)], 1, 2)
    shadow = 0.35 * np.exp(-(((y - 0.72) / 0.05) ** 2) - ((x - 0.5) / 0.12) ** 2)
    parts = {
        "cream": np.hypot(x - 0.2, y - 0.45) < 0.13,
        "red": np.hypot(x - 0.5, y - 0.5) < 0.13,
        "whiter": np.hypot(x - 0.8, y - 0.45) < 0.1,
        "pencil": np.asarray(lines),
    }
    scene = np.ones((height, width, 3)) * (1 - shadow[..., None])
    for mask, colour in zip(parts.values(), [(0.97, 0.9, 0.72), (0.6, 0.08, 0.06), 1.15, 0.78], strict=True):
        scene[mask] = colour
    covered = np.any(list(parts.values()), axis=0)
    return scene, {**parts, "shadow": (shadow > 0.3) & ~covered, "ground": (shadow < 0.01) & ~covered}


def falloff(shape: Shape, ratio: float, far_colour: ArrayLike = (1, 1, 1)) -> np.ndarray:
    """Light from the top left, `ratio` times as strong there as in the far corner."""
    y, x = np.mgrid[0 : 1 : shape[0] * 1j, 0 : 1 : shape[1] * 1j]
    away = ((x**2 + y**2) / 2)[..., None]
    return np.power(far_colour, away) / (1 + (ratio - 1) * away)
