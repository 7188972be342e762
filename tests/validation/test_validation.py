"""Bad input is named, awkward input works, and no input is changed."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cointeig
from cointeig.simulation.processes import arima, mix

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


def with_cell(frame, value, dtype=float):
    changed = frame.astype({"gas": dtype})
    changed.iloc[2, 1] = value
    return changed


def as_text(frame, form):
    return frame.set_axis(frame.index.strftime(form))


def by_quarter(frame, quarters=(1, 2, 3, 4)):
    levels = [range(1750, 2000), quarters]
    return frame.set_axis(pd.MultiIndex.from_product(levels, names=["year", "quarter"]))


BAD_DATA = {
    "nan": (lambda f: with_cell(f, np.nan), "'gas'.*missing value.*1940-03-01"),
    "NA": (lambda f: with_cell(f, pd.NA, "Float64"), "'gas'.*missing value"),
    "None": (lambda f: with_cell(f, None, object), "'gas'.*missing value"),
    "masked": (lambda f: np.ma.masked_equal(f.values, f.iloc[2, 1]), "missing value"),
    "inf": (lambda f: with_cell(f, -np.inf), "'gas' is infinite at row 1940-03-01"),
    "text": (lambda f: with_cell(f, "n/a", object), "'gas'.*'n/a'.*1940-03-01"),
    "text in lists": (lambda f: [[1, 2], [3, "x"], [4, 5]], r"y\[:, 1\].*'x' at row 1"),
    "complex": (lambda f: f.to_numpy() * 1j, "not a real number"),
    "boolean": (lambda f: f.assign(up=f.oil > 0), "'up'.*not a real number"),
    "date column": (lambda f: f.reset_index(names="day"), "'day'.*set_index"),
    "constant": (lambda f: f.assign(c=0.1), "'c' is constant"),
    "zero": (lambda f: f.assign(c=0), "'c' is constant"),
    "duplicate": (lambda f: f.assign(copy=f.gas), "'copy' equals 'gas' exactly"),
    "same name": (lambda f: f.set_axis(list("abca"), axis=1), "named 'a'"),
    "sum": (
        lambda f: f.assign(total=f.oil + f.gas)[["total", "coal", "oil", "gas"]],
        r"'total' equals 'oil' \+ 'gas' exactly.*Drop",
    ),
    "units": (
        lambda f: f.assign(hot=1.8 * f.coal + 32),
        r"'hot' equals 1.8 \* 'coal' \+ a constant",
    ),
    "float32 sum": (
        lambda f: f.assign(total=f.oil + f.gas).astype("float32"),
        r"'total' equals 'oil' \+ 'gas'.*precision",
    ),
    "sum saved with 15 digits": (
        lambda f: f.assign(total=f.oil + f.gas).map(lambda v: float(f"{v:.15g}")),
        "'total' equals",
    ),
    "transposed": (lambda f: f.T, "1000 series but only 4 rows.*transposed"),
    "one series": (lambda f: f.oil, "at least two series"),
    "one column": (lambda f: f[["oil"]], "at least two series"),
    "no rows": (lambda f: f[:0], "no rows"),
    "a path": (lambda f: "prices.csv", "Cannot analyse a str"),
    "ragged": (lambda f: [[1, 2], [3]], "differ in length"),
    "short": (lambda f: f[:22], "m = 20 needs at least 23.*lower m"),
    "huge": (lambda f: f * 1e200, "'oil'.*Change its units"),
    "tiny": (lambda f: f * 1e-200, "'oil'.*Change its units"),
    "newest first": (lambda f: f[::-1], "out of order.*sort_index"),
    "periods reversed": (lambda f: f.to_period()[::-1], "out of order"),
    "ISO text reversed": (lambda f: as_text(f, "%Y-%m-%d")[::-1], "out of order"),
    "US text reversed": (lambda f: as_text(f, "%m/%d/%Y")[::-1], "out of order"),
    "years reversed": (
        lambda f: f.set_axis(pd.Index(range(2000, 1000, -1), name="Year")),
        "out of order",
    ),
    "quarters shuffled": (lambda f: by_quarter(f).sort_index(level=1), "out of order"),
    "quarters reversed": (lambda f: by_quarter(f, (4, 3, 2, 1)), "out of order"),
    "panel": (
        lambda f: pd.concat({"north": f[:500], "south": f[:500] * 2}),
        "is repeated",
    ),
    "repeated": (lambda f: pd.concat([f[:3], f[2:]]), "1940-03-01 is repeated"),
    "no date": (lambda f: f.set_axis(f.index.insert(5, pd.NaT)[:-1]), "Row 5.*no date"),
}


@pytest.mark.parametrize(("spoil", "message"), BAD_DATA.values(), ids=BAD_DATA)
def test_bad_data(frame, spoil, message):
    with pytest.raises(cointeig.InputError, match=message):
        cointeig.fit(spoil(frame))


@pytest.mark.parametrize(
    ("option", "values"),
    {
        "j0": [-1, 2.5, True, "5", 999],
        "m": [0, 20.0, 998],
        "c0": [0, 1, np.nan, "0.3"],
        "rank": [-1, 5, 1.5],
        "rule": ["PP", None],
        "acf": ["spearman"],
        "level": [0, 5],
        "test_trend": ["n"],
        "detrend": [-1, True, 11],
        "missing": ["fill"],
    }.items(),
)
def test_bad_options(system, option, values):
    for value in values:
        with pytest.raises(cointeig.InputError, match=rf"\b{option}\b"):
            cointeig.fit(system.y, **{option: value})


def test_a_column_that_detrending_wipes_out(frame):
    with pytest.raises(cointeig.InputError, match="'t' is constant after detrending"):
        cointeig.fit(frame.assign(t=np.arange(1000)), detrend=1)


@pytest.mark.parametrize(("n", "d"), [(10_000, 2), (300_000, 2), (10_000, 3)])
def test_strong_trends_are_not_mistaken_for_an_identity(n, d):
    rng = np.random.default_rng(13)
    system = mix(
        [arima(n, d=d, rng=rng)], [arima(n, rng=rng) for _ in range(3)], rng=rng
    )
    result = cointeig.fit(system.y)
    assert result.rank == 3
    assert cointeig.subspace_distance(result.vectors, system.space) < 1e-5


def test_an_identity_is_still_found_among_strong_trends():
    y = np.column_stack([arima(100_000, d=2, drift=1, rng=seed) for seed in range(3)])
    with pytest.raises(cointeig.InputError, match="identity"):
        cointeig.fit(np.column_stack([y, y[:, 0] - 0.3 * y[:, 2]]))


def test_a_float32_column_does_not_coarsen_the_others(frame):
    mixed = (frame + np.array([1e8, 1e8, 1e8, 0])).astype({"wood": "float32"})
    assert_allclose(cointeig.fit(mixed).vectors, cointeig.fit(frame).vectors, atol=1e-5)


@pytest.mark.parametrize("fit", [cointeig.fit, cointeig.fit_calibrated])
def test_a_calendar_column_left_among_the_series(frame, fit):
    dated = frame.assign(month=frame.index.month, t=1940 + np.arange(1000) / 12)
    with pytest.warns(cointeig.SpuriousRankWarning, match="row number: 'month', 't'"):
        fit(dated.drop(dated.index[300:340]))
    assert fit(frame.rename(columns={"oil": "year"})).warnings == ()


def read_only(frame):
    array = frame.to_numpy(copy=True)
    array.flags.writeable = False
    return array


FORMS = {
    "int16": lambda f: f.to_numpy().astype("int16"),
    "unsigned": lambda f: (f + 10_000).astype("uint32"),
    "float32": lambda f: f.astype("float32"),
    "nullable": lambda f: f.astype({"oil": "Int64", "gas": "Float64"}),
    "objects": lambda f: f.astype(object),
    "lists": lambda f: f.to_numpy().tolist(),
    "read-only": read_only,
    "strided": lambda f: np.repeat(f.to_numpy(), 2, axis=0)[::2],
    "text dates": lambda f: as_text(f, "%d/%m/%Y"),
    "year and quarter": by_quarter,
    "year and Q1": lambda f: by_quarter(f, ["Q1", "Q2", "Q3", "Q4"]),
    "year and month": lambda f: by_quarter(f, ["Jan", "Apr", "Jul", "Oct"]),
    "year and season": lambda f: by_quarter(f, ["winter", "spring", "summer", "fall"]),
    "leftover row numbers": lambda f: f.set_axis(range(1000, 0, -1)),
}


@pytest.mark.parametrize("convert", FORMS.values(), ids=FORMS)
def test_every_numeric_form_gives_the_same_answer(frame, convert):
    whole = (frame * 100).round()
    result = cointeig.fit(convert(whole))
    assert_allclose(result.vectors, cointeig.fit(whole).vectors, atol=1e-9)


def test_data_far_from_zero_are_not_mistaken_for_constant(frame):
    # At 1e10 a float holds these values to about 1e-6.
    assert_allclose(
        cointeig.fit(frame + 1e10).vectors, cointeig.fit(frame).vectors, atol=1e-6
    )


@pytest.mark.parametrize("detrend", [None, 1])
def test_input_and_result_do_not_touch_each_other(system, detrend):
    y = system.y.copy()
    result = cointeig.fit(y, detrend=detrend)
    assert np.array_equal(y, system.y)
    errors = result.errors.copy()
    y[:] = 0
    assert np.array_equal(result.errors, errors)
