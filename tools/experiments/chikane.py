"""Chikane and Fuh: white's Cr/Cb under four lights, and a frame that one coloured object fills."""

import numpy as np
from matplotlib.figure import Figure

from autowb.colour.curves import SRGB_CURVE
from autowb.colour.differences import angular_error
from autowb.measure.ycbcr import chroma

from . import camera
from .page import save_plot, table
from .spectra import WAVELENGTHS, natural_light

_KELVINS = (6575, 4289, 2884, 2264)
_OBJECTS = {"Red": 14, "Green": 13, "Blue": 12, "Yellow": 15, "Foliage": 3, "Orange": 6}  # the chart's paints
_METHODS = ("gray-world", "fuzzy", "chiou-fuh")


def run() -> dict[str, str]:
    whites = {kelvin: _white_chroma(kelvin) for kelvin in _KELVINS}
    save_plot(_chroma_plot(whites), "white-ratio")
    rows = [
        [f"{kelvin} K", f"{cb:.1f}", f"{cr:.1f}", f"{cr / cb:.2f}"] for kelvin, (cb, cr) in whites.items()
    ]
    return {"white ratio": table(["Light", "Cb", "Cr", "Cr/Cb"], rows), "big object": _big_object()}


def _white_chroma(kelvin: float) -> np.ndarray:
    """Cb and Cr in sRGB on a scale of 255, with the camera on its daylight preset."""
    white = camera.colours(np.ones((1, len(WAVELENGTHS))), natural_light(kelvin), "D55")[0]
    in_srgb = (np.array(camera.ADOBE_RGB.to_srgb) @ white).clip(0)
    return 255 * chroma(SRGB_CURVE.encode(0.9 * in_srgb / in_srgb.max()))


def _chroma_plot(whites: dict[int, np.ndarray]) -> Figure:
    figure = Figure(figsize=(6, 4.2), layout="constrained")
    axes, cb = figure.subplots(), np.array([-90, 0, 30])
    axes.fill_between(cb, -1.5 * cb, -0.5 * cb, color="0.88", label="Cr/Cb from −1.5 to −0.5")
    axes.plot(
        *np.transpose([_white_chroma(kelvin) for kelvin in np.geomspace(2200, 12000, 40)]), label="White"
    )
    for kelvin, point in whites.items():
        axes.plot(*point, "ko")
        axes.annotate(f"{kelvin} K", point, xytext=(6, 6), textcoords="offset points")
    axes.set(xlabel="Cb", ylabel="Cr", xlim=(-90, 30), ylim=(-30, 90))
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def _big_object() -> str:
    chart = camera.chart_labels()
    labels = np.pad(chart, ((chart.shape[0], 0), (chart.shape[1], 0)), constant_values=camera.OBJECT)
    errors = {}
    for name, patch in _OBJECTS.items():
        errors[name] = np.mean([_errors(labels, natural_light(each), patch) for each in _KELVINS], axis=0)
    errors["Mean"] = np.mean(list(errors.values()), axis=0)
    rows = [[name, *(f"{error:.1f}°" for error in row)] for name, row in errors.items()]
    return table(["Object", *(f"`{method}`" for method in _METHODS)], rows)


def _errors(labels: np.ndarray, light: np.ndarray, patch: int) -> np.ndarray:
    shot = camera.photograph(labels, light, camera.PATCHES[patch])
    found = [camera.estimate(shot, method).illuminant for method in _METHODS]
    return angular_error(found, camera.white_under(light))
