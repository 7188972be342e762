"""Numbers as people write them: 1,234.5 or 1.234,5, 5.2%, $12, (3.1), N/A."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from cointeig._arrays import Vector
from cointeig.exceptions import InputError
from cointeig.files.options import Options

_MISSING_WORDS = (
    *("NA", "N/A", "N.A.", "ND", "N.D.", "NaN", "NULL", "None", "NaT", "<NA>"),
    *("#N/A", "#N/A N/A", "#NA", "#NV", "#N/D", "#N/B", "missing"),
    *("#VALUE!", "#DIV/0!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"),
    *("#WERT!", "#BEZUG!", "#ZAHL!", "#VALEUR!", "#¡VALOR!", "#VALORE!", "#ERROR!"),
)
MISSING = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "---", "–", "—", ":"}
    | {spelling for word in _MISSING_WORDS for spelling in (word, word.lower())}
    | {word.upper() for word in _MISSING_WORDS}
)
"""Cells that mean "no value"."""

PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_UNIT = r"(?:[A-Z]{0,2}[$€£¥₹₩₽₺]|%|USD|EUR|GBP|JPY|CHF|kr\.?|zł)"
_DRESSED = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])? ?(?P<before>{_UNIT})? ?(?P<inner>[-+(])?"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?)(?P<power>[eEdD][-+]?[0-9]+)?"
    rf"(?P<scale>[KkMB])?(?P<minus>-)? ?(?P<after>{_UNIT})?(?P<close>\))?"
)
_TYPOGRAPHIC = str.maketrans("−–‐’", "---'")
# Groups of three digits or, as in India, of two before the last three.
_GROUPED = r"[1-9]\d{0,2}(?:([%s' ])(?:\d\d\1)*\d{3}(?:\1\d{3})*)"
_DIGITS = {
    ".": re.compile(rf"(?:\d*|{_GROUPED % ','})(?:\.\d*)?"),
    ",": re.compile(rf"(?:\d*|{_GROUPED % '.'})(?:,\d+)?"),
}
_SCALES = {"K": "e3", "k": "e3", "M": "e6", "B": "e9"}
# After a number: "b" and "ep" (Eurostat), "(P)" (US), "E" (Canada), "[r]" or "*".
_FLAG = re.compile(r"(?<=\d)(?: +[a-z@]{1,4}|[ACDEepr]| ?[(\[]\w{1,3}[)\]]| ?\*+)$")
_SENTINELS = (-99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0)


class Exact(str):
    """A cell that is already known as a number, so its decimal mark is not in doubt."""


class Numeral(NamedTuple):
    """A cell's value under each decimal mark that fits it, and its unit if any."""

    values: dict[str, float]
    unit: str = ""


def numeral(cell: str, scaled: bool = False) -> Numeral:
    """Every way in which ``cell`` can be a number; none if it is not one.

    "3.5M" is millions, but "3M" is a name, unless it is among ``scaled`` numbers.
    """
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
    if match["scale"] and (power or (match["digits"].isdigit() and not scaled)):
        return Numeral({})
    values = {}
    for mark, form in _DIGITS.items():
        found = form.fullmatch(match["digits"])
        if found and not (power and found[1]):
            digits = re.sub(rf"[^\d{mark}]", "", match["digits"]).replace(",", ".")
            values[mark] = float(sign + digits + _SCALES.get(match["scale"], power))
    return Numeral(values, match["before"] or match["after"] or "")


def is_number(cell: str) -> bool:
    """Whether ``cell`` is a number under either decimal mark."""
    return bool(PLAIN.fullmatch(cell) or numeral(cell).values)


def holds_number(cell: str) -> bool:
    """Whether ``cell`` is a number, with or without a flag after it."""
    return is_number(cell) or is_number(_FLAG.sub("", cell))


def as_cell(value: object) -> str:
    """A cell as text, with no doubt of its decimal mark if it was a number."""
    return value if isinstance(value, str) else Exact(value)


def without_flags(columns: list[pd.Series], notes: list[str]) -> list[pd.Series]:
    """Take flags off numbers. One that stands alone is a missing value."""
    flags: dict[str, None] = {}
    marks: dict[str, None] = {}

    def bare(cell: str) -> str | float:
        if isinstance(cell, Exact) or PLAIN.fullmatch(cell):
            return cell
        if cell in MISSING or not re.search(r"\d", cell):
            marks.update({} if cell in MISSING else {cell: None})
            return np.nan
        flags.update(dict.fromkeys(map(str.strip, _FLAG.findall(cell))))
        return _FLAG.sub("", cell)

    columns = [
        pd.Series(
            [c if pd.isna(c) else bare(c) for c in column], column.index, object
        ).rename(column.name)
        if column.dtype == object
        else column
        for column in columns
    ]
    for said, found in {"Ignored as flags": flags, "Read as missing": marks}.items():
        if found:
            notes.append(f"{said}: {', '.join(map(repr, list(found)[:6]))}.")
    return columns


def as_frame(
    columns: list[pd.Series],
    decimal: str | None,
    separator: str | None,
    options: Options,
    notes: list[str],
    rows: Sequence[np.ndarray] | None = None,
) -> pd.DataFrame:
    """The columns as floats. Each fills its own ``rows`` if they are given."""
    decimal = decimal or _settle_decimal(columns, separator)
    codes = [numeral(text).values.get(decimal) for text in options.na_values]
    length = max(at.max() for at in rows) + 1 if rows else len(columns[0])
    size = len(columns), length
    table = np.full(size, np.nan) if rows else np.empty(size)
    for i, column in enumerate(columns):
        if options.na_values and column.dtype == object:
            column = column.mask(column.isin(options.na_values).to_numpy())
        table[i, rows[i] if rows else slice(None)] = _to_numbers(column, decimal, notes)
        for code in codes:
            table[i, table[i] == code] = np.nan
        _note_sentinel(column.name, table[i], notes)
    return pd.DataFrame(table.T, columns=[c.name for c in columns], copy=False)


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


def _settle_decimal(columns: list[pd.Series], separator: str | None) -> str:
    """The decimal mark of a table's text cells, or an error if it is ambiguous."""
    texts = [column.dropna() for column in columns if column.dtype == object]
    mark = evident_decimal((cell for column in texts for cell in column), separator)
    if mark:
        return mark
    for column in texts:
        for t, cell in enumerate(column):
            values = numeral(cell).values
            if len(set(values.values())) > 1:
                raise InputError(
                    f"{place(column, t)}, which may be {values['.']:g} or "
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


def _to_numbers(column: pd.Series, decimal: str, notes: list[str]) -> Vector:
    """A column as floats, or an error that names the first cell that is not one."""
    if column.dtype == object:
        values = _from_text(column, decimal, notes)
    else:
        values = column.to_numpy(dtype=float)
    if np.isinf(values).any():
        t = int(np.argmax(np.isinf(values)))
        raise InputError(
            f"{place(column, t)}, which is infinite. Correct the cell, "
            f"or pass na_values={str(column.iloc[t])!r} to read it as missing."
        )
    return values


def _note_sentinel(name: str, values: Vector, notes: list[str]) -> None:
    """Point out a value such as -999 that lies far below all the others."""
    lowest = np.fmin.reduce(values)
    if lowest in _SENTINELS and not np.any(values[values > lowest] < lowest / 2):
        notes.append(
            f"Column {name!r} holds {lowest:g}, which was read as a number. If it "
            f"stands for a missing value, pass na_values='{lowest:g}'."
        )


def is_sentinel_note(note: str) -> bool:
    """Whether ``note`` points out a value such as -999."""
    return "stands for a missing value, pass" in note


def place(column: pd.Series, t: int | np.integer) -> str:
    """The opening of a message about the cell at position ``t``."""
    return (
        f"Line {column.index[t]} has {str(column.iloc[t])!r} in column {column.name!r}"
    )


def _from_text(column: pd.Series, decimal: str, notes: list[str]) -> Vector:
    values = np.full(len(column), np.nan)
    units: dict[str, int] = {}
    cells = column.tolist()
    ends = {
        c[-1] for c in cells if isinstance(c, str) and c[-1] in _SCALES and is_number(c)
    }
    for t, cell in enumerate(cells):
        if not isinstance(cell, str) or cell.startswith("#N/A"):
            continue
        if decimal == "." and PLAIN.fullmatch(cell):
            values[t], unit = float(cell), ""
        else:
            readings, unit = numeral(cell, scaled=bool(ends))
            if decimal not in readings:
                raise _unreadable(column, t, decimal, bool(readings))
            values[t] = readings[decimal]
        if values[t] != 0:
            units.setdefault(unit, t)
    # Beside plain numbers and no millions, B is a grade of quality and not billions.
    if ends == {"B"} and np.any((abs(values) < 1e6) & (values != 0)):
        t = next(t for t, cell in enumerate(cells) if str(cell).endswith("B"))
        raise _unreadable(column, t, decimal, other=False)
    if len(units.keys() - {""}) > 1 or {"%", ""} <= units.keys():
        first, second = list(units.values())[-2:]
        raise InputError(
            f"{place(column, second)}, but line {column.index[first]} has "
            f"{cells[first]!r}. Write the whole column in one unit."
        )
    if "%" in units and PERCENT_NOTE not in notes:
        notes.append(PERCENT_NOTE)
    return values


PERCENT_NOTE = "Percentages were read as they are shown: 5% is 5, not 0.05."


def _unreadable(column: pd.Series, t: int, decimal: str, other: bool) -> InputError:
    if other:
        return InputError(
            f"{place(column, t)}, but the decimal mark was taken to be {decimal!r}. "
            "Write all the numbers in one way, or set decimal=."
        )
    return InputError(
        f"{place(column, t)}, which is not a number. Correct the cell, read it as "
        f"missing with na_values=, ignore the line with skip_lines={column.index[t]}, "
        f"or leave the column out with exclude={column.name!r}."
    )
