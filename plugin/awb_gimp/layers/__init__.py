"""Work on an open image: reading layers, painting results, filters and undo."""
