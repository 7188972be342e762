"""Several files, joined on their dates."""

import numpy as np
import pandas as pd
import pytest

from cointeig import InputError, read_series

DAYS = pd.bdate_range("2021-03-01", periods=30)
MONTHS = pd.date_range("2001", periods=30, freq="MS")


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(name, index, columns=("Close", "Open"), first=0):
        """A file whose first series counts the rows, from ``first`` and a half."""
        values = np.arange(first, first + len(index))[:, None] + [0.5, 0.25]
        (tmp_path / name).parent.mkdir(exist_ok=True)
        pd.DataFrame(values[:, : len(columns)], index, list(columns)).to_csv(name)
        return name

    return save


def notes(frame):
    return " ".join(frame.attrs["notes"])


def test_names_choices_and_losses(save):
    files = [
        save("A.csv", DAYS),
        save("B.csv", DAYS[2:-1].delete(5), first=2),
        save("fred.csv", DAYS, ["DGS10"]),
    ]
    frame = read_series(files)
    assert list(frame) == ["A Close", "A Open", "B Close", "B Open", "DGS10"]
    assert list(frame.index) == list(DAYS[2:-1].delete(5))
    assert frame["A Close"].tolist()[4:6] == [6.5, 8.5]
    assert "A.csv lost 4 of its 30 dates in the join: 2 before, 1 within, 1" in notes(
        frame
    )
    assert "B.csv lost none" in notes(frame)
    chosen = read_series(files, columns=["DGS10", "Close"])
    assert list(chosen) == ["DGS10", "A Close", "B Close"]
    assert list(read_series(files, exclude="Open")) == ["A Close", "B Close", "DGS10"]
    with pytest.raises(InputError, match=r"fred\.csv: None .* 'DGS10' to columns="):
        read_series(files, columns="Close")


def test_files_of_one_name(save):
    frame = read_series([save("x/a.csv", DAYS), save("y/a.csv", DAYS)], columns="Close")
    assert list(frame) == ["x/a.csv Close", "y/a.csv Close"]
    for paths in (["x/a.csv"] * 2, []):
        with pytest.raises(InputError, match="each file once"):
            read_series(paths)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (DAYS, DAYS + pd.Timedelta(hours=16)),
        (DAYS, DAYS.tz_localize("America/New_York")),
        (DAYS, DAYS.tz_localize("America/New_York").tz_convert("UTC")),
        (DAYS, DAYS.tz_localize("Europe/Berlin").tz_convert("UTC")),
        (DAYS, DAYS.tz_localize("Asia/Tokyo")),
        (MONTHS, MONTHS + pd.offsets.BMonthEnd()),
        (MONTHS[::3], MONTHS[::3] + pd.offsets.QuarterEnd()),
    ],
)
def test_stamps_that_mean_the_same_day_or_period(save, one, other):
    frame = read_series([save("a.csv", other), save("b.csv", one)], columns="Close")
    assert list(frame.index) == list(one)
    assert frame["a Close"].equals(frame["b Close"])


def test_hours_are_matched_in_utc(save):
    hours = pd.date_range("2021-01-04", periods=30, freq="h", tz="UTC")
    files = [save("a.csv", hours), save("b.csv", hours.tz_convert("Asia/Tokyo"))]
    frame = read_series(files, columns="Close")
    assert len(frame) == 30
    assert frame["a Close"].equals(frame["b Close"])


def test_different_frequencies_and_the_remedy(save):
    files = [save("m.csv", MONTHS), save("q.csv", MONTHS[::3])]
    with pytest.raises(
        InputError, match=r"m\.csv is monthly, q\.csv is quarterly.*'QS'"
    ):
        read_series(files)
    read_series("m.csv").resample("QS").mean().to_csv("m.csv")
    assert read_series(files)["m Close"].tolist()[:2] == [1.5, 4.5]


def test_files_that_cannot_be_joined(save):
    with pytest.raises(InputError, match=r"no date in common: a\.csv has 2001-01 to"):
        read_series([save("a.csv", MONTHS[:9]), save("b.csv", MONTHS[9:])])
    with pytest.raises(InputError, match=r"b\.csv: No dates"):
        read_series(["a.csv", save("b.csv", range(30))])
    with pytest.raises(InputError, match=r"c\.csv: Cannot read"):
        read_series(["a.csv", "c.csv"])
