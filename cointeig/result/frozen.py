"""Keeping the arrays inside a result read-only."""

from collections.abc import Mapping
from typing import Any

import numpy as np


class Frozen:
    """A base for dataclasses whose arrays must not change, however deep they lie.

    They are frozen in place, so a result must hold a copy of any array of the user's.
    """

    def __post_init__(self) -> None:
        freeze(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        freeze(state)  # pickled and copied arrays come back writeable


def read_only(array: np.ndarray) -> np.ndarray:
    """A view of the array that cannot be written to."""
    view = array.view()
    view.flags.writeable = False
    return view


def freeze(value: Any) -> None:
    """Make read-only every array in containers and in objects of this package."""
    if value is None or isinstance(value, float | int | str):
        return
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    elif isinstance(value, tuple | list | Mapping):
        for part in value.values() if isinstance(value, Mapping) else value:
            freeze(part)
    elif type(value).__module__.startswith("cointeig.") and not isinstance(
        value, Frozen
    ):
        freeze(getattr(value, "__dict__", None))
