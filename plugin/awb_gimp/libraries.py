"""GIMP's libraries, at the versions that this plug-in is written for."""

import os

import gi

gi.require_versions({"Gimp": "3.0", "Gegl": "0.4", "Babl": "0.1", "GdkPixbuf": "2.0"})

from gi.repository import Babl, GdkPixbuf, Gegl, Gimp, Gio, GLib, GObject  # noqa: E402

__all__ = ["Babl", "GLib", "GObject", "GdkPixbuf", "Gegl", "Gimp", "Gio", "start_gegl"]

_MODULES = "GEGL_PATH"


def start_gegl() -> None:
    """Without its modules, which take most of its start. Filters run in GIMP, so we use none of them."""
    usual = os.environ.get(_MODULES)
    os.environ[_MODULES] = os.path.join(os.path.dirname(__file__), "no modules")
    try:
        Gegl.init(None)
    finally:
        if usual is None:
            del os.environ[_MODULES]
        else:
            os.environ[_MODULES] = usual
