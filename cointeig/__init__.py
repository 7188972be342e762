"""Find cointegration by eigenanalysis. The names exported here are the stable API."""

import sys as _sys
from importlib import import_module as _import
from importlib.metadata import version as _version
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from cointeig import _moved
from cointeig.exceptions import (
    DoubtfulIntervalWarning,
    InputError,
    SpuriousRankWarning,
    UnstableModelWarning,
)

if _TYPE_CHECKING:
    from cointeig import datasets
    from cointeig.distance import subspace_distance
    from cointeig.estimate.calibrated import fit_calibrated
    from cointeig.estimate.johansen import fit_johansen
    from cointeig.estimate.paper import fit, integration_orders
    from cointeig.files.read import read_series

__version__ = _version("cointeig")

__all__ = [
    "DoubtfulIntervalWarning",
    "InputError",
    "SpuriousRankWarning",
    "UnstableModelWarning",
    "datasets",
    "fit",
    "fit_calibrated",
    "fit_johansen",
    "integration_orders",
    "read_series",
    "subspace_distance",
]

# Loaded at first use, so that `cointeig --help` need not wait for pandas and SciPy.
_HOMES = {
    "fit": "estimate.paper",
    "fit_calibrated": "estimate.calibrated",
    "fit_johansen": "estimate.johansen",
    "integration_orders": "estimate.paper",
    "read_series": "files.read",
    "subspace_distance": "distance",
}

_sys.meta_path.append(_moved.MovedFinder())


def __getattr__(name: str) -> _Any:
    if name not in _HOMES:
        return _moved.forward(__name__)(name)
    globals()[name] = getattr(_import(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
