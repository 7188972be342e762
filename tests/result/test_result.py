"""Labels, words, equations and plots of a result."""

import dataclasses
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cointeig
from cointeig import plotting
from cointeig.simulation.processes import arima

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")


def words(result):
    return " ".join(result.summary().split())


def test_labels_come_back(frame):
    result = cointeig.fit(frame)
    for table in (result.vectors, result.basis, result.normalized()):
        assert table.index.equals(frame.columns)
    for table in (result.errors, result.components):
        assert table.index.equals(frame.index)
    pd.testing.assert_frame_equal(result.errors, frame @ result.vectors)


def test_results_are_frozen_even_after_pickling(system, frame):
    result = pickle.loads(pickle.dumps(cointeig.fit(system.y), protocol=4))
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.rank = 3
    for array in (result.vectors, result.errors, result.persistence):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    labelled = cointeig.fit(frame)
    vectors = labelled.vectors
    vectors.iloc[:] = 0
    assert_allclose(labelled.vectors, result.vectors)


def test_summary_says_what_was_found(system, frame):
    assert "2 cointegrating relations among the 4 series" in words(cointeig.fit(frame))
    assert "1940-01-01 to 2023-04-01" in words(cointeig.fit(frame))
    assert "Rank 0: no cointegration" in words(cointeig.fit(system.x[:, :2]))
    assert "Rank 2: full rank" in words(cointeig.fit(system.x[:, 2:]))
    given = words(cointeig.fit(frame, rank=1))
    assert "given, not estimated" in given
    assert "would give rank 2" in given


def test_summary_says_when_the_stationary_components_are_not_last(system):
    loud_error_and_quiet_trend = system.x[:, [2, 0]] * [1000, 1]
    result = cointeig.fit(loud_error_and_quiet_trend)
    assert "threshold (x1) are not the last 1 (x2)" in words(result)
    assert "not the last" not in words(cointeig.fit(system.y))
    tested = cointeig.fit(loud_error_and_quiet_trend, rule="pp")
    assert "testing stops at x2" in words(tested)


def test_summary_points_to_j0_zero_when_orders_may_be_mixed(system):
    mixed = system.x.copy()
    mixed[:, 0] = mixed[:, 0].cumsum()
    assert "Compare with j0=0" in words(cointeig.fit(mixed))
    assert "j0=0" not in words(cointeig.fit(mixed, j0=0))
    assert "j0=0" not in words(cointeig.fit(system.x))


@pytest.fixture
def pair():
    b = arima(4000, d=1, rng=14) * 100
    return pd.DataFrame({"a": 0.9 * b - 40 + arima(4000, rng=15) / 100, "b": b})


def test_normalized_reads_as_an_equation(pair):
    result = cointeig.fit(pair)
    assert_allclose(result.normalized(on="a")["a"], [1, -0.9], atol=1e-5)
    assert result.equations() == ["a = 0.9 b - 40 + error"]
    assert result.equations(on="b") == ["b = 1.1111 a + 44.444 + error"]
    numbered = cointeig.fit(pair.set_axis([10, "2 Yr"], axis=1))
    assert numbered.equations() == ["[10] = 0.9 [2 Yr] - 40 + error"]
    assert cointeig.fit(pair, detrend=0).equations() == result.equations()
    tested = cointeig.fit(pair, rule="pp", test_trend="ct")
    assert tested.equations() == ["a = 0.9 b + trend + error"]
    assert cointeig.fit(pair * [1, -1]).equations() == ["a = -0.9 b - 40 + error"]
    assert cointeig.fit(pair, detrend=1).equations() == ["a = 0.9 b + trend + error"]


def test_normalizing_keeps_the_space(frame):
    result = cointeig.fit(frame)
    solved = result.normalized(on=["wood", "gas"])
    assert_allclose(solved.loc[["wood", "gas"]], np.eye(2))
    assert cointeig.subspace_distance(solved, result.vectors) < 1e-12
    assert_allclose(result.normalized(on=[3, 1]), solved)


def test_default_normalization_skips_a_series_outside_the_relation(pair):
    other = pd.Series(arima(4000, d=1, rng=16), name="other")
    assert list(cointeig.fit(pd.concat([other, pair], axis=1)).normalized()) == ["a"]


@pytest.mark.parametrize(
    ("on", "message"),
    [("oil", "exactly 2"), (["oil", "oil"], "exactly 2"), (["oil", "tin"], "'tin'")],
)
def test_bad_normalization(frame, on, message):
    with pytest.raises(cointeig.InputError, match=message):
        cointeig.fit(frame).normalized(on=on)


def test_transform_matches_columns_by_name(frame):
    result = cointeig.fit(frame[:800])
    later = frame[800:].iloc[:, ::-1].assign(comment="unused")
    pd.testing.assert_frame_equal(result.transform(later), frame[800:] @ result.vectors)
    with pytest.raises(cointeig.InputError, match=r"lack.*'gas'"):
        result.transform(frame.drop(columns="gas"))
    with pytest.raises(cointeig.InputError, match="3 columns"):
        result.transform(frame.to_numpy()[:, :3])


def test_names_stay_text(frame):
    names = ["<b>x</b>", "$a_$", "=SUM(A1)", "a&b"]
    result = cointeig.fit(frame.set_axis(names, axis=1))
    html = result._repr_html_()
    assert "<b>" not in html
    assert "&lt;b&gt;x&lt;/b&gt;" in html
    assert all(name in result.summary() for name in names)
    figure = plotting.plot_components(frame.to_numpy(), np.ones((5, 4)), 2, names=names)
    figure.canvas.draw()  # "$a_$" is not valid mathematics, so parsing it would raise


@pytest.mark.parametrize("rank", [0, 2, 4])
def test_plots_draw_the_result(frame, rank):
    before = dict(plt.rcParams)
    result = cointeig.fit(frame.to_period(), rank=rank)
    axes = result.plot().axes
    assert len(axes) == 8
    assert_allclose(axes[6].lines[0].get_ydata(), result.components["x4"])
    *points, threshold = result.plot("persistence").axes[0].lines
    assert_allclose(np.concatenate([p.get_ydata() for p in points]), result.persistence)
    assert threshold.get_ydata()[0] == 0.3
    assert dict(plt.rcParams) == before


def test_many_components_are_cut_to_those_around_the_rank():
    y = np.random.default_rng(17).normal(size=(200, 40))
    labels = [ax.get_ylabel() for ax in cointeig.fit(y, rank=10).plot().axes[::2]]
    assert (len(labels), labels[5], labels[6]) == (12, "x30\ntrend", "x31\nerror")
