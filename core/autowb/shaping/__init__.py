"""From a method's finding to a formula: the common options, limits and the nearest matrix."""
