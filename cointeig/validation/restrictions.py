"""The checks on the matrices that restrict Johansen's beta and alpha."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from cointeig._arrays import Matrix
from cointeig.exceptions import InputError
from cointeig.validation.labels import Labels


def check_restriction(
    name: str, given: Any, labels: Labels, p: int, terms: list[str], rank: int
) -> Matrix:
    """A matrix with a row for each series and then each term, of full column rank.

    ``None`` restricts nothing, and terms for which there is no row stay free.
    """
    if given is None:
        return np.eye(p + len(terms))
    if isinstance(given, pd.Series | pd.DataFrame):
        given = _in_order(name, given, labels, p, terms)
    try:
        matrix = np.asarray(given).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        matrix = np.array(np.nan)
    if matrix.ndim not in (1, 2) or not np.isfinite(matrix).all():
        raise InputError(f"{name} must be a vector or matrix of finite numbers.")
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    rows, columns = matrix.shape
    if not p <= rows <= p + len(terms):
        more = f", and may have more for: {', '.join(terms)}" if terms else ""
        raise InputError(
            f"{name} has {rows} rows. It needs one for each of the {p} series{more}. "
            "Its columns span what is allowed."
        )
    if _rank(matrix) < columns:
        raise InputError(f"The columns of {name} are collinear or zero. Drop one.")
    if _rank(matrix[:p]) < rank:
        raise InputError(
            f"{name} restricts all {rank} relations at once, so it needs at least "
            f"{rank} columns that give the series independent weights."
        )
    free = p + len(terms) - rows
    return block_diag(matrix, np.eye(free)) if free else matrix


def _in_order(name: str, given: Any, labels: Labels, p: int, terms: list[str]) -> Any:
    """Rows with labels are matched by them."""
    series = list(range(p) if labels.columns is None else labels.columns)
    wanted = [*series, *terms][: max(len(given), p)]
    if given.index.is_unique and set(given.index) == set(wanted):
        return given.loc[wanted]
    if given.index.equals(pd.RangeIndex(len(given))):
        return given
    raise InputError(
        f"The rows of {name} are labelled {list(given.index)!s:.80}, and should be "
        f"{wanted!s:.80}. Relabel them, or pass an array."
    )


def _rank(matrix: Matrix) -> int:
    """The rank, whatever the units of the rows and the columns."""
    if not matrix.size:
        return 0
    for axis in (0, 1):
        size = np.abs(matrix).max(axis=axis, keepdims=True)
        matrix = matrix / np.where(size > 0, size, 1.0)
    return int(np.linalg.matrix_rank(matrix, tol=1e-10))
