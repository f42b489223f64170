"""Builds the tables of the `correlation` method from spectra: python -m tools.correlation_tables

A candidate is a light, and the white balance that the camera was set to. Its table is the spread of
chromaticities that the 99 surfaces of CIE 224:2017 then have in sRGB.
"""

from collections.abc import Iterator

import numpy as np

from autowb.colour.colorimetry import CONES_FROM_XYZ, XYZ_FROM_SRGB, von_kries
from autowb.estimators.correlation import BINS, STEPS_PER_NAT, TABLES_FILE, Tables, chromaticity_bins
from autowb.measure.smoothing import gaussian, smoothed
from tools.experiments.spectra import OBSERVER, WAVELENGTHS, cie_light, everyday_surfaces, natural_light

LAMPS = ("FL2", "FL4", "FL7", "FL10", "FL11", "FL12", "LED-B1", "LED-B3", "LED-B5")
MIRED_STEP = 15
TINTS = {"": 0.0, ", green": 0.1, ", magenta": -0.1, ", more magenta": -0.2, ", very magenta": -0.3}
# Real scenes hold more dull surfaces than vivid ones, so each also comes mixed with gray.
PURITIES = np.linspace(0, 1, 41) ** 1.5
WEAKEST_CHANNEL = 0.18  # of green. Near the edge of sRGB, the exact gain would flood the picture
BLUR = 1.0  # in bins
STRAY = 0.02  # the share of colours that no surface explains: lamps, screens, noise


def candidates() -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    """A name, the scene's light, and the light that the camera was set for."""
    daylight = natural_light(6504)
    green_filter = np.exp(-0.5 * np.square((WAVELENGTHS - 535) / 40))
    for tint, amount in TINTS.items():
        tinted = np.exp(amount * green_filter)
        for step in range(-3, 25):
            kelvin = 1e6 / (1e6 / 6504 + MIRED_STEP * step)
            name = f"{round(kelvin, -1):.0f} K{tint}"
            yield name, natural_light(kelvin) * tinted, daylight
            # No light is as blue as daylight looks to a camera that is set for lamps.
            if 4 <= step <= 20:
                yield f"daylight, camera set to {name}", daylight * tinted, natural_light(kelvin)
    for lamp in LAMPS:
        yield f"CIE {lamp}", cie_light(lamp), daylight


def surfaces() -> np.ndarray:
    measured = everyday_surfaces()
    gray = measured.mean(axis=1, keepdims=True)
    return np.concatenate([gray + purity * (measured - gray) for purity in PURITIES])


def surprise_table(colours: np.ndarray) -> np.ndarray:
    counts = np.bincount(chromaticity_bins(np.sqrt(colours.clip(0))), minlength=BINS * BINS)
    spread = smoothed(
        counts.reshape(1, BINS, BINS) * 1.0, np.ones((BINS, BINS), bool), gaussian(BLUR)
    ).ravel()
    probability = (1 - STRAY) * spread / spread.sum() + STRAY / spread.size
    return np.rint(-STEPS_PER_NAT * np.log(probability)).astype(np.uint8)


def build() -> Tables:
    reflectances, white = surfaces().T, XYZ_FROM_SRGB.sum(axis=1)
    names, lights, tables = [], [], []
    for name, light, setting in candidates():
        balance = von_kries(CONES_FROM_XYZ["bradford"], OBSERVER @ setting, white)
        response = np.linalg.solve(XYZ_FROM_SRGB, balance @ OBSERVER) * light
        seen = response.sum(axis=1)
        names.append(name)
        lights.append((seen / seen[1]).clip(WEAKEST_CHANNEL))
        tables.append(surprise_table(response @ reflectances / seen[1]))
    return Tables(np.array(names), np.array(lights), np.stack(tables, axis=1))


if __name__ == "__main__":
    built = build()
    np.savez_compressed(TABLES_FILE, **built._asdict())
    print(f"{len(built.names)} lights, {TABLES_FILE.stat().st_size // 1000} kB: {TABLES_FILE}")
