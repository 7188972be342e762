r"""Estimates under :math:`\beta = H \varphi` and :math:`\alpha = A \psi`.

The triangle of an analysis has the same moment matrices as the lagged levels and the
changes, cleared of the short run, so it stands in for them. The rows of beta and of H
are the series, then any restricted power of time, then the steps.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from cointeig._arrays import Matrix, Vector, triangle_of
from cointeig.johansen.regression import Analysis

_ROUNDING = 1e-12


class Restricted(NamedTuple):
    """The maximum of the likelihood under the restrictions, and their test."""

    statistic: float
    df: int
    eigenvalues: Vector
    beta: Matrix
    alpha: Matrix


def estimate(analysis: Analysis, rank: int, h: Matrix, a: Matrix) -> Restricted:
    r"""Reduced-rank regression on :math:`H' y_{t-1}`, given the changes that A omits.

    .. math:: LR = T \sum_{i=1}^{r} \log \frac{1 - \lambda_i^*}{1 - \hat\lambda_i}

    Described in :doc:`/book/11-johansen`.
    """
    levels, changes = _moments(analysis)
    (p, m), s = a.shape, h.shape[1]
    size = np.linalg.norm(changes, axis=0)
    rotation, triangle = np.linalg.qr(a / size[:, None], mode="complete")
    moved, unmoved = np.split((changes / size) @ rotation, [m], axis=1)
    columns = np.hstack([unmoved, levels @ h, moved])
    factor = triangle_of(columns)[p - m :, p - m :]
    r11, r10, r00 = factor[:s, :s], factor[:s, s:], factor[s:, s:]
    ratio = solve_triangular(r00, r10.T, trans="T").T
    left, singular, _ = np.linalg.svd(ratio, full_matrices=False)
    odds, left = singular**2, left[:, :rank]
    lost = np.log1p(analysis.odds[:rank]) - np.log1p(odds[:rank])
    return Restricted(
        statistic=max(0.0, analysis.rows * float(lost.sum())),
        df=rank * (len(h) - s + p - m),
        eigenvalues=odds / (1 + odds),
        beta=h @ solve_triangular(r11, left),
        alpha=a @ solve_triangular(triangle[:m], r10.T @ left),
    )


def standard_errors(
    analysis: Analysis,
    beta: Matrix,
    alpha: Matrix,
    h: Matrix,
    a: Matrix,
    subjects: list[int],
) -> tuple[Matrix, Matrix]:
    r"""Those of ``beta``, whose rows ``subjects`` are fixed, and of ``alpha``.

    If G spans the directions in which a column of beta can move, the covariances are

    .. math:: (\alpha' \Omega^{-1} \alpha)^{-1} \otimes G (G' S_{11} G)^{-1} G' / T ,
        \qquad (\beta' S_{11} \beta)^{-1} \otimes A (A' \Omega^{-1} A)^{-1} A' / T .
    """
    levels, changes = _moments(analysis)
    rank, size = beta.shape[1], np.linalg.norm(levels, axis=0)[:, None]
    noise = np.linalg.qr(changes - levels @ beta @ alpha.T, mode="r")
    allowed = np.linalg.qr(h * size)[0]
    moves = allowed @ np.linalg.svd(allowed[subjects])[2][rank:].T
    moves = np.where(np.abs(moves) < _ROUNDING, 0.0, moves) / size
    white_alpha, white_a = (solve_triangular(noise, x, trans="T") for x in (alpha, a))
    each, root = np.eye(rank), np.sqrt(analysis.rows)
    return (
        np.outer(_spread(moves, levels @ moves), _spread(each, white_alpha)) / root,
        np.outer(_spread(a, white_a), _spread(each, levels @ beta)) / root,
    )


def _moments(analysis: Analysis) -> tuple[Matrix, Matrix]:
    """Stand-ins for the levels and the changes, whose products are the S_ij."""
    p, scaled = len(analysis.odds), analysis.triangle / np.sqrt(analysis.rows)
    return np.roll(scaled[:, :-p], p, axis=1), scaled[:, -p:]


def _spread(left: Matrix, design: Matrix) -> Vector:
    """The roots of the diagonal of ``left (design' design)^-1 left'``."""
    if not design.shape[1]:
        return np.zeros(len(left))
    triangle = np.linalg.qr(design, mode="r")
    return np.linalg.norm(solve_triangular(triangle, left.T, trans="T"), axis=0)
