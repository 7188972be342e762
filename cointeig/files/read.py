"""From a file to a table of series, oldest row first."""

import difflib
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import limits, numerals
from cointeig.files import options as checks
from cointeig.files.calendar import describe_gaps
from cointeig.files.dates import is_date
from cointeig.files.delimited import read_text
from cointeig.files.encoding import to_utf8
from cointeig.files.join import join
from cointeig.files.layout import Table
from cointeig.files.options import DATE_ORDERS, Options
from cointeig.files.timeaxis import find_axis
from cointeig.files.workbook import read_workbook
from cointeig.validation.labels import Labels
from cointeig.validation.options import check_choice, check_integer

NO_DATES = "No dates were read, so the first row is taken to be the oldest."
_LISTED = 15


def read_series(
    path: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    *,
    columns: Sequence[str] | None = None,
    exclude: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_line: int | None = None,
    skip_lines: Iterable[int] | int = (),
    na_values: Sequence[str] = (),
    date_column: str | Literal[False] | None = None,
    date_format: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
) -> pd.DataFrame:
    """Read time series from a CSV, TSV, whitespace-separated or xlsx file.

    Most files need no option. Where one is ambiguous, the error names the option
    that settles it. :doc:`/book/command` lists the forms that are understood.

    Parameters
    ----------
    path
        A local file of at most 1 GB and 2,000 series, or a list of files to join.
    columns, exclude
        The names of the series to read, in this order, or to leave out.
    sheet
        The name of a workbook's sheet.
    encoding
        The code page of a text file, such as ``"cp1250"``.
    separator, decimal
        The mark between cells (``"comma"``, ``"semicolon"``, ``"tab"``, ``"pipe"`` or
        ``"space"``) and the decimal mark (``"point"`` or ``"comma"``). The character
        itself will also do.
    header_line, skip_lines
        The line with the column names (0 if there is none), and lines to ignore. Lines
        count from 1, as in an editor or a spreadsheet.
    na_values
        Further ways in which the file writes a missing value, such as ``"-999"``.
    date_column
        The name of the column of dates. ``False`` keeps the rows in the file's order.
    date_format, date_order
        A ``strptime`` format, or only the order of day, month and year.

    Returns
    -------
    pandas.DataFrame
        One column of floats for each series, with NaN for missing values, and the
        oldest row first. Dates make a ``DatetimeIndex``, in which a month, quarter or
        year stands as its first day. ``attrs["notes"]`` holds sentences on whatever
        was skipped, left out or inferred.

    Raises
    ------
    InputError
        If the file cannot be opened, is ambiguous, or has a cell that cannot be read.
    """
    if header_line is not None:
        header_line = check_integer("header_line", header_line, 0)
    if date_order is not None:
        check_choice("date_order", date_order, DATE_ORDERS)
    options = Options(
        columns=None if columns is None else checks.as_texts(columns),
        exclude=checks.as_texts(exclude),
        sheet=None if sheet is None else str(sheet),
        encoding=checks.as_encoding(encoding),
        separator=checks.as_mark("separator", separator, checks.SEPARATORS),
        decimal=checks.as_mark("decimal", decimal, checks.DECIMALS),
        header_line=header_line,
        skip_lines=checks.as_lines(skip_lines),
        na_values=checks.as_texts(na_values),
        date_column=date_column,
        date_format=None if date_format is None else str(date_format),
        date_order=date_order,
    )
    paths = list(path) if isinstance(path, list | tuple) else [path]
    return _read(paths[0], options) if len(paths) == 1 else _read_all(paths, options)


def _read_all(paths: list[Any], options: Options) -> pd.DataFrame:
    notes: list[str] = []
    frames = {}
    for path in paths:
        frame = _read(path, replace(options, columns=None, exclude=()))
        notes += [f"{path}: {note}" for note in frame.attrs.pop("notes")]
        frames[str(path)] = frame
    every = [name for frame in frames.values() for name in frame]
    labels = {}
    for path, frame in frames.items():
        names = [f"{Path(path).stem} {n}" if every.count(n) > 1 else n for n in frame]
        labels |= dict(zip(names, frame, strict=True))
        frame.columns = names
    wanted = options.columns or list(labels)
    check_names([*wanted, *options.exclude], [*labels, *every])
    chosen = [n for w in wanted for n in labels if w in (n, labels[n])]
    frame = join(frames, notes)
    frame = frame[[n for n in chosen if not {n, labels[n]} & set(options.exclude)]]
    frame.attrs["notes"] = tuple(notes)
    return frame


def _read(path: Any, options: Options) -> pd.DataFrame:
    notes: list[str] = []
    data = _load(path)
    if data.startswith(b"PK\x03\x04"):
        table = read_workbook(data, options, notes)
    elif options.sheet is not None:
        raise InputError(
            "The file is not a workbook, so it has no sheets. Omit sheet=."
        )
    else:
        data = to_utf8(data, options.encoding, notes)
        table = read_text(data, options, notes)
    del data
    frame = _interpret(table, options, notes)
    frame.attrs["notes"] = tuple(notes)
    return frame


def check_names(wanted: Iterable[str], names: Sequence[str]) -> None:
    """Refuse a name that is not among ``names``, and suggest what was meant."""
    for name in wanted:
        if name in names:
            continue
        folded = {known.casefold(): known for known in names}
        close = difflib.get_close_matches(str(name).casefold(), folded, 1)
        hint = f" Did you mean {folded[close[0]]!r}?" if close else ""
        raise InputError(
            f"There is no column {name!r}.{hint} The columns are {listed(names)}."
        )


def listed(names: Sequence[str]) -> str:
    """The first few of ``names``, in quotation marks."""
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(map(repr, names[:_LISTED])) + more


def _load(path: str | os.PathLike[str]) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Pass the path of a file, not a {type(path).__name__}.")
    try:
        with Path(os.path.expanduser(path)).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.check_bytes(size)
            # A pipe does not know its size.
            data = file.read() if size else file.read(limits.MAX_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        remote = re.match(r"\w+://", str(path))
        remedy = "Download it first." if remote else "Check the path."
        raise InputError(f"Cannot read {str(path)!r}: {reason}. {remedy}") from error
    limits.check_bytes(len(data))
    return data


def _interpret(table: Table, options: Options, notes: list[str]) -> pd.DataFrame:
    columns = _without_blanks(table.columns, options, notes)
    axis = find_axis(columns, options, notes)
    series = _choose_series(columns, axis.used, options, notes)
    if axis.times is None:
        _check_not_transposed(series)
    decimal = table.decimal or numerals.settle_decimal(series, table.separator)
    codes = [numerals.numeral(text).values.get(decimal) for text in options.na_values]
    values = np.empty((len(series), len(series[0])))
    for row, column in zip(values, series, strict=True):
        row[:] = numerals.to_numbers(column, decimal, notes)
        for code in codes:
            row[row == code] = np.nan
        numerals.note_sentinel(column.name, row, notes)
    frame = pd.DataFrame(values.T, columns=[c.name for c in series], copy=False)
    if axis.times is None:
        notes.append(NO_DATES)
        return frame
    dated = isinstance(axis.times, pd.DatetimeIndex)
    times = axis.times.as_unit("us") if dated else axis.times
    frame.index = times.rename("date" if dated else "time")
    frame = _oldest_first(frame, series[0].index, notes)
    if gaps := describe_gaps(frame.index):
        notes.append(gaps)
    return frame


def _without_blanks(
    columns: list[pd.Series], options: Options, notes: list[str]
) -> list[pd.Series]:
    """Drop the columns and rows that hold nothing, and the excluded columns."""
    filled = {column.name: column.notna().to_numpy() for column in columns}
    empty = [name for name, cells in filled.items() if not cells.any()]
    unnamed = [name for name in empty if re.fullmatch(r"column \d+", name)]
    wanted = list(options.columns or ())
    if options.date_column:
        wanted.append(options.date_column)
    check_names([*wanted, *options.exclude], [n for n in filled if n not in unnamed])
    if chosen := [name for name in wanted if name in empty]:
        raise InputError(f"Column {chosen[0]!r} is empty. Choose another.")
    dead = [name for name in empty if name not in (*unnamed, *options.exclude)]
    if dead and options.columns is None:
        notes.append(f"Left out as empty: {listed(dead)}.")
    columns = [column for column in columns if column.name not in empty]
    rows = np.logical_or.reduce(list(filled.values()))
    if rows.all():
        return columns
    notes.append(f"Skipped empty lines among the data ({np.sum(~rows)} in all).")
    return [column[rows] for column in columns]


def _choose_series(
    columns: list[pd.Series], timely: list[str], options: Options, notes: list[str]
) -> list[pd.Series]:
    by_name = {c.name: c for c in columns if c.name not in timely}
    if options.columns is None:
        names = [name for name in by_name if name not in options.exclude]
        text = [name for name in names if not numerals.holds_numbers(by_name[name])]
        if text:
            notes.append(f"Left out as text: {listed(text)}.")
        names = [name for name in names if name not in text]
    else:
        names = [n for n in dict.fromkeys(options.columns) if n not in options.exclude]
        if chosen := [name for name in names if name in timely]:
            raise InputError(
                f"Column {chosen[0]!r} holds dates or row numbers, which are not a "
                "series. Leave it out of columns=."
            )
    if not names:
        raise InputError(
            "No series is left once dates, row numbers and text are set aside. Check "
            "the file, and separator=, columns= or exclude= if you set them."
        )
    limits.check_series(len(names))
    return [by_name[name] for name in names]


def _check_not_transposed(series: list[pd.Series]) -> None:
    dated = [
        column.name
        for column in series
        if is_date(column.name) or re.fullmatch(r"(19|20)\d\d( \[.*)?", column.name)
    ]
    if len(dated) > max(2, len(series) / 2):
        raise InputError(
            f"The columns are named after dates ({dated[0]!r} to {dated[-1]!r}), so "
            "time runs across the page. Transpose the table: one row for each date."
        )


def _oldest_first(
    frame: pd.DataFrame, lines: pd.Index, notes: list[str]
) -> pd.DataFrame:
    times = frame.index
    if not times.is_unique:
        t = int(np.argmax(times.duplicated()))
        first = int(np.argmax(times == times[t]))
        raise InputError(
            f"The date {Labels(index=times).row(t)} is repeated, on lines "
            f"{lines[first]} and {lines[t]}. Ignore one with skip_lines={lines[t]} or, "
            "if the series are stacked, give each its own column. To keep the rows as "
            "they are, pass date_column=False."
        )
    if times.is_monotonic_increasing:
        return frame
    if times.is_monotonic_decreasing:
        notes.append("The newest row came first, so the order was reversed.")
    else:
        t = int(np.argmax(np.diff(times[1:] > times[:-1]))) + 2
        notes.append(
            f"The dates were out of order, near line {lines[t]}, and were sorted."
        )
    return frame.sort_index()
