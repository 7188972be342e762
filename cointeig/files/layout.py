"""Finding the table among the rows of a file: its names, first row and last row."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, Protocol, TypeVar

import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files.dates import is_date
from cointeig.files.names import YEAR, is_time_name
from cointeig.files.numerals import MISSING, is_number
from cointeig.files.options import Options

EDGE = 1000
"""Titles and notes are looked for within this many rows of each end."""

_T = TypeVar("_T")
_SAMPLED = 16
_ANNOTATION = re.compile(
    r"(?i)(units?|t?codes?|transform\w*|id(bank)?|source|mnemonic)|.*:"
)
_NAMING = re.compile(r"(?i)|(series )?(title|name|description)|titel|series|reihe")
_STAMP = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d\d")
_TOTAL = re.compile(r"(?i)(grand )?(totals?|summe?|mean|average|avg|median|min|max)\b")
_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|.*[%$€£/].*|\W+|.*= ?100|index|per ?cent|usd|eur|gbp"
)
_CODE = re.compile(r"[A-Z][A-Z0-9_.]*")
_TICKER = re.compile(r"[A-Z0-9./ ]+ (Index|Equity|Comdty|Curncy|Govt|Corp|Mtge)")
_SMALL_INTEGER = re.compile(r"-?\d{1,4}(\.0)?")


class Row(NamedTuple):
    """A row that is not blank: its line in the file, and its cells, stripped."""

    line: int
    cells: list[str]

    def cell(self, i: int) -> str:
        """Cell ``i``, which is blank if the row is shorter."""
        return self.cells[i] if i < len(self.cells) else ""


class Table(NamedTuple):
    """Named columns indexed by line, each numeric or else text with NaN if missing."""

    columns: list[pd.Series]
    decimal: str | None
    above: list[Row]
    labels: dict[str, tuple[str, ...]]
    """All that stands above each column."""
    from_1904: bool = False


class Page(Protocol):
    """The lines ``first`` to ``last`` of a text file or a sheet, counted from 1."""

    @property
    def options(self) -> Options: ...

    @property
    def first(self) -> int: ...

    @property
    def last(self) -> int: ...

    @property
    def separator(self) -> str | None: ...

    @property
    def start(self) -> pd.Period | None:
        """The first row's date, where a file gives that alone."""

    @property
    def head(self) -> list[Row]:
        """The first rows."""

    def rows(self, first: int, step: int = 1) -> Iterator[Row]:
        """The rows from line ``first`` on, or back if ``step`` is -1."""

    def wordy_lines(self) -> Iterator[int]:
        """The lines that might hold names, found without parsing the others."""

    def cut(self, first: int, last: int) -> "Page":
        """A part of the page."""

    def table(self, notes: list[str]) -> Table:
        """The page as one table, without its titles and footnotes."""


class Kind(Enum):
    """What a cell holds."""

    MISSING, NUMBER, DATE, TEXT = range(4)


def kind(cell: str, na_values: Sequence[str] = ()) -> Kind:
    """What ``cell`` holds, taken alone."""
    if cell in MISSING or cell in na_values or cell.startswith("#N/A"):
        return Kind.MISSING
    if is_number(cell):
        return Kind.NUMBER
    return Kind.DATE if is_date(cell) else Kind.TEXT


def spread(rows: Sequence[_T]) -> list[_T]:
    """A few of ``rows``, evenly spaced and ending with the last."""
    return list(rows[:: -max(1, len(rows) // _SAMPLED)])[::-1]


@dataclass(frozen=True)
class Pattern:
    """What a row of data looks like in one file."""

    width: int
    numeric: list[int]
    dated: int | None
    na_values: tuple[str, ...]

    @classmethod
    def of(cls, rows: Sequence[Row], na_values: tuple[str, ...]) -> "Pattern":
        """The pattern of most of the rows that hold figures."""
        figures = (Kind.NUMBER, Kind.DATE)
        kinds = [[kind(cell, na_values) for cell in row.cells] for row in spread(rows)]
        counts = [sum(k in figures for k in row) for row in kinds]
        if max(counts, default=0) == 0:
            raise InputError(
                "The file holds no rows of numbers. Check that it is the right file; "
                "if it is, set separator= or sheet=."
            )
        needed = min(2, max(counts))
        kinds = [row for row, n in zip(kinds, counts, strict=True) if n >= needed]
        usual = []
        for i in range(Counter(map(len, kinds[::-1])).most_common(1)[0][0]):
            seen = Counter(row[i] for row in kinds[::-1] if i < len(row))
            del seen[Kind.MISSING]
            usual.append(seen.most_common(1)[0][0] if seen else Kind.MISSING)
        filled = [i for i, k in enumerate(usual) if k is not Kind.MISSING]
        numeric = [i for i in filled if usual[i] is Kind.NUMBER]
        dated = usual.index(Kind.DATE) if Kind.DATE in usual else None
        return cls(max(filled, default=0) + 1, numeric, dated, na_values)

    @property
    def key(self) -> int:
        """The column that tells data from other rows: the dates, or else the first."""
        return self.dated if self.dated is not None else min(self.numeric, default=0)

    def count(self, row: Row) -> Counter[Kind]:
        """What ``row`` holds in the numeric columns."""
        return Counter(kind(row.cell(i), self.na_values) for i in self.numeric)

    def is_clean(self, row: Row) -> bool:
        """Whether ``row`` is data beyond doubt."""
        count = self.count(row)
        if self.dated is not None:
            has_values = count[Kind.NUMBER] > 0 or not self.numeric
            return has_values and is_date(row.cell(self.dated))
        enough = count[Kind.NUMBER] >= min(2, len(self.numeric))
        return enough and not count[Kind.TEXT] and not count[Kind.DATE]

    def is_flagged(self, row: Row) -> bool:
        """Whether each value begins like a fraction, as in "1.5p" for provisional."""
        values = self.numeric if self.dated is not None else self.numeric[1:]
        cells = [row.cell(i) for i in values if row.cell(i) not in MISSING]
        starts = [re.match(r"-?\d+[.,]\d|\d+ ?[(\[]\w[)\]]$", cell) for cell in cells]
        return bool(starts) and all(starts) and not _STAMP.match(cells[0])

    def is_annotation(self, row: Row) -> bool:
        """Whether a row between the names and the data holds units or codes."""
        key, count = row.cell(self.key), self.count(row)
        if self.dated is not None and key.isalpha() and _ANNOTATION.fullmatch(key):
            return True
        if kind(key) in (Kind.NUMBER, Kind.DATE) or self.is_flagged(row):
            return False
        if not count[Kind.NUMBER]:
            return self.dated is not None or count[Kind.TEXT] > 0
        codes = all(
            _SMALL_INTEGER.fullmatch(cell) for cell in row.cells if is_number(cell)
        )
        labelled = self.dated is not None or count[Kind.TEXT] > 0
        return codes and labelled and not re.search(r"\d", key)

    def is_footnote(self, row: Row) -> bool:
        """Whether a row below the last clean one is a note or a total."""
        key, count = row.cell(self.key), self.count(row)
        if _TOTAL.match(next(filter(None, row.cells))):
            return not (is_date(key) or re.fullmatch(YEAR, key))  # a stacked series
        if self.is_flagged(row):
            return key.endswith(":")
        if self.dated is not None:
            if is_date(key):
                return False
            if key[:1].isalpha() and count[Kind.MISSING] and not re.search(r"\d", key):
                return True  # such as "Rows, 30"
            return not count[Kind.NUMBER] or key.endswith(":") or _is_prose(count)
        if not count[Kind.NUMBER]:
            return any(kind(cell, self.na_values) is Kind.TEXT for cell in row.cells)
        return _is_prose(count) or key.endswith(":")


def _is_prose(count: Counter[Kind]) -> bool:
    return count[Kind.TEXT] > count[Kind.NUMBER]


class Top(NamedTuple):
    """The column names, if there are any, and the line on which the data begin."""

    header: Row | None
    first_line: int


def find_top(
    head: list[Row], pattern: Pattern, options: Options, notes: list[str]
) -> Top:
    """Tell the names from the titles above them and the units or codes below."""
    given = options.header_line
    below = [row for row in head if row.line > (given or 0)]
    first = next((row for row in below if pattern.is_clean(row)), None)
    if first is None:
        raise InputError(
            "No row of data was found under the column names. Check the file, or set "
            "header_line= or separator=."
        )
    above = [row for row in head if row.line < first.line]
    if given:
        header = next((row for row in head if row.line == given), None)
        if header is None:
            raise InputError(f"Line {given} is blank. Correct header_line=.")
    elif given == 0:
        header = None
    else:
        header = _choose_header(above, pattern)
        if header is None and _is_numeric_header(first, below, pattern):
            header, first = first, below[below.index(first) + 1]
    start = first.line
    for row in above:
        if header is None:
            # With no names to go by, a flawed first row must not pass for a title.
            count = pattern.count(row)
            is_data = count[Kind.NUMBER] >= max(1, count[Kind.TEXT]) or is_date(
                row.cell(pattern.key)
            )
            is_data = is_data and len(row.cells) >= pattern.width
            is_data = is_data and not pattern.is_annotation(row)
        else:
            is_data = row.line > header.line and not pattern.is_annotation(row)
        if is_data:
            start = row.line
            break
    named = header.line if header else 0
    skipped = [row for row in above if row.line < start and row.line != named]
    if header is None:
        notes.append("No column names were found. If there are some, set header_line=.")
    elif skipped:
        notes.append(f"The column names were taken from line {named}.")
    _note_skipped(skipped, "above", notes)
    return Top(header, start)


def find_end(tail: Iterable[Row], pattern: Pattern, notes: list[str]) -> int:
    """The last line of data, given rows from the end of the file backwards."""
    skipped: list[Row] = []
    for row in tail:
        if not pattern.is_footnote(row):
            _note_skipped(skipped[::-1], "below", notes)
            return row.line
        skipped.append(row)
    raise InputError(
        f"The last {len(skipped)} lines hold no data. Delete them, or ignore them "
        "with skip_lines=."
    )


def name_columns(header: Row | None, width: int, notes: list[str]) -> list[str]:
    """A different name for each column; "column 3" for a third that has none."""
    names: dict[str, None] = {}
    for i in range(width):
        name = " ".join(header.cell(i).split()) if header else ""
        name = name or f"column {i + 1}"
        if name in names:
            notes.append(f"A second column {name!r} was given its position as well.")
        while name in names:
            name += f" (column {i + 1})"
        names[name] = None
    return list(names)


def column_labels(names: list[str], above: list[Row]) -> dict[str, tuple[str, ...]]:
    """The cells over each column, and the two halves of a name that was joined."""
    rows = above[-12:]
    labels = {}
    for i, name in enumerate(names):
        cells = [row.cell(i) for row in rows if row.cell(i)]
        halves = [name.removesuffix(f" {cell}") for cell in cells]
        labels[name] = (*cells, *halves)
    return labels


def _choose_header(above: list[Row], pattern: Pattern) -> Row | None:
    """The row that best names the numeric columns; of equals, the lowest."""

    def names(row: Row) -> list[str]:
        return [row.cell(i) for i in pattern.numeric if row.cell(i)]

    def merit(row: Row) -> tuple[bool, ...]:
        key, found = row.cell(pattern.key), names(row)
        stamped = any(is_date(name) or _STAMP.match(name) for name in found[:3])
        release = stamped and row != above[-1]  # as in "Release date, 30-09-2020"
        return (
            # Spaces split a title into many cells, and a blank line sets it apart.
            row in block or len(row.cells) < pattern.width + 2 or is_time_name(key),
            len(row.cells) >= pattern.width - 1,
            len(set(found)) == len(found) >= len(pattern.numeric) - 1,
            is_time_name(key) and len(found) == len(pattern.numeric) and not release,
            row.line in naming,
            not _ANNOTATION.fullmatch(key),
            not stamped,
            not any(map(is_number, found)),
            not all(map(_UNIT.fullmatch, found)),
            len(found) == len(pattern.numeric),
            len(row.cells) == len(above[-1].cells),
            not all(map(_CODE.fullmatch, found)),
            bool(key),
        )

    def could_name(row: Row) -> bool:
        count = pattern.count(row)
        if pattern.dated is not None:
            key = row.cell(pattern.dated)
            if is_date(key) or (count[Kind.NUMBER] and re.search(r"\d", key)):
                return False
        else:
            words = count[Kind.TEXT] + count[Kind.DATE]
            worded = words >= count[Kind.NUMBER] or is_time_name(row.cell(pattern.key))
            if not (words and worded) or pattern.is_flagged(row):
                return False
        wide = sum(map(bool, row.cells)) >= min(2, pattern.width - 1)
        one_each = all(row.cells) and len(row.cells) == len(pattern.numeric)
        return wide and (one_each or 2 * len(names(row)) >= len(pattern.numeric))

    candidates = [row for row in above if could_name(row)]
    if not candidates:
        return None
    for row in above[: above.index(candidates[-1])]:
        tickers = names(row)
        several = len(set(tickers)) >= min(2, len(pattern.numeric))
        if tickers and several and all(map(_TICKER.fullmatch, tickers)):
            if len(set(tickers)) == len(pattern.numeric):
                return row
            return _joined(candidates[-1], [row], pattern, reach=3)
    # Names may open a block of rows that each give one fact about every series.
    block = [candidates[-1]]
    for row in reversed(above[: above.index(block[0])]):
        if row.line < block[-1].line - 1 - sum(c.count("\n") for c in row.cells):
            break
        block.append(row)
    naming = {r.line for r in block[2:] if _NAMING.fullmatch(r.cell(pattern.key))}
    facts = [row for row in block if row.line > max(naming, default=0)]
    if len(facts) < 2 or not all(row.cell(pattern.key) for row in facts):
        naming = set()
    best = max(reversed(candidates), key=merit)
    if len(set(names(best))) == len(names(best)):
        return best
    fields = {best.cell(i) for i in pattern.numeric}
    reach = 3 if 2 * len(fields) <= len(pattern.numeric) else 1
    return _joined(best, above, pattern, reach)


def _joined(best: Row, above: list[Row], pattern: Pattern, reach: int) -> Row:
    """Repeated names joined to those of a neighbouring row: "Close AAPL"."""
    for other in sorted(above, key=lambda row: abs(row.line - best.line)):
        if not 1 <= abs(other.line - best.line) <= reach:
            continue
        upper, lower = sorted([best, other])
        cells, group = [], ""
        for i in range(max(len(upper.cells), len(lower.cells))):
            group = upper.cell(i) or group  # a merged cell spans the blanks after it
            both = f"{group} {lower.cell(i)}".strip()
            timely = i == pattern.dated or is_time_name(best.cell(i))
            cells.append(best.cell(i) if timely else both)
        joined = Row(lower.line, cells)
        if len(set(map(joined.cell, pattern.numeric))) == len(pattern.numeric):
            return joined
    return best


def _is_numeric_header(first: Row, rows: list[Row], pattern: Pattern) -> bool:
    """Whether a first row of whole numbers, above fractions, holds names."""
    rest = [row for row in rows if row.line > first.line][:_SAMPLED]
    if pattern.dated is not None or not rest:
        return False
    cells = [first.cell(i) for i in pattern.numeric if first.cell(i)]
    if not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return False
    fractional = [
        i for i in pattern.numeric if not any(row.cell(i).isdigit() for row in rest)
    ]
    if len(set(cells)) < len(cells) or len(fractional) < max(2, len(cells)):
        return False
    if list(map(int, cells)) == list(range(len(cells))) or not first.cells[0]:
        return True  # what pandas writes for unnamed columns
    if all(re.fullmatch(r"(19|20)\d\d", cell) for cell in cells):
        return True
    raise InputError(
        f"Line {first.line} holds whole numbers above rows of fractions. Pass "
        f"header_line={first.line} if they are names, or header_line=0 if not."
    )


def _note_skipped(rows: list[Row], where: str, notes: list[str]) -> None:
    if not rows:
        return
    lines = f"line {rows[0].line}"
    if len(rows) > 1:
        lines = f"{len(rows)} lines"
    start = " ".join(filter(None, rows[0].cells))
    start = start if len(start) <= 40 else start[:37] + "..."
    notes.append(f"Skipped {lines} {where} the data, beginning {start!r}.")
