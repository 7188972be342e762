"""Real data for the book. Only the industrial production table needs a download."""

import hashlib
import os
import warnings
from pathlib import Path

import pandas as pd

from cointeig.exceptions import InputError

_PRODUCTION_FILE = "industrial_production.txt"
_PRODUCTION_URL = (
    "https://raw.githubusercontent.com/agbs2k8/Git_Tracked_Notebooks/"
    f"7bbed35049d1a03f466748d014160fb8ac923719/{_PRODUCTION_FILE}"
)
_PRODUCTION_SHA256 = "58dbabbb4d4dd06cd3c89969cae3daabea182f461ddf5a7fc87d756aab145a33"
# The file has no legend; these names are read from its abbreviations.
_PRODUCTION_NAMES = {
    "IP": "total",
    "MFG": "manufacturing",
    "MFGD": "durable",
    "MFGN": "nondurable",
    "MIN": "mining",
    "UTIL": "utilities",
    "P": "products",
    "MAT": "materials",
}


def us_macro() -> pd.DataFrame:
    """Twelve quarterly US series, 1959 to 2009: statsmodels' ``macrodata``."""
    from statsmodels.datasets import macrodata

    data = macrodata.load_pandas().data
    dates = pd.PeriodIndex.from_fields(
        year=data.pop("year").astype(int),
        quarter=data.pop("quarter").astype(int),
        freq="Q",
    )
    return data.set_axis(dates.rename("date"))


def danish_money() -> pd.DataFrame:
    """Danish money demand, quarterly, 1974 to 1987: statsmodels' ``danish_data``."""
    from statsmodels.datasets import danish_data

    data = danish_data.load_pandas().data
    return data.set_axis(pd.DatetimeIndex(data.index).to_period("Q").rename("date"))


def crude_oil() -> pd.DataFrame:
    """Brent and WTI in dollars a barrel, monthly, 1987 to 2020: arch's ``crude``."""
    from arch.data import crude

    data = crude.load()
    return data.set_axis(pd.DatetimeIndex(data.index).to_period("M").rename("date"))


def oil_and_bonds() -> pd.DataFrame:
    """Two oil prices and two bond yields, monthly, 1987 to 2018, all from arch.

    ``Brent`` and ``WTI`` are those of :func:`crude_oil`. ``Aaa`` and ``Baa`` are
    Moody's yields on US corporate bonds of those ratings, in per cent a year.
    """
    from arch.data import default

    yields = default.load().rename(columns={"AAA": "Aaa", "BAA": "Baa"})
    months = pd.DatetimeIndex(yields.index).to_period("M").rename("date")
    return crude_oil().join(yields.set_axis(months), how="inner")


def industrial_production(*, download: bool = True) -> pd.DataFrame:
    """The Federal Reserve's eight monthly indices of Example 5, 1947 to 1993.

    The table is looked for in the folder ``$COINTEIG_DATA``, then in the user's cache.
    Failing that it is downloaded to the cache or, with ``download=False``,
    ``FileNotFoundError`` is raised. Its SHA-256 is checked wherever it comes from.
    """
    table = pd.read_csv(_production_path(download), skipinitialspace=True)
    dates = pd.PeriodIndex.from_fields(
        year=1900 + table.pop("YR"), month=table.pop("MN"), freq="M"
    )
    return table.rename(columns=_PRODUCTION_NAMES).set_axis(dates.rename("date"))


def _production_path(download: bool) -> Path:
    with warnings.catch_warnings():
        # In a notebook, pooch's progress bar asks for widgets that we never use.
        warnings.filterwarnings("ignore", "IProgress not found")
        import pooch

    folder = os.environ.get("COINTEIG_DATA")
    if folder and (path := Path(folder).expanduser() / _PRODUCTION_FILE).is_file():
        if not _is_intact(path):
            raise InputError(
                f"{path} is not the paper's table: its SHA-256 differs. Replace it, or "
                "unset COINTEIG_DATA and run `make data`."
            )
        return path
    cached = Path(pooch.os_cache("cointeig")) / _PRODUCTION_FILE
    if cached.is_file() and _is_intact(cached):
        return cached
    if not download:
        raise FileNotFoundError(
            "The industrial production table is not here. Run `make data` to fetch it."
        )
    try:
        pooch.retrieve(
            _PRODUCTION_URL, _PRODUCTION_SHA256, _PRODUCTION_FILE, cached.parent
        )
    except (OSError, ValueError) as error:
        raise OSError(
            f"Could not fetch an intact copy of {_PRODUCTION_URL}. Save that file in a "
            "folder by other means and set COINTEIG_DATA to the folder."
        ) from error
    return cached


def _is_intact(path: Path) -> bool:
    return hashlib.sha256(path.read_bytes()).hexdigest() == _PRODUCTION_SHA256
