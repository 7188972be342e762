"""Checks on the options of the public functions."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

from cointeig.exceptions import InputError
from cointeig.validation.quote import quote


def check_integer(name: str, value: Any, low: int, high: int | None = None) -> int:
    """Return ``value`` if it is a whole number from ``low`` to ``high``."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if low <= number and (high is None or number <= high):
            return number
    span = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{name} must be a whole number {span}, not {quote(value)}.")


def check_fraction(name: str, value: Any) -> float:
    """Return ``value`` if it lies strictly between 0 and 1."""
    if isinstance(value, Real) and 0 < float(value) < 1:
        return float(value)
    raise InputError(f"{name} must lie strictly between 0 and 1, not {quote(value)}.")


def check_choice(name: str, value: Any, choices: Collection[str]) -> Any:
    """Return ``value`` if it is one of ``choices``."""
    if isinstance(value, str) and value in choices:
        return value
    listed = ", ".join(repr(choice) for choice in choices)
    raise InputError(f"{name} must be one of {listed}, not {quote(value)}.")


def check_flag(name: str, value: Any) -> None:
    """Refuse anything but True and False."""
    import numpy as np  # here, so that `cointeig --help` does not load it

    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {quote(value)}.")


def check_rng(rng: Any) -> None:
    """Refuse anything that cannot seed a generator."""
    import numpy as np

    try:
        np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(
            "rng must be a whole number of at least 0, or a NumPy Generator, not "
            f"{rng!r:.40}."
        ) from None


def check_rows(n: int, needed: int, reason: str, remedy: str) -> None:
    """Refuse a sample of ``n`` rows when ``reason`` calls for ``needed``."""
    if n < needed:
        raise InputError(
            f"Too few rows: {reason} needs at least {needed}, and the data have {n}. "
            f"Use a longer sample, or {remedy}."
        )
