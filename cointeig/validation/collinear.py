"""Finding columns that are constant or an exact combination of the others.

An identity holds up to the rounding of the numbers themselves. Cointegration, even
among I(2) series that are a billion times their errors, is far looser than that.
"""

import numpy as np

from cointeig._arrays import Matrix, Vector, triangle_of
from cointeig.exceptions import InputError
from cointeig.validation.labels import Labels

# A file written with 15 significant digits is a little coarser than a float64.
_FLOAT64_TOLERANCE = 2e-14
_CLEARLY_INDEPENDENT = 1e-5
_BLOCK = 4096
_NAMED = 10


def check_independent(
    values: Matrix,
    labels: Labels,
    epsilon: float | Vector,
    *,
    source: Matrix | None = None,
    context: str = "",
) -> None:
    """Refuse a constant column, or columns tied by an exact linear identity.

    If ``values`` were computed from ``source``, by detrending for example, they carry
    its rounding. ``context`` then ends the message's first clause: " after detrending".
    """
    source = values if source is None else source
    precision = np.full(values.shape[1], np.maximum(epsilon, _FLOAT64_TOLERANCE))
    tolerance = float(precision.max())
    if _few_rows_are_independent(values, source, max(tolerance, _CLEARLY_INDEPENDENT)):
        return
    scale = np.sqrt(np.einsum("ti,ti->i", source, source) / len(source))
    scale[scale == 0] = 1.0
    # Magnify the finer columns, so that the rounding of each is the same size.
    magnified = tolerance / precision
    factor = _centred_factor(values, scale / magnified)

    def dependent(count: int) -> bool:
        singular = np.linalg.svd(factor[:, :count], compute_uv=False)
        return bool(singular[-1] <= tolerance)

    if not dependent(len(scale)):
        return
    # The shortest dependent run of leading columns holds exactly one identity.
    low, high = 0, len(scale)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if dependent(middle) else (middle, high)
    identity = np.linalg.svd(factor[:, :high])[2][-1] * magnified[:high]
    identity /= np.linalg.norm(identity)
    involved = np.flatnonzero(np.abs(identity) > np.sqrt(tolerance))
    means = values[:, involved].mean(axis=0)
    weights = identity[involved] / scale[involved]
    offset = abs(weights @ means) > np.sqrt(tolerance)
    if precision[involved].max() > _FLOAT64_TOLERANCE:
        context += " (to the limited precision of its data type)"
    names = [labels.column(i) for i in involved.tolist()]
    raise InputError(_describe(names, weights, offset, context))


def _few_rows_are_independent(values: Matrix, source: Matrix, margin: float) -> bool:
    """A quick proof of independence: an identity would hold in any subset of rows."""
    step = max(1, len(values) // (2 * values.shape[1] + 20))
    size = np.abs(source[::step]).max(axis=0)
    if not size.all():
        return False
    rows = values[::step] / size
    rows -= rows.mean(axis=0)
    try:
        np.linalg.cholesky(rows.T @ rows / len(rows) - margin**2 * np.eye(len(size)))
    except np.linalg.LinAlgError:
        return False
    return True


def _centred_factor(values: Matrix, scale: Vector) -> Matrix:
    """R with R'R the covariance matrix of ``values / scale``, without squaring."""
    n, p = values.shape
    factor = np.zeros((p + 1, p + 1))
    for start in range(0, n, _BLOCK):
        block = (values[start : start + _BLOCK] - values[0]) / scale
        with_ones = np.column_stack([np.ones(len(block)), block])
        factor = triangle_of(np.vstack([factor, with_ones]))
    return factor[1:, 1:] / np.sqrt(n)


def _describe(names: list[str], weights: Vector, offset: bool, context: str) -> str:
    if len(names) == 1:
        return f"Column {names[0]} is constant{context}. Drop it."
    # A total reads best as the sum of its parts, so solve for the odd sign out.
    signs = np.sign(weights)
    odd = [i for i, sign in enumerate(signs) if np.sum(signs == sign) == 1]
    subject = odd[-1] if odd else len(names) - 1
    parts = []
    for i, weight in enumerate(-weights / weights[subject]):
        if i != subject:
            size = f"{abs(weight):.4g} * ".removeprefix("1 * ")
            parts.append(f" {'-' if weight < 0 else '+'} {size}{names[i]}")
    if len(parts) > _NAMED + 1:
        parts[_NAMED:] = [f" + {len(parts) - _NAMED} more terms"]
    terms = "".join(parts)
    terms = terms.removeprefix(" +") + (" + a constant" if offset else "")
    duplicate = " It is a duplicate." if terms.strip() in names else ""
    return (
        f"Column {names[subject]} equals{terms} exactly{context}, which is an identity "
        f"and not cointegration.{duplicate} Drop one of these collinear columns."
    )
