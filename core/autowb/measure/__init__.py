"""Measurements of a sample that several methods share."""
