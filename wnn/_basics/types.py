"""Array aliases shared by the library."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Labels = NDArray[Any]
Rule = Literal["nn", "bc", "wnn"]
RULES = ("nn", "bc", "wnn")
