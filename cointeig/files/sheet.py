"""A page whose cells have types: numbers, dates and text."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import layout
from cointeig.files.layout import EDGE, Pattern, Row, Table
from cointeig.files.numerals import MISSING, Exact
from cointeig.files.options import Options

_NUMBERS = {float, int, Decimal}
_FIGURE = re.compile(r"\W{0,3}\d")


@dataclass(frozen=True)
class Sheet:
    """Rows of equal length, with "" for a blank cell. See ``layout.Page``."""

    cells: list[list[Any]]
    options: Options
    first: int = 1
    from_1904: bool = False
    separator = start = None

    @property
    def last(self) -> int:
        return len(self.cells)

    @cached_property
    def head(self) -> list[Row]:
        most = max(30, 30_000 // len(self.cells[0])) if self.cells else 0
        return list(islice(self.rows(self.first), min(2 * EDGE, most)))

    def rows(self, first: int, step: int = 1) -> Iterator[Row]:
        for line in self._lines(first, self.last if step > 0 else self.first, step):
            cells = list(map(_text, self.cells[line - 1]))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells)

    def wordy_lines(self) -> Iterator[int]:
        for line in self._lines(self.first, self.last):
            rest = self.cells[line - 1][1:]
            if set(map(type, rest)) == {str} and not any(map(_FIGURE.match, rest)):
                yield line

    def cut(self, first: int, last: int) -> "Sheet":
        return replace(self, cells=self.cells[:last], first=first)

    def table(self, notes: list[str]) -> Table:
        if not self.head:
            raise InputError("The sheet is empty. Choose another with sheet=.")
        pattern = Pattern.of(self.head, self.options.na_values)
        header, first = layout.find_top(self.head, pattern, self.options, notes)
        last = layout.find_end(self.rows(self.last, -1), pattern, notes)
        lines = pd.Index(self._lines(first, last), dtype=int)
        names = layout.name_columns(header, len(self.cells[0]), notes)
        body = zip(*(self.cells[line - 1] for line in lines), strict=True)
        missing = MISSING | set(self.options.na_values)
        columns = []
        for name, cells in zip(names, body, strict=False):
            # A format must meet a date such as 199010 as it is shown.
            types = set(map(type, cells)) - _NUMBERS
            plain = not types or all(type(c) in _NUMBERS or c == "" for c in cells)
            if plain and not self.options.date_format:
                values = np.array([np.nan if c == "" else c for c in cells], float)
            else:
                texts = map(_text, cells)
                values = np.array([np.nan if t in missing else t for t in texts], "O")
            columns.append(pd.Series(values, lines, values.dtype, name))
        above = [row for row in self.head if row.line < first]
        labels = layout.column_labels(names, above)
        return Table(columns, self.options.decimal, above, labels, self.from_1904)

    def _lines(self, first: int, last: int, step: int = 1) -> Iterator[int]:
        for line in range(first, last + step, step):
            cells = self.cells[line - 1]
            filled = any(cells) or cells.count("") < len(cells)
            if filled and line not in self.options.skip_lines:
                yield line


def _text(value: Any) -> str:
    if type(value) in _NUMBERS:
        return Exact(str(value).removesuffix(".0"))
    if isinstance(value, datetime.datetime):
        if value.microsecond % 10_000 and not isinstance(value, pd.Timestamp):
            # A workbook stores a fraction of a day, a little off the second.
            value = pd.Timestamp(value).round("10ms")
        return str(value).removesuffix(" 00:00:00")
    return str(value).strip()
