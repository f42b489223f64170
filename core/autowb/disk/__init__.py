"""Folders and files on a disk, for both batches: listing, dates and atomic writing."""
