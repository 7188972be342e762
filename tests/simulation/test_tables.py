"""The paper's tables: what is run, what is stored, and how the two are compared."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from arch.unitroot import PhillipsPerron
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from statsmodels.stats.proportion import proportions_ztest

import cointeig
from cointeig import InputError, subspace_distance
from cointeig.simulation import measures, perron, tables
from cointeig.simulation.comparison import compare, printed, scorecard
from cointeig.simulation.designs import (
    example_1,
    example_2,
    example_3,
    example_4,
    small_system,
    table_cells,
)
from cointeig.simulation.display import paired_table, plot_comparison, side_by_side
from cointeig.simulation.replication import SETTINGS, load
from cointeig.simulation.runner import run

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")

SEEDS = range(6)
ACFS = ["paper", "pearson"]


def assert_records(values, name, result, system, suffix=""):
    assert values[f"{name}/rf_r{suffix}"] == (result.rank == system.rank)
    distance = subspace_distance(result.vectors, system.space)
    assert values[f"{name}/d1{suffix}"] == pytest.approx(distance)


@pytest.mark.parametrize("seed", SEEDS)
def test_table_1_records_what_the_fits_find(seed):
    system = example_1(300, 9, 3, rng=seed)
    values = measures.table_1(system)
    for acf in ACFS:
        assert_records(values, f"acf/{acf}", cointeig.fit(system.y, acf=acf), system)
    for level in (0.05, 0.01):
        for variant, lags in {"1 lag": 1, "2 lags": 2, "AIC": None}.items():
            result = cointeig.fit_johansen(system.y, lags=lags, level=level)
            assert_records(values, f"johansen_{level}/{variant}", result, system)


@pytest.mark.parametrize("seed", SEEDS)
def test_table_2_records_what_integration_orders_finds(seed):
    system = example_2(200, 6, 2, 2, rng=seed)
    values = measures.table_2(system)
    for acf in ACFS:
        found = cointeig.integration_orders(system.y, acf=acf)
        orders = np.array(found.component_orders)
        assert values[f"acf/{acf}/rf_r"] == (sum(orders == 0) == 2)
        assert values[f"acf/{acf}/rf_s"] == (sum(orders == 1) == 2)
    assert_records(values, "acf/pearson", found.fit, system)
    distance = subspace_distance(
        found.fit.basis[:, orders == 1], system.order_one_space
    )
    assert values["acf/pearson/d1_a11"] == pytest.approx(distance)


@pytest.mark.parametrize("seed", SEEDS)
def test_tables_4_to_7_record_what_fit_finds(seed):
    system = example_4(200, 6, 4, 2 / 3, rng=seed)
    result = cointeig.fit(system.y)
    assert_records(measures.table_4(system), "acf/paper", result, system)
    result = cointeig.fit(system.y, j0=50, acf="pearson")
    assert_records(measures.table_5(system), "acf/pearson", result, system, "/j0=50")
    system = small_system(200, 3, 1, rng=seed)
    values = measures.tables_6_and_7(system)
    for acf in ACFS:
        for c0 in (0.05, 0.3, 0.65):
            hit = cointeig.fit(system.y, c0=c0, acf=acf).rank == 1
            assert values[f"acf/{acf}/rf_r/c0={c0}"] == hit


@pytest.mark.parametrize(("n", "lags"), [(200, 4), (1000, 7)])
def test_table_3_counts_back_through_archs_phillips_perron_tests(n, lags):
    system = example_3(n, 10, 4, rng=1)
    x = cointeig.fit(system.y).components
    tests = [PhillipsPerron(column, trend="ct", lags=lags) for column in x.T]
    assert perron.short_window(n) == lags
    assert_allclose(perron.statistics(x, lags), [t.stat for t in tests], rtol=1e-7)
    rejected = [t.stat < t.critical_values["1%"] for t in tests]
    assert perron.rejects_unit_root(x).tolist() == rejected
    result = cointeig.fit(system.y, rank=[*rejected[::-1], False].index(False))
    assert_records(measures.table_3(system), "pp/ct", result, system)


# Table 5 has no quick cell. It shares its design with Table 4.
@pytest.mark.parametrize("table", [1, 2, 3, 4, 6, 7])
def test_the_stored_results_are_what_the_code_computes(table, monkeypatch):
    stored, cell = load(), table_cells(table)[0]
    monkeypatch.setattr(tables, "table_cells", lambda table: [cell])
    fresh = tables.compute([table]).numbers
    keys = [*SETTINGS, "method", "variant", "statistic"]
    both = fresh.merge(stored.numbers, on=keys)
    assert len(both) == len(fresh)
    assert_allclose(both[["mean_x", "se_x"]], both[["mean_y", "se_y"]], rtol=1e-4)
    assert (stored.seed, stored.replications) == (tables.SEED, 500)


def test_every_printed_number_has_ours_beside_it():
    assert printed().groupby("table").size().tolist() == [
        252,
        120,
        192,
        96,
        36,
        228,
        228,
    ]
    for options in [{}, {"acf": "paper", "lags": "2 lags"}, {"lags": "AIC"}]:
        both = compare(**options)
        assert len(both) == 1152
        assert both[["printed", "ours", "z"]].notna().all(axis=None)


def test_the_gap_between_hit_rates_is_the_two_sample_z_statistic():
    rates = compare(replace(load(), replications=2000)).query("statistic != 'd1'")
    for row in rates[rates["printed"] != rates["ours"]].iloc[::10].itertuples():
        z, _ = proportions_ztest([row.ours * 2000, row.printed * 500], [2000, 500])
        assert row.z == pytest.approx(z)
        assert row.within == (abs(z) <= 3)


def test_the_gap_between_distances_allows_for_rounding_and_for_both_errors():
    stored = load()
    first = stored.numbers.query("variant == 'pearson' and statistic == 'd1'").head(1)

    def z(mean):
        return compare(replace(stored, numbers=first.assign(mean=mean, se=0.001)))["z"]

    assert z(0.0324).item() == 0  # the paper prints 0.032
    assert z(0.0355).item() == pytest.approx(3 / np.sqrt(2))
    assert z(0.0285).item() == pytest.approx(-3 / np.sqrt(2))


def test_the_papers_own_hit_rates_are_reproduced_and_a_wrong_design_is_not():
    def share(results):
        rates = compare(results).query("method == 'acf' and statistic != 'd1'")
        return scorecard(rates, by=["method"]).loc["acf", "share"]

    stored = load()
    assert share(stored) >= 0.95
    swapped = stored.numbers["n"].replace({200: 500, 500: 200})
    assert share(replace(stored, numbers=stored.numbers.assign(n=swapped))) < 0.85


@pytest.mark.parametrize("table", range(1, 8))
def test_the_text_tables_show_every_pair_and_star_the_misses(table):
    both = compare()
    text = side_by_side(both, table)
    order = ["r", "c0"] if table >= 6 else ["method", "statistic"]
    both = both[both["table"] == table].sort_values(order, kind="stable")
    for label, column in {"paper": "printed", "ours": "ours"}.items():
        shown = " ".join(re.findall(f"{label}(.*)", text)).replace("*", " ").split()
        assert [float(v) for v in shown] == pytest.approx(both[column], abs=5.1e-4)
    assert text.count("*") == sum(~both["within"])


@pytest.mark.parametrize("table", range(1, 8))
def test_paired_tables_hold_every_number_and_star_the_misses(table):
    both = compare().query("table == @table")
    entries = paired_table(both, table).to_numpy().ravel()
    shown = np.array([entry.rstrip("*").split(" / ") for entry in entries], dtype=int)
    for column, name in zip(shown.T, ["printed", "ours"], strict=True):
        assert np.sort(column) / 1000 == pytest.approx(sorted(both[name]), abs=5.1e-4)
    assert sum(entry.endswith("*") for entry in entries) == sum(~both["within"])


def test_a_paired_table_puts_the_papers_number_first_under_its_settings():
    entry = paired_table(compare(), 1).loc[("rule", "hit rate", "6", "2"), "n = 300"]
    assert entry.startswith("838 / ")
    with pytest.raises(cointeig.InputError, match="Table 8"):
        paired_table(compare(), 8)


def test_the_figure_draws_ours_as_a_line_and_crosses_the_misses():
    rows = compare().query("table == 3 and p == 10 and r == 4 and statistic == 'rf_r'")
    rows = rows[rows["method"] == "pp"]
    (ax,) = plot_comparison(rows, panels=["p", "r"], lines="method").axes
    drawn = {line.get_marker(): list(line.get_ydata()) for line in ax.lines}
    assert drawn == {
        "None": rows["ours"].tolist(),
        "o": rows["printed"][rows["within"]].tolist(),
        "x": rows["printed"][~rows["within"]].tolist(),
    }


def test_the_command_stores_its_numbers_with_their_settings(tmp_path, capsys):
    output = tmp_path / "six.json"
    settings = ["--tables", "6", "--replications", "4", "--seed", "7", "--workers", "1"]
    places = ["--output", str(output), "--cells", str(tmp_path / "cells")]
    assert tables.main(settings + places) == 0
    assert "228" in capsys.readouterr().out
    saved = load(output)
    assert (saved.seed, saved.replications) == (7, 4)
    assert saved.versions["numpy"] == np.__version__
    assert_frame_equal(
        saved.numbers, tables.compute([6], replications=4, seed=7).numbers
    )
    direct = run(measures.tables_6_and_7, table_cells(6), replications=4, seed=7)
    assert saved.numbers["mean"].tolist() == direct.summary()["mean"].tolist()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--replications", "20"], "give --output"),
        (["--tables", "6"], "give --output"),
        (["--output", "no/such/folder.json"], "existing folder"),
    ],
)
def test_the_command_refuses_before_it_computes(arguments, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        tables.main(arguments)
    assert message in capsys.readouterr().err


def test_the_command_reports_bad_settings_without_a_traceback(tmp_path, capsys):
    assert tables.main(["--replications", "1", "--output", str(tmp_path / "x")]) == 1
    assert "at least 2" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "message"),
    [(json.dumps({"format_version": 2}), "version 2"), ("{", "No tables can be read")],
)
def test_a_file_in_another_format_is_refused(tmp_path, text, message):
    (tmp_path / "tables.json").write_text(text)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "tables.json")
