"""Comparing two calls fairly on a machine that may be doing other things."""

import tracemalloc
from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import NamedTuple

_TURN = 0.02


class Ratio(NamedTuple):
    """A measured ratio or time, its target, and the quantities behind it."""

    measure: str
    value: float
    target: float | None
    detail: str
    at_least: bool = False

    @property
    def met(self) -> bool:
        """Whether the ratio is on the right side of its target."""
        if self.target is None:
            return True
        return self.value >= self.target if self.at_least else self.value <= self.target


def time_ratio(
    first: Callable[[], object], second: Callable[[], object], rounds: int
) -> tuple[float, str]:
    """The median time of one call over that of another, with both in words.

    The two take turns, so that drift in the machine's speed affects both alike. A
    first round warms imports and is not counted.
    """
    times = [(_seconds(first), _seconds(second)) for _ in range(rounds + 1)][1:]
    a, b = (median(column) for column in zip(*times, strict=True))
    return a / b, f"{1000 * a:,.1f} ms / {1000 * b:,.1f} ms"


def seconds(call: Callable[[], object], rounds: int) -> float:
    """The median time of a call, for a target that is a user's patience."""
    return median([_seconds(call) for _ in range(rounds + 1)][1:])


def peak_bytes(call: Callable[[], object]) -> int:
    """The most memory that Python and NumPy newly hold during a call."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _seconds(call: Callable[[], object]) -> float:
    """The time of one call. A quick call is repeated, to time it and not the caches."""
    start, calls = perf_counter(), 0
    while not calls or perf_counter() - start < _TURN:
        call()
        calls += 1
    return (perf_counter() - start) / calls
