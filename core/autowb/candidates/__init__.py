"""Alternatives to `auto`'s result: what else the light may have been, and which few of those to show."""
