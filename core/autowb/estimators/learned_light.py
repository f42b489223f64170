"""One light, as the network sees it, and the cases in which it is not asked."""

from dataclasses import replace

import numpy as np

from ..colour.curves import SRGB_CURVE, Tone
from ..cues.skin import with_skin
from ..declaration import Finding
from ..errors import Error
from ..learned import sensor
from ..learned.confidence import UNSURE, applied_share, confidence_in
from ..learned.network import Prediction
from ..learned.reading import read
from ..sampling.darkroom import is_colour_negative, is_toned
from ..sampling.non_photos import is_black_and_white, is_flat_graphic, is_gradient_graphic
from ..sampling.sample import Sample
from ..status import Status
from .gray_point import picked_light

# Sizes of a correction, as `Answer.cast_size` has them. It fades in between the two, so that a photo
# that is right stays as it is, code for code.
_UNSEEN, _FAINT = 0.004, 0.012

_GRAPHIC = "a flat graphic, left as it is"
_BLACK_AND_WHITE = "black and white, left as it is"
_TONED = "a sepia or toned picture, left as it is"
_NEGATIVE = "this looks like a colour negative, and is left as it is; invert it first"


def learned_light(
    sample: Sample,
    caution: float,
    color: tuple[float, ...] | None = None,
    skin: tuple[float, ...] | None = None,
) -> Finding:
    if skin is not None and color is None:
        if not any(skin):
            raise Error("black says nothing about the light; pick skin that is well lit")
        return with_skin(sample, picked_light(sample, skin), caution)
    if color is None and (reason := why_left_alone(sample, caution)):
        return Finding(status=Status.NOT_JUDGED, note=reason, confidence=1.0)
    thumbnail, prediction = read(sample)
    if color is None:
        seen = SRGB_CURVE.decode(thumbnail.colours[:, thumbnail.voters]) * sample.exposed_white
        return cautious_finding(sample, prediction, caution, seen, confidence_in(prediction, sample.capture))
    answer = prediction.answer
    tone = Tone(answer.contrast, answer.shoulder, sample.white)
    light = picked_light(sample, color)
    matrix = _pinned(answer.matrix(), tone.encode(np.array(sample.space.to_srgb) @ light)[:, 0])
    return Finding(matrix=matrix, tone=tone, light=light[:, 0], confidence=1.0)


def cautious_finding(
    sample: Sample, prediction: Prediction, caution: float, seen: np.ndarray, confidence: float
) -> Finding:
    """As much of the best guess as its doubt allows. `seen` is the voters' linear sRGB, shaped (3, N)."""
    answer = prediction.answer
    finding = Finding(confidence=confidence, is_unsure=confidence < UNSURE)
    share = applied_share(prediction, caution, sample.capture)
    if caution > 0:
        share *= np.interp(share * answer.cast_size, (_UNSEEN, _FAINT), (0, 1))
    if share == 0:
        return replace(finding, status=Status.NO_CAST, note="no cast found")
    matrix, tone = answer.matrix(share), Tone(answer.contrast, answer.shoulder, sample.white)
    light = np.linalg.solve(sample.space.to_srgb, light_removed_by(matrix, tone, seen))
    return replace(finding, matrix=matrix, tone=tone, light=light)


def why_left_alone(sample: Sample, caution: float) -> str | None:
    """None for a colour photo."""
    if is_flat_graphic(sample) or is_gradient_graphic(sample):
        return _GRAPHIC
    if is_black_and_white(sample):
        return _BLACK_AND_WHITE
    if caution == 0:  # these two could be a cast after all
        return None
    if is_toned(sample):
        return _TONED
    return _NEGATIVE if is_colour_negative(sample) else None


def _pinned(matrix: np.ndarray, neutral: np.ndarray) -> np.ndarray:
    """The matrix, followed by the white balance that takes `neutral` the rest of the way to gray."""
    return sensor.making_gray(matrix @ neutral) @ matrix


def light_removed_by(matrix: np.ndarray, tone: Tone, seen: np.ndarray) -> np.ndarray:
    """The sRGB colour that comes out gray, at the mean level of what the network saw."""
    level = max(matrix[1] @ tone.encode(seen).mean(axis=1, dtype=float), 1e-3)
    return tone.decode(np.linalg.solve(matrix, np.full((3, 1), level)))[:, 0].clip(0)
