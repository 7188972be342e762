"""Several tables, or several frequencies, in one file. One is taken, never two."""

import re
from collections import Counter
from itertools import islice, takewhile

import numpy as np
import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files.dates import is_date, month_number
from cointeig.files.layout import Kind, Page, Row, kind
from cointeig.files.names import YEAR, is_time_name, named_part
from cointeig.files.options import FREQUENCIES, Options

# The forms of a date, or of a period within a year, such as M13 for its average.
_FORMS = {
    "annual": rf"{YEAR}(13)?|({YEAR}\W*)?(m13|q05|a01|s03|annual.*|year|jahr|total)",
    "half-yearly": rf"({YEAR}\W*)?(h|s|half) ?0?[12]|[hs][12]\W*{YEAR}",
    "quarterly": r".*(?<![a-z])(q|qtr|quarter) ?0?[1-4].*|[1-4]q\d+",
    "weekly": rf"{YEAR}\W*w\d\d?",
    "monthly": rf"({YEAR}\W*)?m\d\d?|{YEAR}\W?(0[1-9]|1[0-2])",
}
_INITIALS = {rate[0]: rate for rate in FREQUENCIES} | {"y": "annual"}


def one_table(page: Page, options: Options, notes: list[str]) -> Page:
    """The page, cut down to one of its tables if a row of names begins another."""
    starts = {page.first: ""}
    for line in page.wordy_lines():
        heading, *below = islice(page.rows(line), 5)
        data = next(filter(_is_data, below), None)
        if data is None:
            continue
        # Names that are numbers show only by the name of the dates beside them.
        if not (_is_heading(heading, data) or is_time_name(below[0].cell(0))):
            continue
        before = list(islice(page.rows(line, -1), 30))
        above = list(takewhile(lambda row: not _is_data(row), before))
        earlier = list(filter(_is_data, before[len(above) :][:2]))
        first = earlier[0].line + 1 if len(earlier) == 2 else page.first
        titles = [row.cells for row in above if sum(map(bool, row.cells)) == 1]
        starts[first] = starts.get(first) or "".join(titles[0] if titles else "")
    ends = [*(first - 1 for first in list(starts)[1:]), page.last]
    spans = list(zip(starts, ends, starts.values(), strict=True))
    if options.frequency and not options.table and len(spans) > 1:
        for number, (first, *_) in enumerate(spans, 1):
            row = next(filter(_is_data, page.rows(first)))
            if rate_of(next(filter(None, row.cells))) == options.frequency:
                return page.cut(*spans[pick_table(spans, number, options, notes)][:2])
    first, last, _ = spans[pick_table(spans, options.table, options, notes)]
    return page if len(spans) == 1 else page.cut(first, last)


def pick_table(
    spans: list[tuple[int, int, str]],
    number: int | None,
    options: Options,
    notes: list[str],
) -> int:
    """The place of the table to read, given their first and last lines and titles.

    The evident one is the first that is at least half as long as the longest.
    """
    if len(spans) == 1 and (number in (None, 1) or options.joining):
        return 0
    if number and number > len(spans):
        raise InputError(f"table must be at most {len(spans)} in this file.")
    lengths = np.array([last - first for first, last, _ in spans])
    k = int(np.argmax(2 * lengths >= lengths.max()))
    if options.header_line:
        k = sum(first <= options.header_line for first, *_ in spans[1:])
    k = number - 1 if number else k
    shown = [
        f"{i} (lines {first} to {last}{f', {title!r}' if title else ''})"
        for i, (first, last, title) in enumerate(spans, 1)
    ]
    others = " or ".join([*shown[:k], *shown[k + 1 :]][:4])
    notes.append(
        f"The file holds {len(spans)} tables, and table {shown[k]} was read. For "
        f"another, set table= to {others}{' and so on' * (len(spans) > 5)}."
    )
    return k


def one_frequency(
    columns: list[pd.Series], options: Options, notes: list[str]
) -> list[pd.Series]:
    """The rows of one frequency, if a column shows that there are several."""
    for position, column in enumerate(columns):
        if (rates := _rates(column, position)) is None:
            continue
        if rates.count() < 0.9 * column.count():
            continue
        if named_part(column.name) in ("month", "quarter"):
            years = [other for other in columns if named_part(other.name) == "year"]
            if not years:
                continue
            rates = rates.mask(column.isna() & years[0].notna(), "annual")
        # A lone cell of another form is a flaw, which reading the dates will report.
        usual = [rate for rate, rows in rates.value_counts().items() if rows > 1]
        if len(usual) > 1:
            cells = np.sum([other.notna().to_numpy() for other in columns], axis=0)
            filled = cells - min(np.min(cells), len(columns) - 1)
            sizes = Counter(
                {rate: filled[(rates == rate).to_numpy()].sum() for rate in usual}
            )
            usual.remove(pick_frequency(sizes, options, notes))
            return [other[~rates.isin(usual).to_numpy()] for other in columns]
    return columns


def _rates(column: pd.Series, position: int) -> pd.Series | None:
    """Each row's frequency, if the column might show more than one."""
    probe = column.iloc[:: max(1, len(column) // 50)].dropna()
    part = named_part(column.name)
    if re.match(r"(?i)freq(uency)?\b", column.name):
        initials = column.astype(str).str[0].str.lower()
        return initials.map(_INITIALS).where(column.notna())
    if part in ("month", "quarter") and column.dtype != object and column.max() < 14:
        whole = 13 if part == "month" else 5
        rates = dict.fromkeys(range(1, whole), f"{part}ly")
        return column.map(rates | {whole: "annual"})
    timely = position == 0 or is_time_name(column.name)
    if not (timely or (column.dtype == object and any(map(is_date, probe[-1:])))):
        return None
    seen = [rate_of(_text(cell)) for cell in probe]
    if set(seen) <= {"daily", None} or 2 * seen.count(None) > len(seen):
        return None
    found = {cell: rate_of(_text(cell)) for cell in column.dropna().unique()}
    return column.map(found).astype(object)


def pick_frequency(sizes: Counter[str], options: Options, notes: list[str]) -> str:
    """The frequency that was asked for, or else the one with the most values."""
    rate = (len(sizes) > 1 and options.frequency) or sizes.most_common(1)[0][0]
    if rate not in sizes:
        raise InputError(f"The file has no {rate} figures, only {' and '.join(sizes)}.")
    if others := [other for other in sizes if other != rate]:
        ways = " or ".join(f"frequency={other!r}" for other in others)
        notes.append(
            f"The file mixes frequencies, and its {rate} figures were read. For the "
            f"others, pass {ways}."
        )
    return rate


def rate_of(label: str) -> str | None:
    """The frequency that the form of a date or period implies."""
    for rate, form in _FORMS.items():
        if len(label) < 30 and re.fullmatch(form, label.lower()):
            return rate
    if month_number(label):
        return "monthly"
    if not is_date(label):
        return None
    numbers = re.findall(r"\d+", label)
    day = len(numbers) + bool(re.search(r"[^\W\d]{3}", label)) > 2 or label.isdigit()
    return "daily" if day else "monthly"


def _text(cell: object) -> str:
    return str(cell).removesuffix(".0")


def _is_data(row: Row) -> bool:
    kinds = [kind(cell) for cell in islice(filter(None, row.cells), 40)]
    dated = Kind.DATE in kinds or any(re.fullmatch(YEAR, c) for c in row.cells[:40])
    return kinds[0] in (Kind.NUMBER, Kind.DATE) or (dated and Kind.NUMBER in kinds)


def _is_heading(row: Row, data: Row) -> bool:
    """Whether ``row`` has different words over most of the numbers in ``data``."""
    numeric = [
        i for i, cell in enumerate(data.cells) if i and kind(cell) is Kind.NUMBER
    ]
    words = {row.cell(i) for i in numeric if kind(row.cell(i)) is Kind.TEXT}
    return not _is_data(row) and 2 * len(words) >= max(1, len(numeric))
