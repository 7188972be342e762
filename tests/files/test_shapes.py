"""Made-up figures, laid out as publishers lay theirs out, give the same table."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cointeig import InputError, read_series

LAYOUTS = Path(__file__).parent / "layouts"
N = 24
NAMES = ["Alder", "Birch, Rep.", "Cedar"]
CODES = ["AL", "BI", "CE"]
VALUES = np.round(
    np.random.default_rng(3).normal(size=(N, 3)).cumsum(0) + np.array([100, 50, 80]), 2
)
YEARS = pd.date_range("1990", periods=N, freq="YS")
QUARTERS = pd.date_range("1998", periods=N, freq="QS")
MONTHS = pd.date_range("1999", periods=N, freq="MS")
DAYS = pd.bdate_range("2021-01-04", periods=N)
MONTH_NAMES = list(MONTHS[:12].strftime("%b"))


def text(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(rows)
    return out.getvalue()


def fill(form, day, i=0, value=""):
    """A line's cells, from a form in which bars separate them."""
    cells = day.strftime(form.replace("%q", str(day.quarter)))
    return cells.format(name=NAMES[i], code=CODES[i], i=i + 1, v=value).split("|")


def stacked(header, form, index):
    rows = [
        fill(form, day, i, VALUES[t, i])
        for i in range(3)
        for t, day in enumerate(index)
    ]
    return [header.split("|"), *rows]


def across(header, labels, form, index, cell="{}"):
    top = [*header.split("|"), *(fill(form, day)[0] for day in index)]
    rows = [
        [*fill(labels, index[0], i), *map(cell.format, VALUES[:, i])] for i in range(3)
    ]
    return [top, *rows]


def wide(form, index, scale=1):
    return [[*fill(form, day), *scale * VALUES[t]] for t, day in enumerate(index)]


def check(frame, index, names=NAMES, values=VALUES):
    assert list(frame.columns) == list(names)
    assert list(frame.index) == list(index)
    np.testing.assert_allclose(frame, values, rtol=1e-14)


@pytest.mark.parametrize(
    "right", sorted(LAYOUTS.glob("*.expected.csv")), ids=lambda p: p.name
)
def test_stored_layouts(right):
    (path,) = set(LAYOUTS.glob(right.name.replace("expected.csv", "*"))) - {right}
    expected = pd.read_csv(right, index_col=0, parse_dates=True)
    frame = read_series(path)
    check(frame, expected.index, frame.columns, expected)
    for name, known in zip(frame, expected, strict=True):
        assert known in name or name in known


STACKED = {
    "OECD": (
        "STRUCTURE|ACTION|REF_AREA|Reference area|FREQ|UNIT_MEASURE|TIME_PERIOD|"
        "Time period|OBS_VALUE|Observation value|OBS_STATUS|UNIT_MULT|BASE_PER",
        "DATAFLOW|I|{code}|{name}|Q|U{i}|%Y-Q%q||{v}||A|{i}|201{i}",
        QUARTERS,
    ),
    "OECD.Stat": (
        "LOCATION|Country|TIME|Time|PowerCode Code|Reference Period|Value|Flag Codes",
        "{code}|{name}|%Y-%m|%b-%Y|{i}|2015|{v}|",
        MONTHS,
    ),
    "Eurostat": (
        "DATAFLOW|LAST UPDATE|freq|unit|geo|TIME_PERIOD|OBS_VALUE|OBS_FLAG",
        "ESTAT:X(1.0)|12/04/24 23:00:00|Annual|Index|{name}|%Y|{v}|p",
        YEARS,
    ),
    "ECB": (
        "KEY|FREQ|CURRENCY|TIME_PERIOD|OBS_VALUE|OBS_STATUS|DECIMALS|TITLE|UNIT",
        "EXR.D.{code}.EUR|D|{code}|%Y-%m-%d|{v}|A|{i}|{name}|{code}",
        DAYS,
    ),
    "Canada": (
        "REF_DATE|GEO|DGUID|UOM|UOM_ID|SCALAR_ID|VECTOR|COORDINATE|VALUE|STATUS|DECIMALS",
        "%Y-%m|{name}|2016A00001{i}|2002=100|1{i}|0|v4169{i}|{i}.2|{v}||1",
        MONTHS,
    ),
    "BLS": (
        "Series ID|Year|Period|Label|Value",
        "{name}|%Y|M%m|%Y %b|{v}(P)",
        MONTHS,
    ),
    "FAO": (
        "Area Code|Area|Year Code|Year|Unit|Value|Flag|Flag Description",
        "{i}|{name}|%Y|%Y|t|{v}|A|Official in %Y",
        YEARS,
    ),
    "DataBank": (
        "Country Name|Country Code|Time|Time Code|GDP [NY.GDP]",
        "{name}|{code}|%Y|YR%Y|{v}",
        YEARS,
    ),
    "Our World in Data": ("Entity|Code|Year|gdp", "{name}|{code}|%Y|{v}", YEARS),
    "years unnamed": ("who|when|x", "{name}|%Y|{v}", YEARS),
    "names last": ("day|x|who", "%d/%m/%y|{v}|{name}", DAYS),
    "year and quarter": ("who|year|quarter|x", "{name}|%Y|%q|{v}", QUARTERS),
    "coded months": ("who|yyyymm|x", "{name}|%Y%m|{v}", MONTHS),
    "updated": ("who|Year|x|Updated", "{name}|%Y|{v}|2024-01-1{i}", YEARS),
}


@pytest.mark.parametrize("publisher", STACKED)
@pytest.mark.parametrize("by_date", [False, True])
def test_stacked(read, publisher, by_date):
    header, *rows = stacked(*STACKED[publisher])
    rows = [rows[i * N + t] for t in range(N) for i in range(3)] if by_date else rows
    frame = read(text([header, *rows]))
    check(frame, STACKED[publisher][2])
    assert frame.attrs["shape"] == "stacked"


@given(st.permutations(range(3 * N)), st.sets(st.integers(N, 3 * N - 1), max_size=20))
def test_stacked_in_any_order_and_with_rows_absent(read, order, absent):
    header, *rows = stacked(*STACKED["Eurostat"])
    expected = VALUES.T.copy()
    expected.flat[list(absent)] = np.nan
    frame = read(text([header, *(rows[k] for k in order if k not in absent)]))
    check(frame[NAMES], YEARS, values=expected.T)


def test_one_stacked_series_is_not_its_codes(read):
    frame = read(text(stacked(*STACKED["OECD"])[: N + 1]))
    check(frame, QUARTERS, ["OBS_VALUE"], VALUES[:, :1])


def test_stacked_series_that_do_not_overlap_are_not_spliced(read):
    rows = [("A", "x", range(8)), ("B", "y", range(16)), ("C", "x", range(8, 16))]
    lines = [f"{c},{m},{2000 + t},{t}.5" for c, m, span in rows for t in span]
    assert read(["place,measure,year,value", *lines]).count().tolist() == [8, 16, 8]


def test_a_stacked_series_may_be_called_total(read):
    content = text(stacked("who|year|x", "{name}|%Y|{v}", YEARS))
    check(read(content.replace("Cedar", "Total")), YEARS, [*NAMES[:2], "Total"])


def test_a_panel_of_several_fields(read):
    content = text(stacked("date|symbol|open|close", "%Y-%m-%d|{code}|%d.5|{v}", DAYS))
    assert list(read(content))[:3] == ["AL open", "AL close", "BI open"]
    check(read(content, columns="close"), DAYS, [f"{c} close" for c in CODES])
    check(read(content, columns="BI+close"), DAYS, ["BI+close"], VALUES[:, 1:2])
    assert list(read(content, exclude=["open", "AL"])) == ["BI close", "CE close"]


def test_series_told_apart_by_numbers(read, advice):
    check(read(text(stacked("id|year|x", "{i}|%Y|{v}", YEARS))), YEARS, "123")
    content = text(stacked("date|slot|x", "%Y-%m-%d|{i}|{v}", DAYS))
    as_series, in_order = advice(content)
    check(read(content, **as_series), DAYS, "123")
    assert read(content, **in_order)["x"].tolist() == VALUES.T.ravel().tolist()


def test_a_repeated_row_in_a_stack(read, advice):
    rows = stacked(*STACKED["Eurostat"])
    content = text([*rows, [*rows[5][:-2], 1.5, "e"]])
    (remedy,) = advice(content)
    check(read(content, **remedy), YEARS)


ACROSS = {
    "DataBank": ("Series|Country Name|Code", "GDP|{name}|{code}", "%Y [YR%Y]", YEARS),
    "IMF": ("Country|Code|Updated", "{name}|11{i}|2024-01-1{i}", "%YM%m", MONTHS),
    "BIS": (
        "FREQ|Frequency|REF_AREA|Area",
        "Q|Quarterly|{code}|{name}",
        "%Y-Q%q",
        QUARTERS,
    ),
    "Canada": ("Products", "{name}", "%B %Y", MONTHS),
    "FAO": ("Area Code|Area|Unit", "{i}|{name}|t", "Y%Y", YEARS),
    "days": ("Place|Lat", "{name}|{i}.5", "%m/%d/%y", DAYS),
    "coded": ("", "{name}", "%Y%m", MONTHS),
}


@pytest.mark.parametrize("publisher", ACROSS)
@pytest.mark.parametrize("cell", ["{}", "{} ep", "{}E"])
def test_across(read, publisher, cell):
    header, *rows = across(*ACROSS[publisher], cell)
    content = [["A title"], [], header, *rows, [], ["Footnotes:"], [1, "A remark"]]
    frame = read(text(content))
    check(frame, ACROSS[publisher][3])
    assert frame.attrs["shape"] == "across"


def test_eurostat_newest_first_with_flags_alone(read):
    rows = across("freq,unit,geo\\TIME_PERIOD", "M,I15,{code}", "%Y-%m ", MONTHS, "{} ")
    rows[2][4:6], expected = [": c", "#DIV/0!"], VALUES.copy()
    expected[3:5, 1] = np.nan
    content = text([[row[0], *row[:0:-1]] for row in rows], "\t")
    check(read(content), MONTHS, CODES, expected)
    assert list(read(content, columns="M,I15,BI")) == ["M,I15,BI"]


def test_flags_in_columns_of_their_own(read):
    header, *rows = across("TIME", "{name}", "%Y", YEARS)
    spaced = [[row[0], *(c for cell in row[1:] for c in (cell, "p"))] for row in rows]
    top = [header[0], *(c for cell in header[1:] for c in (cell, ""))]
    check(read(text([top, ["GEO (Labels)"], *spaced])), YEARS)
    with pytest.raises(InputError, match="do not line up"):
        read(text([top, *spaced]).replace(",p", ",1.5"))


def test_years_over_quarters_and_a_row_of_units(read):
    years = ["Line", "", *(d.year if d.quarter == 1 else "" for d in QUARTERS)]
    quarters, *rows = across("|", "{i}|{name}", "Q%q", QUARTERS)
    check(read(text([years, quarters, ["", "", "2002=100"], *rows])), QUARTERS)


def test_sections_name_rows_that_are_otherwise_alike(read):
    header, *rows = across("", "{name}", "%Y", YEARS)
    frame = read(text([header, ["Men"], *rows, ["Women"], *rows]))
    assert list(frame)[::3] == ["Alder Men", "Alder Women"]


def test_across_as_r_writes_it(read):
    header, *rows = across("", "{name}", "X%Y", YEARS)
    check(read(text([header[1:], *rows], " ")), YEARS)


def test_a_few_of_thousands(read, advice):
    rows = [
        [f"Land {k // 50}", f"L{k // 50}", f"I.{k % 50}", k, k + 0.5, k + 0.25]
        for k in range(2500)
    ]
    content = text([["Name", "Code", "Indicator", 2001, 2002, 2003], *rows])
    (remedy,) = advice(content)
    assert read(content, **remedy).shape == (3, 1)
    assert read(content, columns=["L7+I.3", "Land 8 I.0"]).iloc[0].tolist() == [
        353,
        400,
    ]
    assert read(content, columns="I.3").shape == (3, 50)


def test_a_few_of_thousands_of_columns(read, advice):
    rows = [[f"2020-0{t}", *(np.arange(2100) + t / 8)] for t in (1, 2, 3)]
    content = text([["date", *(f"s{k}" for k in range(2100))], *rows])
    (remedy,) = advice(content)
    assert read(content, **remedy).iloc[0, 0] == 2099.125


def test_dates_down_the_side_make_those_across_into_names(read):
    names = ["2030", "2031", "2032"]
    check(read(text([["date", *names], *wide("%Y-%m-%d", DAYS)])), DAYS, names)


def test_numbers_that_look_like_years_stay_data(read):
    rows = [
        [1998, 1999, 2000],
        [2003, 1990, 2011],
        [1999, 2000, 2001],
        [1995, 1991, 2020],
    ]
    assert read(text([list("abc"), *rows])).to_numpy().tolist() == rows


def grid(heads, extra=()):
    cells = VALUES[:, 0].reshape(-1, len(heads))
    rows = [[1999 + k, *row, *(7.5 + k for _ in extra)] for k, row in enumerate(cells)]
    return [["Year", *heads, *extra], *rows]


@pytest.mark.parametrize(
    "heads",
    [
        MONTH_NAMES,
        ["Qtr1", "Qtr2", "Qtr3", "Qtr4"],
        MONTH_NAMES[2::3],
        ["I", "II", "III", "IV"],
    ],
)
def test_grids(read, heads):
    rows = grid(heads, ["Annual", "HALF1"])
    rows[-1][len(heads) - 1 :] = [f"{VALUES[-2, 0]}(P)"]
    first = {"Mar": "1999-03"}.get(heads[0], "1999")
    index = pd.date_range(first, periods=N - 1, freq=f"{12 // len(heads)}MS")
    frame = read(text([["Series Id:", "CU00"], [], *rows]))
    check(frame, index, ["CU00"], VALUES[:-1, :1])


def test_a_grid_with_its_years_across(read):
    rows = zip(*grid(["Q1", "Q2", "Q3", "Q4"], ["Annual"]), strict=True)
    index = pd.date_range("1999", periods=N, freq="QS")
    check(read(text(rows)), index, ["value"], VALUES[:, :1])


def test_grids_of_several_series(read):
    cells = VALUES.T.reshape(6, 12)
    rows = [[NAMES[k // 2], 1999 + k % 2, *row] for k, row in enumerate(cells)]
    check(read(text([["Series ID", "Year", *MONTH_NAMES], *rows])), MONTHS)


def test_numbered_columns_may_be_months_or_series(read, advice):
    content = text(grid(range(1, 13)))
    as_grid, as_series = advice(content)
    check(read(content, **as_grid), MONTHS, ["value"], VALUES[:, :1])
    assert read(content, **as_series).shape == (2, 12)


@pytest.mark.parametrize("heads", ["M1 M2 M3 M4", "Q1 Q2 Q3 Q4 Q5 Q6"])
def test_money_and_quantiles_are_no_grid(read, heads):
    assert list(read(text(grid(heads.split())))) == heads.split()


@pytest.mark.parametrize("separator", ", ")
def test_several_tables(read, separator):
    def table(title, form, index, scale):
        return [[], [title], ["", *CODES], *wide(form, index, scale)]

    rows = [
        *table("Weighted", "%Y%m", MONTHS, 1),
        *table("Equal", "%Y%m", MONTHS, 2),
        *table("Annual", "%Y", YEARS, 4),
        ["Copyright"],
    ]
    content = text(rows, separator)
    check(read(content), MONTHS, CODES)
    assert "table= to 2 (lines 28 to 54, 'Equal')" in read(content).attrs["notes"][0]
    check(read(content, table=2), MONTHS, CODES, 2 * VALUES)
    check(read(content, header_line=30), MONTHS, CODES, 2 * VALUES)
    check(read(content, frequency="annual"), YEARS, CODES, 4 * VALUES)
    with pytest.raises(InputError, match="at most 3"):
        read(content, table=4)
    # Ignoring the lines between two tables does not join them.
    check(read(text(rows), skip_lines=range(28, 58)), MONTHS, CODES)


def test_a_second_table_far_down_and_wider(read):
    days = pd.date_range("2000", periods=2500).astype(str)
    first = ["date,a,b", *(f"{day},{t}.5,2.5" for t, day in enumerate(days))]
    second = ["date,c,d,e", *(f"{day},1.5,2.5,x" for day in days[:9])]
    assert read([*first, *second]).shape == (2500, 2)
    with pytest.raises(InputError, match="Line 2503 has 'x'"):
        read([*first, *second, "2001-01-01,1,2,3"], table=2)


def test_several_tables_across(read):
    rows = across("", "{name}", "%Y", YEARS)
    content = text([*rows, [], ["Growth"], *across("", "{code}", "%YQ%q", QUARTERS)])
    check(read(content), YEARS)
    check(read(content, table=2), QUARTERS, CODES)


def test_three_frequencies_under_a_block_of_facts(read, advice):
    facts = [
        ["CDID", *CODES],
        ["Unit", *"mmm"],
        ["Release", *["21-11-2019"] * 3],
        ["Notes"],
    ]
    rows = (
        wide("%Y", YEARS[:9], 4)
        + wide("%Y Q%q", QUARTERS[:9], 2)
        + wide("%Y %b", MONTHS)
    )
    content = text([["Title", *NAMES], *facts, *rows])
    check(read(content), MONTHS)
    annual, quarterly = advice(content)
    check(read(content, **annual), YEARS[:9], values=4 * VALUES[:9])
    check(
        read(content, columns=CODES, **quarterly), QUARTERS[:9], CODES, 2 * VALUES[:9]
    )
    with pytest.raises(InputError, match="no daily figures"):
        read(content, frequency="daily")


@pytest.mark.parametrize(
    ("header", "monthly", "annual"),
    [
        ("series_id|year|period|value", "{name}|%Y|M%m|{v}", "{name}|%Y|M13|1.5"),
        ("geo|TIME|Value", "{name}|%Y-%m|{v}", "{name}|%Y|1.5"),
        ("FREQ|geo|date|x", "M|{name}|%Y-%m-%d|{v}", "A|{name}|%Y-%m-%d|1.5"),
    ],
)
def test_frequencies_in_a_stack(read, header, monthly, annual):
    rows = stacked(header, monthly, MONTHS) + stacked(header, annual, YEARS[9:11])[1:]
    check(read(text(rows)), MONTHS)
    check(read(text(rows), frequency="annual"), YEARS[9:11], values=1.5)


def test_frequencies_across(read):
    annual = across("", "{name}", "%Y", YEARS)
    monthly = across("", "", "%YM%m", MONTHS)
    content = text([a[:4] + m[1:] for a, m in zip(annual, monthly, strict=True)])
    check(read(content), MONTHS)
    check(read(content, frequency="annual"), YEARS[:3], values=VALUES[:3])


def test_a_frequency_is_never_converted(read):
    with pytest.raises(InputError, match="monthly, not annual"):
        read(text(wide("%Y-%m", MONTHS)), frequency="annual")


@pytest.mark.parametrize("shape", ["across", "grid", "stacked", "round"])
def test_a_shape_that_the_file_does_not_have(read, shape):
    with pytest.raises(InputError, match="shape"):
        read(text(VALUES), shape=shape)


SECONDS = DAYS.as_unit("s").asi8
TIMES_AGAIN = {
    "closing time": SECONDS * 1000 + 86_399_999,
    "mixed units": SECONDS * np.where(np.arange(N) < 9, 1, 1000),
    "rounded": [f"{stamp:.3E}" for stamp in SECONDS * 1000],
    "fraction": np.round(2021 + DAYS.day_of_year / 365, 3),
    "day number": SECONDS // 86_400 + 25_569,
}


@pytest.mark.parametrize("form", TIMES_AGAIN)
@pytest.mark.parametrize("first", [SECONDS * 1000, DAYS.date], ids=["unix", "text"])
def test_time_given_twice_is_never_a_series(read, form, first):
    rows = zip(first, *VALUES.T[:2], TIMES_AGAIN[form], VALUES[:, 2], strict=True)
    check(read(text([["when", "a", "b", "x", "c"], *rows])), DAYS, "abc")


def test_uneven_stamps_without_a_name(read):
    stamps = 1_700_000_000_000 + np.random.default_rng(0).integers(1, 9999, N).cumsum()
    frame = read(text(zip(stamps, *VALUES.T, strict=True)))
    check(frame, pd.to_datetime(stamps, unit="ms"), frame.columns)


@pytest.mark.parametrize("form", ["%G-%V", "%Y-%W"])
def test_weeks_across_the_turn_of_a_year(read, form):
    mondays = pd.date_range("2018-10-01", periods=N, freq="7D")
    check(read(text([["when", *NAMES], *wide(form, mondays)])), mondays)


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        (
            '"";K.1;K.1_FLAGS|"";Kurs;|Stellen;2;|Faktor;Eins;|'
            "Stand;02.05.2021 09:15 Uhr;",
            "Kurs",
        ),
        ("Title;Output|CDID;ABMI|Unit;m|Next release;14 March 2020|Notes;", "Output"),
        (
            ";Jobs|Unit;000|Series Type;Trend|Series Start;Feb-1978|Series ID;A84L",
            "Jobs",
        ),
    ],
)
def test_one_series_under_a_block_of_facts(read, rows, name):
    body = [f"{day.date()};{VALUES[t, 0]}" for t, day in enumerate(DAYS)]
    check(read([*rows.split("|"), *body]), DAYS, [name], VALUES[:, :1])


@pytest.mark.parametrize("order", [1, -1])
def test_a_field_of_every_ticker(read, order):
    top = [["Price", *["Close"] * 3, *["Open"] * 3], ["Ticker", *CODES * 2]][::order]
    rows = [[*row, 1.5, 2.5, 3.5] for row in wide("%Y-%m-%d", DAYS)]
    names = [" ".join(["Close", code][::order]) for code in CODES]
    check(read(text([*top, ["Date"], *rows]), columns="Close"), DAYS, names)


def test_names_over_several_lines_and_a_fraction(read):
    top = [["", "S&P", "Date", "Real", "Real"], ["Date", "P", "Fraction", "Price", "E"]]
    rows = [
        [float(f"{d:%Y.%m}"), a, round(d.year + (d.month - 0.5) / 12, 2), b, c]
        for d, (a, b, c) in zip(MONTHS, VALUES, strict=True)
    ]
    content = text([["A title"], *top, *rows, ["", "Dec price is a guess", "", "", ""]])
    check(read(content), MONTHS, ["P", "Price", "E"])


@pytest.mark.parametrize(("start", "index"), [("1999 M1", MONTHS), ("1990", YEARS)])
def test_a_first_date_in_the_header(read, start, index):
    opening = f"/* 1 2 3\n4.5 5.5 6.5 */\n<{start}>\n"
    check(read(opening + text([CODES, *VALUES], " ")), index, CODES)


def test_thousands_and_millions_by_letter(read):
    cells = ["270.80K", "1.5M", "12M", "0.25B", "950", "-", "#DIV/0!", "#N/A Pending"]
    frame = read(
        ["date,3M,Vol.", *(f"{DAYS[t].date()},1.5,{c}" for t, c in enumerate(cells))]
    )
    np.testing.assert_equal(
        frame["Vol."].to_numpy(), [270800, 1.5e6, 12e6, 25e7, 950, *[np.nan] * 3]
    )
    with pytest.raises(InputError, match=r"'2\.5B'"):
        read(["place,2001,2002,2003", "a,1.5A,2.5B,3.5"])


@pytest.mark.parametrize("cell", ["x" * 5000, "1" + " x'\"" * 900])
def test_messages_quote_at_most_a_line(read, advice, cell):
    rows = [["date", "a", "long " * 500], *([d.date(), 1.5, 2.5] for d in DAYS)]
    rows[9][2] = cell
    for options in ({}, {"columns": cell}, {"date_column": cell}):
        with pytest.raises(InputError) as error:
            read(text(rows), **options)
        assert len(str(error.value)) < 500
    assert list(read(text(rows), **advice(text(rows))[-1])) == ["a"]


@pytest.mark.parametrize(
    ("labels", "index"),
    [
        ([f"{d.year}-{(d.year + 1) % 100:02}" for d in YEARS], YEARS),
        ([f"gdp_{d.year}" for d in YEARS], YEARS),
        ([f"GDP {d.year}K{d.quarter}" for d in QUARTERS], QUARTERS),
        ([f"{d.year}.{d.quarter}" for d in QUARTERS], QUARTERS),
        ([d.year + (d.quarter - 1) / 4 for d in QUARTERS], QUARTERS),
        ([f"{d:%b}\n{d.year}" for d in MONTHS], MONTHS),
        ((MONTHS - pd.Timestamp("1899-12-30")).days, MONTHS),
    ],
)
def test_other_headers_of_time(read, labels, index):
    rows = [[name, *VALUES[:, i]] for i, name in enumerate(NAMES)]
    check(read(text([["Item", *labels], *rows])), index)


def test_years_in_the_names_of_two_measures(read):
    names = [f"{measure}_{year}" for measure in "ab" for year in YEARS.year[:12]]
    with pytest.raises(InputError, match="named after dates"):
        read(text([["Item", *names], *([n, *VALUES[:, 0]] for n in NAMES)]))


def test_a_stack_whose_time_is_only_counted(read, advice):
    rows = [[NAMES[i], t + 1, VALUES[t, i]] for i in range(3) for t in range(N)]
    content = text([["who", "wave", "x"], *rows])
    as_stack, as_columns = advice(content)
    check(read(content, **as_stack), range(1, N + 1))
    assert list(read(content, **as_columns)) == ["wave", "x"]


@pytest.mark.parametrize(("part", "whole"), [("Q%q", ""), ("%q", ""), ("%q", "5")])
def test_annual_rows_among_years_and_quarters(read, part, whole):
    rows = wide(f"%Y|{whole}", YEARS[:3], 4) + wide(f"%Y|{part}", QUARTERS)
    content = text([["Year", "Quarter", *NAMES], *rows])
    check(read(content), QUARTERS)
    check(read(content, frequency="annual"), YEARS[:3], values=4 * VALUES[:3])


def test_a_sentence_above_spaced_names(read):
    body = text([CODES, *wide("%Y%m", MONTHS)], " ")
    check(
        read("This file was made from the 202101 database.\n\n" + body), MONTHS, CODES
    )


def test_a_second_table_whose_names_are_numbers(read):
    first = [["date", 1, 5, 10], *wide("%Y-%m", MONTHS)]
    content = text([*first, ["Real"], ["date", 2, 7, 30], *wide("%Y-%m", MONTHS, 2)])
    check(read(content), MONTHS, ["1", "5", "10"])
    check(read(content, table=2), MONTHS, ["2", "7", "30"], 2 * VALUES)


def test_a_series_named_like_a_month_loses_no_rows(read):
    rows = [[d.date(), 1.5, [13, 2.5, "", 4][t % 4]] for t, d in enumerate(DAYS)]
    assert read(text([["date", "a", "MO"], *rows])).shape == (N, 2)


def test_years_in_the_names_of_different_series(read):
    names = [f"{name}_{1990 + k}" for k, name in enumerate("abcdef")]
    assert list(read(text([names, *np.tile(VALUES, 2)]))) == names


def test_every_value_flagged_between_tabs(read):
    rows = across("freq,geo\\TIME_PERIOD", "M,{code}", "%Y-%m ", MONTHS, "{} p")
    check(read("\n".join(map("\t".join, rows))), MONTHS, CODES)


def test_a_year_over_each_of_its_quarters(read):
    top = across("Line|", "{i}|{name}", "%Y", QUARTERS)[0]
    check(read(text([top, *across("Line|", "{i}|{name}", "Q%q", QUARTERS)])), QUARTERS)


@pytest.mark.parametrize(
    ("top", "names"),
    [
        ("|A Index|B Govt|C Comdty/Dates|PX_LAST|YLD|BID", "A Index|B Govt|C Comdty"),
        ("|A Corp||B Corp/Dates|PX|VOL|PX", "A Corp PX|A Corp VOL|B Corp PX"),
        ("Name|a|b|c/Code|912345(P)|912346(P)|912347(P)/CURRENCY|U$|U$|U$", "a|b|c"),
        ("Title|a|b|c/idBank|001759970|001759971|001759972", "a|b|c"),
        ("Title|Output/CDID|ABCD/Unit|%/Release date|30-09-2020/Notes|", "Output"),
    ],
)
def test_the_row_that_names(read, top, names):
    top, names = [row.split("|") for row in top.split("/")], names.split("|")
    rows = [row[: len(names) + 1] for row in wide("%Y-%m-%d", DAYS)]
    check(read(text([*top, *rows])), DAYS, names, VALUES[:, : len(names)])


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize(
    "quarters",
    ["Q1|Q2|Q3|Q4", "T1|T2|T3|T4", "1Q|2Q|3Q|4Q",
     "I|II|III|IV", "1. Quartal|2. Quartal|3. Quartal|4. Quartal",
     "1st quarter|2nd quarter|3rd quarter|4th quarter"],
)  # fmt: skip
def test_quarters_beside_a_year_that_may_be_given_once(read, quarters, once):
    rows = [
        ["" if once and t % 4 else year, quarters.split("|")[t % 4], *values]
        for t, (year, *values) in enumerate(wide("%Y", QUARTERS))
    ]
    check(read(text([["", "", *NAMES], *rows])), QUARTERS)


def test_roman_numerals_as_quarters_and_as_sectors(read):
    roman = ["I", "II", "III", "IV"] * 6
    rows = wide("%Y", QUARTERS)
    dated = [[f"{row[0]}-{q}", *row[1:]] for row, q in zip(rows, roman, strict=True)]
    check(read(text([["", *NAMES], *dated])), QUARTERS)
    sectors = [[row[0], q, row[1]] for row, q in zip(rows, roman, strict=True)]
    frame = read(text([["year", "sector", "value"], *sectors]))
    check(frame, QUARTERS[::4], roman[:4], VALUES[:, 0].reshape(-1, 4))


@pytest.mark.parametrize("mark", ["p", "*", " [r]", " (P)"])
def test_provisional_dates(read, mark):
    rows = wide("%Y", YEARS)
    rows[-2][0] += mark
    rows[-1][0] += mark
    check(read(text([["Year", *NAMES], *rows])), YEARS)


@pytest.mark.parametrize(
    ("header", "form", "index"),
    [
        ("geo|fiscal_year|gdp", "{code}|FY%Y|{v}", YEARS),
        ("geo|Perioden|CPI_1", "{code}|%YMM%m|{v}", MONTHS),
        ("geo|year|Unit labour cost|Unit", "{code}|%Y|{v}|{i}", YEARS),
        ("|||", "{code}|%Y|%q|{v}", pd.date_range("1990", periods=N, freq="QS")),
    ],
)
def test_time_in_a_stack_is_no_series(read, header, form, index):
    check(read(text(stacked(header, form, index))), index, CODES)


def test_month_13_is_the_annual_total(read):
    rows = stacked("MSN|YYYYMM|Value", "{code}|%Y%m|{v}", MONTHS)
    totals = [[code, f"{year}13", 999.5] for code in CODES for year in (1999, 2000)]
    check(read(text([*rows, *totals])), MONTHS, CODES)
    annual = read(text([*rows, *totals]), frequency="annual")
    check(annual, MONTHS[::12], CODES, np.full((2, 3), 999.5))


def test_unknown_parts_of_a_year_are_not_taken_for_series(read, advice):
    rows = [["Year", "Period", *NAMES], *wide("%Y|P%m", MONTHS)]
    with pytest.raises(InputError, match="'P01' is not a known one"):
        read(text(rows))
    assert read(text(rows), **advice(text(rows))[0]).shape == (2, 36)
    check(read(text(rows).replace(",P0", ",M0").replace(",P1", ",M1")), MONTHS)


def test_roman_months_under_an_unknown_name_are_not_taken_for_series(read):
    roman = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
    rows = [[d.year, roman[d.month - 1], *VALUES[t]] for t, d in enumerate(MONTHS)]
    table = text([["Rok", "Miesiac", *NAMES], *rows])
    with pytest.raises(InputError, match="'I' is not a known one"):
        read(table)
    assert read(table, shape="stacked").shape == (2, 36)
    # Beside whole dates they can only be regions or classes.
    rows = [[f"{d:%Y-%m}", r, *VALUES[t]] for t, d in enumerate(MONTHS) for r in roman]
    assert read(text([["date", "Region", *NAMES], *rows])).shape == (24, 36)


def test_halves_are_not_january_and_february(read):
    rows = [[1990 + t // 2, t % 2 + 1, *VALUES[t]] for t in range(N)]
    with pytest.raises(InputError, match="told apart by the numbers in 'Half'"):
        read(text([["Year", "Half", *NAMES], *rows]))


def test_a_time_in_angle_brackets(read):
    top = ["<DATE>", "<TIME>", *NAMES]
    check(read(text([top, *wide("%Y%m%d|000000", DAYS)])), DAYS)


@pytest.mark.parametrize(
    ("start", "index"), [("1998.1", QUARTERS), ("1999.01", MONTHS)]
)
def test_a_first_date_with_a_point(read, start, index):
    check(read(f"<{start}>\n" + text([CODES, *VALUES], " ")), index, CODES)


@pytest.mark.parametrize("code", ["{code}", "1000{i}"])
def test_a_renamed_series_stays_one(read, code):
    rows = stacked("id|name|year|value", code + "|{name}|%Y|{v}", YEARS)
    for row in rows[1:9]:
        row[1] = "Old Alder"
    check(frame := read(text(rows)), YEARS)
    assert "under its latest name" in " ".join(frame.attrs["notes"])


@pytest.mark.parametrize("unit", ["UNIT_MULT", "unit"])
def test_a_change_of_unit_splits_a_series(read, unit):
    rows = stacked(f"geo|year|OBS_VALUE|{unit}", "{code}|%Y|{v}|3", YEARS)
    rows[3][-1] = ""
    check(read(text(rows)), YEARS, CODES)
    for row in rows[-8:]:
        row[-1] = "6"
    frame = read(text(rows), columns="CE")
    assert frame.count().to_dict() == {"CE 3": N - 8, "CE 6": 8}
    assert "was split" in frame.attrs["notes"][0]
