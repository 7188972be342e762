"""One table, saved in the ways people save tables, always reads as that table."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

N = 40
NAMES = ["oil price", "café", "rate"]
VALUES = np.round(
    [1500, 0, 5]
    + np.random.default_rng(1).normal(size=(N, 3)).cumsum(0) * [40, 1, 0.1],
    2,
)
DAYS = pd.bdate_range("1999-12-06", periods=N)
HOURS = pd.date_range("2020-01-12 20:00", periods=N, freq="h")
MONTHS = pd.date_range("1998-04-01", periods=N, freq="MS")
QUARTERS = pd.date_range("1995-04-01", periods=N, freq="QS")
YEARS = pd.date_range("1965-01-01", periods=N, freq="YS")


def rows(number=str, labels=None, heading=("date",)):
    labels = [[f"{day:%Y-%m-%d}"] for day in DAYS] if labels is None else labels
    body = [
        [*map(str, label), *map(number, values)]
        for label, values in zip(labels, VALUES.tolist(), strict=True)
    ]
    return [[*heading, *NAMES], *body]


def text(table, separator=",", end="\n", **options):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=end, **options).writerows(table)
    return out.getvalue()


def check(frame, index=DAYS, names=NAMES):
    assert list(frame.columns) == names
    assert list(frame.index) == list(index)
    np.testing.assert_allclose(frame.to_numpy(), VALUES, rtol=1e-14)


def continental(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


ENCODINGS = [
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp1252",
]
NUMBERS = {
    "plain": str,
    "exponent": "{:.6E}".format,
    "thousands": "{:,.2f}".format,
    "decimal comma": lambda v: str(v).replace(".", ","),
    "thousands points": continental,
    "thousands spaces": lambda v: continental(v).replace(".", "\xa0"),
    "apostrophes": lambda v: f"{v:,.2f}".replace(",", "'"),
    "percent": "{}%".format,
    "spaced percent": lambda v: continental(v) + " %",
    "dollars": lambda v: f"{'-' * (v < 0)}${abs(v):,.2f}",
    "euros": lambda v: continental(v) + " €",
    "brackets": lambda v: f"({-v})" if v < 0 else str(v),
    "trailing minus": lambda v: f"{-v}-" if v < 0 else str(v),
    "signed": "{:+}".format,
}
LAYOUTS = {
    "plain": lambda t: t,
    "title": lambda t: [["Prices, rates; and more"], [], *t],
    "padded title": lambda t: [["Report 2024", "", "", ""], [""] * 4, *t],
    "date as title": lambda t: [["January 2024"], *t],
    "metadata": lambda t: [["Updated", "2024-01-05"], ["Rows", "40"], *t],
    "long metadata": lambda t: [*([f"# item {i}: set"] for i in range(150)), *t],
    "rows above": lambda t: [["Unit:", *"abc"], ["Multiplier:", *"111"], *t],
    "groups": lambda t: [["", "Prices", "", "Rates"], *t],
    "units": lambda t: [t[0], ["", "USD", "EUR", "%"], *t[1:]],
    "codes": lambda t: [t[0], ["Transform:", "5", "5", "2"], *t[1:]],
    "mnemonics": lambda t: [t[0], ["Code", "X1", "X2", "X3"], *t[1:]],
    "notes": lambda t: [*t, [], ["Source: us, 2024"], ["1) provisional"]],
    "total": lambda t: [*t, ["Total", *t[1][-3:]]],
    "blank rows": lambda t: [*t[:9], [], [""] * 4, *t[9:], [""] * 4, [], []],
    "trailing separator": lambda t: [[*row, ""] for row in t],
    "data's trailing separator": lambda t: [t[0], *([*row, ""] for row in t[1:])],
    "empty first column": lambda t: [["", *row] for row in t],
    "newest first": lambda t: [t[0], *t[:0:-1]],
    "row numbers": lambda t: [[str(i or ""), *row] for i, row in enumerate(t)],
    "row numbers as R": lambda t: [
        t[0],
        *([str(i), *r] for i, r in enumerate(t[1:], 1)),
    ],
    "dates last": lambda t: [[*row[1:], row[0]] for row in t],
    "remarks": lambda t: [[*t[0], "remark"], *([*r, "as first sent"] for r in t[1:])],
}
DATES = [
    *((DAYS, form) for form in ["%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y"]),
    *((DAYS, form) for form in ["%d/%m/%y", "%m/%d/%y", "%d-%b-%y", "%b %d, %Y"]),
    *((DAYS, form) for form in ["%Y%m%d", "%d%b%Y", "%A, %d %B %Y", "%Y年%m月%d日"]),
    (DAYS, "%Y-%m-%dT00:00:00+01:00"),
    *((HOURS, form) for form in ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.000Z"]),
    *((HOURS, form) for form in ["%m/%d/%Y %I:%M:%S %p", "%Y-%m-%d %H:%M:%S-05:00"]),
    *((MONTHS, form) for form in ["%Y-%m", "%YM%m", "%Y%m", "%b-%y", "%y-%b", "%Y.%m"]),
    *((MONTHS, form) for form in ["%B %Y", "%m/%Y", "%m.%Y", "%Y %b", "%Y:%m"]),
    *((MONTHS, form) for form in ["%d/%m/%Y", "%m/%d/%Y"]),
    *((QUARTERS, form) for form in ["%YQ%q", "%Y-Q%q", "Q%q %Y", "%qQ%y", "%Y:%q"]),
    *((QUARTERS, form) for form in ["%Y.%q", "%Y%q", "%Yq%q"]),
    (YEARS, "%Y"),
]


def written(index, form):
    return [[day.strftime(form.replace("%q", str(day.quarter)))] for day in index]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings(read, encoding):
    check(read(text(rows(), end="\r\n").encode(encoding)))


@pytest.mark.parametrize("end", ["\r", "\r\r\n"])
@pytest.mark.parametrize("separator", "\t| ")
def test_line_ends_and_other_separators(read, end, separator):
    check(read(text(rows(), separator, end)))


@pytest.mark.parametrize("form", NUMBERS)
@pytest.mark.parametrize("separator", ",;")
def test_numbers_and_separators(read, form, separator):
    check(read(text(rows(NUMBERS[form]), separator)))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    check(read(text(LAYOUTS[layout](rows()), ";")))


@pytest.mark.parametrize("layout", sorted(LAYOUTS.keys() - {"dates last", "total"}))
def test_layouts_with_years_for_dates(read, layout):
    table = rows(labels=written(YEARS, "%Y"), heading=["year"])
    check(read(text(LAYOUTS[layout](table))), YEARS)


@pytest.mark.parametrize(("index", "form"), DATES, ids=[form for _, form in DATES])
def test_dates_under_an_unhelpful_name(read, index, form):
    check(read(text(rows(labels=written(index, form), heading=["when"]))), index)


@settings(max_examples=40)
@given(
    st.sampled_from(ENCODINGS),
    st.sampled_from(",;\t|"),
    st.sampled_from(sorted(NUMBERS)),
    st.sampled_from(sorted(LAYOUTS)),
    st.sampled_from([pair for pair in DATES if pair[1].isascii()]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_any_combination(read, encoding, separator, number, layout, dated, quoting):
    table = LAYOUTS[layout](rows(NUMBERS[number], written(*dated)))
    content = text(table, separator, "\r\n", quoting=quoting).encode(encoding)
    check(read(content), dated[0])


PARTS = {
    "year month": (MONTHS, lambda d: [d.year, d.month]),
    "YR MN": (MONTHS, lambda d: [d.year % 100, d.month]),
    "Jahr Monat": (MONTHS, lambda d: [d.year, f"{d:%b}".replace("Dec", "Dez")]),
    "Year Period": (MONTHS, lambda d: [d.year, f"M{d:%m}"]),
    "Year Month": (
        MONTHS,
        lambda d: [d.year if d.month == 1 or d == MONTHS[0] else "", d.month],
    ),
    "year quarter": (QUARTERS, lambda d: [float(d.year), float(d.quarter)]),
    "year qtr": (QUARTERS, lambda d: [d.year, f"Q{d.quarter}"]),
    "Y M": (MONTHS, lambda d: [d.year, d.month]),
    "q y": (QUARTERS, lambda d: [d.quarter, d.year]),
    "year month day": (DAYS, lambda d: [d.year, d.month, d.day]),
    "y m d": (DAYS, lambda d: [d.year, d.month, d.day]),
    "Date Time": (HOURS, lambda d: [f"{d:%d.%m.%Y}", f"{d:%H:%M}"]),
    "date hour": (HOURS, lambda d: [d.date(), d.hour]),
    "date year month": (MONTHS, lambda d: [d.date(), d.year, d.month]),
    "date fraction": (
        MONTHS,
        lambda d: [d.date(), round(d.year + (d.month - 0.5) / 12, 3)],
    ),
    "time": (MONTHS, lambda d: [round(d.year + (d.month - 1) / 12, 3)]),
    "serial": (DAYS, lambda d: [(d - pd.Timestamp("1899-12-30")).days]),
    "stamp": (HOURS, lambda d: [int(d.timestamp())]),
    "millis": (HOURS, lambda d: [int(d.timestamp()) * 1000]),
    "season": (YEARS, lambda d: [f"{d.year}/{(d.year + 1) % 100:02}"]),
}


@pytest.mark.parametrize("heading", PARTS)
@pytest.mark.parametrize("order", [1, -1])
def test_dates_in_parts_and_codes(read, heading, order):
    index, cells = PARTS[heading]
    table = rows(labels=map(cells, index), heading=heading.split())
    if heading == "Year Month" and order == -1:
        table[1:] = rows(labels=([d.year, d.month] for d in index))[1:]
    check(read(text([table[0], *table[1:][::order]])), index)


def test_two_digit_years_cross_two_pivots_and_the_century(read):
    months = pd.date_range("1953-04-01", "2023-04-01", freq="MS")
    lines = [f"{month:%b-%y},{i}.5,{i % 7}.25" for i, month in enumerate(months)]
    frame = read("\n".join(["when,a,b", *lines]))
    assert list(frame.index) == list(months)
    assert "1953 to 2023" in frame.attrs["notes"][0]


def test_summer_time_neither_repeats_an_hour_nor_moves_a_day(read):
    hours = pd.date_range("2020-10-24 12:00", periods=N, freq="h")
    local = hours.tz_localize("UTC").tz_convert("Europe/Berlin")
    check(read(text(rows(labels=[[t.isoformat()] for t in local]))), hours)
    days = pd.date_range("2020-10-01", periods=N)
    check(
        read(text(rows(labels=[[t] for t in days.tz_localize("Europe/Berlin")]))), days
    )


@pytest.mark.parametrize("mark", [".", "ND", "N/A", "#N/A", "", "NA", " n/a ", ".."])
@pytest.mark.parametrize("number", ["plain", "thousands points"])
def test_missing_values(read, mark, number):
    table, expected = rows(NUMBERS[number]), VALUES.copy()
    for t, i in [(0, 0), (0, 1), (0, 2), (1, 0), (20, 1), (N - 1, 0), (N - 1, 2)]:
        table[t + 1][i + 1], expected[t, i] = mark, np.nan
    np.testing.assert_allclose(read(text(table, ";")), expected, rtol=1e-14)


@pytest.mark.parametrize(
    ("labels", "index"),
    [
        ([[]] * N, range(N)),
        ([[i + 1] for i in range(N)], range(N)),
        (written(DAYS, "%Y-%m-%d"), DAYS),
        (written(YEARS, "%Y"), YEARS),
        ([[d.year % 100, d.month] for d in MONTHS], MONTHS),
    ],
)
@pytest.mark.parametrize("separator", ", ")
@pytest.mark.parametrize("title", [[], [["Prices"]]])
def test_no_header(read, labels, index, separator, title):
    names = [f"column {len(labels[0]) + i}" for i in (1, 2, 3)]
    check(read(text(title + rows(labels=labels)[1:], separator)), index, names)


@pytest.mark.parametrize("name", ["", "obs", "Unnamed: 0", "nummer"])
def test_row_numbers_with_holes_are_not_a_series(read, name):
    labels = [[500 + i + i // 7] for i in range(N)]
    check(read(text(rows(labels=labels, heading=[name]))), range(N))


def test_what_other_programs_write(read):
    frame = pd.DataFrame(VALUES, DAYS, NAMES)
    check(read(frame.to_string()))
    check(read(frame.reset_index(drop=True).to_csv()), range(N))
    check(read(pd.DataFrame(VALUES).to_csv()), range(N), list("012"))
    check(read(pd.DataFrame(VALUES).to_csv(index=False)), range(N), list("012"))
    check(read("sep=;\n" + frame.to_csv(sep=";")))
    check(read(frame.to_csv().replace(",", " , ")))
    check(read(frame.to_csv().replace("oil price", '"oil\nprice"')))
    plain = frame.set_axis(list("abc"), axis=1)
    check(read(plain.set_axis(HOURS).to_string()), HOURS, list("abc"))
    for separator in " ,":
        out = io.StringIO()
        np.savetxt(out, VALUES, delimiter=separator, header=separator.join("abc"))
        check(read(out.getvalue()), range(N), list("abc"))


def test_two_header_rows_are_joined_when_neither_is_enough(read):
    top = [["Price", "Close", "Close", "Open"], ["Ticker", "A", "B", "A"], ["Date"]]
    check(read(text(top + rows()[1:])), names=["Close A", "Close B", "Open A"])


def test_numbers_can_be_names(read):
    check(read(text([["date", 1, 5, 10], *rows()[1:]])), names=["1", "5", "10"])


@pytest.mark.parametrize(
    "name", ["population", "T", "data", "index", "min", "year", "M"]
)
@pytest.mark.parametrize(
    ("start", "step", "noise"),
    [(2e8, 2.63e6, 1e5), (30_000, 30.4, 4), (1950, 2, 1.5), (199_001, 1, 30)],
)
def test_a_rising_series_is_not_taken_for_dates(read, name, start, step, noise):
    steps = np.random.default_rng(2).normal(step, noise, N)
    series = np.round(start + steps.cumsum()) + (0.3 if name == "year" else 0)
    if name == "year":
        series += np.resize([0, 5e6], N)  # a one-year yield, say, which also falls
    frame = read(pd.DataFrame({name: series, "b": VALUES[:, 1]}).to_csv(index=False))
    np.testing.assert_allclose(frame[name], series)


@pytest.mark.parametrize(
    ("name", "form"), [("Fiscal Year", "%Y"), ("x", "%Y%m"), ("x", "%Y%m%d")]
)
def test_uneven_dates_are_not_a_series(read, name, form):
    years = 1900 + np.random.default_rng(0).integers(1, 5, N).cumsum()
    index = pd.to_datetime(years.astype(str))
    check(read(text(rows(labels=written(index, form), heading=[name]))), index)


@pytest.mark.parametrize(
    ("name", "form", "step"),
    [("", "{}", 1), ("week", "{}", 1), ("time", "0:{:02}", 60)],
)
def test_counting_down_means_newest_first(read, name, form, step):
    table = rows(labels=[[form.format(i + 1)] for i in range(N)], heading=[name])
    check(read(text(LAYOUTS["newest first"](table))), step * np.arange(1, N + 1))


@pytest.mark.parametrize("below", [["USD", "EUR", "%"], ["DCOIL", "PCOFF", "DGS10"]])
def test_codes_under_the_names_without_dates(read, below):
    table = rows(labels=[[]] * N, heading=[])
    check(read(text([table[0], below, *table[1:]])), range(N))
