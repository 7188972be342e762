"""The matrix W and its factor M (Section 2.2 of the paper)."""

import numpy as np

from cointeig._arrays import Matrix
from cointeig.autocov import autocovariances


def stacked_autocovariances(y: Matrix, j0: int) -> Matrix:
    r"""The autocovariance matrices side by side, so that :math:`\hat W = M M'`.

    .. math:: M = (\hat\Sigma_0, \hat\Sigma_1, \dots, \hat\Sigma_{j_0})
    """
    return np.hstack(list(autocovariances(y, j0)))


def w_matrix(y: Matrix, j0: int) -> Matrix:
    r"""The non-negative definite matrix whose eigenvectors sort trends from errors.

    .. math:: \hat W = \sum_{j=0}^{j_0} \hat\Sigma_j \hat\Sigma_j'

    Derived in :doc:`/book/03-w-matrix`. For its eigenvectors use
    :func:`cointeig.eigen.eigenanalysis`, which never forms it.
    """
    stacked = stacked_autocovariances(y, j0)
    return stacked @ stacked.T
