"""However a table and its dates are held, the answer is that of a DatetimeIndex."""

import datetime
import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from cointeig import InputError, fit, fit_calibrated, fit_johansen
from cointeig.validation.row_dates import read_dates

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


@pytest.fixture
def gapped(frame):
    """Steep lines, with 100 of 600 months absent: rows taken as even leave a step."""
    y = frame[:600] + np.outer(np.arange(600), [5, -3, 2, 1])
    return y.drop(y.index[200:300]).rename_axis("date")


def labelled(convert):
    return lambda y: y.set_axis(convert(y.index))


def text(form):
    return labelled(lambda dates: dates.strftime(form))


def polars(y, dtype=pl.Date):
    table = pl.from_pandas(y.reset_index()).with_columns(pl.col("date").cast(dtype))
    return table.select("oil", "gas", "date", "coal", "wood")


FORMATS = ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y"]
FORMATS += ["%Y/%m/%d %H:%M", "%m/%d/%y %I:%M %p", "%a, %d %b %Y", "%Y%m%d", "%d%b%Y"]
FORMATS += ["%a %b %d %H:%M:%S %Y"]
MONTHLY = ["%b-%y", "%B %Y", "%Y-%m", "%YM%m", "%m/%Y", "%m.%Y", "%Y%m"]
TABLES = {form: text(form) for form in FORMATS + MONTHLY} | {
    "read_csv": lambda y: pd.read_csv(io.StringIO(y.to_csv()), index_col=0),
    "offsets": labelled(lambda d: d.tz_localize("Australia/Perth").astype(str)),
    "date objects": labelled(lambda d: d.date),
    "datetime objects": labelled(lambda d: d.astype(object)),
    "period objects": labelled(lambda d: d.to_period("M").astype(object)),
    "categories": labelled(lambda d: pd.CategoricalIndex(d.astype(str))),
    "arrow dates": labelled(lambda d: pd.Index(d.date, dtype="date32[pyarrow]")),
    "199001": labelled(lambda d: 100 * d.year + d.month),
    "19900101": labelled(lambda d: 10_000 * d.year + 100 * d.month + 1),
    "1990.01": labelled(lambda d: d.year + d.month / 100),
    "year and month": labelled(lambda d: [d.year.rename("y"), d.month.rename("month")]),
    "one country": lambda y: pd.concat({"north": y}),
    "polars": polars,
    "polars lazy": lambda y: polars(y).lazy(),
    "polars zoned": lambda y: polars(y, pl.Datetime("ms", "Asia/Tokyo")),
    "polars text": lambda y: polars(y, pl.String),
    "pyarrow": lambda y: polars(y).to_arrow(),
    "pyarrow periods": lambda y: pa.Table.from_pandas(y.to_period("M")),
    "pyarrow of chosen rows": lambda y: pa.Table.from_pandas(
        y.reset_index().set_axis(np.arange(len(y)) ** 2)
    ),
    "DataArray": xr.DataArray,
}


@pytest.mark.parametrize("convert", TABLES.values(), ids=TABLES)
def test_dates_keep_time_across_a_gap(gapped, convert):
    expected = fit(gapped, detrend=1)
    result = fit(convert(gapped), detrend=1)
    assert result.rank == expected.rank == 2
    assert list(result.vectors.index) == list(gapped.columns)
    assert_allclose(result.errors, expected.errors, atol=1e-8)
    # One row, in February, cannot itself tell the day from the month.
    assert_allclose(result.transform(convert(gapped[1:2])), expected.errors[1:2])
    with pytest.raises(InputError, match="out of order"):
        fit(convert(gapped[::-1]))


def test_the_labels_that_came_in_go_out(gapped):
    y = text("%d/%m/%Y")(gapped)
    y.iloc[0] = np.nan
    result = fit(y, missing="trim")
    assert result.errors.index.equals(y.index[1:])
    assert result.transform(y).index.equals(y.index)
    assert fit(polars(gapped)).errors.index.equals(gapped.index)


@given(
    st.dates(datetime.date(1950, 1, 1), datetime.date(1990, 1, 1)),
    st.sampled_from(["D", "B", "W", "MS", "ME", "QS"]),
    st.sampled_from(FORMATS),
)
def test_written_dates_are_read_back(start, step, form):
    dates = pd.date_range(start, periods=60, freq=step)
    assert list(read_dates(dates.strftime(form)).index) == list(dates)


@pytest.mark.parametrize(
    "form",
    ["{y}Q{q}", "{y}-Q{q}", "Q{q} {y}", "{q}Q{yy}", "{y}:{q}", "{y}.{q}", "{y}{q}"],
)
def test_quarters(form):
    dates = pd.date_range("1995", periods=40, freq="QS")
    labels = [form.format(y=d.year, yy=f"{d:%y}", q=d.quarter) for d in dates]
    assert list(read_dates(pd.Index(labels)).index) == list(dates)


def test_many_weeks():
    weeks = pd.period_range("1970", periods=2500, freq="W")
    assert list(read_dates(weeks.astype(str)).index) == list(weeks.start_time)


def test_fiscal_years_are_not_months():
    labels = pd.Index([f"{year}/{(year + 1) % 100:02}" for year in range(1998, 2014)])
    assert list(read_dates(labels).index) == list(
        pd.date_range("1998", "2013", freq="YS")
    )


def test_the_hour_that_summer_time_repeats():
    hours = pd.date_range("2024-10-26", periods=72, freq="h", tz="Europe/Paris")
    assert list(read_dates(hours.astype(str)).index) == list(hours)


@pytest.mark.parametrize(
    "labels",
    [
        [f"row {i}" for i in range(1000)],
        [f"t{i}" for i in range(1500, 2500)],
        [str(i) for i in range(1000, 2000)],
        list(range(199_001, 200_001)),
        pd.date_range("2020-01-01 09:00:01", periods=30, freq="min").strftime("%X"),
        pd.date_range("2021", periods=200).strftime("%b %d"),
        1940 + np.arange(1000) / 12,
    ],
)
def test_other_labels_are_not_dates(labels):
    assert read_dates(pd.Index(labels)) is None


def test_a_trend_says_when_it_cannot_read_the_labels(frame):
    named = frame.set_axis([f"row {i}" for i in range(1000)])
    assert "equally spaced" in fit(named, detrend=1).notes[0]
    assert fit(frame, detrend=1).notes == fit(named).notes == ()


def test_a_stray_label_among_dates(frame):
    with pytest.raises(InputError, match=r"Row 999 .* no date, only 'Total'"):
        fit(frame.set_axis([*frame.index[:-1].astype(str), "Total"]))


@pytest.mark.parametrize("estimate", [fit, fit_calibrated, fit_johansen])
@pytest.mark.parametrize("convert", [pl.from_pandas, pa.Table.from_pandas])
def test_new_columns_are_matched_by_name(frame, estimate, convert):
    y = frame.reset_index(names="date")
    result = estimate(convert(y), rank=2)
    shuffled = convert(y[y.columns[::-1]].assign(remark="none"))
    assert_allclose(result.transform(shuffled), frame @ result.vectors)
    with pytest.raises(InputError, match=r"lack.*'gas'"):
        result.transform(convert(y.drop(columns="gas")))


def test_polars_nulls_and_decimals(gapped):
    whole = gapped.round()
    table = polars(whole).cast({"oil": pl.Int64, "gas": pl.Decimal(12, 2)})
    table[0, "oil"] = None
    assert_allclose(fit(table, missing="trim").errors, fit(whole[1:]).errors)


REFUSED = {
    "Dataset": (lambda y: y.to_xarray(), "to_pandas"),
    "time across": (lambda y: xr.DataArray(y).T, r"y\.T"),
    "dict": (lambda y: y.to_dict("list"), r"pandas\.DataFrame"),
    "records": (lambda y: y.to_records(), r"pandas\.DataFrame"),
    "batch": (pa.RecordBatch.from_pandas, "to_pandas"),
    "series": (lambda y: polars(y)["oil"], "two series"),
    "two dates": (lambda y: polars(y).with_columns(end="date"), "'date' and 'end'"),
    "text": (lambda y: polars(y).with_columns(s=pl.lit("x")), "'s' holds the text"),
    "flags": (lambda y: polars(y).with_columns(up=pl.col("oil") > 0), "'up'"),
    "one name": (lambda y: pa.table([y.oil, y.gas], names=["a", "a"]), "one name"),
    "empty": (lambda y: pl.DataFrame(), "no rows"),
}


@pytest.mark.parametrize(("convert", "message"), REFUSED.values(), ids=REFUSED)
def test_anything_else_is_refused(gapped, convert, message):
    with pytest.raises(InputError, match=message):
        fit(convert(gapped))


@pytest.mark.parametrize("estimate", [fit, fit_calibrated, fit_johansen])
def test_a_day_that_has_no_midnight(frame, estimate):
    hours = pd.date_range(
        end="2024-04-26 12:00", periods=1000, freq="h", tz="Africa/Cairo"
    )
    assert "to 2024-04-26 12:00:00+03:00" in estimate(frame.set_axis(hours)).summary()


def test_messages_quote_at_most_a_line(frame):
    essay = "word " * 10_000
    wide = np.random.default_rng(0).normal(size=(300, 100))
    for call in (
        lambda: fit(frame.assign(**{essay: essay})),
        lambda: fit(frame.assign(gas=np.inf).set_axis([essay] * 1000)),
        lambda: fit(frame, j0=frame),
        lambda: fit(frame.add_suffix(essay)).transform(frame),
        lambda: fit(np.column_stack([wide, wide.sum(axis=1)])),
    ):
        with pytest.raises(InputError) as error:
            call()
        assert len(str(error.value)) < 350
        assert "\n" not in str(error.value)
