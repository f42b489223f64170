"""Whole shoots: photos that share a light are found, estimated together, and ranked by doubt."""
