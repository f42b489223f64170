"""Random cameras: each case gets its own colour matrix, exposure, tone curve and picture style."""

import numpy as np

from .colours import BLOWN, LUMA, decode, encode

_EYE = np.eye(3, dtype=np.float32)
# Linear sRGB to ProPhoto, where raw converters commonly apply their tone curve.
_PROPHOTO = np.array([[0.529, 0.330, 0.141], [0.098, 0.873, 0.029], [0.017, 0.118, 0.865]], np.float32)
_JPEG_LUMA = np.array([[0.299, 0.587, 0.114]], np.float32)
# Off-diagonal entries of sensor-to-sRGB matrices span about this range.
_WEAKEST = np.array([[0, -0.25, 0.2], [-0.08, 0, -0.2], [0.12, -0.3, 0]])
_STRONGEST = np.array([[0, -1.15, -0.25], [-0.35, 0, -0.62], [-0.08, -0.95, 0]])
_ROOMY_CEILING = np.float32(3)  # a sensor that clips well above the picture's white


def keep_white(matrices: np.ndarray) -> np.ndarray:
    """Set the diagonal so that each row sums to 1."""
    return (matrices + _EYE * (1 - matrices.sum(-1, keepdims=True))).astype(np.float32)


class Cameras:
    def __init__(
        self, scenes: np.ndarray, finished: np.ndarray, made_late: np.ndarray, rng: np.random.Generator
    ) -> None:
        self.rng, self.cases = rng, len(scenes)
        matrix = keep_white(_WEAKEST + (_STRONGEST - _WEAKEST) * rng.random((self.cases, 3, 3)))
        # Some casts are made late, by gains on nearly finished colours.
        share = np.where(finished[:, None, None], self._uniform(-0.5, 5), self._uniform(0, 12))
        share = np.where(made_late[:, None, None], self._uniform(-0.4, 0.6), share)
        self.matrix = _EYE + (matrix - _EYE) * share.clip(0, 1)
        self.to_sensor = np.linalg.inv(self.matrix)
        self.widen = _EYE + (_PROPHOTO - _EYE) * self._uniform(-1.5, 1.5).clip(0, 1)
        self.narrow = np.linalg.inv(self.widen)
        self.keep_hue = self._uniform(-1.5, 1.5).clip(0, 1)
        self.shoulder = self._uniform(-3, 3).clip(0)
        self.contrast = self._uniform(0, 0.8)
        self.saturation = np.exp(self._uniform(-0.12, 0.16))
        favoured = rng.normal(0, 0.06, (self.cases, 1, 3)).astype(np.float32)
        self.favoured_hue = favoured - favoured.mean(-1, keepdims=True)
        quality_loss = self._uniform(-0.7, 1).clip(0)
        self.smear = quality_loss * self._uniform(0, 0.5)
        self.noise = 0.5 + quality_loss * self._uniform(2, 8)
        bright = np.quantile((LUMA @ scenes)[..., ::4].clip(1e-4, 1), 0.97, axis=-1, keepdims=True)
        headroom = self._uniform(0.5, 1.25) * np.exp(self._uniform(-2.8, 13).clip(None, 0))
        self.exposure = (headroom / bright / (1 + 0.25 * self.shoulder)).astype(np.float32)
        stops = np.where(self._uniform(0, 1) < 0.25, self._uniform(-4, -1), self._uniform(-1.6, 1))
        as_published = 2 ** (stops * (self._uniform(0, 1) < 0.45))
        self.finished = finished
        self.exposure = np.where(finished[:, None, None], as_published, self.exposure)
        # A sensor's clipping point is usually, but not always, developed as full white.
        usual = self._uniform(0, 1) < 0.6
        self.ceiling = np.where(usual, np.maximum(1, 1 / self.exposure), 1).astype(np.float32)
        roomy = finished[:, None, None] & (self._uniform(0, 1) < 0.6)
        self.ceiling = np.where(roomy, _ROOMY_CEILING, self.ceiling)
        # Many cameras fade highlights to white, and a video's or a print's range stops short at both ends.
        self.fades_from = np.where(self._uniform(0, 1) < 0.35, self._uniform(0.65, 0.92), 1)
        is_dull = self._uniform(0, 1) < 0.12
        self.black, self.white = self._uniform(0, 0.08) * is_dull, 1 - self._uniform(0.01, 0.12) * is_dull

    def undevelop(self, scenes: np.ndarray) -> np.ndarray:
        """Take each camera's tone curve off the finished pictures, so that `shoot` gives them back."""
        toned = (self.widen @ scenes).clip(0, 1)
        x = wanted = encode(toned)
        for _ in range(3):  # Newton's method
            x = x - (self._s_curve(x) - wanted) / (1 + self.contrast * (6 * x * (1 - x) - 1))
        shouldered = decode(x.clip(0, 1))
        flat = shouldered / (1 + self.shoulder * (1 - shouldered))
        flat += self.keep_hue * (_with_hue_of(toned, flat) - flat)
        return np.where(self.finished[:, None, None] & (scenes < BLOWN / 2), self.narrow @ flat, scenes)

    def shoot(self, scenes: np.ndarray, gains: np.ndarray | float = 1.0) -> np.ndarray:
        """Encoded sRGB, with the white balance off by `gains` on the sensor's channels."""
        sensor = np.minimum(self.to_sensor @ scenes * gains, self.ceiling)
        flat = (self.widen @ self.matrix * self.exposure @ sensor).clip(0, 1)
        x = encode(flat * (1 + self.shoulder) / (1 + self.shoulder * flat))
        toned = decode(self._s_curve(x))
        toned += self.keep_hue * (_with_hue_of(flat, toned) - toned)
        picture = encode(self.narrow @ toned)
        gray = LUMA @ picture
        chroma = picture - gray
        size = np.sqrt(np.square(chroma).sum(1, keepdims=True)) + 1e-3
        picture = (gray + chroma * (self.saturation + self.favoured_hue @ chroma / size)).clip(0, 1)
        faded = ((gray - self.fades_from) / (1.001 - self.fades_from)).clip(0, 1)
        return picture + faded * (picture.max(1, keepdims=True) - picture)

    def in_range(self, pictures: np.ndarray) -> np.ndarray:
        return self.black + (self.white - self.black) * pictures

    def save(self, pictures: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
        """Noise, and a JPEG's colour smeared in from each point's neighbour."""
        step = neighbours - pictures
        smear = step - _JPEG_LUMA @ step
        noise = (self.rng.random(pictures.shape, np.float32) - 0.5) / 255
        return (pictures + self.smear * smear + self.noise * noise).clip(0, 1)

    def _s_curve(self, x: np.ndarray) -> np.ndarray:
        return x + self.contrast * (x * x * (3 - 2 * x) - x)

    def _uniform(self, low: float, high: float) -> np.ndarray:
        return self.rng.uniform(low, high, (self.cases, 1, 1)).astype(np.float32)


def _with_hue_of(flat: np.ndarray, toned: np.ndarray) -> np.ndarray:
    low, high = flat.min(1, keepdims=True), flat.max(1, keepdims=True)
    toned_low, toned_high = toned.min(1, keepdims=True), toned.max(1, keepdims=True)
    return toned_low + (toned_high - toned_low) * (flat - low) / (high - low + 1e-6)
