"""The deterministic terms that Johansen's error-correction model may hold."""

from typing import Literal, NamedTuple, TypeAlias

Deterministic: TypeAlias = Literal[
    "none",
    "restricted constant",
    "constant",
    "drift",
    "restricted trend",
    "trend",
    "quadratic",
]


class Case(NamedTuple):
    """The model's terms, and what the tests assume about the data.

    The first ``free`` powers of time (1, then t) enter every equation freely. The next
    power enters the relations if ``restricted``. If ``dominant``, the data are assumed
    to grow like that next power, which changes the tests' null distribution only.
    """

    description: str
    free: int
    restricted: bool = False
    dominant: bool = False


CASES: dict[str, Case] = {
    "none": Case("none", 0),
    "restricted constant": Case("a constant in the relations only", 0, restricted=True),
    "constant": Case("a constant; the tests do not presume a drift", 1),
    "drift": Case("a constant; the tests presume a drift", 1, dominant=True),
    "restricted trend": Case(
        "a constant, and a trend in the relations only", 1, restricted=True
    ),
    "trend": Case("a constant and a trend", 2),
    "quadratic": Case(
        "a constant and a trend; the tests presume quadratic growth", 2, dominant=True
    ),
}
