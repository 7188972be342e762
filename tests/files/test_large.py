"""A large file, which pandas parses in parallel pieces, is read like a small one."""

import tempfile

import numpy as np
import pytest

from cointeig import InputError, read_series
from cointeig.files.spool import LARGE

PADDING = "0" * 60


@pytest.fixture(scope="module")
def lines():
    rows = [f"{t},{t % 977}.5{PADDING},{t % 13}.25{PADDING}" for t in range(140_000)]
    assert sum(map(len, rows)) > LARGE
    return ["row,a,b", *rows]


def read(tmp_path, lines, middle=None):
    changed = lines if middle is None else [*lines[:99_999], middle, *lines[100_000:]]
    path = tmp_path / "large.csv"
    path.write_text("\n".join(changed))
    return read_series(path)


@pytest.mark.parametrize("folder", ["usable", "absent"])
def test_values_and_no_copy_left(tmp_path, lines, monkeypatch, folder):
    (tmp_path / "usable").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / folder))
    t = np.arange(140_000)
    expected = np.column_stack([t % 977 + 0.5, t % 13 + 0.25])
    assert np.array_equal(read(tmp_path, lines), expected)
    assert not list((tmp_path / "usable").iterdir())


@pytest.mark.parametrize(
    "middle", ["99998,1.5,oops", "99998,1,5,2.25", "99998,1,5,2,25,7", '99998,"1.5,2']
)
def test_a_fault_in_the_middle_is_found_on_its_line(tmp_path, lines, middle):
    with pytest.raises(InputError, match=r"[Ll]ine 100000\b"):
        read(tmp_path, lines, middle)


@pytest.mark.parametrize(
    ("middle", "expected"),
    [
        (" 99998, 1.5,  2", [1.5, 2]),
        ("99998, NA, ", [np.nan, np.nan]),
        ('99998, "1.5", 2', [1.5, 2]),
    ],
)
def test_spaces_that_begin_in_the_middle_are_skipped(tmp_path, lines, middle, expected):
    frame = read(tmp_path, lines, middle)
    assert frame.shape == (140_000, 2)
    np.testing.assert_array_equal(frame.iloc[99_998], expected)
