"""The main dialog."""
