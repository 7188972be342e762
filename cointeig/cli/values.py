"""The kinds of value that the command's options take."""

import argparse
import csv
import re
from collections.abc import Callable
from typing import Any

_MOST_SKIPPED = 10_000_000


def _names(text: str) -> list[str]:
    cells = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))
    if not (names := [cell.strip() for cell in cells if cell.strip()]):
        raise argparse.ArgumentTypeError("needs at least one name")
    return names


def lines(text: str) -> list[int]:
    lines: list[int] = []
    for span in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,10})(?:-(\d{1,10}))?\s*", span)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last < first + _MOST_SKIPPED:
            raise argparse.ArgumentTypeError(f"{span!r} is not a line, or lines as 1-3")
        lines += range(first, last + 1)
    return lines


def whole(low: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if re.fullmatch(r"\d{1,12}", text) and int(text) >= low:
            return int(text)
        raise argparse.ArgumentTypeError(
            f"must be a whole number of at least {low}, not {text!r}"
        )

    return convert


def _fraction(text: str) -> float:
    try:
        if 0 < float(text) < 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must lie strictly between 0 and 1, not {text!r}")


NAMES: dict[str, Any] = {"type": _names, "action": "extend", "metavar": "NAMES"}
COUNT: dict[str, Any] = {"type": whole(0), "metavar": "N"}
FRACTION: dict[str, Any] = {"type": _fraction, "metavar": "X"}
