"""Which correction each file of a batch gets. The command, the library and GIMP only decode and encode."""
