"""Helpers that run inside GIMP, where there is no NumPy."""

import importlib
import os
import sys
import time
from typing import Any

from gi.repository import Babl, Gegl, Gimp, Gio


def call(name: str, **arguments: Any) -> tuple[str, str, float, list[Any]]:
    """Run a procedure. Returns its status, its error message, the seconds it took and its results."""
    procedure = Gimp.get_pdb().lookup_procedure(name)
    config = procedure.create_config()
    config.set_property("run-mode", Gimp.RunMode.NONINTERACTIVE)
    for key, value in arguments.items():
        key = key.replace("_", "-")
        kind = config.find_property(key).value_type.name
        if key == "drawables":
            config.set_core_object_array(key, value)
        else:
            convert = {"GFile": Gio.File.new_for_path, "GeglColor": Gegl.Color.new}.get(kind)
            config.set_property(key, convert(value) if convert else value)
    started = time.perf_counter()
    result = procedure.run(config)
    seconds = time.perf_counter() - started
    status = result.index(0).value_nick
    if status != "success":
        return status, Gimp.get_pdb().get_last_error(), seconds, []
    return status, "", seconds, [result.index(index) for index in range(1, result.length())]


def seconds_for(function: Any) -> float:
    started = time.perf_counter()
    function()
    return time.perf_counter() - started


def new_image(width: int, height: int, precision: str, profile: bytes | None) -> Gimp.Image:
    image = Gimp.Image.new_with_precision(
        width, height, Gimp.ImageBaseType.RGB, getattr(Gimp.Precision, precision)
    )
    if profile:
        image.set_color_profile(Gimp.ColorProfile.new_from_icc_profile(profile))
    return image


def new_layer(image: Gimp.Image, width: int, height: int, alpha: bool, data: bytes) -> Gimp.Layer:
    kind = Gimp.ImageType.RGBA_IMAGE if alpha else Gimp.ImageType.RGB_IMAGE
    layer = Gimp.Layer.new(image, "Photo", width, height, kind, 100, Gimp.LayerMode.NORMAL)
    image.insert_layer(layer, None, 0)
    buffer = layer.get_buffer()
    buffer.set(buffer.get_extent(), Babl.get_name(layer.get_format()), data)
    buffer.flush()
    layer.update(0, 0, width, height)
    return layer


def stored(drawable: Gimp.Drawable) -> tuple[bytes, str, int, int]:
    """The pixels as they are stored, the format's name, the height and the width."""
    name, buffer = Babl.get_name(drawable.get_format()), drawable.get_buffer()
    data = buffer.get(buffer.get_extent(), 1.0, name, Gegl.AbyssPolicy.NONE)
    return data, name, drawable.get_height(), drawable.get_width()


def stored_view(image: Gimp.Image) -> tuple[bytes, str, int, int]:
    """Like `stored`, for what the canvas shows."""
    layer = Gimp.Layer.new_from_visible(image, image, "view")
    try:
        return stored(layer)
    finally:
        layer.delete()


def plug_in_module(name: str) -> Any:
    """A module of the installed plug-in, such as "layers.filters"."""
    folder = os.path.join(Gimp.directory(), "plug-ins", "auto-white-balance")
    if folder not in sys.path:
        sys.path.append(folder)
    return importlib.import_module(f"awb_gimp.{name}")


def replace_filter(layer: Gimp.Layer, method: str, strength: float) -> None:
    """What OK does in a dialog that was opened on our filter."""
    config = Gimp.get_pdb().lookup_procedure("python-fu-auto-white-balance").create_config()
    config.set_property("output", "filter")
    config.set_property("strength", strength)
    with plug_in_module("engine").start() as engine:
        declared = plug_in_module("catalog").methods()[method]
        plug_in_module("layers.balance").balance(engine, [layer], declared, config, replacing=True)


def stretched(data: bytes, height: int, width: int) -> bytes:
    """8-bit sRGB pixels after GIMP's own Auto → White Balance."""
    image = new_image(width, height, "U8_NON_LINEAR", None)
    try:
        layer = new_layer(image, width, height, False, data)
        layer.levels_stretch()
        return stored(layer)[0]
    finally:
        image.delete()
