"""The embedded data, and the production loader against a server on loopback."""

import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pooch
import pytest

from cointeig import InputError, datasets

NAME = "industrial_production.txt"
TABLE = b"YR,MN,IP,MFG,MFGD,MFGN,MIN,UTIL,P,MAT\n 47,12,1,2,3,4,5,6,7,8\n"


@pytest.mark.parametrize(
    ("load", "shape", "first", "last"),
    [
        (datasets.us_macro, (203, 12), "1959Q1", "2009Q3"),
        (datasets.danish_money, (55, 5), "1974Q1", "1987Q3"),
        (datasets.crude_oil, (393, 2), "1987-05", "2020-01"),
        (datasets.oil_and_bonds, (380, 4), "1987-05", "2018-12"),
    ],
)
def test_embedded_data(load, shape, first, last):
    data = load()
    assert (data.shape, str(data.index[0]), str(data.index[-1])) == (shape, first, last)


def test_oil_and_bonds_are_joined_by_month():
    from arch.data import crude, default

    row = datasets.oil_and_bonds().loc["2008-10"]
    oil, bonds = crude.load().loc["2008-10"], default.load().loc["2008-10"]
    assert list(row.index) == ["Brent", "WTI", "Aaa", "Baa"]
    assert list(row) == [*oil.iloc[0], *bonds.iloc[0]]


def test_the_real_table(production):
    assert production.shape == (564, 8)
    assert [str(date) for date in production.index[[0, -1]]] == ["1947-01", "1993-12"]


@pytest.fixture
def served(tmp_path, monkeypatch):
    """The file that a local server offers in place of the real table."""
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    server = HTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}/{NAME}"
    monkeypatch.setattr(datasets, "_PRODUCTION_URL", url)
    monkeypatch.setattr(
        datasets, "_PRODUCTION_SHA256", hashlib.sha256(TABLE).hexdigest()
    )
    monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache")
    monkeypatch.delenv("COINTEIG_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (tmp_path / NAME).write_bytes(TABLE)
    yield tmp_path / NAME
    server.shutdown()
    server.server_close()


def test_downloads_once_then_uses_the_cache(served):
    with pytest.raises(FileNotFoundError, match="make data"):
        datasets.industrial_production(download=False)
    table = datasets.industrial_production()
    assert table.loc["1947-12", "utilities"] == 6
    served.unlink()
    assert datasets.industrial_production().equals(table)


def test_a_damaged_cache_is_fetched_again(served):
    datasets.industrial_production()
    (served.parent / "cache" / NAME).write_bytes(b"damaged")
    assert datasets.industrial_production().shape == (1, 8)


@pytest.mark.parametrize("spoil", [lambda f: f.write_bytes(b"x"), lambda f: f.unlink()])
def test_a_bad_download_is_refused_and_not_kept(served, spoil):
    spoil(served)
    with pytest.raises(OSError, match="set COINTEIG_DATA"):
        datasets.industrial_production()
    assert not (served.parent / "cache" / NAME).exists()


def test_the_named_folder_comes_first_and_is_checked(served, monkeypatch):
    monkeypatch.setenv("COINTEIG_DATA", str(served.parent))
    assert datasets.industrial_production(download=False).shape == (1, 8)
    served.write_bytes(TABLE.replace(b"7,8", b"7,9"))
    with pytest.raises(InputError, match="SHA-256 differs"):
        datasets.industrial_production()
