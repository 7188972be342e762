"""Write real systems that had no say in any estimator's design.

    python scripts/holdout_systems.py /usr/share/gretl OUTPUT
    python -m cointeig.simulation.systems OUTPUT

The series are the Federal Reserve Bank of St. Louis's, from the database that comes
with gretl (Debian's gretl-data 2022c). The ranks are model-labelled from theory, and
were fixed before any fit. Once a system has guided a change, it is no longer held out.
"""

import argparse
import re
from pathlib import Path

import numpy as np
import pandas as pd

Labelled = tuple[pd.DataFrame, int, int]
"""A system, with its lowest and highest defensible rank."""

END = "2019"
RATES = re.compile(r"tb\d|gs\d|cpf\d|aaa|mortg|mprime|fedfunds|mslb20")

TOGETHER = {
    # name: series, first year, last year, lowest and highest defensible rank
    "bills": ("tb3ms tb6ms", "1959", END, 1, 1),
    "commercial_paper": ("cpf1m cpf2m cpf3m", "1997", END, 2, 2),
    "prime_funds": ("mprime fedfunds", "1955", END, 1, 1),
    "mortgage_note": ("mortg gs10", "1972", "2015", 1, 1),
    "notes": ("gs2 gs7 gs30", "1978", "2001", 1, 2),
    "municipal_corporate": ("mslb20 aaa", "1953", "2015", 1, 1),
    "corporate_note": ("aaa gs10", "1954", END, 1, 1),
    "krone_euro": ("exdnus exuseu", "1999", END, 1, 1),
    "domestic_national": ("gdp gnp", "1947", END, 1, 1),
    "prices_adjusted": ("cpiaucns cpiaucsl", "1947", END, 1, 1),
    "spending_income": ("pce dspi", "1959", END, 1, 1),
    "emerging_currencies": ("exbzus exmxus exsfus exinus exkous", "2000", END, 0, 0),
    "yen_loonie": ("exjpus excaus", "1974", END, 0, 0),
    "four_floats": ("exszus exusuk exsdus exusal", "1984", "1998", 0, 0),
}
"""Series over the same dates: tied by arbitrage, a peg or accounting, or floating."""

APART = {
    # name: years of each, and each series with its first year
    "apart_jobs_money": (25, {"payems": 1950, "m2sl": 1980}),
    "apart_rate_currency": (20, {"gs10": 1955, "exjpus": 1976, "tb3ms": 1997}),
    "apart_activity": (20, {"indpro": 1948, "busloans": 1970, "uscons": 1995}),
    "apart_prices": (15, {"ppiaco": 1955, "exusuk": 1973, "oilprice": 1990}),
    "apart_four": (12, {"aaa": 1960, "manemp": 1975, "exszus": 1990, "pce": 2005}),
    "apart_quarters": (30, {"gnp": 1950, "cprofit": 1985}),
}
"""Stretches from different years set side by side, so that the rank is 0."""


def read_database(folder: Path) -> dict[str, pd.Series]:
    """The monthly and quarterly series; all but interest rates in logarithms."""
    values = np.fromfile(folder / "db" / "fedstl.bin", "<f4").astype(float)
    lines = (folder / "db" / "fedstl.idx").read_text("latin-1").splitlines()[1:]
    found, end = {}, 0
    for title, span in zip(lines[::2], lines[1::2], strict=True):
        name, (frequency, first, *_, count) = title.split()[0], span.split()
        start, end = end, end + int(count)
        if frequency in "MQ":
            first = first.replace(".", "-" if frequency == "M" else "Q")
            dates = pd.period_range(first, periods=int(count), freq=frequency)
            series = pd.Series(values[start:end], dates).replace(-999, np.nan)
            logged = not RATES.match(name)
            found[name] = np.log(series.where(series > 0)) if logged else series
    return found


def write(systems: dict[str, Labelled], folder: Path) -> None:
    """Lay the systems out as the scoring command expects, without incomplete rows."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    for name, (table, low, high) in systems.items():
        whole = table.dropna()
        whole.to_csv(folder / f"{name}.csv", index=False)
        rows.append((name, *whole.shape, low, high))
    index = pd.DataFrame(rows, columns=["name", "n", "p", "rank_low", "rank_high"])
    index.to_csv(folder / "index.csv", index=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gretl", type=Path, help="the folder that holds db/fedstl.bin")
    parser.add_argument("output", type=Path)
    options = parser.parse_args()
    data, systems = read_database(options.gretl), {}
    for name, (columns, first, last, low, high) in TOGETHER.items():
        table = pd.DataFrame({key: data[key][first:last] for key in columns.split()})
        systems[name] = table, low, high
    for name, (years, starts) in APART.items():
        parts = {k: data[k][str(y) : str(y + years - 1)] for k, y in starts.items()}
        systems[name] = pd.DataFrame({k: x.to_numpy() for k, x in parts.items()}), 0, 0
    write(systems, options.output)


if __name__ == "__main__":
    main()
