"""The eigenanalysis of W, computed without forming W (Section 2.2 of the paper)."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from cointeig._arrays import Matrix, Vector
from cointeig.wmatrix import stacked_autocovariances

# Rounding errors in M are about 1e-16 of its largest singular value, so a singular
# value below this fraction of the largest has fewer than five correct digits.
_RESOLVED = 1e-11
_MAX_PASSES = 8

# Deliberately not 1/2 or 1/3: real relations often have such ratios of weights, and
# noise would then carry them back and forth across the line.
_SUBSTANTIAL = 0.37


class Eigenanalysis(NamedTuple):
    """Eigenvalues in descending order, and their eigenvectors in columns."""

    values: Vector
    vectors: Matrix


def eigenanalysis(y: Matrix, j0: int) -> Eigenanalysis:
    r"""Eigenvalues and orthonormal eigenvectors of :math:`\hat W`.

    If :math:`M = U S V'` then :math:`\hat W = M M' = U S^2 U'`. Forming
    :math:`\hat W` would square the condition number, so :math:`U` comes from the
    singular value decomposition of :math:`M`.

    Derived in :doc:`/book/04-eigenanalysis`.
    """
    # M' = QR leaves the same U and S in the much smaller R'.
    triangle = np.linalg.qr(stacked_autocovariances(y, j0).T, mode="r")
    basis, singular, _ = np.linalg.svd(np.transpose(triangle))
    if singular[-1] < _RESOLVED * singular[0]:
        basis, singular = _refine(y, j0, basis, singular)
    return Eigenanalysis(singular**2, fix_signs(basis))


def _refine(
    y: Matrix, j0: int, basis: Matrix, singular: Vector
) -> tuple[Matrix, Vector]:
    """Repeat the analysis on the estimated components until it stops changing.

    In these coordinates the small components no longer share a column with the large
    ones, so their autocovariances keep their digits. LAPACK's Jacobi SVD then finds
    each singular value to its own precision rather than to that of the largest.
    """
    centred = y - y.mean(axis=0)
    for _ in range(_MAX_PASSES):
        stacked = stacked_autocovariances(centred @ basis, j0)
        # joba=2 pivots on rows and columns, jobu=3 skips the vectors we do not need,
        # and jobr=jobp=0 forbid flushing or perturbing the small singular values.
        values, _, rotation, scaling, _, failed = lapack.dgejsv(
            stacked.T, joba=2, jobu=3, jobv=0, jobr=0, jobt=0, jobp=0
        )
        if failed:
            raise np.linalg.LinAlgError("The Jacobi SVD did not converge.")
        previous, singular = singular, values * scaling[0] / scaling[1]
        basis = basis @ rotation
        if np.allclose(singular, previous, rtol=1e-3, atol=0):
            break
    return basis, singular


def fix_signs(vectors: Matrix, scale: Vector | None = None) -> Matrix:
    """Flip columns so that the first substantial weight in each is positive.

    A weight is substantial when its size is at least 0.37 of the column's largest.
    Making the largest weight positive would flip a spread (1, -1) at the whim of
    noise, and making the first positive would do the same to (0, 1, -1).

    ``scale`` holds a typical size for each series. Methods that ignore units pass
    it, so that their signs ignore units too.
    """
    size = np.abs(vectors if scale is None else vectors * scale[:, None])
    first = np.argmax(size >= _SUBSTANTIAL * size.max(axis=0), axis=0)
    return vectors * np.where(vectors[first, np.arange(len(first))] < 0, -1.0, 1.0)
