"""The folder batch: loading, exporting and safe writing."""
