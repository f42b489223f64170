"""Mistakes in white balance, as log(R/G) and log(B/G) that they leave on a gray, on the sensor."""

import numpy as np

from .scenes import RAW_KINDS, Scene

#                right, slight, a preset, any light
MISTAKES = {
    "outdoors": [0.17, 0.39, 0.42, 0.02],
    "indoors": [0.14, 0.26, 0.53, 0.07],
    "published": [0.27, 0.21, 0.47, 0.05],
}
SLIGHT = 0.24  # the spread of a camera's own guess, in log(R/B)
LAMP_SHARE = 0.3  # of published photos on a wrong preset; the others are put in daylight


class Casts:
    def __init__(self, scenes: list[Scene], rng: np.random.Generator) -> None:
        self.rng = rng
        self.lights = {kind: [scene.light for scene in scenes if scene.kind == kind] for kind in RAW_KINDS}
        lights = np.concatenate(list(self.lights.values()))
        # How log(R/G) and log(B/G) move for one unit of log(R/B), along real lights.
        self.locus = np.polyfit(lights[:, 0] - lights[:, 1], lights, 1)[0]

    def draw(self, scene: Scene) -> np.ndarray:
        rng = self.rng
        chances = MISTAKES.get(scene.kind, MISTAKES["published"])
        mistake = np.searchsorted(np.cumsum(chances), rng.random())
        if mistake == 0:
            return np.zeros(2)
        if mistake == 1:
            return rng.normal(0, SLIGHT) * self.locus + rng.normal(0, 0.035)
        if mistake == 2:
            return self._wrong_preset(scene)
        if rng.random() < 0.3:  # fluorescent green, a scanner's magenta
            return rng.normal(0, 0.35) * self.locus + rng.choice([-1, -1, 1]) * rng.uniform(0.1, 0.35)
        warmth = rng.uniform(0.4, 2.3)  # as far as candles and sodium lamps
        return warmth * (self.locus + rng.normal(0, 0.06))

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

    def _wrong_preset(self, scene: Scene) -> np.ndarray:
        rng = self.rng
        kind, light = scene.kind, scene.light
        if kind not in RAW_KINDS:
            kind = "indoors" if rng.random() < LAMP_SHARE else "outdoors"
        if kind != scene.kind or rng.random() < 0.5:  # a scene must not be known by its light
            light = self.lights[kind][rng.integers(len(self.lights[kind]))]
        # The warmth of presets: shade -0.35, daylight 0, tungsten 1.1, the end of the Kelvin dial 1.9.
        by_day = rng.random() < (0.93 if kind == "indoors" else 0.08)
        preset = rng.uniform(-0.45, 0.35) if by_day else rng.uniform(0.45, 1.9)
        cast = (light - preset * self.locus) * rng.uniform(0.85, 1.15)
        return cast + rng.normal(0, 0.04) + rng.normal(0, 0.04) * (cast[0] - cast[1])
