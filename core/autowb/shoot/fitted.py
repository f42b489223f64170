"""What pooling must know of the network. `python -m tools.accuracy.shoots --fit` writes these numbers.

A cast is warmth and tint, as `Evidence.cast` has them.
"""

SCATTER = (0.126, 0.031)  # of one photo's estimate about its light, where there is no cast
SCATTER_GROWTH = 0.53  # for each unit of warmth
TINT_SLOPE = -0.16  # the tint that comes with a unit of warmth
SHRINKAGE = 0.05  # the share of a cast that a single photo's answer leaves in, for fear of being wrong
SLIGHT_SHRINKAGE = 0.15  # and further, of a slight cast
COINCIDENCE = 1.5  # log odds that a photo pays to share a slight cast, as unrelated ones seem to
