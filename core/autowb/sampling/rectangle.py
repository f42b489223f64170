"""A rectangle that may be skewed."""

from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Rectangle:
    """Its sides are measured in cells, along axes that are turned by `angle` about the grid's origin."""

    top: float
    bottom: float
    left: float
    right: float
    angle: float = 0.0

    @classmethod
    def around(cls, height: int, width: int) -> "Rectangle":
        return cls(0, height, 0, width)

    def inset(self, cells: float) -> "Rectangle":
        top, bottom, left, right = (
            self.top + cells,
            self.bottom - cells,
            self.left + cells,
            self.right - cells,
        )
        return replace(self, top=top, bottom=bottom, left=left, right=right)

    def steps(self, step: float) -> tuple[np.ndarray, np.ndarray]:
        """Evenly spaced places down it and across it."""
        half = step / 2
        return np.arange(self.top + half, self.bottom, step), np.arange(self.left + half, self.right, step)

    def cells_at(self, down: np.ndarray, across: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
        """The flat indices of the grid's cells at those places."""
        rows, columns = turned(down, across, -self.angle) if self.angle else (down, across)
        return rows.astype(int).clip(0, shape[0] - 1) * shape[1] + columns.astype(int).clip(0, shape[1] - 1)

    def part(self, inner: "Rectangle", step: float) -> "Rectangle":
        """In the grid's terms, a rectangle that was found among this one's `steps`."""
        down, across = turned(np.array(self.top), np.array(self.left), inner.angle)
        top, bottom = float(down + step * inner.top), float(down + step * inner.bottom)
        left, right = float(across + step * inner.left), float(across + step * inner.right)
        return Rectangle(top, bottom, left, right, self.angle + inner.angle)

    def covers(self, height: int, width: int) -> np.ndarray:
        rows, columns = (np.arange(length, dtype=np.float32) + 0.5 for length in (height, width))
        down, across = turned(rows[:, None], columns, self.angle)
        return (down > self.top) & (down < self.bottom) & (across > self.left) & (across < self.right)


def turned(rows: np.ndarray, columns: np.ndarray, angle: float) -> tuple[np.ndarray, np.ndarray]:
    cosine, sine = float(np.cos(angle)), float(np.sin(angle))
    return rows * cosine - columns * sine, columns * cosine + rows * sine
