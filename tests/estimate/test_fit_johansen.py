"""fit_johansen as a user meets it: awkward data, messages, and the result."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cointeig import (
    InputError,
    SpuriousRankWarning,
    datasets,
    fit_johansen,
    subspace_distance,
    vecm,
)
from cointeig.johansen.deterministic import CASES
from cointeig.result.report import show_pvalue

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


def walks(n, p, seed=0):
    return np.random.default_rng(seed).standard_normal((n, p)).cumsum(axis=0)


@pytest.fixture
def frame():
    """One relation, a = 2 b + 5 + error, and an unrelated walk."""
    b, c = walks(600, 2).T
    a = 2 * b + 5 + np.random.default_rng(1).standard_normal(600)
    dates = pd.period_range("1970-01", periods=600, freq="M")
    return pd.DataFrame({"a": a, "b": b, "c": c}, index=dates)


def test_finds_and_labels_the_relation(frame):
    result = fit_johansen(frame)
    assert (result.rank, result.trace.rank, result.max.rank) == (1, 1, 1)
    assert result.warnings == ()
    np.testing.assert_allclose(result.normalized()["a"], [1, -2, 0], atol=0.02)
    pd.testing.assert_frame_equal(result.errors, frame @ result.vectors)
    pd.testing.assert_frame_equal(result.components, frame @ result.basis)
    pd.testing.assert_frame_equal(
        result.transform(frame[["c", "a", "b"]]), result.errors
    )
    pull = result.adjustment.iloc[:, 0] * result.vectors.iloc[0, 0]
    np.testing.assert_allclose(pull, [-1, 0, 0], atol=0.25)


def test_restricted_terms_complete_the_relation(frame):
    result = fit_johansen(frame, deterministic="restricted constant", rank=1)
    constant = -result.restricted[0] / result.vectors.iloc[0, 0]
    assert constant == pytest.approx(5, abs=0.3)
    assert result.equations()[0].endswith(f"+ {constant:.4g} + error")
    frame["a"] += 0.1 * np.arange(600)
    result = fit_johansen(frame, deterministic="restricted trend", rank=1)
    assert result.restricted[0] / result.vectors.iloc[0, 0] == pytest.approx(-0.1, 0.02)
    assert result.equations()[0].endswith("trend + error")
    assert "linear trend" in result.summary().replace("\n", " ")


@pytest.mark.parametrize("p", [13, 20, 100, 200])
def test_many_series_give_finite_output(p):
    result = fit_johansen(walks(1000, p), lags=0, correction=True, level=0.01)
    for test in (result.trace, result.max):
        assert np.isfinite([test.statistics, test.critical_values, test.pvalues]).all()
    assert result.rank == 0
    assert "nan" not in result.summary()


def test_too_many_series_are_refused():
    with pytest.raises(InputError, match="up to 200 series, and there are 201"):
        fit_johansen(walks(500, 201))


def test_a_near_copy_is_a_relation():
    y = walks(500, 3)
    copy = y[:, 0] + 1e-9 * np.random.default_rng(1).standard_normal(500)
    result = fit_johansen(np.column_stack([y, copy]), level=0.01)
    assert result.rank == 1
    np.testing.assert_allclose(result.normalized()[:, 0], [1, 0, 0, -1], atol=1e-8)


@pytest.mark.parametrize("factor", [1e12, 1e-12, 1e50])
@pytest.mark.parametrize("column", "abc")
def test_units_change_only_that_columns_weights(frame, column, factor):
    units = pd.Series({name: factor if name == column else 1.0 for name in frame})
    before, after = fit_johansen(frame), fit_johansen(frame * units)
    np.testing.assert_allclose(after.trace.pvalues, before.trace.pvalues, atol=1e-9)
    np.testing.assert_allclose(after.basis.mul(units, axis=0), before.basis, atol=1e-9)
    assert list(after.normalized().columns) == ["a"]


def test_a_large_offset_changes_nothing(frame):
    before, after = fit_johansen(frame), fit_johansen(frame + 1e9)
    np.testing.assert_allclose(after.eigenvalues, before.eigenvalues, atol=1e-5)


def test_strong_trends_are_not_taken_for_an_exact_fit():
    trend = walks(10_000, 1).cumsum(axis=0)
    noise = np.random.default_rng(1).standard_normal((10_000, 2))
    assert fit_johansen(trend + noise, lags=2, rank=1).normalized()[
        1, 0
    ] == pytest.approx(-1)


def test_permuted_columns_keep_their_labels(frame):
    before, after = fit_johansen(frame), fit_johansen(frame[["c", "b", "a"]])
    pd.testing.assert_frame_equal(
        after.normalized("a").sort_index(), before.normalized("a")
    )


def test_signs_stay_put_in_rolling_windows(frame):
    fits = [fit_johansen(frame[t : t + 200], lags=0, rank=1) for t in range(0, 400, 4)]
    assert all(fit.vectors.loc["a"].item() > 0 for fit in fits)


def test_blank_rows_are_refused_or_trimmed(frame):
    padded = frame.reindex(pd.period_range("1970-01", periods=603, freq="M"))
    with pytest.raises(InputError, match="missing"):
        fit_johansen(padded)
    trimmed = fit_johansen(padded, missing="trim")
    np.testing.assert_allclose(trimmed.eigenvalues, fit_johansen(frame).eigenvalues)
    assert "Used 600 of 603 rows" in trimmed.summary()


def test_thirty_rows_of_ten_series_are_answered_with_a_warning():
    for seed in range(20):
        y = walks(30, 10, seed)
        plain, corrected = fit_johansen(y), fit_johansen(y, correction=True)
        assert plain.lags == 0
        assert (
            f"With correction=True the rank is {corrected.rank}." in plain.warnings[0]
        )
        assert "Warning: The sample is short" in plain.summary()
        assert corrected.rank <= plain.rank


def test_a_large_correction_is_flagged():
    assert "divides" in fit_johansen(walks(30, 10), correction=True).warnings[0]
    assert fit_johansen(walks(300, 10), correction=True).warnings == ()


@pytest.mark.parametrize("deterministic", CASES)
@pytest.mark.parametrize("lags", [0, 2])
def test_the_shortest_sample_works_and_a_shorter_is_refused(deterministic, lags):
    y = walks(vecm.rows_needed(3, lags, deterministic), 3)
    result = fit_johansen(y, lags=lags, deterministic=deterministic, correction=True)
    assert np.isfinite([result.trace.statistics, result.max.statistics]).all()
    with pytest.raises(InputError, match="Too few rows"):
        fit_johansen(y[1:], lags=lags, deterministic=deterministic)


@given(
    st.integers(0, 10_000),
    st.floats(1e-6, 0.9),
    st.sampled_from(sorted(CASES)),
    st.booleans(),
)
def test_decision_pvalue_and_critical_value_agree(seed, level, case, correction):
    y = walks(60, 4, seed)
    result = fit_johansen(
        y, level=level, deterministic=case, correction=correction, test="max"
    )
    assert result.rank == result.max.rank
    for test in (result.trace, result.max):
        rejected = test.pvalues < level
        np.testing.assert_array_equal(rejected, test.statistics > test.critical_values)
        assert test.rank == [*rejected, False].index(False)


def test_a_printed_pvalue_stands_on_the_right_side_of_the_level():
    shown = [show_pvalue(value, 0.05) for value in (0.04996, 0.05004, 0.3, 1e-7)]
    assert shown == ["0.04996", "0.050", "0.300", "<0.001"]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("deterministic", CASES)
def test_a_line_in_time_is_named(frame, deterministic, dtype):
    frame["year"] = 1970 + np.arange(600) / 12
    with pytest.raises(InputError, match="'year' is constant after differencing"):
        fit_johansen(frame.astype(dtype), deterministic=deterministic)


def test_collinear_differences_are_named(frame):
    frame["d"] = frame["b"] + frame["c"] + 0.3 * np.arange(600)
    with pytest.raises(
        InputError, match=r"'d' equals 'b' \+ 'c' .* after differencing"
    ):
        fit_johansen(frame)


@pytest.mark.parametrize("lags", [None, 3])
@pytest.mark.parametrize("deterministic", ["constant", "restricted trend", "trend"])
@pytest.mark.parametrize("kind", ["square", "season", "growth", "early jump"])
def test_other_deterministic_columns_are_named(frame, kind, deterministic, lags):
    t = np.arange(600.0)
    columns = {"square": t**2, "season": t % 4, "growth": 1.01**t, "early jump": t > 0}
    frame.insert(1, "odd", columns[kind].astype(float))
    with pytest.raises(InputError, match="Column 'odd' is fitted exactly") as caught:
        fit_johansen(frame, lags=lags, deterministic=deterministic)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_lagged_copy_is_named(frame):
    with pytest.raises(InputError, match="Column 'old' is fitted exactly"):
        fit_johansen(frame.assign(old=frame["b"].shift()), lags=0, missing="trim")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lags": -1}, "lags must be"),
        ({"lags": 1.0}, "lags must be"),
        ({"lags": 200}, "lower lags"),
        ({"max_lags": 200}, "lower max_lags"),
        ({"lags": 1, "max_lags": 2}, "not both"),
        ({"rank": 4}, "rank must be"),
        ({"level": 5}, "level must"),
        ({"deterministic": "c"}, "'restricted constant'"),
        ({"test": "eigen"}, "'trace', 'max'"),
        ({"criterion": "sc"}, "'bic'"),
        ({"correction": "none"}, "True or False"),
    ],
)
def test_bad_options(frame, options, message):
    with pytest.raises(InputError, match=message):
        fit_johansen(frame, **options)


def test_reaching_the_lag_limit_is_noted():
    y = np.cumsum(walks(400, 2), axis=0)
    assert "most lags on offer (1)" in fit_johansen(y, max_lags=1).notes[0]
    assert fit_johansen(y, lags=1).notes == ()


def test_disagreeing_tests_are_reported():
    money = datasets.danish_money()[["lrm", "lry", "ibo", "ide"]]
    result = fit_johansen(money, deterministic="restricted constant")
    assert "rank 0 and the maximum-eigenvalue tests rank 1" in result.summary()


@pytest.mark.parametrize("rank", [0, 1, 3])
def test_reports_and_plots_keep_names_as_text(frame, rank):
    result = fit_johansen(frame.set_axis(["<b>", "$a_$", "c"], axis=1), rank=rank)
    assert "<b>" not in result._repr_html_()
    assert len(result.equations()) == rank
    tests, components = result.plot(), result.plot("components")
    assert tests.axes[0].get_title("left") == "trace test: rank 1"
    np.testing.assert_array_equal(
        components.axes[-2].lines[0].get_ydata(), result.components["z1"]
    )


def test_the_result_is_frozen_and_the_input_untouched(frame):
    y = frame.to_numpy(copy=True)
    result = fit_johansen(y, deterministic="restricted constant")
    np.testing.assert_array_equal(y, frame)
    assert y.flags.writeable
    shown = [result.vectors, result.basis, result.components, result.adjustment]
    shown += [result.restricted, result.eigenvalues, result.trace.pvalues]
    assert not any(array.flags.writeable for array in shown)
    copy = pickle.loads(pickle.dumps(result))
    assert subspace_distance(copy.vectors, result.vectors) < 1e-7


def test_a_test_that_cannot_keep_its_level_is_never_silent():
    with pytest.warns(SpuriousRankWarning, match="too many relations") as caught:
        result = fit_johansen(walks(300, 25))
    assert [str(warning.message) for warning in caught] == list(result.warnings)
    assert caught[0].filename == __file__
