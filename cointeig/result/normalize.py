"""Rewriting a basis of the cointegration space so that it reads as equations."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from cointeig._arrays import Matrix
from cointeig.exceptions import InputError
from cointeig.result.lookup import positions
from cointeig.validation.labels import Labels

# A series is preferred for coming earlier as long as its weight is this share of the
# best on offer. Not a round ratio, for the reason given in cointeig.eigen.
_GOOD_ENOUGH = 0.37
_NO_WEIGHT = 1e-10


def choose_subjects(vectors: Matrix) -> list[int]:
    """A series to solve each relation for: the first with a substantial weight."""
    left = np.linalg.qr(vectors)[0]
    subjects = []
    for _ in range(vectors.shape[1]):
        weight = np.linalg.norm(left, axis=1)
        i = int(np.argmax(weight >= _GOOD_ENOUGH * weight.max()))
        subjects.append(i)
        left = left - np.outer(left @ left[i], left[i]) / weight[i] ** 2
    return sorted(subjects)


def find_subjects(on: Any, labels: Labels, vectors: Matrix) -> list[int]:
    """Positions of the series in ``on``, if the relations can be solved for them."""
    p, r = vectors.shape
    subjects = positions("on", on, labels, p)
    if subjects and r == 0:
        raise InputError("The rank is 0, so there is no relation to solve. Omit on=.")
    if len(subjects) != r or len(set(subjects)) != r:
        raise InputError(
            f"The rank is {r}, so on= must name exactly {r} different series, one for "
            "each relation."
        )
    if r and np.linalg.norm(np.linalg.qr(vectors)[0][subjects], -2) < _NO_WEIGHT:
        named = ", ".join(map(labels.column, subjects))
        raise InputError(
            f"The relations cannot be solved for {named}: some relation gives them no "
            "weight. Choose other series, or omit on=."
        )
    return subjects


def solve_for(vectors: Matrix, subjects: list[int]) -> Matrix:
    """The basis of the same space whose rows ``subjects`` form an identity matrix."""
    solved = np.linalg.solve(vectors[subjects].T, vectors.T).T
    solved[subjects] = np.eye(len(subjects))
    return solved


def equation(
    names: Sequence[str],
    subject: int,
    vector: Matrix,
    constant: float,
    rest: str,
    spread: float,
    shifts: Sequence[tuple[float, str]] = (),
) -> str:
    """A normalised vector in the form "a = 0.9 b + 1.2 + error".

    Numbers get more digits when the constant dwarfs the error's ``spread``. Each of
    ``shifts`` is a size and the words that follow it.
    """
    digits = int(np.clip(np.log10(abs(constant) / spread + 1) + 2, 4, 15))
    # Brackets keep a name such as "10 Yr" apart from its weight.
    names = [f"[{name}]" if re.match(r"[-+.]?\d", name) else name for name in names]
    terms = [(-w, f" {names[i]}") for i, w in enumerate(vector) if i != subject]
    terms += [(constant, ""), *((size, f" {words}") for size, words in shifts)]
    right = "".join(
        f" {'-' if weight < 0 else '+'} {abs(weight):.{digits}g}{name}"
        for weight, name in terms
        if weight != 0
    )
    right = f"{right} + {rest}".removeprefix(" + ")
    return f"{names[subject]} = {'-' + right[3:] if right.startswith(' - ') else right}"
