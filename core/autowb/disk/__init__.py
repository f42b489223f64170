"""Folders and files on a disk, for both batches: listing, naming, resuming, dates and atomic writing."""
