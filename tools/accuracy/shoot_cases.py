"""Simulated shoots: scenes that share one mistake, and scenes with the casts of real shoots."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np

import autowb
from autowb.applying.float_path import Transform
from autowb.sampling.sample import Sample
from autowb.shoot.evidence import Evidence
from autowb.shoot.grouping import Member, groups_of

from . import cases, sets
from .__main__ import mean_error

RUN = 10
COLUMNS = ("right", "slight", "warm", "cool", "faded")
_SCORED_SIDE = 24  # enough pixels for a mean
_PER_TINT = 0.0025 * np.array([-1, 0, -1])  # log gains on a sensor, for a unit of Adobe's tint
_LIGHT_VALUE_AT_ISO_100 = 10


class Shot(NamedTuple):
    evidence: Evidence
    pair: cases.Pair
    capture: autowb.Capture  # all that its EXIF might say, but for the white balance mode

    @classmethod
    def of(
        cls, shot: np.ndarray, truth: np.ndarray, method: str = "auto", capture: autowb.Capture | None = None
    ) -> "Shot":
        evidence = Evidence.of(Sample.of(shot, None, autowb.SRGB), method, {})
        few = (np.s_[2 :: len(shot) // _SCORED_SIDE + 1],) * 2
        return cls(evidence, (shot[few].copy(), truth[few].copy()), capture or autowb.Capture())

    def error(self, correction: autowb.Correction | None = None) -> float:
        """By the plain path: for so few pixels, the tables of `apply` would take far longer."""
        shot, truth = self.pair
        result = np.empty_like(shot)
        formula = (correction or self.evidence.alone).formula
        Transform(formula, autowb.SRGB)(shot.reshape(-1, 3), result.reshape(-1, 3))
        return mean_error(np.asarray, [(result, truth)])


Runs = dict[str, list[list[Shot]]]


def runs_of(photos: Sequence[np.ndarray]) -> Runs:
    """Stacked into one picture, ten photos get one mistake."""
    starts = range(0, len(photos) - RUN + 1, RUN)
    columns = cases.from_published([np.vstack(photos[at : at + RUN]) for at in starts])
    return {
        name: [
            [
                Shot.of(shot, truth, "faded" if name == "faded" else "auto")
                for shot, truth in zip(np.split(shots, RUN), np.split(truths, RUN), strict=True)
            ]
            for shots, truths in columns[name]
        ]
        for name in COLUMNS
    }


def real_days(table: Path) -> list[np.ndarray]:
    """For each day of real shooting, what the photographer changed in each photo, in the order of time."""
    rows = np.genfromtxt(table, delimiter=",", names=True)
    days = (np.sort(rows[rows["shoot"] == each], order="minute") for each in np.unique(rows["shoot"]))
    return [day for day in days if len(day) > 1]


def scenes_in_order(place: Path) -> list[np.ndarray]:
    """Rightly balanced. Neighbours often show one place, so that they mislead alike, as in a real shoot."""
    scenes = sets.raw_scenes(place, every=1)
    if scenes is None:
        raise autowb.Error(f"{place} is not a set of raw scenes")
    return [right for right, _ in cases.from_raw(scenes)["right"]]


def shoots_of(
    days: Sequence[np.ndarray], scenes: Sequence[np.ndarray], on_wrong_preset: bool
) -> list[list[Shot]]:
    """The scenes in turn, with the days' casts, times, speeds and flashes."""
    rng, turns = np.random.default_rng(0), cycle(scenes)

    def shoot(day: np.ndarray) -> list[Shot]:
        camera = cases.Camera.random(sets.NIKON_D810, rng)
        preset = rng.choice([-1, 1]) * rng.uniform(*cases.LAMP_MIREDS) if on_wrong_preset else 0
        shots = []
        for row, scene in zip(day, turns, strict=False):
            light = np.exp((preset + row["mireds"]) * cases.PER_MIRED + row["tint"] * _PER_TINT)
            capture = autowb.Capture(
                time=60 * row["minute"],
                has_flash=bool(row["flash"]),
                light_value=_LIGHT_VALUE_AT_ISO_100 - np.log2(row["iso"] / 100),
            )
            shots.append(Shot.of(camera.picture(camera.sensor(scene) * light), scene, capture=capture))
        return shots

    return list(map(shoot, days))


def grouped_share(folder: Sequence[Shot], captures: Sequence[autowb.Capture]) -> float:
    """Of photos that are in the order of their times."""
    groups = groups_of(Member(at, captures[at], shot.evidence) for at, shot in enumerate(folder))
    return sum(len(each) for each in groups if len(each) > 1) / len(folder)
