"""Our results for the paper's tables, and the file that holds them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files.atomic import write_atomically

STORED = Path(__file__).with_name("results") / "tables.json"

SETTINGS = ["table", "p", "r", "s", "d", "n", "j0", "c0"]
"""The columns that place a number in the paper's tables."""

_FORMAT = 1
_COLUMNS = [*SETTINGS, "method", "variant", "statistic", "mean", "se", "quantiles"]


@dataclass(frozen=True, eq=False)
class Tables:
    """Our numbers for the paper's tables, with what is needed to compute them again.

    ``numbers`` has a row for each setting, method, variant and statistic, with its
    ``mean`` and standard error ``se``. For Example 2's distances, ``quantiles`` lists
    the 5%, 25%, 50%, 75% and 95% points.
    """

    numbers: pd.DataFrame
    seed: int
    replications: int
    versions: dict[str, str]

    def save(self, path: str | PathLike[str]) -> None:
        """Write JSON with one number a line, so that a change reads well in a diff."""
        head = {
            "format_version": _FORMAT,
            "seed": self.seed,
            "replications": self.replications,
            "versions": self.versions,
            "columns": _COLUMNS,
        }
        table = self.numbers[_COLUMNS].astype(object)
        rows = table.where(table.notna(), None).to_numpy().tolist()
        lines = ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows)
        text = f'{json.dumps(head)[:-1]}, "rows": [\n{lines}\n]}}\n'
        write_atomically(Path(path), text.encode())


def load(path: str | PathLike[str] = STORED) -> Tables:
    """Read stored tables; by default, those that the book shows."""
    remedy = "Make it with `python -m cointeig.simulation.tables`."
    try:
        saved = json.loads(Path(path).read_bytes())
        if (found := saved["format_version"]) != _FORMAT:
            raise ValueError(f"its format is version {found}, not {_FORMAT}")
        numbers = to_frame(saved["rows"])
        return Tables(numbers, saved["seed"], saved["replications"], saved["versions"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"No tables can be read from {path}: {error}. {remedy}"
        ) from error


def to_frame(rows: Sequence[Any]) -> pd.DataFrame:
    """Rows, as lists or as dicts, in the layout of ``Tables.numbers``."""
    numbers = pd.DataFrame(rows, columns=_COLUMNS)
    numbers["quantiles"] = [
        q if isinstance(q, list) else None for q in numbers["quantiles"]
    ]
    return numbers.astype(dict.fromkeys(["s", "d", "j0", "c0"], float))
