"""Numbers as people write them: 1,234.5 or 1.234,5, 5.2%, $12, (3.1), N/A."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.exceptions import InputError

_MISSING_WORDS = (
    *("NA", "N/A", "N.A.", "ND", "N.D.", "NaN", "NULL", "None", "NaT", "<NA>"),
    *("#N/A", "#N/A N/A", "#NA", "#NV", "#N/D", "#N/B", "missing"),
)
MISSING = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "---", "–", "—", ":", "NaN"}
    | {spelling for word in _MISSING_WORDS for spelling in (word, word.lower())}
    | {word.upper() for word in _MISSING_WORDS}
)
"""Cells that mean "no value"."""

PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_UNIT = r"(?:[A-Z]{0,2}[$€£¥₹₩₽₺]|%|USD|EUR|GBP|JPY|CHF|kr\.?|zł)"
_DRESSED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])? ?(?P<before>{_UNIT})? ?(?P<inner>[-+(])?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)(?P<power>[eEdD][-+]?[0-9]+)?"
    rf"(?P<minus>-)? ?(?P<after>{_UNIT})?(?P<close>\))?"
)
_TYPOGRAPHIC = str.maketrans("−–‐’", "---'")
# Groups of three digits or, as in India, of two before the last three.
_GROUPED = r"[1-9]\d{0,2}(?:([%s' ])(?:\d\d\1)*\d{3}(?:\1\d{3})*)"
_DIGITS = {
    ".": re.compile(rf"(?:\d*|{_GROUPED % ','})(?:\.\d*)?"),
    ",": re.compile(rf"(?:\d*|{_GROUPED % '.'})(?:,\d+)?"),
}
_SENTINELS = (-99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0)


class Exact(str):
    """A cell that is already known as a number, so its decimal mark is not in doubt."""


class Numeral(NamedTuple):
    """A cell's value under each decimal mark that fits it, and its unit if any."""

    values: dict[str, float]
    unit: str = ""


def numeral(cell: str) -> Numeral:
    """Every way in which ``cell`` can be a number; none if it is not one."""
    if isinstance(cell, Exact):
        return Numeral(dict.fromkeys(_DIGITS, float(cell)))
    if not cell.isascii():
        if any(unicodedata.category(character) == "No" for character in cell):
            return Numeral({})  # a raised footnote mark must not become a digit
        cell = unicodedata.normalize("NFKC", cell).translate(_TYPOGRAPHIC)
    match = _DRESSED.fullmatch(cell.strip())
    if not match:
        return Numeral({})
    signs = [match[part] for part in ("open", "sign", "inner", "minus") if match[part]]
    if len(signs) > 1 or ("(" in signs) != bool(match["close"]):
        return Numeral({})
    sign = "" if signs in ([], ["+"]) else "-"
    power = "e" + match["power"][1:] if match["power"] else ""
    values = {}
    for mark, form in _DIGITS.items():
        found = form.fullmatch(match["digits"])
        if found and not (power and found[1]):
            digits = re.sub(rf"[^\d{mark}]", "", match["digits"]).replace(",", ".")
            values[mark] = float(sign + digits + power)
    return Numeral(values, match["before"] or match["after"] or "")


def is_number(cell: str) -> bool:
    """Whether ``cell`` is a number under either decimal mark."""
    return bool(PLAIN.fullmatch(cell) or numeral(cell).values)


def evident_decimal(cells: Iterable[str], separator: str | None) -> str | None:
    """The decimal mark that ``cells`` show, or ``None`` if they leave it open."""
    doubtful, whole = set(), False
    for cell in cells:
        values = numeral(cell).values
        if len(values) == 1:
            return next(iter(values))
        if values and values["."] != values[","]:
            doubtful.add("," if "," in cell else ".")
        elif values:
            whole = True
    # Programs write 1.234 for three decimals. It may be a thousand and more where
    # semicolons hint at a decimal comma, or where whole numbers stand beside it.
    if doubtful == {"."} and (separator == "," or not (whole or separator == ";")):
        return "."
    return None


def settle_decimal(columns: list[pd.Series], separator: str | None) -> str:
    """The decimal mark of a table's text cells, or an error if it is ambiguous."""
    texts = [column.dropna() for column in columns if column.dtype == object]
    mark = evident_decimal((cell for column in texts for cell in column), separator)
    if mark:
        return mark
    for column in texts:
        for line, cell in column.items():
            values = numeral(cell).values
            if len(set(values.values())) > 1:
                raise InputError(
                    f"{place(column, line)}, which may be {values['.']:g} or "
                    f"{values[',']:g}. Pass decimal='point' for the first or "
                    "decimal='comma' for the second."
                )
    return "."


def holds_numbers(column: pd.Series) -> bool:
    """Whether a column is meant as a series, even if some cells cannot be read."""
    cells = column.dropna()
    if column.dtype != object:
        return len(cells) > 0
    numberlike = sum(bool(re.match(r"\W{0,3}\d", cell)) for cell in cells[:100])
    return numberlike > len(cells[:100]) / 2 or any(map(is_number, cells.unique()))


def to_numbers(column: pd.Series, decimal: str, notes: list[str]) -> Vector:
    """A column as floats, or an error that names the first cell that is not one."""
    if column.dtype == object:
        values = _from_text(column, decimal, notes)
    else:
        values = column.to_numpy(dtype=float)
    if np.isinf(values).any():
        t = int(np.argmax(np.isinf(values)))
        raise InputError(
            f"{place(column, column.index[t])}, which is infinite. Correct the cell, "
            f"or pass na_values={str(column.iloc[t])!r} to read it as missing."
        )
    return values


def note_sentinel(name: str, values: Vector, notes: list[str]) -> None:
    """Point out a value such as -999 that lies far below all the others."""
    lowest = np.fmin.reduce(values)
    if lowest in _SENTINELS and not np.any(values[values > lowest] < lowest / 2):
        notes.append(
            f"Column {name!r} holds {lowest:g}, which was read as a number. If it "
            f"stands for a missing value, pass na_values='{lowest:g}'."
        )


def is_sentinel_note(note: str) -> bool:
    """Whether :func:`note_sentinel` wrote ``note``."""
    return "stands for a missing value, pass" in note


def place(column: pd.Series, line: object) -> str:
    """The opening of a message about one cell."""
    cell = str(column[line])
    shown = cell if len(cell) <= 60 else cell[:57] + "..."
    return f"Line {line} has {shown!r} in column {column.name!r}"


def _from_text(column: pd.Series, decimal: str, notes: list[str]) -> Vector:
    values = np.full(len(column), np.nan)
    units: dict[str, int] = {}
    for t, cell in enumerate(column.tolist()):
        if not isinstance(cell, str):
            continue
        if decimal == "." and PLAIN.fullmatch(cell):
            values[t], unit = float(cell), ""
        else:
            readings, unit = numeral(cell)
            if decimal not in readings:
                raise _unreadable(column, column.index[t], decimal, bool(readings))
            values[t] = readings[decimal]
        if values[t] != 0:
            units.setdefault(unit, t)
    if len(units.keys() - {""}) > 1 or {"%", ""} <= units.keys():
        first, second = column.index[list(units.values())[-2:]]
        raise InputError(
            f"{place(column, second)}, but line {first} has {column[first]!r}. Write "
            "the whole column in one unit."
        )
    if "%" in units and not any(note.startswith("Percentages") for note in notes):
        notes.append(PERCENT_NOTE)
    return values


PERCENT_NOTE = "Percentages were read as they are shown: 5% is 5, not 0.05."


def _unreadable(column: pd.Series, line: int, decimal: str, other: bool) -> InputError:
    if other:
        return InputError(
            f"{place(column, line)}, but the decimal mark was taken to be {decimal!r}. "
            "Write all the numbers in one way, or set decimal=."
        )
    return InputError(
        f"{place(column, line)}, which is not a number. Correct the cell, read it as "
        f"missing with na_values=, ignore the line with skip_lines={line}, or leave "
        f"the column out with exclude={column.name!r}."
    )
