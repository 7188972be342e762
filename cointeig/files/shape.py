"""How a page is laid out, which is decided before any column is taken for a series."""

import re

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import across, coded, parts, stacked
from cointeig.files.choice import Offer, check_names, listed
from cointeig.files.dates import month_number
from cointeig.files.layout import Page, Table
from cointeig.files.names import YEAR, is_time_name
from cointeig.files.numerals import as_cell, as_frame, holds_numbers
from cointeig.files.options import Options
from cointeig.files.roles import as_numbers, has_dates, is_numeric
from cointeig.files.timeaxis import Axis, find_axis, in_time

_UNNAMED = re.compile(r"column \d+")
_TITLE = re.compile(r"(?i)(series )?(id|key|code|name|title) ?:?")


def find_series(page: Page, notes: list[str]) -> Offer:
    """The series on a page: across it, in a grid, stacked, or one to a column."""
    options, shape = page.options, page.options.shape
    if shape in (None, "across") and (header := across.find_header(page.head, options)):
        return across.from_across(page, header, options, notes)
    if shape == "across":
        raise _not_shaped(shape, "row of dates")
    page = parts.one_table(page, options, notes)
    table = page.table(notes)
    if shape in (None, "grid") and (grid := _as_grid(table, page, notes)):
        return grid
    if shape == "grid":
        raise _not_shaped(shape, "column of years beside 12 months or 4 quarters")
    columns = table.columns
    if options.date_column is not False:
        columns = parts.one_frequency(columns, options, notes)
    columns, empty = _without_blanks(columns, options, notes)
    axis = find_axis(columns, options, notes, table.from_1904)
    if axis.times is None and page.start and options.date_column is None:
        periods = pd.period_range(page.start, periods=len(columns[0]))
        axis = axis._replace(times=periods.to_timestamp())
        notes.append(f"The dates were counted on from {page.start}, as the file says.")
    if axis.times is None and options.date_column is None and shape != "columns":
        stacked.check_not_a_panel(columns)
    if shape == "stacked" and axis.times is None:
        raise _not_shaped(shape, "column of dates")
    if shape == "stacked" or (not shape and stacked.is_stacked(columns, axis)):
        return stacked.from_stacked(columns, axis, page, table.decimal, notes)
    return _from_columns(table._replace(columns=columns), empty, axis, page, notes)


def _not_shaped(shape: str, lack: str) -> InputError:
    return InputError(
        f"No {lack} was found. Omit shape={shape!r}, or set header_line=."
    )


def _without_blanks(
    columns: list[pd.Series], options: Options, notes: list[str]
) -> tuple[list[pd.Series], list[str]]:
    """Drop the rows and columns that hold nothing, and name those columns."""
    filled = {column.name: column.notna().to_numpy() for column in columns}
    empty = {name: None for name, cells in filled.items() if not cells.any()}
    columns = [column for column in columns if column.name not in empty]
    if options.date_column and not options.joining:
        check_names([options.date_column], [column.name for column in columns])
    rows = np.logical_or.reduce(list(filled.values()))
    if not rows.all():
        notes.append(f"Skipped empty lines among the data ({np.sum(~rows)} in all).")
        columns = [column[rows] for column in columns]
    return columns, [name for name in empty if not _UNNAMED.fullmatch(name)]


def _from_columns(
    table: Table, empty: list[str], axis: Axis, page: Page, notes: list[str]
) -> Offer:
    options, timely = page.options, [*axis.used, *axis.spare]
    by_name = {c.name: c for c in table.columns if c.name not in timely}
    text = [name for name, column in by_name.items() if not holds_numbers(column)]
    if axis.spare:
        notes.append(f"Left out as dates or row numbers: {listed(axis.spare)}.")
    for kind, names in {"empty": empty, "text": text}.items():
        names = [name for name in names if name not in options.exclude]
        if names and options.columns is None:
            notes.append(f"Left out as {kind}: {listed(names)}.")
    others = (
        dict.fromkeys(timely, "holds dates or row numbers, which are not a series")
        | dict.fromkeys(empty, "is empty")
        | dict.fromkeys(text, "holds text, and no number")
    )
    labels = {n: table.labels.get(n, ()) for n in by_name if n not in others}
    if axis.times is None and not options.shape:
        years = np.unique([float(y) for name in labels for y in re.findall(YEAR, name)])
        run = text and len(years) > 5 and coded.is_steady(years)  # as in gdp_1990
        dated = [n for n in labels if across.period(n) or (run and re.search(YEAR, n))]
        if len(dated) > max(2, len(labels) / 2):
            raise InputError(
                f"The columns are named after dates ({dated[0]!r} to {dated[-1]!r}). "
                "Pass shape='across' if time runs across the page, or shape='columns' "
                "if each column is a series."
            )

    def take(names: list[str]) -> pd.DataFrame:
        series = [by_name[name] for name in names]
        frame = as_frame(series, table.decimal, page.separator, options, notes)
        if axis.times is None:
            return frame
        return in_time(frame, axis.times, series[0].index, notes)

    return Offer("columns", labels, take, others)


def _as_grid(table: Table, page: Page, notes: list[str]) -> Offer | None:
    """A row for each year, with a column for each of its months or quarters."""
    columns = {
        c.name: c for c in table.columns if not _UNNAMED.fullmatch(c.name) or c.count()
    }
    labels = {name: name for name in columns if month_number(name)}
    months = {month_number(name) for name in labels}
    named = months >= set(range(1, 13)) or months in ({1, 4, 7, 10}, {3, 6, 9, 12})
    if len(columns) > 40 or "Q5" in columns or page.options.date_column is False:
        return None
    year = next(filter(_are_years, columns.values()), None)
    if year is None:
        return None
    rows = np.logical_or.reduce([c.notna().to_numpy() for c in columns.values()])
    if (year := year[rows]).hasnans:
        return None
    rest = [name for name in columns if name != year.name]
    if not named:
        rest = [name for name in rest if is_numeric(columns[name])]
        counted = [name.lstrip("0") for name in rest if name.isdigit()]
        size = len(counted) or len(rest)
        unnamed = size == 12 and all(map(_UNNAMED.fullmatch, rest))
        numbered = counted == [str(i + 1) for i in range(size)]
        roman = rest[:4] == ["I", "II", "III", "IV"] and "V" not in rest
        if roman:
            size = 4
        elif size not in (4, 12) or not (page.options.shape or unnamed or numbered):
            return None
        elif not page.options.shape:
            raise InputError(
                f"Each year has {size} columns. Pass shape='grid' if they are its "
                f"{'quarters' if size == 4 else 'months'}, or shape='columns' if they "
                "are different series."
            )
        heads = [name for name in rest if name.isdigit()] or rest[:size]
        labels = {n: f"{'Q' if size == 4 else 'M'}{i}" for i, n in enumerate(heads, 1)}
    if any(has_dates(c) and not is_numeric(c) for c in columns.values() if c.count()):
        return None
    labels |= {name: name for name in rest if parts.rate_of(name) == "annual"}
    rest = [name for name in columns if name not in (*labels, year.name)]
    keys = [name for name in rest if not holds_numbers(columns[name])]
    if dropped := [name for name in rest if name not in keys and columns[name].count()]:
        notes.append(f"Left out as no month or quarter: {listed(dropped)}.")
    titles = [r.cell(1) for r in table.above if _TITLE.fullmatch(r.cell(0))]
    cells = pd.concat([columns[name][rows] for name in labels])
    if cells.dtype == object:
        cells = cells.map(as_cell, na_action="ignore").astype(object)
    years = [f"{value:.0f}" for value in as_numbers(year)] * len(labels)
    about = pd.DataFrame({name: columns[name] for name in keys}, year.index)
    return stacked.from_grid(
        years,
        [label for label in labels.values() for _ in year],
        about.loc[cells.index],
        cells.rename(next(filter(None, titles), "value")),
        page,
        notes,
        table.decimal,
    )


def _are_years(column: pd.Series) -> bool:
    top = column.iloc[:20].dropna()
    if not len(top) or not is_numeric(top) or not coded.are_years(as_numbers(top)):
        return False
    years = as_numbers(column.dropna())
    steady = coded.are_years(years) and coded.is_steady(pd.unique(years))
    return steady or (is_time_name(column.name) and coded.are_years(years))
