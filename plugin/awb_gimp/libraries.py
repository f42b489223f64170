"""GIMP's libraries, at the versions that this plug-in is written for."""

import gi

gi.require_versions({"Gimp": "3.0", "Gegl": "0.4", "Babl": "0.1", "GdkPixbuf": "2.0"})

from gi.repository import Babl, GdkPixbuf, Gegl, Gimp, Gio, GLib, GObject  # noqa: E402

__all__ = ["Babl", "GLib", "GObject", "GdkPixbuf", "Gegl", "Gimp", "Gio"]
