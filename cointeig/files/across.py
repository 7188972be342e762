"""Tables in which time runs across the page, and each row is a series."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import coded, parts
from cointeig.files.choice import Offer, listed, name_series
from cointeig.files.dates import is_date, month_number, undecorated
from cointeig.files.layout import Kind, Page, Row, kind, name_columns, spread
from cointeig.files.names import YEAR
from cointeig.files.numerals import PLAIN, as_frame, holds_number, without_flags
from cointeig.files.options import Options
from cointeig.files.stacked import from_grid
from cointeig.files.timeaxis import in_time, read_dates, trimmed

_CODED = re.compile(rf"{YEAR}((0[1-9]|1[0-2])([0-3]\d)?|\.0|[-/]\d\d(\d\d)?)?")
_PREFIXED = re.compile(rf"(.*?\D)({YEAR}.*)")
_MANY = 6


class Header(NamedTuple):
    """The row of dates, and the date in each column that has one."""

    row: Row
    periods: dict[int, str]


def period(cell: str) -> str | None:
    """The date that a column's name gives, without its decorations."""
    cell = undecorated(cell)
    dated = _CODED.fullmatch(cell) or (not PLAIN.fullmatch(cell) and is_date(cell))
    return cell if dated else None


def _periods(row: Row) -> dict[int, str]:
    """The dates in a row, among them those that only a long run of cells reveals."""
    numbers = {i: cell for i, cell in enumerate(row.cells) if PLAIN.fullmatch(cell)}
    if len(numbers) >= _MANY:
        found = coded.coded_dates(np.array(list(numbers.values()), dtype=float))
        if found and found[1] != "years" and coded.is_calendar(found[0]):
            return numbers
    periods = {i: p for i, cell in enumerate(row.cells) if (p := period(cell))}
    split = {i: m for i, cell in enumerate(row.cells) if (m := _PREFIXED.match(cell))}
    alike = len({found[1] for found in split.values()}) == 1
    if not periods and alike and len(split) >= _MANY and 0 not in split:
        return {i: p for i, found in split.items() if (p := period(found[2]))}
    return periods


def _rates(header: Header) -> dict[int, str]:
    """Each column's frequency. Dates of one form, as 1999-00 and 2000-01, have one."""
    labels = header.periods
    forms = {len(p) if p.isdigit() else re.sub(r"\d+", "", p) for p in labels.values()}
    return {i: (len(forms) > 1 and parts.rate_of(p)) or "" for i, p in labels.items()}


def find_header(head: list[Row], options: Options) -> Header | None:
    """The row near the top that names columns by dates, unless dates also run down."""
    forced = options.shape == "across"
    for k, row in enumerate(head[:60]):
        if options.header_line not in (None, row.line):
            continue
        if len(row.cells) > 2000 and not any(map(period, spread(row.cells[1:]))):
            continue
        if not forced and is_date(row.cell(0)) and not period(row.cell(1)):
            continue  # a row of data
        periods = _periods(row)
        below = head[k + 1 :]
        if below and periods and (finer := _with_subperiods(periods, below[0])):
            row, periods, below = Row(below[0].line, row.cells), finer, below[1:]
        if len(set(periods.values())) < (2 if forced else 3):
            continue
        if forced or _is_header(row, periods, head[:k], spread(below)):
            if 0 in periods and below and len(below[0].cells) == len(row.cells) + 1:
                # R leaves the column of row names without a name.
                periods = {i + 1: label for i, label in periods.items()}
                row = Row(row.line, ["", *row.cells])
            return Header(row, periods)
    return None


def _with_subperiods(years: dict[int, str], row: Row) -> dict[int, str]:
    """Years, each perhaps written once, over a row of quarters or months."""
    found, year = {}, ""
    for i, cell in enumerate(row.cells):
        year = years.get(i, year)
        if re.fullmatch(YEAR, year) and (month := month_number(cell)):
            quarter = parts.rate_of(cell) != "monthly"
            found[i] = f"{year}Q{month // 3 + 1}" if quarter else f"{year}-{month:02}"
    return found if len(found) >= max(3, len(years) / 2) else {}


def _is_header(
    row: Row, periods: dict[int, str], above: list[Row], below: list[Row]
) -> bool:
    first, last = min(periods), max(periods)
    between = sum(map(bool, row.cells[first : last + 1]))
    figures = any(kind(c) in (Kind.NUMBER, Kind.DATE) for c in row.cells[:first])
    if figures or 3 * len(periods) < between:
        return False
    places = spread(list(periods))
    kinds = Counter(kind(other.cell(i)) for other in below for i in places)
    if 4 * kinds[Kind.DATE] > kinds[Kind.NUMBER]:
        return False
    # With dates down the side too, those across name contracts or vintages.
    for i in range(min(first, 2)):
        down = {period(other.cell(i)) for other in below} - {None}
        if len(down) > len(below) / 2 and (i == 0 or len(down) > 5):
            return False
    named = any(
        2 * len({other.cell(i) for i in places} - {""}) > len(places) for other in above
    )
    if not all(
        PLAIN.fullmatch(row.cell(i)) and PLAIN.fullmatch(p) for i, p in periods.items()
    ):
        return not named or len(periods) >= _MANY
    # Numbers may be data that happen to look like years.
    years = np.array(list(dict.fromkeys(periods.values())), dtype=float)
    if coded.is_steady(years):
        return not named or len(periods) >= _MANY
    return not named and first > 0 and coded.steps(years).min() > 0


def from_across(
    page: Page, header: Header, options: Options, notes: list[str]
) -> Offer:
    """Offer each row as a series. Only the rows' labels are kept until it is taken."""
    rates = _rates(header)
    tables = _scan(page, header, rates)
    ends = [*(later.row.line - 1 for later, _ in tables[1:]), page.last]
    spans = [(h.row.line, end, "") for (h, _), end in zip(tables, ends, strict=True)]
    if k := parts.pick_table(spans, options.table, options, notes):
        header = tables[k][0]
        rates = _rates(header)
    records = _scan(page, header, rates)[0][1] if k else tables[0][1]
    sizes = Counter(rates[i] for i in rates if any(rates[i] in r[2] for r in records))
    if not sizes:
        raise InputError(f"No numbers stand under the dates on line {header.row.line}.")
    if len(sizes) > 1:
        rows = Counter(rate for *_, found in records for rate in found)
        sizes = Counter({rate: sizes[rate] * rows[rate] for rate in sizes})
    rate = parts.pick_frequency(sizes, options, notes)
    periods = {i: label for i, label in header.periods.items() if rates[i] == rate}
    kept = {line: cells for line, cells, found in records if rate in found}
    keys = _keys(header, kept)

    def series(line: int, name: str) -> pd.Series:
        row = next(page.rows(line))
        _check_row(row, header, page.separator)
        cells = [row.cell(i) or np.nan for i in periods]
        return pd.Series(cells, [line] * len(cells), object, name)

    for name in keys:
        months = keys[name].map(month_number)
        parted = months.nunique() in (4, 12) and months.count() >= 0.8 * len(keys)
        annual = all(re.fullmatch(YEAR, label) for label in periods.values())
        if parted and annual and options.shape != "across":
            cells = pd.concat([series(line, "value") for line in kept])
            years, long = list(periods.values()) * len(kept), keys.loc[cells.index]
            within = long.pop(name)
            return from_grid(years, within, long, cells, page, notes, options.decimal)
    lines: dict[str, int] = {}
    for name, line in zip(name_series(keys), kept, strict=True):
        name = f"{name} (line {line})" if name in lines else name or f"line {line}"
        lines[name] = line
    notes.append(
        f"Time runs across the page, on line {header.row.line}, and each row below is "
        "a series."
    )
    beside = list(enumerate(header.row.cells))[min(rates) :]
    if unread := [cell for i, cell in beside if cell and i not in rates]:
        notes.append(f"Left out as no dates: {listed(unread)}.")
    empty = [cells for _, cells, found in records if not found and all(cells[:2])]
    if empty and options.columns is None:
        notes.append(f"Left out as empty: {listed([cells[0] for cells in empty])}.")

    def take(names: list[str]) -> pd.DataFrame:
        columns = without_flags([series(lines[name], name) for name in names], notes)
        frame = as_frame(columns, options.decimal, page.separator, options, notes)
        if options.date_column is False:
            return frame
        where = pd.Index([header.row.line] * len(periods))
        labels = pd.Series(list(periods.values()), where, object, "dates")
        return trimmed(in_time(frame, read_dates(labels, options, notes), where, notes))

    labels = dict(zip(lines, map(tuple, keys.to_numpy()), strict=True))
    return Offer("across", labels, take, {})


_Record = tuple[int, list[str], tuple[str, ...]]
"""A row's line, its labels and section, and the frequencies at which it has values."""


def _scan(
    page: Page, header: Header, rates: dict[int, str]
) -> list[tuple[Header, list[_Record]]]:
    """Each table's header and rows."""
    places = {rate: [i for i in rates if rates[i] == rate] for rate in rates.values()}
    first, last = min(rates), max(rates)
    labelled = [*range(first), *range(last + 1, len(header.row.cells))]
    tables: list[tuple[Header, list[_Record]]] = [(header, [])]
    section, opening = "", header.row.cell(first)
    width = max(len(header.row.cells), last + 1)
    for row in islice(page.rows(header.row.line), 1, None):
        cells = row.cells + [""] * (width - len(row.cells))
        if cells[:first] == header.row.cells[:first] or cells[first] == opening:
            again = _periods(row)
            if len(again) > 2 and _is_header(row, again, [], []):
                tables.append((Header(row, again), []))
                continue
        found = tuple(
            rate
            for rate, columns in places.items()
            if any(holds_number(cells[i]) for i in reversed(columns) if cells[i])
        )
        if not found and not any(cells[1:]):
            section = cells[0]
        else:
            record = row.line, [*(cells[i] for i in labelled), section], found
            tables[-1][1].append(record)
    return tables


def _keys(header: Header, rows: dict[int, list[str]]) -> pd.DataFrame:
    """The rows' labels, with merged cells filled in and "A,EUR,DE" taken apart."""
    first, last = min(header.periods), max(header.periods)
    names = name_columns(header.row, len(header.row.cells), [])
    names = [*names[:first], *names[last + 1 :], "section note"]
    keys = pd.DataFrame(list(rows.values()), list(rows), names, dtype=object)
    for name in names[: max(first - 1, 0)]:
        keys[name] = keys[name].mask(keys[name] == "").ffill().fillna("")
    if "," in names[0] and "\\" in names[0]:
        pieces = keys[names[0]].str.split(",", expand=True).fillna("")
        keys = keys.rename(columns={names[0]: "all codes note"})
        keys[[f"{name} " for name in names[0].split(",")][: pieces.shape[1]]] = pieces
    return keys


def _check_row(row: Row, header: Header, separator: str | None) -> None:
    """Refuse numbers that stand among the dates' columns without a date."""
    width = len(header.row.cells)
    stray = [
        i
        for i in range(min(header.periods), len(row.cells))
        if i not in header.periods and (i < max(header.periods) or i >= width)
    ]
    unnamed = [i for i in stray if not header.row.cell(i)]
    if any(kind(row.cell(i)) is Kind.NUMBER for i in unnamed) or (
        separator == " " and len(row.cells) != max(width, max(header.periods) + 1)
    ):
        raise InputError(
            f"The numbers on line {row.line} do not line up with the dates on line "
            f"{header.row.line}. Give each date one column, and put quotation marks "
            "round names that contain the separator."
        )
