"""What cannot be read safely stops the reading, and the option named then works."""

import bz2

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cointeig import InputError, read_series
from cointeig.files import limits

DAYS = pd.date_range("2000-01-01", periods=4500)
LONG = ["date,a,b", *(f"{d},{i}.5,{i % 9}.25" for i, d in enumerate(DAYS.astype(str)))]
MIDDLE = 3000  # a line that is in neither the head nor the tail


def notes(frame):
    return " ".join(frame.attrs["notes"])


FLAWS = {
    "{date},about 3,1": "'about 3' in column 'a', which is not a number",
    "{date},1,3²": "not a number",
    "{date},1,1.2.3": "not a number",
    "{date},1,True": "not a number",
    '{date},1,"3,5"': "decimal mark",
    "{date},1,inf": "infinite",
    "{date},1,5%": "one unit",
    "{date},1,234,5": "more cells",
    "{date},1,234,5,678": "more cells",
    '{date},"1,2': "quotation mark",
    "2008-13-45,1,2": "cannot be read as a date",
    "2008,1,2": "cannot be read as a date",
    "today,1,2": "cannot be read as a date",
    ",1,2": "no date",
    "2000-01-09,1,2": "repeated",
}


@pytest.mark.parametrize("flaw", FLAWS)
@pytest.mark.parametrize(("line", "length"), [(2, 50), (50, 50), (MIDDLE, len(LONG))])
def test_a_flawed_line_is_named_wherever_it_is(read, flaw, line, length):
    lines = LONG[:length]
    lines[line - 1] = flaw.format(date=DAYS[line - 2].date())
    if line == 2 and flaw in ('{date},1,"3,5"', ",1,2", "today,1,2"):
        lines[1] = lines[1].replace(",1,", ",1.5,")  # whole numbers there are codes
    with pytest.raises(InputError, match=rf"\b{line}\b") as error:
        read(lines)
    assert FLAWS[flaw] in str(error.value)
    if length < MIDDLE:
        assert len(read(lines, skip_lines=line)) == length - 2


def test_a_change_of_style_in_the_middle_is_read_correctly(read):
    lines = list(LONG)
    lines[MIDDLE] = f'{DAYS[MIDDLE - 1].date()},"1,234.5",−7'
    assert read(lines).iloc[MIDDLE - 1].tolist() == [1234.5, -7]


def test_text_in_one_of_the_blocks_that_pandas_parses(read):
    # With 300 columns a block is 2,048 lines, so the last has text and the first none.
    lines = [";".join([f"{i * 7 % 11},125", *["1"] * 299]) for i in range(2100)]
    lines[2090] = lines[2090].replace(",125", ",5 €")
    frame = read(lines, columns=["column 1"])
    assert frame.iloc[[1, 2090], 0].tolist() == [7.125, 0.5]


def test_whole_numbers_at_both_ends_settle_no_decimal_mark(read):
    lines = ["a;b", *(f"{i * 7 % 11};{i * 5 % 13}" for i in range(4500))]
    lines[MIDDLE] = "1.234;5"
    with pytest.raises(InputError, match=r"Line 3001 .* 1\.234 or 1234"):
        read(lines)
    lines[MIDDLE + 1] = "2,5;5"
    assert read(lines)["a"][MIDDLE - 1 : MIDDLE + 1].tolist() == [1234, 2.5]


def test_two_stray_quotation_marks_do_not_swallow_rows(read):
    lines = [f"{line},x" for line in LONG]
    lines[MIDDLE] = lines[MIDDLE][:-1] + '"x'
    lines[MIDDLE + 5] += '"'
    with pytest.raises(InputError, match="Line 3001 opens a quotation mark"):
        read(lines)


def test_a_remark_of_two_lines_keeps_the_line_numbers_right(read):
    lines = [f"{line},x" for line in LONG[:30]]
    lines[5] = lines[5][:-1] + '"first\nsecond"'
    assert len(read(lines)) == 29
    lines[20] = "2000-01-20,oops,1,x"
    with pytest.raises(InputError, match="Line 22 has 'oops'"):
        read(lines)


def test_spaces_cannot_show_an_empty_cell(read):
    lines = [line.replace(",", "  ") for line in LONG]
    lines[MIDDLE] = f"{DAYS[MIDDLE - 1].date()}        2.5"
    with pytest.raises(InputError, match="Line 3001 has 2 cells"):
        read(lines)


def test_a_short_line_is_reported(read):
    frame = read([*LONG[:20], "2000-01-20,3"])
    assert "line 21 with 2 cells of 3" in notes(frame)


@pytest.mark.parametrize(
    ("cells", "point", "comma"), [("1.234", 1.234, 1234), ("1,234", 1234, 1.234)]
)
def test_thousands_or_three_decimals(read, cells, point, comma):
    lines = ["a;b", *[f"{cells};{cells}"] * 5]
    with pytest.raises(InputError, match="decimal='point'"):
        read(lines)
    assert read(lines, decimal="point").iloc[0, 0] == point
    assert read(lines, decimal=",").iloc[0, 0] == comma


@pytest.mark.parametrize("separator", ",\t ")
def test_three_decimals_are_not_doubted_without_reason(read, separator):
    assert read([separator.join(["1.234", "5.678"])] * 5).iloc[0, 0] == 1.234


def test_day_or_month_first(read):
    lines = ["date,a,b", *(f"01/07/{2000 + i},{i}.5,2.5" for i in range(9))]
    with pytest.raises(InputError, match="date_order='dmy' for 01 July 2000"):
        read(lines)
    assert read(lines, date_order="dmy").index[0] == pd.Timestamp("2000-07-01")
    assert read(lines, date_order="mdy").index[0] == pd.Timestamp("2000-01-07")


def test_day_first_and_month_first_in_one_column(read):
    with pytest.raises(InputError, match=r"Line 3 .* not written like the dates above"):
        read(["date,a,b", "13/01/2020,1.5,2", "01/14/2020,2.5,3", "15/01/2020,1.5,2"])


def test_days_without_a_year_are_not_read_as_years(read):
    days = DAYS[:70]
    lines = ["date,a,b", *(f"{day:%b-%d},{i}.5,2.5" for i, day in enumerate(days))]
    with pytest.raises(InputError, match="two-digit years"):
        read(lines)
    assert len(read(lines, date_column=False)) == 70


def test_an_unknown_form_of_date(read):
    lines = ["when,a,b", *(f"2020 day {9 - i},{i}.5,2.5" for i in range(9))]
    with pytest.raises(InputError, match="date_format="):
        read(lines)
    assert read(lines, date_format="%Y day %j")["a"].tolist()[:2] == [8.5, 7.5]


def test_each_series_with_its_own_dates(read):
    lines = [f"{DAYS[i].date()},{i}.5,{DAYS[i + 1].date()},2.5" for i in range(9)]
    with pytest.raises(InputError, match="different dates"):
        read(["day 1,a,day 2,b", *lines])
    frame = read(["day 1,a,day 2,b", *lines], date_column="day 2")
    assert (list(frame), frame.index[0]) == (["a", "b"], DAYS[1])


def test_names_or_data(read):
    lines = ["3,6,12", *(f"{i}.5,{i % 3}.5,{i % 4}.5" for i in (3, 1, 4, 1, 5))]
    with pytest.raises(InputError, match="header_line=1 if they are names"):
        read(lines)
    assert list(read(lines, header_line=1)) == ["3", "6", "12"]
    assert len(read(lines, header_line=0)) == 6


def test_provisional_figures_are_not_taken_for_a_footnote(read):
    with pytest.raises(InputError, match="Line 21"):
        read([*LONG[:20], "2000-01-20 (p),1.5p,2.5p"])


def test_a_flawed_first_row_is_not_taken_for_a_header(read):
    with pytest.raises(InputError, match="Line 1"):
        read(["2000-13-45,1.5,2.5", *LONG[1:20]])
    with pytest.raises(InputError, match="Line 1"):
        read(["1.5,x,2.5", *(f"{i}.5,{i % 3}.5,{i % 4}.5" for i in (3, 1, 4, 1, 5))])


@pytest.mark.parametrize(("name", "page"), [("цена", "cp1251"), ("złoty", "cp1250")])
def test_other_code_pages(read, name, page):
    content = "\n".join([f"date,{name},b", *LONG[1:20]]).encode(page)
    with pytest.raises(InputError, match=f"encoding='{page}'"):
        read(content)
    assert read(content, encoding=page).columns[0] == name


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n \r\n", "empty"),
        (b"date,a,b\n", "no rows of numbers"),
        (b"<!DOCTYPE html>\n<p>404", "web page"),
        (b'[{"a": 1, "b": 2}]', "JSON"),
        (bz2.compress(b"1,2\n3,4"), "compressed"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"a,b\n1.5,2\n3\x00,4\n", "zero bytes"),
        (b"name,2001,2002,2003\n", "No numbers stand under"),
        (b"date\n2020-01-01\n2020-01-02\n", "No series"),
        (b"date,v\n2020-01-01,1\n2020-01-01,1\n2020-01-01,1\n", "2 rows repeat"),
        (b"a,b\n1,5,2,5\n3,5,4,7\n2,1,9,9\n", "quotation marks"),
    ],
)
def test_files_that_are_no_table(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": ["A"]}, "Did you mean 'a'"),
        ({"columns": ["date", "a"]}, "not a series"),
        ({"exclude": "c"}, "no column 'c'"),
        ({"date_column": "day"}, "no column 'day'"),
        ({"date_format": "%Q"}, "date_format"),
        ({"date_format": "%d/%m/%Y"}, "does not fit"),
        ({"date_order": "ydm"}, "date_order must"),
        ({"encoding": "base64"}, "encoding must"),
        ({"separator": "ab"}, "separator must"),
        ({"separator": ";"}, "separator="),
        ({"decimal": ","}, "decimal"),
        ({"header_line": 99}, "header_line"),
        ({"skip_lines": [0]}, "skip_lines must"),
        ({"sheet": "x"}, "not a workbook"),
    ],
)
def test_bad_options(read, options, cause):
    with pytest.raises(InputError, match=cause):
        read(LONG[:20], **options)


def test_paths_that_cannot_be_read(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv", 3):
        with pytest.raises(InputError, match="path"):
            read_series(path)


def test_columns_choose_order_and_avoid_a_flawed_one(read):
    lines = [f"{line},{'x' if i == 5 else i * i}" for i, line in enumerate(LONG[:20])]
    assert list(read(lines, columns=["b", "a"])) == ["b", "a"]
    assert list(read(lines, exclude="0")) == ["a", "b"]
    assert read(lines, na_values="x")["0"].isna().sum() == 1


def test_a_sentinel_is_pointed_out(read):
    lines = [*LONG[:20], "2000-01-20,-999.0,1"]
    assert "na_values='-999'" in notes(read(lines))
    assert np.isnan(read(lines, na_values=["-999"]).iloc[-1, 0])


def test_what_is_left_out_is_said(read):
    lines = ["date,a,a,dead,who", *(f"{line},,me" for line in LONG[20:0:-2])]
    lines[3], lines[4] = lines[4], lines[3]
    frame = read(["A title", *lines, "Source: us"])
    assert list(frame) == ["a", "a (column 3)"]
    assert frame.index.is_monotonic_increasing
    for said in ["'A title'", "'Source: us'", "empty: 'dead'", "text: 'who'", "sorted"]:
        assert said in notes(frame)


@pytest.mark.parametrize(
    ("freq", "absent", "between"),
    [
        ("MS", [5], "2000-05 and 2000-07"),
        ("BME", [5], "2000-05 and 2000-07"),
        ("QE", [1], "2000Q1 and 2000Q3"),
        ("YS", [1, 2], "2000 and 2003"),
        ("W", [1], "2000-01-02 and 2000-01-16"),
        ("D", [3], "2000-01-03 and 2000-01-05"),
        ("B", range(5, 15), "2000-01-07 and 2000-01-24"),
        ("B", [5], None),  # a holiday
    ],
)
def test_calendar_gaps(read, freq, absent, between):
    index = pd.date_range("2000-01-01", periods=40, freq=freq)
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 2)), index)
    assert "gap" not in notes(read(frame.to_csv()))
    said = notes(read(frame.drop(index[list(absent)]).to_csv()))
    assert f"a gap between {between}" in said if between else "gap" not in said


def test_limits(read, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)  # sparse, so it takes no room
    with pytest.raises(InputError, match="1 GB"):
        read_series(tmp_path / "huge.csv")
    with pytest.raises(InputError, match="Line 3 is longer than the limit"):
        read(["a b", "1.5 2.5", "1.5 " * 1_500_000, "1.5 2.5"])
    for width in (2050, 100_000):
        with pytest.raises(InputError, match="limit is 2,000 series"):
            read([",".join(["1.5"] * width), ",".join(["2.5"] * width)])


PIECES = [
    *',;\t "\n\n\n.-%',
    "1",
    "2.5",
    "1990",
    "2020-01-02",
    "Apr",
    "date",
    "year",
    "NA",
]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(PIECES), max_size=30), st.integers(0, 4))
def test_rubbish_gives_a_table_or_an_input_error(read, pieces, rows):
    try:
        frame = read("\n".join([*LONG[:rows], "".join(pieces)]))
    except InputError:
        return
    assert set(frame.dtypes) == {np.dtype(float)}
    assert frame.index.is_monotonic_increasing
