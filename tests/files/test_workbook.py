"""Workbooks, Stata and Parquet files, and archives."""

import gzip
import io
import re
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from cointeig import InputError, read_series
from cointeig.files import limits

FRAME = pd.DataFrame(
    np.random.default_rng(0).uniform(1, 9, size=(12, 2)).round(3),
    pd.date_range("2020-01-01", periods=12, freq="MS", unit="us", name="date"),
    ["a", "b"],
)
ROWS = [["date", "a", "b"], *map(list, FRAME.itertuples())]


@pytest.fixture
def save(tmp_path):
    def save(edit=lambda book: None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        edit(book)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def check(frame, expected=FRAME):
    pd.testing.assert_frame_equal(frame, expected, check_freq=False)


def test_a_report_with_a_cover(save):
    table = [[None, *row] for row in ROWS]
    data = [["Prices"], [], table[0], [None, None, "$", "%"], *table[:0:-1], ["Source"]]
    check(read_series(save(cover=[["Made in", 2024], ["Pages", 2]], data=data)))


def test_stored_numbers_and_typed_ones_do_not_confuse_each_other(save):
    rows = [[f"{d:%b-%y}", a, f"{b:.4f}".replace(".", ",")] for d, a, b in ROWS[1:]]
    check(read_series(save(data=[ROWS[0], *rows])))


def test_percentages_read_as_they_are_shown(save):
    def as_percent(book):
        for cell in book["data"]["B"][1:]:
            cell.value, cell.number_format = cell.value / 100, "0.0%"

    check(read_series(save(as_percent, data=ROWS)))


def test_several_tables_need_a_choice(save):
    path = save(first=ROWS, second=ROWS[:8])
    with pytest.raises(InputError, match="sheet='first'"):
        read_series(path)
    check(read_series(path, sheet="second"), FRAME[:7])
    with pytest.raises(InputError, match="no sheet 'third'"):
        read_series(path, sheet="third")


def test_errors_and_formulas(save):
    def put(value):
        return save(lambda book: book["data"].cell(5, 2, value), data=ROWS)

    assert np.isnan(read_series(put("#REF!")).iloc[3, 0])
    assert len(read_series(put("=B4+1"), skip_lines=5)) == 11
    with pytest.raises(InputError, match="B5 holds a formula with no saved value"):
        read_series(put("=B4+1"))


def test_limits(save, monkeypatch):
    with pytest.raises(InputError, match="2,000 series"):
        read_series(save(data=[[1.5] * 3000] * 2))
    path = save(data=ROWS)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding.xml", b" " * 2_000_000)
    monkeypatch.setattr(limits, "MAX_BYTES", 1_000_000)
    assert path.stat().st_size < 20_000
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_series(path)


def zipped(**members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def edited(path, pattern, replacement):
    """The bytes of a workbook, with one change made to its XML."""
    with zipfile.ZipFile(path) as archive:
        old = {name: archive.read(name) for name in archive.namelist()}
    new = {name: re.sub(pattern, replacement, xml) for name, xml in old.items()}
    assert new != old
    return zipped(**new)


def test_only_the_sheet_that_is_read_counts_towards_the_limit(save, read, monkeypatch):
    def stray(book):
        book["notes"]["ZZ900000"] = "checked"
        book["notes"]["B1"].number_format = "0%"

    monkeypatch.setattr(limits, "MAX_SHEET_BYTES", 20_000)
    path = save(stray, notes=[["Share", 0.5], *[["A remark"]] * 900], data=ROWS)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/media/image1.png", b"x" * 50_000)
    check(frame := read_series(path))
    assert frame.attrs["notes"] == ("Read the sheet 'data'.",)
    with pytest.raises(InputError, match="sheet unpacks to more than the limit"):
        read_series(path, sheet="notes")


def test_empty_rows_may_run_past_the_limit(save, read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEET_BYTES", 20_000)
    path, end = save(data=ROWS), b"</sheetData>"
    empty = b"".join(b'<row r="%d"><c s="1"/></row>' % t for t in range(20, 2000))
    check(read(edited(path, end, empty + end)))
    with pytest.raises(InputError, match="sheet unpacks to more than the limit"):
        read(edited(path, end, empty + b'<row r="2000"><c><v>1</v></c></row>' + end))


def test_a_wrong_stored_dimension_cuts_nothing_off(save, read):
    check(read(edited(save(data=ROWS), rb'ref="A1:C13"', b'ref="A1:B4"')))


def test_a_formula_with_its_value_in_a_percent_cell(save, read):
    def as_percent(book):
        book["data"]["B2"].value, book["data"]["B2"].number_format = "=1/20", "0%"

    content = edited(save(as_percent, data=ROWS), rb"<v ?/>|<v></v>", b"<v>0.05</v>")
    assert read(content).iloc[0].tolist() == [5, FRAME.iloc[0, 1]]


def test_styled_empty_cells_cost_nothing_and_a_stray_one_is_refused(save, read):
    path, end = save(data=ROWS), b"</sheetData>"
    row = b'<row r="1048576"><c r="CA1048576" s="1"%s</row>' + end
    check(read(edited(path, end, row % b"/>")))
    with pytest.raises(InputError, match="1,048,576 rows and 79 columns"):
        read(edited(path, end, row % b"><v>1</v></c>"))


@pytest.mark.parametrize("formatted", [True, False])
def test_days_counted_from_1904(save, formatted):
    zero = pd.Timestamp("1904-01-01")
    rows = [[d if formatted else (d - zero).days, a, b] for d, a, b in ROWS[1:]]
    path = save(lambda b: setattr(b, "epoch", CALENDAR_MAC_1904), data=[ROWS[0], *rows])
    check(read_series(path))


def test_days_before_1900(save):
    early = FRAME.set_axis(FRAME.index - pd.DateOffset(months=12 * 120 + 6))
    check(read_series(save(data=[ROWS[0], *map(list, early.itertuples())])), early)


def test_time_across_a_sheet_beside_its_metadata(save):
    about = [["Code", "Year", "Base"], *[["a", 2001, 2.5]] * 9]
    turned = list(zip(*ROWS, strict=True))
    check(read_series(save(Data=turned, Metadata=about)))


def test_two_tables_on_a_sheet(save):
    path = save(data=[*ROWS, [], ["date", "c", "d"], *ROWS[1:6]])
    check(read_series(path))
    check(read_series(path, table=2), FRAME[:5].set_axis(["c", "d"], axis=1))


@pytest.mark.parametrize("zero", ["1899-12-30", "1904-01-01"])
def test_xls(read, zero):
    book, out = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = zero.startswith("1904")
    sheet, percent = book.add_sheet("data"), xlwt.easyxf(num_format_str="0.0%")
    for i, name in enumerate(ROWS[0]):
        sheet.write(0, i, name)
    for t, (day, a, b) in enumerate(ROWS[1:], 1):
        sheet.write(t, 0, (day - pd.Timestamp(zero)).days)
        sheet.write(t, 1, a / 100, percent)
        sheet.write(t, 2, b)
    book.save(out)
    check(read(out.getvalue()))


def test_ods(tmp_path, read):
    path = tmp_path / "book.ods"
    (FRAME / 100).to_excel(path, engine="odf")
    check(read_series(path), FRAME / 100)
    check(read(edited(path, b'type="float"', b'type="percentage"')))
    blank = b'<table:table-cell table:number-columns-repeated="999999"/>'
    row = (
        b'<table:table-row table:number-rows-repeated="99">%s</table:table-row>' % blank
    )
    check(read(edited(path, b"(?=</table:table>)", row)), FRAME / 100)
    repeated = b'<table:table-row table:number-rows-repeated="999999">'
    with pytest.raises(InputError, match="the limit is 20,000,000 cells"):
        read(edited(path, b"<table:table-row>", repeated))


def test_stata_and_parquet(tmp_path, monkeypatch):
    FRAME.to_stata(tmp_path / "a.dta", convert_dates={"date": "tm"}, version=118)
    check(read_series(tmp_path / "a.dta"))
    FRAME.to_parquet(tmp_path / "a.parquet")
    check(read_series(tmp_path / "a.parquet"))
    FRAME.reset_index().melt("date").to_parquet(tmp_path / "a.parquet")
    check(read_series(tmp_path / "a.parquet"))
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(InputError, match=r"cointeig\[parquet\]"):
        read_series(tmp_path / "a.parquet")


def test_archives(save, read, advice):
    table, book = FRAME.to_csv(), save(data=ROWS).read_bytes()
    check(read(gzip.compress(table.encode())))
    check(read(zipped(Metadata_Country="a,b", API=table, __MACOSX="x")))
    check(read(zipped(book=book), sheet="data"))
    both = zipped(first=table, second="a,b")
    check(read(both, **advice(both)[0]))
    with pytest.raises(InputError, match="damaged"):
        read(gzip.compress(table.encode())[:-20])


def test_the_limit_applies_to_what_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    for content in (gzip.compress(b"1,2\n" * 9999), zipped(a=b"1,2\n" * 9999)):
        with pytest.raises(InputError, match="unpacks to more than the limit"):
            read(content)
