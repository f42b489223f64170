"""Random views of scenes: cropped, turned, partly hidden or painted over, so that few stand for many."""

from dataclasses import dataclass

import numpy as np
import torch
from torch.nn import functional

from autowb.learned.features import CELLS, SIDE, standardised

from . import grounds, props
from .colours import BLOWN, LUMA, encode
from .scenes import PEOPLE, RAW_KINDS, Scene

KINDS = {
    "outdoors": 0.27,
    "indoors": 0.135,
    "everyday": 0.17,
    "warm": 0.035,
    "rooms": 0.195,
    "gatherings": 0.015,
    "things": 0.035,
    "portraits": 0.06,
    "faces": 0.05,
    "close-ups": 0.035,
}
GROUND_SHARE, OVERLAY_SHARE = 0.05, 0.07  # of all views
# Of all scenes but those of people:
OBJECT_SHARE, SUNSET_SHARE, SURFACE_SHARE, PATCHES_SHARE = 0.08, 0.03, 0.025, 0.04
WALLS_SHARE = 0.22  # of rooms
PEOPLE_SHARES = {
    "rooms": 0.3,
    "indoors": 0.16,
    "outdoors": 0.08,
    "everyday": 0.1,
    "things": 0.15,
    "warm": 0.08,
}
WINDOW_SHARES = {"rooms": 0.4, "gatherings": 0.4, "indoors": 0.08, "outdoors": 0, "warm": 0}
OTHERS_WINDOW_SHARE = 0.13
TURNED_SHARE, MASKED_SHARE = 0.1, 0.08

_PLACES = (np.mgrid[:SIDE, :SIDE].reshape(2, -1).astype(np.float32) + 0.5) / SIDE
_SCALE = SIDE // CELLS
_GROUND_LEVEL = 0.3  # of the sensor's range, which leaves room for any cast
_WITHOUT_TONE_CURVE = 0.85  # the power that makes a finished face about as flat as a raw scene


@dataclass(frozen=True)
class View:
    scene: Scene
    subject: str  # "person", "ground" or "scene"
    gray: np.ndarray  # (SIDE, SIDE), as the network gets it
    cells: np.ndarray  # (3, CELLS²) linear light; black where hidden
    always_right: bool  # a sunset or a plain surface is never given a cast: none could be told
    # Each of these is (CELLS²): how much of each cell it covers.
    sitter: np.ndarray | None = None  # a face
    window: np.ndarray | None = None  # what has a light of its own, and escapes a lamp's cast
    overlay: np.ndarray | None = None  # what is laid over the finished picture: a caption or a mat
    overlay_level: float = 1  # encoded


class Views:
    def __init__(self, scenes: list[Scene], rng: np.random.Generator) -> None:
        self.rng = rng
        self.by_kind = {kind: [scene for scene in scenes if scene.kind == kind] for kind in KINDS}

    def draw(self) -> View:
        rng = self.rng
        if rng.random() < GROUND_SHARE:
            return self._white_ground()
        scene = self._any(rng.choice(list(KINDS), p=list(KINDS.values())))
        places = self._places(scene)
        pixels, blown = _sampled(scene, places)
        paint = self._painter(scene)
        if paint:
            paint(pixels, _PLACES, rng)
            blown &= paint is props.paint_walls
        always_right = paint in (props.paint_sunset, props.paint_surface)
        window = None if always_right else self._add_window(pixels, scene)
        sitter = _sitter(scene.kind, places) if scene.kind in PEOPLE else None
        if paint in (None, props.paint_walls) and rng.random() < PEOPLE_SHARES.get(scene.kind, 0):
            flatness = _WITHOUT_TONE_CURVE if scene.kind in RAW_KINDS else 1
            faces = [self._any("faces").pixels ** flatness for _ in range(rng.choice([1, 1, 2, 2, 3, 4]))]
            sitter = props.paint_people(pixels, _PLACES, faces, rng)
            blown &= sitter == 0
        if window is not None and sitter is not None:
            window *= 1 - sitter
        if rng.random() < MASKED_SHARE:
            hidden = self._outside_a_selection()
            pixels[:, hidden], blown[hidden] = 0, False
        overlay, level = self._overlay() if rng.random() < OVERLAY_SHARE else (None, 1.0)
        subject = "person" if sitter is not None or scene.kind == "gatherings" else "scene"
        gray, cells = self._gray(pixels, blown, scene, overlay, level), _cells(pixels, blown)
        sitter, window, overlay = map(_covers, (sitter, window, overlay))
        return View(scene, subject, gray, cells, always_right, sitter, window, overlay, level)

    def _add_window(self, pixels: np.ndarray, scene: Scene) -> np.ndarray | None:
        """A window that is painted in, or the brightest parts of a room."""
        if self.rng.random() >= WINDOW_SHARES.get(scene.kind, OTHERS_WINDOW_SHARE):
            return None
        if scene.kind in RAW_KINDS or self.rng.random() < 0.6:
            return props.paint_window(pixels, _PLACES, self._any("everyday").pixels, self.rng)
        luminance = (LUMA @ pixels)[0]
        return (luminance > np.quantile(luminance, self.rng.uniform(0.88, 0.99))).astype(np.float32)

    def _overlay(self) -> tuple[np.ndarray, float]:
        """A pale mat around the picture, or a caption on it: its cover of each pixel, and its level."""
        rng = self.rng
        if rng.random() < 0.35:
            offsets = np.abs(_PLACES - 0.5) / rng.uniform(0.36, 0.52, (2, 1))
            return (np.linalg.norm(offsets, rng.choice([2, 2, 4]), axis=0) > 1) * 1.0, rng.uniform(0.72, 0.98)
        offsets = np.abs(_PLACES - rng.uniform(0.05, 0.95, (2, 1))) / rng.uniform(
            [[0.02], [0.08]], [[0.06], [0.4]]
        )
        letters = (grounds.noise(rng.integers(30, 80), rng).ravel() + rng.uniform(0.2, 1)).clip(0, 1)
        return (offsets.max(axis=0) < 1) * letters * rng.uniform(0.4, 1), 1.0

    def _any(self, kind: str) -> Scene:
        return self.by_kind[kind][self.rng.integers(len(self.by_kind[kind]))]

    def _white_ground(self) -> View:
        """It is developed as a raw scene is, and borrows one's light."""

        def cutout() -> np.ndarray:
            photo = self._any(self.rng.choice(["close-ups", "everyday"]))
            return _sampled(photo, self._places(photo))[0].reshape(3, SIDE, SIDE)

        scene = self._any(self.rng.choice(RAW_KINDS))
        pixels = _GROUND_LEVEL * grounds.draw(cutout, self.rng)
        blown = np.zeros(SIDE**2, bool)
        if self.rng.random() < 2 * MASKED_SHARE:  # an eyepiece, too
            pixels[:, self._outside_a_selection()] = 0
        return View(scene, "ground", self._gray(pixels, blown, scene), _cells(pixels, blown), False)

    def _painter(self, scene: Scene) -> props.Painter | None:
        if scene.kind in (*PEOPLE, "gatherings", "warm"):
            return None
        shares = {
            props.paint_object: OBJECT_SHARE,
            props.paint_surface: SURFACE_SHARE,
            props.paint_patches: PATCHES_SHARE,
            props.paint_sunset: SUNSET_SHARE * (scene.kind in RAW_KINDS),  # it needs a raw scene's headroom
            props.paint_walls: WALLS_SHARE * (scene.kind == "rooms"),
        }
        return [*shares, None][np.searchsorted(np.cumsum(list(shares.values())), self.rng.random())]

    def _places(self, scene: Scene) -> np.ndarray:
        """Where in the scene each pixel of a crop lies: across and down, from -1 to 1."""
        rng = self.rng
        size = np.minimum(
            rng.uniform(0.75 if scene.kind == "faces" else 0.45, 1.3) * rng.uniform(0.8, 1.2, (2, 1)), 1
        )
        places = _PLACES[::-1] * 2 - 1
        if scene.kind in PEOPLE:
            places = props.tilted(places, rng)
        if rng.random() < TURNED_SHARE:
            places = places[::-1] * rng.choice([-1, 1], (2, 1))
        return places * size * [[rng.choice([-1, 1])], [1]] + (1 - size) * rng.uniform(-1, 1, (2, 1))

    def _outside_a_selection(self) -> np.ndarray:
        offsets = np.abs(_PLACES - self.rng.uniform(0.3, 0.7, (2, 1))) / self.rng.uniform(0.3, 0.7, (2, 1))
        return np.linalg.norm(offsets, self.rng.choice([2, np.inf]), axis=0) > 1

    def _gray(
        self,
        pixels: np.ndarray,
        blown: np.ndarray,
        scene: Scene,
        overlay: np.ndarray | None = None,
        level: float = 1,
    ) -> np.ndarray:
        """Its channels, exposure and contrast vary as casts and cameras vary them, yet betray no cast."""
        rng = self.rng
        exposure = np.exp(rng.normal(0, 0.2))
        if scene.kind in RAW_KINDS:
            exposure *= 0.8 / props.white_of(pixels)
        gains = np.exp(rng.normal(0, 0.5) * np.array([[1], [0], [-1]])) * exposure
        gray = encode(pixels * gains.astype(np.float32)).mean(axis=0)
        gray += rng.uniform(-0.2, 0.6) * (gray * gray * (3 - 2 * gray) - gray)
        gray += max(rng.uniform(-0.02, 0.02), 0) * rng.standard_normal(gray.shape, np.float32)
        if overlay is not None:
            gray += overlay * (level - gray)
        return standardised(gray.reshape(SIDE, SIDE), (pixels.any(axis=0) & ~blown).reshape(SIDE, SIDE))


def _sampled(scene: Scene, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    roots = np.sign(scene.pixels) * np.sqrt(np.abs(scene.pixels))
    planes = torch.from_numpy(np.concatenate([roots, scene.blown[None]]))[None]
    grid = torch.from_numpy(places.T.astype(np.float32))[None, None]
    seen = functional.grid_sample(planes, grid, padding_mode="reflection", align_corners=False)[
        0, :, 0
    ].numpy()
    return seen[:3] * np.abs(seen[:3]), seen[3] > 0.5


def _sitter(kind: str, places: np.ndarray) -> np.ndarray:
    """About where the person is: the sets' faces are all centred, and a portrait has shoulders."""
    across, down = places
    away = (
        np.hypot(across / 0.8, down) if kind == "faces" else np.hypot(across / 0.5, down.clip(None, 0) / 0.65)
    )
    return (4 * (1.1 - away)).clip(0, 1)


def _covers(cover: np.ndarray | None) -> np.ndarray | None:
    """From each pixel's to each cell's."""
    return None if cover is None else cover.reshape(CELLS, _SCALE, CELLS, _SCALE).mean((1, 3)).ravel()


def _cells(pixels: np.ndarray, blown: np.ndarray) -> np.ndarray:
    """Averages that leave blown white out, as the product's do."""
    roots = np.sign(pixels) * np.sqrt(np.abs(pixels))
    planes = np.concatenate([roots * ~blown, ~blown[None]]).reshape(4, SIDE, SIDE)
    sums = functional.avg_pool2d(torch.from_numpy(planes), _SCALE).numpy().reshape(4, -1)
    means = sums[:3] / np.maximum(sums[3], 1e-3)
    return np.where(sums[3] > 0, means * np.abs(means), BLOWN)
