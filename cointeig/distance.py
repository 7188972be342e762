"""The distances D and D_1 between linear spaces (Sections 3 and 5 of the paper)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import qr

from cointeig._arrays import Matrix
from cointeig.exceptions import InputError


def subspace_distance(a: ArrayLike, b: ArrayLike) -> float:
    r"""The distance :math:`D_1` between the spaces spanned by two sets of columns.

    .. math:: D_1 = \sqrt{1 - \operatorname{tr}(P_a P_b) / \max(r_a, r_b)}

    Here :math:`P_a` projects onto the :math:`r_a` columns of ``a``, which must be
    independent but need not be orthonormal. The distance is 0 for the same space and
    1 for orthogonal spaces; for spaces of one dimension it is the sine of the angle
    between them. With :math:`r_a = r_b` it is the paper's :math:`D`. An empty space
    is at distance 0 from another empty one and 1 from any other.

    A one-dimensional array counts as one column. If both arguments carry row
    labels, rows are matched by label.

    Derived in :doc:`/book/05-distance`.
    """
    first, second = _columns(a, "a"), _columns(b, "b")
    if len(first) != len(second):
        raise InputError(
            f"a has {len(first)} rows and b has {len(second)}. Both need one row for "
            "each series and one column for each vector."
        )
    second = second[_matching_rows(a, b)]
    small, large = sorted(
        [_orthonormal(first, "a"), _orthonormal(second, "b")], key=lambda q: q.shape[1]
    )
    size = large.shape[1]
    if size == 0:
        return 0.0
    # Subtracting the trace from 1 would lose every distance below 1e-8. The same
    # quantity is what is left of the smaller basis after projecting onto the larger.
    left = small - large @ (large.T @ small)
    return min(1.0, float(np.sqrt((size - small.shape[1] + np.sum(left**2)) / size)))


def _columns(vectors: ArrayLike, name: str) -> Matrix:
    problem = f"{name} must be a matrix of finite real numbers, one column a vector."
    try:
        if np.iscomplexobj(vectors):
            raise TypeError("complex values")
        matrix = np.asarray(vectors, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{problem} For a fit, pass its .vectors.") from error
    if matrix.ndim not in (1, 2) or not np.isfinite(matrix).all():
        raise InputError(problem)
    return matrix[:, None] if matrix.ndim == 1 else matrix


def _matching_rows(a: object, b: object) -> list[int] | slice:
    """The order that puts the rows of b under the labels of a."""
    if not (hasattr(a, "axes") and hasattr(b, "axes")):
        return slice(None)
    ours, theirs = list(a.axes[0]), list(b.axes[0])
    if ours == theirs:
        return slice(None)
    if set(ours) != set(theirs) or len(set(ours)) < len(ours):
        raise InputError(
            f"The rows of a are labelled {ours} and those of b {theirs}. Give both "
            "the same labels, or pass arrays to match rows by position."
        )
    return [theirs.index(label) for label in ours]


def _orthonormal(matrix: Matrix, name: str) -> Matrix:
    if matrix.shape[1] == 0:
        return matrix
    # Neither the length of a vector nor the units of a series affect independence.
    tiny = np.finfo(float).tiny
    matrix = matrix / np.maximum(np.abs(matrix).max(axis=0), tiny)
    row_size = np.maximum(np.abs(matrix).max(axis=1), tiny)
    if not matrix.any(axis=0).all():
        raise InputError(
            f"{name} holds a vector of zeros, which spans nothing. Drop it."
        )
    if np.linalg.matrix_rank(matrix / row_size[:, None]) < matrix.shape[1]:
        raise InputError(
            f"The {matrix.shape[1]} columns of {name} are not linearly independent. "
            "Drop the redundant ones, or transpose it if the vectors are its rows."
        )
    # Pivoted QR with the largest rows first is accurate for rows of any size.
    order = np.argsort(-row_size)
    return qr(matrix[order], mode="economic", pivoting=True)[0][np.argsort(order)]
