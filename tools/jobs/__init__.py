"""Fits the classifier by which `auto` knows faded and underwater pictures."""
