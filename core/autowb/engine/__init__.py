"""The core as a child process, for hosts whose Python has no NumPy. See docs/reference/architecture.md."""
