"""What the studies' commands share: their options, and their files of results."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files.atomic import write_atomically


def parser(
    module: str, description: str, stored: Path, seed: int
) -> argparse.ArgumentParser:
    """A study's command, with the options that go to the runner, and ``--output``."""
    made = argparse.ArgumentParser(
        prog=f"python -m cointeig.simulation.{module}", description=description
    )
    made.add_argument("--output", type=_writable, default=stored.name)
    made.add_argument("--seed", type=int, default=seed)
    made.add_argument("--workers", type=int, default=1, help="-1 for every core")
    made.add_argument("--store", help="a folder of finished cells, to resume from")
    return made


def _writable(text: str) -> Path:
    if (path := Path(text)).is_dir() or not path.parent.is_dir():
        raise argparse.ArgumentTypeError(
            f"{path} must be a file in a folder that exists"
        )
    return path


def write(record: dict[str, Any], path: Path, first_key: str) -> None:
    """Write JSON with a line for each row, which begins with ``first_key``."""
    opening = f'{{"{first_key}"'
    text = json.dumps(record).replace(opening, f"\n{opening}").replace(" \n", "\n")
    write_atomically(path, f"{text}\n".encode())


def read(path: Path, version: int, kind: str = "study") -> dict[str, Any]:
    """A stored record, which must be in this version of its format."""
    record = json.loads(Path(path).read_bytes())
    if record.get("format") != version:
        raise InputError(f"{path} is not a {kind} in format {version}. Run it again.")
    return record


def by_method(
    values: pd.DataFrame, statistic: str, methods: Sequence[str]
) -> pd.DataFrame:
    """The columns named ``method/statistic``, under their methods' names."""
    columns = {f"{m}/{statistic}": m for m in methods if f"{m}/{statistic}" in values}
    if not columns:
        known = sorted({name.split("/")[1] for name in values})
        raise InputError(f"statistic must be one of {known}, not {statistic!r}.")
    return values[list(columns)].rename(columns=columns)
