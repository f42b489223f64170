"""Builds the plug-in with a Python and NumPy of its own, as one zip file for each system."""
