"""A slow setting shows its progress or is refused; a quick one is silent."""

import itertools
import sys

import numpy as np
import pytest

from cointeig import InputError, _progress, fit


def tick(monkeypatch, seconds):
    """Make each pass through a loop seem to take so long."""
    monkeypatch.setattr(_progress, "monotonic", itertools.count(0, seconds).__next__)


@pytest.mark.parametrize(
    ("seconds", "terminal", "shown"),
    [(0.01, True, False), (0.1, True, True), (0.1, False, False), (1, False, True)],
)
def test_when_the_bar_appears(monkeypatch, capsys, seconds, terminal, shown):
    tick(monkeypatch, seconds)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert list(_progress.progress(range(100), "Counting")) == list(range(100))
    out, err = capsys.readouterr()
    assert (out, "Counting" in err) == ("", shown)


def test_each_long_loop_of_a_fit_has_a_bar(monkeypatch, capsys):
    y = np.random.default_rng(0).normal(size=(5000, 2))
    tick(monkeypatch, 60)
    fit(y, rule="pp")
    err = capsys.readouterr().err
    for name in ("Autocovariances", "Autocorrelations", "Phillips-Perron"):
        assert name in err


def test_lags_that_would_fill_the_memory_are_refused():
    y = np.random.default_rng(0).normal(size=(10_000, 100))
    with pytest.raises(InputError, match=r"720 MB\. Lower j0 to 2500"):
        fit(y, j0=9000)
