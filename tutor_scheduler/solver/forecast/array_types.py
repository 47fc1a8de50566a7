"""Names for the kinds of array used here."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Counts = NDArray[np.float32]  # as a history keeps them, with NaN for missing

TINY = 1e-12  # added to a divisor that may be 0
