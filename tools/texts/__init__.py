"""Gathers the texts that a GIMP user sees, for translation."""
