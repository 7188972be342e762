"""cointeig.fit_calibrated as users meet it, with the complaints made of other tools."""

import warnings

import numpy as np
import pandas as pd
import pytest

import cointeig
from cointeig import InputError, SpuriousRankWarning, datasets, fit_calibrated
from cointeig.result.calibrated import _pvalue
from cointeig.simulation.designs import example_1, example_2
from cointeig.simulation.processes import arima
from cointeig.simulation.stress import error_correction, simple, walks

pytestmark = pytest.mark.filterwarnings("error::cointeig.SpuriousRankWarning")


@pytest.fixture
def frame():
    dates = pd.period_range("1970-01", periods=600, freq="M")
    return pd.DataFrame(simple(600, 4, 2, rng=1).y, dates, list("abcd"))


def test_it_finds_the_space_where_the_papers_rule_cannot():
    system = example_1(500, 30, 10, rng=0)
    result = fit_calibrated(system.y)
    assert result.rank == 10
    assert cointeig.subspace_distance(result.vectors, system.space) < 0.15


def test_the_parts_of_the_result_fit_together(frame):
    before = frame.copy()
    result = fit_calibrated(frame)
    assert frame.equals(before)
    assert result.rank == 2
    assert result.errors.index.equals(frame.index)
    np.testing.assert_allclose(result.errors, frame @ result.vectors)
    np.testing.assert_allclose(result.transform(frame), result.errors)
    np.testing.assert_allclose(result.components, frame @ result.basis)
    np.testing.assert_allclose(result.components.std(ddof=0), 1)
    np.testing.assert_array_equal(result.vectors, result.basis.iloc[:, 2:])
    assert np.all(np.diff(result.eigenvalues) < 0)
    assert result.summary() == fit_calibrated(frame).summary()
    for name in ("eigenvalues", "statistics", "critical_values", "pvalues"):
        assert not getattr(result, name).flags.writeable


@pytest.mark.parametrize("p", [13, 20, 100, 150])
def test_many_series_give_finite_output(p):
    result = fit_calibrated(simple(20 * p, p, 3, ar=0.0, rng=p).y)
    assert result.rank == 3
    for values in (result.statistics, result.critical_values, result.pvalues):
        assert values.shape == (p,)
        assert np.isfinite(values).all()


def test_it_refuses_beyond_its_table():
    with pytest.raises(InputError, match="at most 150 series"):
        fit_calibrated(walks(400, 151, rng=0).y)


@pytest.mark.parametrize("factor", [1e12, 1e-12])
def test_one_columns_units_change_only_its_weights(frame, factor):
    plain, scaled = fit_calibrated(frame), fit_calibrated(frame * [1, factor, 1, 1])
    np.testing.assert_allclose(scaled.pvalues, plain.pvalues)
    np.testing.assert_allclose(scaled.errors, plain.errors, atol=1e-8)
    assert list(scaled.normalized()) == list(plain.normalized())


def test_permuted_columns_keep_their_labels(frame):
    plain, permuted = fit_calibrated(frame), fit_calibrated(frame[list("cadb")])
    expected = plain.normalized(on=["a", "b"])
    found = permuted.normalized(on=["a", "b"]).loc[expected.index]
    np.testing.assert_allclose(found, expected)


def test_a_near_copy_is_a_relation_and_an_exact_copy_is_refused():
    rng = np.random.default_rng(0)
    y = walks(500, 3, rng=rng).y
    result = fit_calibrated(np.c_[y, y[:, 0] + 1e-8 * rng.standard_normal(500)])
    np.testing.assert_allclose(result.normalized(), [[1], [0], [0], [-1]], atol=1e-7)
    with pytest.raises(InputError, match="duplicate"):
        fit_calibrated(np.c_[y, y[:, 0]])


def test_long_twice_integrated_series_keep_their_digits():
    system = example_2(100_000, 6, 2, 2, rng=0)
    result = fit_calibrated(system.y)
    assert result.rank == 2
    assert cointeig.subspace_distance(result.vectors, system.space) < 1e-3


def test_signs_stay_put_between_rolling_windows():
    oil = datasets.crude_oil()
    windows = (oil.iloc[start : start + 240] for start in range(0, 150, 3))
    signs = {
        tuple(np.sign(fit_calibrated(w, rank=1).vectors.iloc[:, 0])) for w in windows
    }
    assert signs == {(1, -1)}


@pytest.mark.parametrize(("n", "p"), [(30, 10), (11, 10), (10, 2), (200, 150)])
def test_a_short_sample_is_called_short(n, p):
    with pytest.warns(SpuriousRankWarning, match="too short to tell") as caught:
        result = fit_calibrated(walks(n, p, rng=1).y)
    assert caught[0].filename == __file__
    assert result.rank == 0
    assert result.warnings == (str(caught[0].message),)
    assert "too short" in result.summary()
    assert np.isfinite([result.critical_values, result.pvalues]).all()


def test_the_summary_says_what_could_have_been_missed(frame):
    text = " ".join(fit_calibrated(frame).summary().split())
    assert "more persistent than an AR(1) with coefficient 0.96" in text
    assert "missed" not in fit_calibrated(simple(300, 3, 3, rng=0).y).summary()


def test_a_noisy_walk_beside_a_clean_one_gives_a_doubted_relation():
    rng = np.random.default_rng(0)
    y = np.c_[arima(300, d=1, rng=rng), arima(300, d=1, ma=-0.8, rng=rng)]
    with pytest.warns(SpuriousRankWarning) as caught:
        assert fit_calibrated(y).rank == 1
    assert "walk measured with noise" in str(caught[0].message)


def test_the_summary_says_when_the_likelihood_decided():
    with warnings.catch_warnings(action="ignore", category=SpuriousRankWarning):
        fits = [fit_calibrated(error_correction(60, 3, 1, rng=i).y) for i in range(30)]
    told = [fit for fit in fits if "waves alone give rank 0" in fit.summary()]
    assert 2 <= len(told) < sum(fit.rank > 0 for fit in fits)
    assert all(fit.rank > 0 and "likelihood" in fit.summary() for fit in told)


def test_brent_and_wti_are_tied_and_the_papers_rule_says_it_may_have_missed_it():
    oil = np.log(datasets.crude_oil())
    assert fit_calibrated(oil).rank == 1
    with pytest.warns(SpuriousRankWarning) as caught:
        assert cointeig.fit(oil).rank == 0
    assert "x2 is used as a trend, but it returns" in str(caught[0].message)


def test_the_papers_rule_seldom_says_so_of_walks():
    with warnings.catch_warnings(action="ignore", category=SpuriousRankWarning):
        results = [cointeig.fit(walks(600, 2, rng=seed).y) for seed in range(150)]
    assert sum("far faster" in "".join(r.warnings) for r in results) <= 3


def test_a_shift_is_hinted_at_and_declaring_it_finds_the_relation():
    system = simple(400, 2, 1, rng=2)
    y = system.y + 15 * (np.arange(400) >= 150)[:, None] * system.mixing[:, 1]
    dated = pd.DataFrame(y, pd.period_range("1980-01", periods=400, freq="M"))
    with pytest.warns(SpuriousRankWarning, match="breaks=\\['1992-07'\\]"):
        assert fit_calibrated(dated).rank == 0
    result = fit_calibrated(dated, breaks=["1992-07"])
    assert result.rank == 1
    assert cointeig.subspace_distance(result.vectors, system.space) < 0.02
    assert abs(result.spreads()[150:].to_numpy().mean()) < 1e-8


def test_seasons_are_hinted_at_and_declaring_them_removes_a_false_relation():
    y = walks(100, 2, rng=0).y + np.outer(np.tile([3, 0, -3, 0], 25), [1, 0])
    with pytest.warns(SpuriousRankWarning) as caught:
        assert fit_calibrated(y).rank == 1
    assert "seasons=4" in str(caught[-1].message)
    assert fit_calibrated(y, seasons=4).rank == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"exog": np.arange(5.0)}, "exog"), ({"breaks": ["1900-01"]}, "1900-01")],
)
def test_bad_terms_are_named(frame, options, cause):
    with pytest.raises(InputError, match=cause):
        fit_calibrated(frame, **options)


@pytest.mark.parametrize("rank", [0, 1, 4])
def test_a_given_rank_is_used_and_the_tests_own_is_reported(frame, rank):
    result = fit_calibrated(frame, rank=rank)
    assert result.vectors.shape == (4, rank)
    assert "The test itself would give rank 2." in result.summary()


def test_a_printed_pvalue_never_crosses_the_level():
    assert _pvalue(0.02496, 0.025) == "0.02496"
    assert _pvalue(0.0251, 0.025) == "0.025"
    assert _pvalue(0.0006, 0.025) == "<0.001"


def test_the_plot_shows_the_evidence(frame):
    result = fit_calibrated(frame)
    trends, errors, critical = (
        line.get_ydata() for line in result.plot().axes[0].lines
    )
    np.testing.assert_array_equal([*trends, *errors], result.statistics)
    np.testing.assert_array_equal(critical, result.critical_values)
    assert len(result.plot("components").axes) == 8


def test_missing_values_are_refused_or_trimmed(frame):
    ragged = frame.copy()
    ragged.iloc[:5, 0] = np.nan
    with pytest.raises(InputError):
        fit_calibrated(ragged)
    result = fit_calibrated(ragged, missing="trim")
    np.testing.assert_allclose(result.vectors, fit_calibrated(frame[5:]).vectors)
    assert result.notes


@pytest.mark.parametrize(
    "options",
    [{"rank": 5}, {"rank": 1.0}, {"level": 0.9}, {"level": 1e-4}, {"level": "1%"}],
)
def test_bad_options_are_named(frame, options):
    with pytest.raises(InputError, match=next(iter(options))):
        fit_calibrated(frame, **options)


def test_too_few_rows():
    with pytest.raises(InputError, match="at least 10"):
        fit_calibrated(walks(9, 2, rng=0).y)
