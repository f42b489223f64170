"""The network behind `auto`. `tools/training` makes its weights."""
