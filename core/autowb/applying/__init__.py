"""From a formula to corrected pixels: the float path, its look-up tables, highlights and threads."""
