"""The window in which a folder's results are reviewed before anything is written."""
