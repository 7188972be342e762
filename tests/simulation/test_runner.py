"""The runner gives the same numbers however it is run, and never reuses stale ones."""

import doctest
import json
import os
import shutil
import subprocess
import sys
from functools import partial

import joblib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from threadpoolctl import threadpool_info, threadpool_limits

from cointeig import InputError
from cointeig.simulation import runner, store
from cointeig.simulation.cells import Cell
from cointeig.simulation.designs import example_1
from cointeig.simulation.measures import table_4
from cointeig.simulation.runner import run

CALLS = []


def normal(rng, centre=0.0):
    return rng.normal(centre)


def identity(sample, factor=1):
    CALLS.append(sample)
    return {"value": factor * sample}


CELLS = [Cell(normal, centre=centre) for centre in range(3)]


def exactly(results):
    return {
        cell.name: {name: column.tolist() for name, column in columns.items()}
        for cell, columns in results.values.items()
    }


def computed(measure=identity, cells=CELLS, **options):
    """How many replications a run had to compute."""
    CALLS.clear()
    run(measure, cells, **{"replications": 4, "seed": 1} | options)
    return len(CALLS)


def test_the_documented_example():
    outcome = doctest.testmod(runner)
    assert outcome.attempted
    assert not outcome.failed


def test_the_summary_holds_means_and_their_standard_errors():
    summary = run(identity, CELLS, replications=900, seed=1).summary()
    assert list(summary) == ["design", "centre", "statistic", "mean", "se"]
    assert summary["se"].tolist() == pytest.approx([1 / 30] * 3, rel=0.1)
    assert summary["mean"].tolist() == pytest.approx([0, 1, 2], abs=4 / 30)


def test_a_missing_value_shows_in_the_summary_and_survives_saving(tmp_path):
    def positive(sample):
        return {"value": sample if sample > 0 else np.nan}

    for _ in range(2):
        results = run(positive, CELLS[:1], replications=20, seed=1, store=tmp_path)
        assert results.summary()[["mean", "se"]].isna().all(axis=None)


@given(st.permutations(CELLS), st.integers(1, 3), st.integers(1, 120))
def test_a_replication_depends_only_on_seed_cell_and_number(order, size, replications):
    results = run(identity, order[:size], replications=replications, seed=5)
    for cell in order[:size]:
        expected = [cell.sample(5, i) for i in range(replications)]
        assert results.values[cell]["value"].tolist() == expected


def test_seeds_cells_and_replications_have_separate_streams():
    noise = {
        round(cell.sample(seed, i) - cell.parameters["centre"], 9)
        for cell in CELLS
        for seed in range(5)
        for i in range(5)
    }
    assert len(noise) == 75


def test_equal_parameters_name_the_same_cell_however_they_are_written():
    cell = Cell(example_1, n=500, p=6, r=2)
    assert cell == Cell(example_1, r=2.0, p=np.int64(6), n=500)
    assert cell != Cell(example_1, n="500", p=6, r=2)


@pytest.fixture(scope="module")
def study():
    """Uneven blocks, and a product large enough for BLAS to want several threads."""

    def measure(system):
        if len(system.y) > 100:
            return table_4(system)
        return {"threads": max(pool["num_threads"] for pool in threadpool_info())}

    cells = [Cell(example_1, n=100, p=3, r=2), Cell(example_1, n=1500, p=12, r=4)]
    return partial(run, measure, cells, replications=53, seed=2)


@pytest.fixture(scope="module")
def serial(study):
    with threadpool_limits(2):
        before = threadpool_info()
        results = exactly(study())
        assert threadpool_info() == before
    assert results["example_1(n=100, p=3, r=2)"]["threads"] == [1] * 53
    return results


def test_two_workers_give_the_same_bits(study, serial):
    with joblib.parallel_config("loky", inner_max_num_threads=2):
        assert exactly(study(workers=2)) == serial


def test_a_dask_cluster_gives_the_same_bits(study, serial, tmp_path):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path),
        ) as cluster,
        distributed.Client(cluster) as client,
        joblib.parallel_config(backend="dask"),
    ):
        assert exactly(study(workers=-1)) == serial
        done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(done.values()) >= 4


SCRIPT = """
import os, sys
from cointeig.simulation.cells import Cell
from cointeig.simulation.runner import run

def normal(rng, centre):
    print(centre, flush=True)
    if centre == 2 and "STALL" in os.environ:
        sys.stdin.read()
    return rng.normal(centre)

cells = [Cell(normal, centre=centre) for centre in range(3)]
results = run(lambda x: {"value": x}, cells, replications=4, seed=1, store="cells")
print([results.values[cell]["value"].tolist() for cell in cells])
"""


def test_a_killed_run_resumes_where_it_stopped(tmp_path):
    (tmp_path / "study.py").write_text(SCRIPT)
    start = partial(
        subprocess.Popen,
        [sys.executable, "study.py"],
        cwd=tmp_path,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
    with start(env=os.environ | {"STALL": "1"}) as first:
        assert "2\n" in iter(first.stdout.readline, "")
        first.kill()
    assert first.returncode != 0
    assert len(list((tmp_path / "cells").iterdir())) == 2

    *drawn, values = start().communicate()[0].splitlines()
    assert drawn == ["2"] * 4
    assert json.loads(values) == [[c.sample(1, i) for i in range(4)] for c in CELLS]


def test_saved_cells_are_reused_to_the_last_bit(tmp_path):
    assert computed(cells=CELLS[:2], store=tmp_path) == 8
    assert computed(store=tmp_path) == 4
    assert computed(store=tmp_path) == 0
    study = partial(run, identity, CELLS, replications=4, seed=1)
    assert exactly(study(store=tmp_path)) == exactly(study())


@pytest.mark.parametrize(
    "change",
    [{"seed": 2}, {"replications": 3}, {"measure": partial(identity, factor=2)}],
)
def test_cells_from_other_settings_are_not_reused(tmp_path, change):
    computed(partial(identity, factor=1), store=tmp_path)
    settings = {"measure": partial(identity, factor=1), "replications": 4} | change
    assert computed(store=tmp_path, **settings) == 3 * settings["replications"]


def test_functions_of_one_name_are_told_apart_by_what_they_enclose(tmp_path):
    def value(shift, factor):
        def design(rng):
            return shift

        cells = [Cell(design)]
        results = run(
            lambda x: {"v": x * factor}, cells, replications=1, seed=1, store=tmp_path
        )
        return results.summary()["mean"].item()

    assert [value(1, 1), value(2, 1), value(2, 3)] == [1, 2, 6]


def test_cells_from_an_edited_module_are_not_reused(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    means = []
    for answer in ("1", "1 + 1"):
        text = f"def measure(sample): return {{'v': {answer}}}"
        (tmp_path / "edited_measure.py").write_text(text)
        measure = __import__("edited_measure").measure
        results = run(measure, CELLS[:1], replications=1, seed=1, store=tmp_path / "c")
        means.append(results.summary()["mean"].item())
        del sys.modules["edited_measure"]
    assert means == [1, 2]


def test_cells_from_other_package_code_or_versions_are_not_reused(
    tmp_path, monkeypatch
):
    package, cells = tmp_path / "package", tmp_path / "cells"
    (package / "results").mkdir(parents=True)
    shutil.copy(store.__file__, package / "formula.py")
    monkeypatch.setattr(store, "_PACKAGE", package)
    computed(store=cells)
    (package / "results" / "tables.json").write_text("{}")
    assert computed(store=cells) == 0
    (package / "formula.py").write_text("changed")
    assert computed(store=cells) == 12
    monkeypatch.setattr(store, "version", lambda name: "0.0")
    assert computed(store=cells) == 12


@pytest.mark.parametrize(
    "damage", ["", '{"values": {"value": [1', "[]", '{"values": {}}']
)
def test_a_damaged_cell_is_computed_again(tmp_path, damage):
    computed(store=tmp_path)
    next(tmp_path.iterdir()).write_text(damage)
    assert computed(store=tmp_path) == 4


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError("No space left on device")

    path = tmp_path / "cell.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        store.write_atomically(path, b"new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_the_progress_bar_counts_saved_cells_too(tmp_path, capsys):
    computed(cells=CELLS[:1], store=tmp_path)
    assert capsys.readouterr().err == ""
    computed(store=tmp_path, progress=True)
    bar = capsys.readouterr().err
    assert "4/12" in bar
    assert "12/12" in bar


def test_a_failure_names_the_sample_that_caused_it():
    def fragile(sample):
        return {"value": 1 / (sample != CELLS[1].sample(1, 2))}

    with pytest.raises(ZeroDivisionError, match=r"replication 2 of normal\(centre=1\)"):
        computed(fragile)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"replications": 0}, "replications"),
        ({"seed": None}, "seed"),
        ({"workers": 0}, "workers"),
        ({"cells": []}, "one or more"),
        ({"cells": CELLS[0]}, "list"),
        ({"cells": CELLS * 2}, "share their random numbers"),
        ({"cells": [Cell(normal, mean=1)]}, "Rename"),
        ({"measure": None}, "must be a function"),
        ({"measure": lambda x: x}, "must return a dict"),
        ({"measure": lambda x: {"value": [x, x]}}, "single real numbers"),
        ({"measure": lambda x: {"value": "1"}}, "single real numbers"),
        ({"measure": lambda x: {str(x): 1}}, "Return NaN"),
        ({"store": __file__}, "another folder"),
    ],
)
def test_bad_input_is_explained(options, message):
    with pytest.raises(InputError, match=message):
        computed(**options)


def test_a_cell_refuses_what_it_cannot_name():
    with pytest.raises(InputError, match="inside the design"):
        Cell(normal, centre=np.zeros(2))
    with pytest.raises(InputError, match="must be a function"):
        Cell(partial(normal, centre=1))
