"""The embedded data that ``--example`` offers."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from cointeig import datasets


class Example(NamedTuple):
    """A data set, and whether it is always analysed in logarithms."""

    title: str
    load: Callable[[], pd.DataFrame]
    log: bool = False
    note: str = ""
    """What to say when all its series are used."""


EXAMPLES = {
    "ratios": Example(
        "US real output, consumption and investment",
        lambda: datasets.us_macro()[["realgdp", "realcons", "realinv"]],
        log=True,
    ),
    "oil": Example("Brent and WTI crude oil prices", datasets.crude_oil),
    "danish": Example(
        "Danish money demand",
        datasets.danish_money,
        note="This is the whole data set. The book's chapters follow Johansen and "
        "Juselius in leaving out the price level, lpy, since money and income are "
        "already in real terms, and so get other answers. For their four series, "
        "add --exclude lpy.",
    ),
}
