"""The policies for missing values, under every estimator."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis.extra.numpy import arrays

from cointeig import InputError, fit, fit_calibrated, fit_johansen
from cointeig.validation.labels import Labels
from cointeig.validation.missing import usable_rows

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
every_fit = pytest.mark.parametrize("estimate", [fit, fit_calibrated, fit_johansen])


@pytest.fixture
def frame():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(200, 1)).cumsum(0) + rng.normal(size=(200, 4))
    return pd.DataFrame(values, pd.date_range("2000-01-01", periods=200), list("abcd"))


@every_fit
def test_trim_equals_cutting_by_hand_and_reports_the_sample(estimate, frame):
    ragged = frame.copy()
    ragged.iloc[:10, 0] = ragged.iloc[-5:, 1] = ragged.iloc[50] = np.nan
    ragged.iloc[3, 2] = np.nan  # a gap outside the common sample is no obstacle
    with pytest.raises(InputError, match=r"'a' has a missing value at row 2000-01-01"):
        estimate(ragged)
    result = estimate(ragged, missing="trim")
    expected = estimate(frame[10:-5].drop(frame.index[50]))
    pd.testing.assert_frame_equal(result.errors, expected.errors, check_freq=False)
    assert result.notes[0] == (
        "Used 184 of 200 rows, 2000-01-11 to 2000-07-13. Left out: 15 trimmed from "
        "ragged starts and ends; 1 empty in every series."
    )


@every_fit
def test_a_gap_is_dropped_only_on_request(estimate, frame):
    frame.iloc[100:103, 2] = np.nan
    with pytest.raises(InputError, match=r"'c' has a missing value at row 2000-04-10"):
        estimate(frame, missing="trim")
    result = estimate(frame, missing="drop")
    assert result.n == 197
    assert "3 with a gap in 'c'" in result.notes[0]


def test_only_the_series_that_cost_most_of_the_sample_are_named(frame):
    frame.iloc[:5, 0] = frame.iloc[:90, 1] = np.nan
    assert len(fit(frame, missing="trim").notes) == 1
    frame.iloc[140:, 3] = np.nan
    note = fit(frame, missing="trim").notes[1]
    assert "'b' (2000-03-31 to 2000-07-18), 'd' (2000-01-01 to 2000-05-19)." in note
    assert "195 complete rows instead of 50" in note
    assert "'a'" not in note


@pytest.mark.parametrize("last", [0, 15])
def test_a_dead_series_is_named_when_too_little_is_left(frame, last):
    frame.iloc[last:, 3] = np.nan
    with pytest.raises(InputError, match=r"missing values in 'd'.*eave it out"):
        fit(frame, missing="trim")


def test_series_that_never_overlap(frame):
    frame.iloc[:120, 0] = frame.iloc[100:, 1] = np.nan
    with pytest.raises(InputError, match=r"No row .* 'a' .* 'b'"):
        fit(frame, missing="drop")


@given(arrays(bool, (12, 3)).filter(np.any))
def test_trim_never_drops_a_row_with_values_from_inside_the_sample(absent):
    absent = np.vstack([absent[:6], np.zeros((30, 3), bool), absent[6:]])
    complete = ~absent.any(axis=1)
    assert np.array_equal(usable_rows(absent, Labels(), "drop")[0], complete)
    first, last = np.flatnonzero(complete)[[0, -1]]
    if (absent.any(axis=1) & ~absent.all(axis=1))[first:last].any():
        with pytest.raises(InputError, match="inside the sample"):
            usable_rows(absent, Labels(), "trim")
