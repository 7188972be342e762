"""Text files: the two ends are read with care, and pandas parses what lies between.

Nothing in the middle is taken on trust. A cell that pandas cannot read as a plain
number leaves its column as text, which ``numerals`` then reads cell by cell.
"""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import layout, limits
from cointeig.files.layout import EDGE, Kind, Pattern, Row, Table
from cointeig.files.names import is_time_name
from cointeig.files.numerals import (
    MISSING,
    as_cell,
    evident_decimal,
    holds_number,
    is_number,
)
from cointeig.files.options import SEPARATORS, Options
from cointeig.files.spool import spooled

# The head stops short of EDGE lines in a very wide file.
_HEAD_BYTES, _HEAD_LINES = 300_000, 30
_SNIFFED, _BEST_LINES = 300, 3
_NO_DECIMAL = "\x01"
# JMulTi's files open with a comment and the first date: /* ... */ <1960 Q1>
# A quarter may also be written 1960.1, and a month 1960.01.
_JMULTI = re.compile(
    rb"(?s)\s*(?:/\*.*?\*/\s*)?<(\d{4})"
    rb"(?: ?(Q[1-4]|M0?[1-9]|M1[0-2])|\.([1-4])|\.(0[1-9]|1[0-2]))?>"
)


def open_text(data: bytes, options: Options) -> "Text":
    """The page in ``data``, which is UTF-8 with ``\\n`` for line ends."""
    for at in range(0, len(data) - limits.MAX_LINE, limits.MAX_LINE // 4):
        if data.find(b"\n", at, at + limits.MAX_LINE) < 0:
            raise InputError(
                f"Line {data.count(10, 0, at) + 1} is longer than the limit of "
                f"{limits.MAX_LINE / 1e6:g} MB. Save a line for each date."
            )
    data, declared = _prepare(data, options.skip_lines)
    start = None
    if opening := _JMULTI.match(data[:20_000]):
        year, part, quarter, month = (field.decode() for field in opening.groups(b""))
        part = part or (quarter and f"Q{quarter}") or (month and f"M{month}")
        start = pd.Period(year + part.replace("M", "-"))
        data = b"\n" * opening[0].count(10) + data[opening.end() :]
    separator = options.separator or declared or _sniff(_head_lines(data))
    return Text(data, separator, options, start)


@dataclass(frozen=True)
class Text:
    """Lines of separated cells. See ``layout.Page``."""

    data: bytes
    separator: str
    options: Options
    start: pd.Period | None
    first: int = 1

    @cached_property
    def last(self) -> int:
        codes = np.frombuffer(self.data, np.uint8)  # several times as fast as count
        pieces = np.array_split(codes, len(codes) // 2**18 + 1)
        return self.first + int(sum(np.count_nonzero(piece == 10) for piece in pieces))

    @cached_property
    def head(self) -> list[Row]:
        head = list(_rows(_head_lines(self.data), self.separator, self.first))
        limits.check_width(max((len(row.cells) for row in head), default=0))
        return head

    def rows(self, first: int, step: int = 1) -> Iterator[Row]:
        start = self._offset(first)
        if step < 0:
            end = self.data.find(b"\n", start) % (len(self.data) + 1)
            yield from _tail(self.data, end, first, self.separator)
            return
        stream = io.BytesIO(self.data)
        stream.seek(start)
        while lines := [line.decode() for line in islice(stream, 20)]:
            quotes = sum(line.count('"') for line in lines)
            while quotes % 2 and len(lines) < 2 * EDGE:
                lines.append(stream.readline().decode())
                quotes += lines[-1].count('"')
            yield from _rows([*lines, ""], self.separator, first)
            first += len(lines)

    def wordy_lines(self) -> Iterator[int]:
        mark = (
            rb"[ \t]" if self.separator == " " else re.escape(self.separator.encode())
        )
        wordy = rb'\n(?![" ]*+\d)(?=.*?[A-Za-z\x80-\xff])(?!.*?%s[^\w\n]{0,3}\d)' % mark
        line, at = self.first, 0
        for found in re.finditer(wordy, self.data):
            line, at = line + self.data.count(10, at, found.end()), found.end()
            yield line

    def cut(self, first: int, last: int) -> "Text":
        return replace(self, data=self.lines(first, last), first=first)

    def table(self, notes: list[str]) -> Table:
        return _table(self, notes)

    def lines(self, first: int, last: int) -> bytes:
        return self.data[self._offset(first) : self._offset(last + 1)]

    def _offset(self, line: int) -> int:
        """Where a line begins. The first few are found without indexing them all."""
        if line - self.first < 100:
            return sum(map(len, islice(io.BytesIO(self.data), line - self.first)))
        if line > self.last:
            return len(self.data)
        return self._breaks[line - self.first - 1] + 1

    @cached_property
    def _breaks(self) -> np.ndarray:
        return np.flatnonzero(np.frombuffer(self.data, np.uint8) == 10)


def _table(page: Text, notes: list[str]) -> Table:
    data, separator, options, head = page.data, page.separator, page.options, page.head
    if not head:
        raise InputError("The file is empty. Save or download it again.")
    pattern = Pattern.of(head, options.na_values)
    header, first = layout.find_top(head, pattern, options, notes)
    last = layout.find_end(_tail(data, len(data), page.last, separator), pattern, notes)
    sample = layout.spread([row for row in head if first <= row.line <= last])
    if not sample:
        raise InputError("The file holds notes and totals but no rows of data.")
    if header:
        line = page.lines(header.line, header.line).decode()
        header = _align(header, line, sample, pattern, separator)

    width = max(len(row.cells) for row in [*sample, *([header] if header else [])])
    names = layout.name_columns(header, width + 1, notes)
    timely = {
        i
        for i, name in enumerate(names)
        if i == pattern.dated or name == options.date_column or is_time_name(name)
    }
    if options.columns is None and len(pattern.numeric) > limits.MAX_SERIES + 10:
        count = len(set(pattern.numeric) - timely) - len(options.exclude)
        limits.check_series(count, names[pattern.numeric[-1]])
    # A format must meet a date such as 1990.10 as it was written.
    as_text = timely if options.date_format else timely - set(pattern.numeric)
    # ISO dates stay text unasked, and asking puts pandas on a slower path.
    as_text = {
        i
        for i in as_text
        if not all(re.match(r"\d{4}-\d\d-\d\d", row.cell(i)) for row in sample)
    }
    decimal = options.decimal or evident_decimal(
        (row.cell(i) for row in sample for i in pattern.numeric if i not in timely),
        separator,
    )
    start, end = page._offset(first), len(data)
    for _ in range(page.last - last):
        end = data.rfind(b"\n", 0, end)
    body = memoryview(data)[start:end]
    words = [text for text in options.na_values if not is_number(text)]
    # Skipping spaces slows pandas, and without quotation marks _tidy can do it later.
    padded = b'"' in data or f"{separator} ".encode() in data[:_HEAD_BYTES]
    frame = _parse(body, first, separator, decimal, len(names), as_text, words, padded)
    frame.index = _line_numbers(frame, first, last, separator, pattern.width)
    columns = [_tidy(frame[i], options).rename(name) for i, name in enumerate(names)]
    expected = len(header.cells) if header else pattern.width
    _check_long_rows(columns, expected if header else width)
    _check_short_rows(columns, page, expected, notes)
    above = [row for row in head if row.line < first]
    return Table(columns, decimal, above, layout.column_labels(names, above))


def _prepare(data: bytes, skip: frozenset[int]) -> tuple[bytes, str | None]:
    """Blank the lines to be ignored, among them Excel's ``sep=;``."""
    declared = re.match(rb'"?sep=([\t;|, ])"?[;,\t]*\n', data)
    if declared:
        data = data[declared.end() - 1 :]
    if skip:
        lines = enumerate(data.split(b"\n"), 1)
        data = b"\n".join(b"" if number in skip else line for number, line in lines)
    return data, declared[1].decode() if declared else None


def _head_lines(data: bytes) -> list[str]:
    lines, size = [], 0
    for line in islice(io.BytesIO(data), 2 * EDGE):
        size += len(line)
        if len(line) > _HEAD_BYTES:
            limits.check_width(max(line.count(s.encode()) for s in "\t;|,") + 1)
            limits.check_width(0 if re.search(rb"[;|,\t]", line) else len(line.split()))
        lines.append(line.decode())
        if size > _HEAD_BYTES and len(lines) >= _HEAD_LINES:
            break
    return lines


def _rows(lines: list[str], separator: str, first: int = 1) -> Iterator[Row]:
    """The rows that are not blank. A quoted cell may run over several lines."""
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    start = 0
    while start < len(lines):
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True)
        try:
            cells, used = next(reader), reader.line_num
        except csv.Error:
            cells, used = [], len(lines) - start + 1
        if used > 1 and (
            start + used >= len(lines) or max(c.count("\n") for c in cells) > 8
        ):
            # The quotation mark never closes, so it is only a character.
            cells, used = lines[start].split(separator), 1
        cells = [cell.strip() for cell in cells]
        if any(cells):
            yield Row(first + start, cells)
        start += used


def _tail(data: bytes, end: int, last: int, separator: str) -> Iterator[Row]:
    """Rows backwards from line ``last``, which stops at ``end``."""
    seen = 0
    for line in range(last, 0, -1):
        start = data.rfind(b"\n", 0, end) + 1
        for row in _rows([data[start:end].decode()], separator, line):
            seen += 1
            yield row
        if seen > EDGE or not start:
            return
        end = start - 1


def _sniff(lines: list[str]) -> str:
    """The separator that turns the most of its best lines into figures."""
    sample = layout.spread(
        [line[:_SNIFFED] for line in lines if re.search(r"\d", line)]
    )

    def share(line: str, separator: str) -> float:
        if separator not in line.replace("\t", "\t "):
            return 0.0
        cells = next(_rows([line], separator), Row(0, [])).cells
        cells = cells[:-1] if len(line) == _SNIFFED else cells
        figures = [c for c in cells if layout.kind(c) != Kind.TEXT or holds_number(c)]
        return len("".join(figures)) / len("".join(cells)) if any(cells[1:]) else 0.0

    def score(separator: str) -> float:
        shares = sorted(share(line, separator) for line in sample)
        return sum(shares[-_BEST_LINES:])

    scores = {}
    for separator in SEPARATORS.values():
        scores[separator] = score(separator)
        if scores[separator] == _BEST_LINES:
            return separator
    best = max(scores, key=scores.__getitem__)
    if best == " ":
        # Spaces also split remarks and dates, so a mark on every line comes first.
        marks = [s for s in "\t;|" if scores[s] > 0.5 * scores[" "]]
        return marks[0] if marks else best
    return best if scores[best] else ","


def _align(
    header: Row, line: str, sample: list[Row], pattern: Pattern, separator: str
) -> Row:
    """The header with one name over each column."""
    cells = list(header.cells)
    if cells[0].startswith("# ") or (cells[0] == "#" and len(cells) > pattern.width):
        # NumPy writes the names as a comment.
        cells[:1] = [cells[0][2:]] if cells[0] != "#" or separator != " " else []
    if separator == " " and len(cells) >= pattern.width:
        apart = re.split(r"\s{2,}|\t", line.strip())
        spare, unnamed = len(cells) > pattern.width, pattern.width - len(apart)
        if spare and unnamed not in (0, 1):
            raise InputError(
                f"Line {header.line} has {len(cells)} names for {pattern.width} "
                "columns separated by spaces. Put quotation marks round names with "
                "spaces and NA in empty cells, or do without names: header_line=0."
            )
        if spare or (unnamed == 1 and pattern.dated == 0 and line.startswith(" " * 8)):
            cells = apart
    if separator == " " and all(":" in row.cell(1) for row in sample):
        # The space has split the dates from their times.
        cells[:0] = [""] * min(2, pattern.width - len(cells))
    if len(cells) == pattern.width - 1 and _has_row_labels(cells[0], sample, pattern):
        cells.insert(0, "")
    return Row(header.line, cells)


def _has_row_labels(first_name: str, sample: list[Row], pattern: Pattern) -> bool:
    """Whether the first column is one that R or pandas leaves without a name."""
    labels = [row.cell(0) for row in sample]
    counted = all(re.fullmatch("[0-9]{1,9}", label) for label in labels)
    counted = counted and sorted(set(labels), key=int) in (labels, labels[::-1])
    if is_time_name(first_name):
        return counted and int(labels[-1]) <= sample[-1].line
    return counted or 0 not in pattern.numeric


def _parse(
    body: memoryview,
    first: int,
    separator: str,
    decimal: str | None,
    width: int,
    as_text: set[int],
    na_words: list[str],
    padded: bool,
) -> pd.DataFrame:
    """Parse the data lines. With no decimal mark, only whole numbers are numbers."""
    try:
        with spooled(body) as source, warnings.catch_warnings():
            warnings.simplefilter("error", pd.errors.ParserWarning)
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # see _tidy
            return pd.read_csv(
                source,
                sep=r"\s+" if separator == " " else separator,
                decimal=decimal or _NO_DECIMAL,
                header=None,
                names=range(width),
                index_col=False,
                dtype=dict.fromkeys(as_text, object),
                na_values=[*MISSING, *na_words],
                keep_default_na=False,
                skipinitialspace=padded,
                skip_blank_lines=False,
            )
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        if row := re.search(r"inside string starting at row (\d+)", str(error)):
            raise _open_quote(first + int(row[1])) from None
        line = re.search(r"in line (\d+)", str(error))
        raise _too_many_cells(first + (int(line[1]) - 1 if line else 0)) from None


def _line_numbers(
    frame: pd.DataFrame, first: int, last: int, separator: str, width: int
) -> pd.Index:
    """Each row's line, checking that no stray quotation mark has swallowed rows."""
    if len(frame) == last - first + 1:
        return pd.RangeIndex(first, last + 1)
    lines, line = [], first
    for cells in frame.select_dtypes(exclude="number").to_numpy():
        lines.append(line)
        inner = [cell for cell in cells if isinstance(cell, str) and "\n" in cell]
        if any(cell.count(separator) >= width - 1 for cell in inner):
            raise _open_quote(line)
        line += 1 + sum(cell.count("\n") for cell in inner)
    return pd.Index(lines)


def _tidy(column: pd.Series, options: Options) -> pd.Series:
    """Strip text, and mark as missing what pandas did not."""
    if column.dtype.kind in "iuf":
        return column
    missing = MISSING | set(options.na_values)

    def tidy(cell: object) -> object:
        if isinstance(cell, str | bool):
            text = str(cell).strip()
            return np.nan if text in missing else text
        # pandas parses in blocks, and a block without text has become numbers.
        return cell if pd.isna(cell) else as_cell(cell)

    column = column.astype(object)
    cells = column.tolist()
    try:
        clean = list(map(str.strip, cells)) == cells
    except TypeError:
        clean = False
    if clean:  # pandas has already marked what is missing
        return column
    return pd.Series(list(map(tidy, cells)), index=column.index, dtype=object)


def _check_long_rows(columns: list[pd.Series], expected: int) -> None:
    """A figure beyond the last name means that the cells before it have shifted."""
    for column in columns[expected:]:
        for line, cell in column.dropna().items():
            if layout.kind(str(cell)) is Kind.NUMBER:
                raise _too_many_cells(line)


def _check_short_rows(
    columns: list[pd.Series], page: Text, expected: int, notes: list[str]
) -> None:
    """pandas pads a short row on the right, which need not be where the cell was."""
    needed = next((i for i in range(expected, 0, -1) if columns[i - 1].count()), 0)
    if needed < 2 or not columns[needed - 1].hasnans:
        return
    padded = columns[needed - 1].isna()
    started = [
        column[padded].notna() for column in columns[min(1, needed - 2) : needed]
    ]
    mark = None if page.separator == " " else page.separator.encode()
    for line in started[0].index[np.any(started, axis=0)]:
        found = len(page.lines(line, line).split(mark))
        if found >= needed:
            continue
        if mark is None:
            raise InputError(
                f"Line {line} has {found} cells where the table has {needed}, and "
                "spaces do not show which are empty. Write NA in the empty cells, or "
                f"ignore the line with skip_lines={line}."
            )
        notes.append(
            f"Short lines, the first being line {line} with {found} cells of {needed}, "
            "were taken to lack their last values."
        )
        return


def _too_many_cells(line: int) -> InputError:
    return InputError(
        f"Line {line} has more cells than the table has columns. If its numbers "
        "contain the separator, as in 1,5 or 1,234, put them in quotation marks. "
        "Otherwise set separator= or header_line=, or ignore the line with "
        f"skip_lines={line}."
    )


def _open_quote(line: int) -> InputError:
    return InputError(
        f"Line {line} opens a quotation mark and does not close it. Correct the line, "
        f"or ignore it with skip_lines={line}."
    )
