"""What users have found wrong with other cointegration tools, tried on all of ours."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from cointeig import (
    InputError,
    fit,
    fit_calibrated,
    fit_johansen,
    read_series,
    subspace_distance,
)

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")
every_fit = pytest.mark.parametrize("estimate", [fit, fit_calibrated, fit_johansen])


def sample(n, p, r, seed=0):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(n, p))
    x[:, r:] = x[:, r:].cumsum(axis=0)
    mixing = np.linalg.qr(rng.normal(size=(p, p)))[0]
    return pd.DataFrame(x @ mixing.T, columns=[f"s{i}" for i in range(p)])


def check_finite(result):
    for part in (
        result.eigenvalues,
        result.vectors,
        result.errors,
        result.normalized(),
    ):
        assert np.isfinite(np.asarray(part)).all()
    assert not re.search(r"\b(nan|inf)\b", result.summary(), re.IGNORECASE)


@every_fit
@pytest.mark.parametrize("p", [13, 20, 100])
def test_many_series_give_finite_output(estimate, p):
    result = estimate(sample(1000, p, 3))
    assert result.rank > 0
    check_finite(result)


@every_fit
def test_blank_rows_at_the_end(estimate, tmp_path):
    frame = sample(300, 3, 1)
    expected = estimate(frame).vectors
    padded = frame.reindex(range(305))
    with pytest.raises(InputError, match="missing='trim'"):
        estimate(padded)
    pd.testing.assert_frame_equal(estimate(padded, missing="trim").vectors, expected)
    (tmp_path / "y.csv").write_text(padded.to_csv(index=False) + "\n\n")
    pd.testing.assert_frame_equal(
        estimate(read_series(tmp_path / "y.csv")).vectors, expected
    )


@every_fit
@pytest.mark.parametrize("noise", [1e-4, 1e-7, 1e-10])
def test_a_near_copy_is_found_as_a_relation(estimate, noise):
    frame = sample(1000, 3, 0)
    frame["copy"] = frame["s0"] + noise * np.random.default_rng(1).normal(size=1000)
    result = estimate(frame)
    check_finite(result)
    assert result.rank == 1
    np.testing.assert_allclose(result.normalized("s0")["s0"], [1, 0, 0, -1], atol=1e-3)


@every_fit
def test_an_exact_copy_is_refused(estimate):
    frame = sample(300, 3, 0)
    with pytest.raises(InputError, match="duplicate"):
        estimate(frame.assign(copy=frame["s0"]))


@pytest.mark.parametrize("estimate", [fit_calibrated, fit_johansen])
def test_one_column_times_1e12_changes_only_its_weight(estimate):
    frame, units = sample(1000, 4, 2), np.array([1, 1e12, 1, 1])
    before, after = estimate(frame), estimate(frame * units)
    check_finite(after)
    assert before.rank == after.rank == 2
    np.testing.assert_allclose(
        after.normalized().mul(units, axis=0) / units[:2],
        before.normalized(),
        atol=1e-8,
    )


def test_one_column_times_1e12_is_pointed_out_by_the_papers_method():
    result = fit(sample(1000, 4, 2) * [1, 1e12, 1, 1])
    check_finite(result)
    assert any("scales differ: 's1'" in warning for warning in result.warnings)


@every_fit
def test_permuted_columns_keep_their_labels(estimate):
    frame = sample(1000, 5, 2)
    order = ["s3", "s0", "s4", "s2", "s1"]
    before, after = estimate(frame), estimate(frame[order])
    assert list(after.vectors.index) == order
    assert before.rank == after.rank > 0
    # The rule for signs looks at the columns in order, so only signs may change.
    signs = np.sign((after.vectors * before.vectors).sum())
    pd.testing.assert_frame_equal(after.vectors * signs, before.vectors.loc[order])
    pd.testing.assert_frame_equal(before.transform(frame[order]), before.errors)


@every_fit
@pytest.mark.parametrize("slopes", [(1, 1), (1, 2), (0.5, -1), (1, 1, 1), (2, 1, -1)])
def test_signs_stay_put_between_adjacent_windows(estimate, slopes):
    # Equal weights are the hard case for a rule that looks at the largest one.
    rng = np.random.default_rng(3)
    trends = rng.normal(size=(700, len(slopes) - 1)).cumsum(axis=0)
    first = (trends @ slopes[1:] + rng.normal(size=700)) / slopes[0]
    y = np.column_stack([first, trends])
    vectors = [estimate(y[t : t + 400], rank=1).vectors for t in range(0, 300, 10)]
    for before, after in pairwise(vectors):
        assert subspace_distance(before, after) < 0.2
        assert (before.T @ after).item() > 0


@every_fit
@pytest.mark.parametrize("seed", range(5))
def test_thirty_rows_of_ten_series_come_with_a_warning(estimate, seed):
    result = estimate(sample(30, 10, 0, seed))
    check_finite(result)
    assert result.warnings


def leading(decisions):
    return int(np.cumprod(decisions).sum())


@pytest.mark.parametrize("level", [0.01, 0.05, 0.3])
@pytest.mark.parametrize("seed", range(8))
def test_decision_and_pvalue_agree(level, seed):
    # Errors from white noise to nearly a random walk put some tests near the level.
    x = np.random.default_rng(seed).normal(size=(150, 4))
    for t in range(1, 150):
        x[t] += [1, 0.95, 0.85, 0.5] * x[t - 1]

    for correction in (False, True):
        result = fit_johansen(x, level=level, correction=correction)
        for test in (result.trace, result.max):
            rejected = test.pvalues < level
            assert np.array_equal(rejected, test.statistics > test.critical_values)
            assert test.rank == leading(rejected)

    result = fit_calibrated(x, level=level)
    rejected = result.pvalues < level
    assert np.array_equal(rejected, result.statistics > result.critical_values)
    assert result.rank == leading(rejected[::-1]) == rejected.sum()

    result = fit(x, rule="pp", level=level)
    assert result.rank == leading(result.pvalues[::-1] < level)
