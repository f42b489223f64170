"""The sample photo, and labelled pictures side by side."""

from pathlib import Path

import numpy as np
import skimage.data
from PIL import Image, ImageDraw, ImageFont

from autowb.colour.curves import SRGB_CURVE

SAMPLE_CREDIT = "Photo: NASA, public domain, from scikit-image. The cast is simulated."
_SENSOR_TO_SRGB = np.array([[1.7, -0.6, -0.1], [-0.2, 1.6, -0.4], [0, -0.5, 1.5]])  # a typical camera's


def with_cast(photo: np.ndarray, gains: tuple[float, float, float]) -> np.ndarray:
    """The 8-bit photo as if the camera's white balance had been off by `gains`."""
    matrix = _SENSOR_TO_SRGB @ np.diag(gains) @ np.linalg.inv(_SENSOR_TO_SRGB)
    light = SRGB_CURVE.decode(photo / 255) @ matrix.T
    return np.rint(255 * SRGB_CURVE.encode(light.clip(0, 1))).astype(np.uint8)


def sample_photo() -> np.ndarray:
    """Lamp light with the camera set for daylight."""
    return with_cast(skimage.data.astronaut(), (1.08, 0.8, 0.45))


def save_side_by_side(pictures: dict[str, np.ndarray], credit: str, file: Path) -> None:
    width, gap, line = 600, 8, 30
    first = next(iter(pictures.values()))
    height = round(width * first.shape[0] / first.shape[1])
    sheet = Image.new("RGB", (len(pictures) * (width + gap) + gap, height + 2 * line), (48, 48, 48))
    draw = ImageDraw.Draw(sheet)
    for index, (label, pixels) in enumerate(pictures.items()):
        left = gap + index * (width + gap)
        sheet.paste(Image.fromarray(pixels).resize((width, height), Image.Resampling.LANCZOS), (left, line))
        draw.text((left, line // 2), label, "white", ImageFont.load_default(18), anchor="lm")
    draw.text((gap, height + 1.5 * line), credit, "silver", ImageFont.load_default(13), anchor="lm")
    file.parent.mkdir(parents=True, exist_ok=True)
    sheet.save(file, quality=90)
