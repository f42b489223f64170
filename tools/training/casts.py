"""Mistakes in white balance, as log(R/G) and log(B/G) that they leave on a gray, on the sensor."""

from typing import NamedTuple

import numpy as np

from .colours import decode
from .presets import mapped
from .scenes import RAW_KINDS, Scene
from .views import View

#   right, slight, a simulated preset, a converter's preset, any light, a coloured lamp
MISTAKES = {
    "outdoors": [0.19, 0.3, 0.43, 0.04, 0.02, 0.02],
    "indoors": [0.17, 0.22, 0.45, 0.07, 0.06, 0.03],
    "published": [0.28, 0.13, 0.34, 0.19, 0.03, 0.03],
    "warm": [0.5, 0.08, 0.25, 0.13, 0.02, 0.02],
    "rooms": [0.16, 0.32, 0.31, 0.13, 0.05, 0.03],
    "person": [0.2, 0.17, 0.36, 0.18, 0.04, 0.05],
    "ground": [0.15, 0.45, 0.24, 0.12, 0.04, 0],
}
SLIGHT = 0.22  # the spread of a camera's own guess, in log(R/B)
# Before all those: how often a camera on automatic leaves part of a lamp's cast, and how much of log(R/B).
LEFTOVERS = {
    "rooms": 0.36,
    "gatherings": 0.36,
    "things": 0.22,
    "faces": 0.2,
    "portraits": 0.2,
    "indoors": 0.08,
}
LEFTOVER_GAMMA = (2, 0.13)  # shape and scale
# Of published photos on a wrong preset; the others are put in daylight.
LAMP_SHARES = {"published": 0.36, "warm": 0.2, "person": 0.55, "rooms": 0.68, "things": 0.55}
# LED lamps: each colour's share, and the log(R/G) and log(B/G) that it leaves at its strongest.
COLOURED_LAMPS = {
    "magenta": (0.5, (1.6, 1.65)),
    "purple": (0.2, (1.0, 1.9)),
    "pink": (0.14, (1.6, 1.0)),
    "blue": (0.08, (-0.2, 1.7)),
    "red": (0.04, (1.5, 0.2)),
    "green": (0.04, (-0.9, -0.7)),
}
_SENSOR_SHARE = 0.35  # about how much of a shift in finished, linear colours the sensor saw
_MID_GRAY = np.full((3, 1), 0.5)


class Cast(NamedTuple):
    shift: np.ndarray
    narrow_band: bool = False  # such a lamp acts more like gains on sRGB's primaries than on the sensor's
    mapping: np.ndarray | None = None  # if given, this makes the cast, and `shift` only describes it


NO_CAST = Cast(np.zeros(2))


class Casts:
    def __init__(self, scenes: list[Scene], presets: np.ndarray, rng: np.random.Generator) -> None:
        self.presets, self.rng = presets, rng
        self.lights = {kind: [scene.light for scene in scenes if scene.kind == kind] for kind in RAW_KINDS}
        lights = np.concatenate(list(self.lights.values()))
        # How log(R/G) and log(B/G) move for one unit of log(R/B), along real lights.
        self.locus = np.polyfit(lights[:, 0] - lights[:, 1], lights, 1)[0]

    def draw(self, view: View) -> Cast:
        rng, scene = self.rng, view.scene
        if view.subject != "ground" and rng.random() < LEFTOVERS.get(scene.kind, 0):
            return Cast(self._leftover())
        chances = MISTAKES.get(view.subject) or MISTAKES.get(scene.kind, MISTAKES["published"])
        match np.searchsorted(np.cumsum(chances), rng.random()):
            case 0:
                return NO_CAST
            case 1:
                return Cast(rng.normal(0, SLIGHT) * self.locus + rng.normal(0, 0.035))
            case 2:
                return Cast(self._wrong_preset(view))
            case 3:
                return self._converter_preset()
            case 4:
                return Cast(self._any_light())
            case _:
                return Cast(self._coloured_lamp(), narrow_band=True)

    def second_light(self, places: np.ndarray) -> np.ndarray:
        """What a lamp on one side and a window on the other add to a cast, at `places` (2, N)."""
        rng = self.rng
        if rng.random() < 0.6:
            angle = rng.uniform(0, 2 * np.pi)
            side = np.array([np.cos(angle), np.sin(angle)]) @ (places - rng.uniform(0.3, 0.7, (2, 1)))
        else:  # a pool of light
            side = np.linalg.norm(places - rng.random((2, 1)), axis=0) - rng.uniform(0.3, 0.6)
        share = np.tanh(side * rng.uniform(2, 10) * rng.choice([-1, 1])) / 2
        apart = rng.uniform(0.5, 1.5) * self.locus + rng.normal(0, 0.05)
        return apart[:, None] * (share + rng.uniform(-0.2, 0.5))

    def _leftover(self) -> np.ndarray:
        """Warm, and more often green than pink."""
        warmth = self.rng.gamma(*LEFTOVER_GAMMA)
        return warmth * (self.locus - self.rng.normal(0.04, 0.08)) + self.rng.normal(0, 0.025)

    def _converter_preset(self) -> Cast:
        mapping = self.presets[self.rng.integers(len(self.presets))]
        gray = np.log(decode(mapped(_MID_GRAY, mapping))[:, 0] + 0.01)
        return Cast(_SENSOR_SHARE * (gray[::2] - gray[1]), mapping=mapping)

    def _any_light(self) -> np.ndarray:
        rng = self.rng
        if rng.random() < 0.3:  # fluorescent green, a scanner's magenta
            return rng.normal(0, 0.35) * self.locus + rng.choice([-1, -1, 1]) * rng.uniform(0.1, 0.35)
        warmth = rng.uniform(0.4, 2.3)  # as far as candles and sodium lamps
        return warmth * (self.locus + rng.normal(0, 0.06))

    def _coloured_lamp(self) -> np.ndarray:
        shares, colours = zip(*COLOURED_LAMPS.values(), strict=True)
        colour = np.array(colours[self.rng.choice(len(shares), p=shares)])
        return self.rng.uniform(0.25, 1) * (colour + self.rng.normal(0, 0.2, 2))

    def _wrong_preset(self, view: View) -> np.ndarray:
        rng, scene = self.rng, view.scene
        kind, light = scene.kind, scene.light
        if kind not in RAW_KINDS:
            lamp_share = LAMP_SHARES.get(view.subject) or LAMP_SHARES.get(kind, LAMP_SHARES["published"])
            kind = "indoors" if rng.random() < lamp_share else "outdoors"
        if kind != scene.kind or rng.random() < 0.5:  # a scene must not be known by its light
            light = self.lights[kind][rng.integers(len(self.lights[kind]))]
        # The warmth of presets: shade -0.35, daylight 0, tungsten 1.1, the end of the Kelvin dial 2.
        by_day = rng.random() < (0.93 if kind == "indoors" else 0.08)
        preset = rng.uniform(-0.45, 0.35) if by_day else rng.uniform(0.6, 2.0)
        cast = (light - preset * self.locus) * rng.uniform(0.85, 1.15)
        return cast + rng.normal(0, 0.04) + rng.normal(0, 0.04) * (cast[0] - cast[1])
