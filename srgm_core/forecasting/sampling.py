"""Latin hypercube sampling, which makes a result depend far less on the seed than independent draws do."""

import numpy as np

from srgm_core.arrays import Floats


def latin_hypercube(size: int, rng: np.random.Generator) -> Floats:
    """One dimension of the sample: the midpoints of `size` equal strata of (0, 1), in random order."""
    return (rng.permutation(size) + 0.5) / size
