"""Hands a notebook's numbers to the interactive figures of the book's web site."""

import json
from html import escape
from typing import Any

import numpy as np


class Interactive:
    """Numbers for the script ``book/_static/interactive.js`` to draw.

    ``kind`` names one of the script's figures. The numbers are rounded, so that the
    notebook's output is the same on every machine.
    """

    def __init__(self, kind: str, **data: Any) -> None:
        self.kind = kind
        self.data = {name: _plain(value) for name, value in data.items()}

    def _repr_html_(self) -> str:
        numbers = json.dumps(self.data, separators=(",", ":"), allow_nan=False)
        return (
            f'<div class="interactive-figure" data-kind="{escape(self.kind)}" '
            f'data-numbers="{escape(numbers)}">{self!r}</div>'
        )

    def __repr__(self) -> str:
        return "On the book's web site there is an interactive figure here."


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    # Adding zero turns -0.0 into 0.0.
    return (value.round(3) + 0).tolist() if isinstance(value, np.ndarray) else value
