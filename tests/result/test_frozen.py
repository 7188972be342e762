"""No array in a result can be written to, in the original or in a copy."""

import copy
import gc
import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest

from cointeig import fit, fit_calibrated, fit_johansen, integration_orders

pytestmark = pytest.mark.filterwarnings("ignore::cointeig.SpuriousRankWarning")

FITS = {
    "paper": partial(fit, rule="pp", detrend=1),
    "orders": integration_orders,
    "calibrated": fit_calibrated,
    "johansen": fit_johansen,
}
COPIES = {
    "original": lambda result: result,
    "pickled": lambda result: pickle.loads(pickle.dumps(result)),
    "deep": copy.deepcopy,
}


def arrays(value):
    """Every array that the garbage collector can reach, outside pandas' objects."""
    if isinstance(value, np.ndarray):
        yield value
    elif not callable(value) and not isinstance(value, pd.Index | pd.DataFrame):
        for part in gc.get_referents(value):
            yield from arrays(part)
    elif hasattr(value, "__dataclass_fields__") and not isinstance(value, type):
        yield from arrays(vars(value))


@pytest.mark.parametrize("duplicate", COPIES.values(), ids=COPIES)
@pytest.mark.parametrize("estimate", FITS.values(), ids=FITS)
def test_every_array_is_read_only(system, estimate, duplicate):
    y = system.y.copy()
    found = list(arrays(duplicate(estimate(y))))
    assert len(found) > 6
    assert not any(array.flags.writeable for array in found)
    assert y.flags.writeable
