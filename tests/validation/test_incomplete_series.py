"""The series to leave out so that missing values draw no complaint."""

import numpy as np
import pytest

from cointeig.validation.labels import Labels
from cointeig.validation.missing import incomplete_series, usable_rows


@pytest.mark.parametrize(
    ("missing", "unwanted"),
    [("raise", [0, 1, 2, 3]), ("trim", [0, 1, 2]), ("drop", [0, 1])],
)
def test_empty_short_gapped_and_ragged_series(missing, unwanted):
    absent = np.zeros((100, 8), dtype=bool)
    absent[:, 0] = absent[:80, 1] = absent[50, 2] = absent[:3, 3] = True
    assert incomplete_series(absent, missing) == unwanted


@pytest.mark.parametrize("missing", ["trim", "drop"])
@pytest.mark.parametrize("seed", range(10))
def test_the_rest_are_accepted(missing, seed):
    rng = np.random.default_rng(seed)
    absent = rng.random((60, 12)) < rng.choice([0, 0.01, 0.7], 12)
    absent[:, 0] = False
    rest = np.delete(absent, incomplete_series(absent, missing), axis=1)
    assert not rest[:, 0].any()
    assert len(usable_rows(rest, Labels(), missing)[1]) == 1
