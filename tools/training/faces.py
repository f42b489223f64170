"""Chooses the faces that have little cast, by a rule that treats every skin alike.

Darker skin is redder and richer in any light, so one limit on warmth would keep mostly light skin.
Each face is instead compared with its own group's, at its own lightness, and every group keeps as many.
"""

import numpy as np

_CHEEKS_AND_NOSE = {"faces": np.s_[:, 52:84, 32:96], "portraits": np.s_[:, 56:76, 48:80]}
_KEPT_FACES = 280  # of each group
_KEPT_SHARE_OF_PORTRAITS = 0.8  # they are too few to be as choosy
_TOE = 0.005  # of linear light: keeps the logarithm of a shadow tame
_REFITS = 3


def least_cast(faces: list[np.ndarray], kind: str) -> np.ndarray:
    """Indices into one group's `faces`, which are linear sRGB shaped (3, 128, 128)."""
    red, green, blue = np.log(
        np.array([np.median(face[_CHEEKS_AND_NOSE[kind]], (1, 2)) for face in faces]) + _TOE
    ).T
    colour = np.stack([red - blue, green - (red + blue) / 2], axis=1)
    lightness = np.stack([np.ones_like(green), green], axis=1)
    usual = np.arange(len(faces))
    for _ in range(_REFITS):  # so that the many lamp-lit faces do not pull the usual colour their way
        off = colour - lightness @ np.linalg.lstsq(lightness[usual], colour[usual], rcond=None)[0]
        order = np.argsort(np.linalg.norm(off / np.median(np.abs(off), axis=0), axis=1))
        usual = order[: 2 * len(faces) // 3]
    return order[: _KEPT_FACES if kind == "faces" else round(_KEPT_SHARE_OF_PORTRAITS * len(faces))]
