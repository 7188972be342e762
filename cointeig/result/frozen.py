"""Keeping the arrays inside a result read-only."""

from typing import Any

import numpy as np


class Frozen:
    """A base for dataclasses whose arrays must not change."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            for part in value if isinstance(value, tuple) else [value]:
                if isinstance(part, np.ndarray):
                    part.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()  # copied arrays come back writeable
