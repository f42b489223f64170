"""Where each of two lights falls in a picture."""
