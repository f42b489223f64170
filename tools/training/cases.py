"""Training cases: a view, a mistake in white balance, and the picture that results."""

from dataclasses import dataclass

import numpy as np

from autowb.learned.features import CELLS, pixel_features, unclipped_mask
from autowb.sampling.sample import exposed_white

from .camera import Cameras, keep_white
from .casts import NO_CAST, Cast, Casts
from .colours import LUMA, decode, encode, level
from .presets import mapped
from .scenes import RAW_KINDS
from .views import View

POINTS = 256  # cells that the network reads one by one
JUDGED = 64  # of those, scored by the loss
PROBES = 4  # scored but unseen, so that the matrix is right for colours the scene lacks
GRAYS, GRAY_WEIGHT = np.array([1, 2.2], np.float32), 6  # two more probes, at these times the scene's level
TWO_LIGHTS_SHARE = 0.06
# Of the lamps on people: those that light the sitter more than the room, and those that a flash outshines.
AIMED_SHARE, FLASH_SHARE = 0.2, 0.12
LEAST_LAMP = 0.15  # log(R/B)
# A photographer balances for the skin. So it counts more, and under a light of its own the room counts less.
SKIN_WEIGHT, ROOM_WEIGHT = 1.5, 0.15
ESCAPED_WEIGHT = 0.1  # of windows and overlays
# To the gate, spoiling a good photo counts this much more than leaving a cast. Outdoors a camera is mostly
# right, in a room seldom, and a cast on skin is the worst.
HARM_OUTDOORS = 3.6
HARM = {"indoors": 2.6, "rooms": 0.25, "gatherings": 1.2, "things": 1.8, "portraits": 2.0, "faces": 2.0}
HARM_SHARE = {"scene": 1.0, "person": 0.6, "ground": 0.5}
GLINTS_SHARE, MOST_GLINTS = 0.25, 4
REPAINTED = {
    "outdoors": 0.15,
    "indoors": 0.4,
    "everyday": 0.1,
    "rooms": 0.15,
    "things": 0.2,
    "close-ups": 0.3,
}

_PLACES = (np.mgrid[:CELLS, :CELLS].reshape(2, -1) + 0.5) / CELLS
_TO_NEIGHBOUR = np.array([[1, 0, -1, 0], [0, 1, 0, -1]])[:, np.arange(POINTS) % 4]


@dataclass(frozen=True)
class Batch:
    """Colours are encoded sRGB, shaped (cases, 3, points)."""

    where: np.ndarray  # (cases, POINTS): which cells the points are
    points: np.ndarray
    features: np.ndarray
    picture: np.ndarray  # every cell, or none if not asked for
    shot: np.ndarray  # JUDGED points, then the PROBES and the GRAYS
    truth: np.ndarray
    weights: np.ndarray  # how much each of those counts
    shifts: np.ndarray  # (cases, 2, POINTS): the cast at each point
    right: np.ndarray  # which cases have no cast
    harm: np.ndarray  # and what changing those costs


class Cases:
    def __init__(self, casts: Casts, rng: np.random.Generator) -> None:
        self.casts, self.rng = casts, rng

    def batch(self, views: list[View], whole: bool) -> Batch:
        """With `whole`, every cell is developed, and not only the points and their neighbours."""
        size = len(views)
        kinds = [view.scene.kind for view in views]
        finished = ~np.isin(kinds, RAW_KINDS)
        repainted = [0 if view.subject == "person" else REPAINTED.get(view.scene.kind, 0) for view in views]
        where = self._points(views, whole)
        pixels = np.stack([view.cells[:, cells] for view, cells in zip(views, where, strict=True)])
        pixels = self._restyle(pixels.astype(np.float32), np.array(repainted))
        casts, shifts, weights = self._casts(views, where)
        by_gains = np.array([cast.mapping is None for cast in casts])[:, None, None]

        on_ground = np.array([view.subject == "ground" for view in views]) & (self.rng.random(size) < 0.4)
        made_late = on_ground | [cast.narrow_band for cast in casts]  # as a scanner makes them, too
        cameras = Cameras(pixels[..., :POINTS], finished, made_late, self.rng)
        pixels = cameras.undevelop(pixels)
        gains = np.exp(np.insert(shifts * by_gains, 1, 0, axis=1))
        counted = weights[:, None, :POINTS] ** 2
        usual_gains = (gains[..., :POINTS] * counted).sum(-1, keepdims=True) / counted.sum(-1, keepdims=True)
        metering = (LUMA @ usual_gains) ** -self.rng.random((size, 1, 1), np.float32)
        shot = cameras.in_range(_with_presets(cameras.shoot(pixels, gains * metering), casts))
        _add_overlays(shot, weights, views, where)
        points, neighbours = shot[..., :POINTS], shot[..., POINTS : 2 * POINTS]
        saved, saved_neighbours = cameras.save(points, neighbours), cameras.save(neighbours, points)
        self._add_glints(saved)
        white = np.minimum(exposed_white(decode(saved.max(1))), 1)

        voters = _usable(_exposed(saved, white))
        judged = voters[..., :JUDGED]
        probes = self._probes(size) * level(pixels[..., :POINTS])
        saved, saved_neighbours = (
            _exposed(np.take_along_axis(each, voters, -1), white) for each in (saved, saved_neighbours)
        )
        shot_probes = cameras.in_range(_with_presets(cameras.shoot(probes, usual_gains * metering), casts))
        truth = cameras.in_range(
            cameras.shoot(np.concatenate([np.take_along_axis(pixels, judged, -1), probes], -1))
        )
        weights = np.take_along_axis(weights, judged[:, 0], -1)
        _add_overlays(
            truth[..., :JUDGED], np.ones_like(weights), views, np.take_along_axis(where, judged[:, 0], -1)
        )
        probe_weights = weights.mean(1, keepdims=True) * ([1] * PROBES + [GRAY_WEIGHT] * len(GRAYS))
        return Batch(
            where=np.take_along_axis(where, voters[:, 0], -1),
            points=saved,
            features=pixel_features(saved, saved_neighbours),
            picture=_exposed(shot[..., 2 * POINTS :], white),
            shot=_exposed(np.concatenate([np.take_along_axis(points, judged, -1), shot_probes], -1), white),
            truth=_exposed(truth, white),
            weights=np.hstack([weights, probe_weights]),
            shifts=np.take_along_axis(shifts, voters, -1),
            right=np.asarray(~shifts.any(axis=(1, 2))),
            harm=np.array(
                [HARM.get(view.scene.kind, HARM_OUTDOORS) * HARM_SHARE[view.subject] for view in views]
            ),
        )

    def _points(self, views: list[View], whole: bool) -> np.ndarray:
        """Random cells, then a neighbour of each, then all cells if `whole`."""
        here = self.rng.integers(CELLS, size=(len(views), 2, POINTS))
        both = np.concatenate([here, (here + _TO_NEIGHBOUR).clip(0, CELLS - 1)], axis=-1)
        every_cell = np.tile(np.arange(CELLS**2 * whole), (len(views), 1))
        return np.concatenate([both[:, 0] * CELLS + both[:, 1], every_cell], axis=-1)

    def _casts(self, views: list[View], where: np.ndarray) -> tuple[list[Cast], np.ndarray, np.ndarray]:
        """Each case's cast, what it comes to at each point, and how much that point counts."""
        casts = [NO_CAST] * len(views)
        shifts = np.zeros((len(views), 2, where.shape[1]), np.float32)
        weights = np.ones(where.shape, np.float32)
        for at, view in enumerate(views):
            if view.always_right:
                continue
            if self.rng.random() < TWO_LIGHTS_SHARE:
                shifts[at] = self.casts.second_light(_PLACES[:, where[at]])
                continue
            casts[at] = self.casts.draw(view)
            shifts[at] = casts[at].shift[:, None]
            if casts[at].mapping is None:
                self._light_unevenly(view, where[at], shifts[at], weights[at])
        return casts, shifts, weights

    def _light_unevenly(self, view: View, where: np.ndarray, shifts: np.ndarray, weights: np.ndarray) -> None:
        """A lamp does not reach a window, and may reach the sitter more or less than the room."""
        rng, warmth = self.rng, shifts[0, 0] - shifts[1, 0]
        if view.sitter is not None:
            sitter, chance = view.sitter[where], rng.random() if warmth > LEAST_LAMP else 1
            weights += SKIN_WEIGHT * sitter
            if chance < AIMED_SHARE:
                shifts *= sitter + (1 - sitter) * rng.uniform(0, 0.7)
            elif chance < AIMED_SHARE + FLASH_SHARE:
                shifts *= 1 - sitter * rng.uniform(0.4, 1)
            if chance < AIMED_SHARE + FLASH_SHARE:
                weights[:] = ROOM_WEIGHT + 2 * sitter
        if view.window is not None and warmth > 0:
            shifts *= 1 - view.window[where] * rng.uniform(0.7, 1 + 0.15 / (warmth + 0.15))
            weights *= 1 - (1 - ESCAPED_WEIGHT) * view.window[where]

    def _add_glints(self, points: np.ndarray) -> None:
        """A few points that are all but white under any cast: a lamp's rim, a caption, a speck of dust."""
        for each in points:
            if self.rng.random() < GLINTS_SHARE:
                chosen = self.rng.integers(JUDGED, POINTS, self.rng.integers(1, MOST_GLINTS + 1))
                each[:, chosen] += self.rng.uniform(0.7, 0.99, len(chosen)) * (1 - each[:, chosen])

    def _probes(self, size: int) -> np.ndarray:
        colours = self.rng.normal(0, 0.55, (size, 3, PROBES))
        colours = np.exp(colours + self.rng.normal(0, 0.5, (size, 1, PROBES))).astype(np.float32)
        return np.concatenate([colours, np.tile(GRAYS, (size, 3, 1))], -1)

    def _restyle(self, pixels: np.ndarray, chance_of_repainting: np.ndarray) -> np.ndarray:
        """Other hues and saturations with the same neutrals."""
        rng, size = self.rng, len(pixels)
        gray = np.ones((3, 1)) @ LUMA
        saturation = np.exp(rng.normal(0, 0.09, (size, 1, 1)))
        matrix = gray + saturation * (np.eye(3) - gray) + rng.normal(0, 0.025, (size, 3, 3))
        repainted = rng.random(size) < chance_of_repainting
        pixels[repainted] = self._repaint(pixels[repainted])
        haze = rng.uniform(-0.6, 0.15, (size, 1, 1)).clip(0).astype(np.float32)
        return keep_white(matrix) @ pixels + haze * level(pixels) * (pixels.max(1, keepdims=True) > 0)

    def _repaint(self, pixels: np.ndarray) -> np.ndarray:
        """Turn the hue of vivid things. Paint could be any colour; near-neutrals tell the light."""
        angle = self.rng.normal(0, 0.8, (len(pixels), 1, 1)).astype(np.float32)
        roots = np.sqrt(pixels.clip(0))
        gray = roots.mean(1, keepdims=True)
        chroma = roots - gray
        vividness = np.sqrt(np.square(chroma).sum(1, keepdims=True)) / (gray + 1e-3)
        turn = angle * (3 * (vividness - 0.1)).clip(0, 1)
        sideways = (np.roll(chroma, 1, axis=1) - np.roll(chroma, -1, axis=1)) / 3**0.5
        turned = np.square((gray + chroma * np.cos(turn) + sideways * np.sin(turn)).clip(0))
        return np.where(turn == 0, pixels, turned)


def _with_presets(shots: np.ndarray, casts: list[Cast]) -> np.ndarray:
    for shot, cast in zip(shots, casts, strict=True):
        if cast.mapping is not None:
            shot[:] = mapped(shot, cast.mapping)
    return shots


def _add_overlays(pictures: np.ndarray, weights: np.ndarray, views: list[View], where: np.ndarray) -> None:
    for at, view in enumerate(views):
        if view.overlay is not None:
            cover = view.overlay[where[at]]
            pictures[at] += cover * (view.overlay_level - pictures[at])
            weights[at] *= 1 - (1 - ESCAPED_WEIGHT) * cover


def _exposed(pictures: np.ndarray, white: np.ndarray) -> np.ndarray:
    """Dark pictures scaled to their own white, as the product shows them to the network."""
    pictures, dark = pictures.copy(), white < 1
    pictures[dark] = encode(decode(pictures[dark]) / white[dark, None, None])
    return pictures


def _usable(pixels: np.ndarray) -> np.ndarray:
    """Indices that skip blown and black points, as the product does, by repeating others."""
    usable = unclipped_mask(pixels)
    order = np.argsort(~usable, axis=-1, kind="stable")
    count = np.maximum(usable.sum(-1, keepdims=True), 1)
    return np.take_along_axis(order, np.arange(usable.shape[-1]) % count, -1)[:, None]
