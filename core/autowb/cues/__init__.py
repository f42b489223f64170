"""Finds and uses what the user knows: skin, a colour chart, a white ground, frames that overlap."""
