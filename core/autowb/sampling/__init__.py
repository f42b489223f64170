"""From a picture to the sample that methods see: the grid, and which pixels vote."""
