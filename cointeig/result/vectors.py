"""Vectors that a user names, as a matrix with a row for each series."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.result.lookup import position
from cointeig.validation.labels import Labels

_COLLINEAR = 1e-10


def check_vectors(given: Any, labels: Labels, scale: Vector, rank: int) -> Matrix:
    """From 1 to ``rank`` independent columns. ``scale`` holds the series' sizes."""
    p = len(scale)
    if isinstance(given, pd.DataFrame):
        given = [column for _, column in given.items()]
    given = spell_out("vectors", given, labels, p)
    try:
        matrix = np.asarray(given).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        matrix = np.array(np.nan)
    if matrix.ndim not in (1, 2) or not np.isfinite(matrix).all():
        raise InputError(
            "vectors must hold finite numbers: a weight for each series, a dict from "
            "names to weights, a list of such dicts, or a table with a column a vector."
        )
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    rows, columns = matrix.shape
    if rows != p:
        raise InputError(
            f"vectors has {rows} rows, and needs one for each of the {p} series. Each "
            "column is a vector. Give no weight to a constant."
        )
    if not 1 <= columns <= rank:
        raise InputError(
            f"The rank is {rank}, so the space cannot hold {columns} vectors. Give at "
            f"least 1 and at most {rank}."
        )
    sizes = np.abs(matrix).max(axis=0)
    if not sizes.all():
        raise InputError("A vector has no weight on any series. Drop it.")
    scaled = matrix / sizes * scale[:, None]
    if np.linalg.norm(scaled / np.linalg.norm(scaled, axis=0), -2) < _COLLINEAR:
        raise InputError("One vector is a combination of the others. Drop it.")
    return matrix / sizes


def spell_out(option: str, given: Any, labels: Labels, p: int) -> Any:
    """Weights by name, for one vector or a list of them, as a row for each series.

    Anything else is returned as it came.
    """
    listed = [given] if _is_named(given) else given
    if not (
        isinstance(listed, list | tuple) and listed and all(map(_is_named, listed))
    ):
        return given
    columns = (_in_order(option, each, labels, p) for each in listed)
    return list(zip(*columns, strict=True))


def _is_named(given: Any) -> bool:
    return isinstance(given, Mapping | pd.Series)


def _in_order(option: str, named: Any, labels: Labels, p: int) -> list[Any]:
    found = [(position(option, key, labels, p), w) for key, w in named.items()]
    weights = dict(found)
    if len(weights) < len(found):
        raise InputError("A vector gives one series two weights. Name each once.")
    return [weights.get(i, 0.0) for i in range(p)]
