"""Names for the shapes of array that the numerical modules pass around."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.floating]
"""One dimension."""

Matrix: TypeAlias = NDArray[np.floating]
"""Two dimensions. For data, rows are time and columns are series."""

Stack: TypeAlias = NDArray[np.floating]
"""Three dimensions: one matrix for each lag."""

Mask: TypeAlias = NDArray[np.bool_]
"""True or false for each element."""

Seed: TypeAlias = int | np.random.SeedSequence | np.random.Generator | None
"""Anything that ``numpy.random.default_rng`` accepts."""


def triangle_of(matrix: Matrix) -> Matrix:
    """R of the QR decomposition, with the type that NumPy's own hints lose."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))
