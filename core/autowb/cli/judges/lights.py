"""Score the estimated light against a measured one."""

from pathlib import Path

from ... import Correction, Error
from ...colour.differences import angular_error
from ...files import Picture
from ..matching import ByName
from ..tables import read_table
from .base import Scoring


class KnownLights:
    measure = "angle to the known light, in degrees"

    def __init__(self, table: Path) -> None:
        rows = read_table(table, ("r", "g", "b"))
        for name, light in rows:
            if min(light) < 0 or max(light) == 0:
                raise Error(f"{table}: the light of {name} is black or negative; give its linear R, G and B")
        self._lights = ByName(rows, str(table))

    def prepare(self, path: Path, picture: Picture) -> Scoring:
        known = self._lights.find(path)

        def error(correction: Correction | None) -> float:
            return float(angular_error((1, 1, 1) if correction is None else correction.illuminant, known))

        return Scoring(error)
