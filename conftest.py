"""What tests and notebooks share: none of them downloads the production table."""

import os
from importlib import import_module

import pandas as pd
import pytest

from cointeig.datasets import industrial_production
from tools import data


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--require-data",
        action="store_true",
        help="fail, rather than skip, without the industrial production table",
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("--require-data") and not data.is_here():
        raise pytest.UsageError(data.HINT)
    if config.getoption("nbval", None) or config.getoption("nbval_lax", None):
        # On a new machine this builds a cache, and says so here instead of in a cell.
        import_module("matplotlib.font_manager")
    if config.getoption("numprocesses", None):
        # xdist's workers, which start after this, already fill the cores.
        for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
            os.environ.setdefault(name, "1")


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    notebooks = {item.path for item in items if item.path.suffix == ".ipynb"}
    needy = set(filter(data.is_needed_by, notebooks))
    if needy and not data.is_here():
        for item in items:
            if item.path in needy:
                item.add_marker(pytest.mark.skip(reason=data.HINT))


@pytest.fixture
def production() -> pd.DataFrame:
    """The industrial production table; without it the test is skipped."""
    if not data.is_here():
        pytest.skip(data.HINT)
    return industrial_production(download=False)
