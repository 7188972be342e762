"""Sorting components by their order of integration (Section 2.4 of the paper)."""

import numpy as np
from numpy.typing import NDArray

from cointeig._arrays import Matrix
from cointeig.exceptions import InputError
from cointeig.unitroot.rules import Rule


def component_orders(
    components: Matrix, rank: int, rule: Rule, max_order: int
) -> NDArray[np.int_]:
    """The order of integration of each component, given that the last ``rank`` have 0.

    Difference the components that are left. As many as the rule now finds stationary
    get order 1, from the last backwards. Set them aside and difference again.

    Derived in :doc:`/book/07-orders`.
    """
    orders = np.zeros(components.shape[1], dtype=int)
    left = components.shape[1] - rank
    for d in range(1, max_order + 1):
        if left == 0:
            break
        orders[:left] = d
        differenced = np.diff(components[:, :left], n=d, axis=0)
        noise = 2.0**d * 1e-13 * np.abs(components[:, :left]).max(axis=0)
        if np.any(differenced.std(axis=0) <= noise):
            raise InputError(
                f"A component is constant after differencing to order {d}, so the data "
                "hold a polynomial in time, such as a row number. Drop that column."
            )
        left -= rule(differenced).rank
    if left:
        raise InputError(
            f"{left} of the components still look non-stationary after differencing "
            f"to order {max_order}. Take logarithms if the series grow exponentially, "
            "or raise max_order."
        )
    return orders
