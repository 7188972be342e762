"""The Dickey-Fuller test against statsmodels', and its memory."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from statsmodels.tsa.stattools import adfuller

from cointeig import InputError
from cointeig.simulation.processes import arima
from cointeig.unitroot import adf, sequential


@given(
    n=st.integers(20, 400),
    d=st.integers(0, 2),
    ma=st.floats(-0.8, 0.8),
    trend=st.sampled_from(["c", "ct"]),
)
@example(n=4500, d=1, ma=-0.8, trend="ct")  # more than one block
def test_it_equals_statsmodels(n, d, ma, trend):
    x = arima(n, d=d, ma=ma, rng=n)
    theirs = adfuller(x, regression=trend, result_object=True)
    assert adf.statistic(x, int(trend == "ct")) == pytest.approx(theirs.statistic)
    assert sequential.pvalues(x[:, None], "adf", trend) == pytest.approx(theirs.pvalue)


def test_a_long_series_needs_little_memory():
    x = arima(100_000, d=1, rng=0)
    tracemalloc.start()
    try:
        adf.statistic(x, 0)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 20 * x.nbytes  # one whole regression would be 70 times


@pytest.mark.parametrize("x", [np.arange(100.0), np.arange(100.0) % 2])
def test_a_series_without_noise_is_refused(x):
    with pytest.raises(InputError, match="deterministic"):
        sequential.pvalues(x[:, None], "adf")
