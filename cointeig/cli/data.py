"""From the file to the one sample that all three estimators are given."""

import bisect
import re
from argparse import Namespace
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cointeig.cli.examples import EXAMPLES
from cointeig.cli.methods import given_to
from cointeig.cli.wording import list_item
from cointeig.exceptions import InputError
from cointeig.files.calendar import as_periods, describe_gaps
from cointeig.files.choice import check_names, listed
from cointeig.files.numerals import is_sentinel_note
from cointeig.files.read import NO_DATES, read_series
from cointeig.validation.collinear import check_independent
from cointeig.validation.labels import Labels
from cointeig.validation.missing import incomplete_series, usable_rows
from cointeig.validation.sample import check_sample

_UNDATED = (
    "No dates were found, so the rows were taken as evenly spaced. Check that they run "
    "from oldest to newest and that no series is a measure of time. If the file has "
    "dates, name their column with date_column=."
)
_MOST_REDUNDANT = 20
_DATE = re.compile(r"\d{4}(-?Q[1-4]|-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d)?)?)?)?")


@dataclass(frozen=True)
class Data:
    """The sample, where it came from, and what happened to it on the way."""

    source: str
    read: pd.Index
    """The dates of all the rows that were read."""
    series: list[str]
    """The names in the file; ``frame`` has "log(a)" where logarithms were taken."""
    logged: list[str]
    frame: pd.DataFrame
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    files: list[str]
    undated: bool
    """Whether dates were looked for and not found. A warning then says so too."""
    exog: pd.DataFrame | None
    """The columns named by --exog, on the rows of ``frame`` and never in logarithms."""
    later_exog: pd.DataFrame | None
    """The same columns in the rows that follow the sample, for a forecast."""


def prepare(args: Namespace) -> Data:
    """Read, cut to the dates asked for, drop incomplete rows, and take logarithms."""
    regressors = list(dict.fromkeys(getattr(args, "exog", None) or ()))
    args = Namespace(**vars(args))
    args.columns = args.columns and [*args.columns, *regressors]
    args.exclude = [name for name in args.exclude or () if name not in regressors]
    whole = _example(args) if args.example else _read(args)
    check_names(regressors, list(whole.columns))
    # Gaps are reported below, for the sample that is used.
    stale = describe_gaps(whole.index)
    said = [note for note in whole.attrs.pop("notes", ()) if note != stale]
    warnings = [note for note in said if is_sentinel_note(note)]
    notes = [note for note in said if note not in warnings]
    undated = args.date_column is None and not isinstance(whole.index, pd.DatetimeIndex)
    if undated:
        notes = [note for note in notes if note != NO_DATES]
        warnings.insert(0, _UNDATED)

    frame = _between(whole, args.start, args.end)
    read = as_periods(whole.index)
    frame = frame.set_axis(read[whole.index.isin(frame.index)])
    if args.prune:
        own = frame.drop(columns=regressors)
        places = incomplete_series(own.isna().to_numpy(), args.missing)
        incomplete = list(own.columns[places])
        frame = _without(frame, incomplete, "short or have gaps", notes)
    absent = frame.isna().to_numpy()
    if absent.any():
        labels = Labels(frame.columns, frame.index)
        try:
            keep, (used, *costly) = usable_rows(absent, labels, args.missing)
        except InputError as error:
            raise InputError(_with_remedy(str(error))) from None
        frame = frame[keep]
        notes.append(used)
        warnings += map(_with_remedy, costly)
    if gaps := describe_gaps(frame.index):
        warnings.append(gaps)

    exog = later = None
    if regressors:
        exog, later = frame[regressors], whole[regressors].set_axis(read)
        later = later[later.index > frame.index[-1]]
    frame = frame.drop(columns=regressors) if regressors else frame
    series = list(frame.columns)
    check_names(args.log_columns or (), series)
    every = args.log or (args.example and EXAMPLES[args.example].log)
    logged = [name for name in series if every or name in (args.log_columns or ())]
    frame = _logarithms(frame, logged)
    if args.prune:
        spare = _redundant(frame, len(series))
        frame = _without(frame, list(frame.columns[spare]), "redundant", notes)
        series = [name for i, name in enumerate(series) if i not in spare]
        logged = [name for name in logged if name in series]
    _check(frame, series)
    source = EXAMPLES[args.example].title if args.example else " + ".join(args.files)
    if args.example and EXAMPLES[args.example].note:
        complete = len(series) == EXAMPLES[args.example].load().shape[1]
        notes += [EXAMPLES[args.example].note] * complete
    remarks = tuple(notes), tuple(warnings)
    return Data(
        source, read, series, logged, frame, *remarks, args.files, undated, exog, later
    )


def _read(args: Namespace) -> pd.DataFrame:
    frame = read_series(args.files, **given_to(read_series, args))
    if frame.index.name is None:
        frame.index = pd.RangeIndex(1, len(frame) + 1, name="row")
    return frame


def _example(args: Namespace) -> pd.DataFrame:
    frame = EXAMPLES[args.example].load().to_timestamp()
    names, unwanted = args.columns or list(frame.columns), args.exclude or []
    check_names([*names, *unwanted], list(frame.columns))
    return frame[[name for name in dict.fromkeys(names) if name not in unwanted]]


def _between(frame: pd.DataFrame, start: str | None, end: str | None) -> pd.DataFrame:
    index, keep = frame.index, np.ones(len(frame), dtype=bool)
    if start is not None:
        keep &= index >= _span(start, "--start", index)[0]
    if end is not None:
        keep &= index <= _span(end, "--end", index)[1]
    if not keep.any():
        labels = Labels(index=as_periods(index))
        raise InputError(
            "No row lies in the range of --start and --end. The data run from "
            f"{labels.row(0)} to {labels.row(-1)}."
        )
    return frame if keep.all() else frame[keep]


def _span(text: str, option: str, index: pd.Index) -> tuple[object, object]:
    """The first and last moments of a date such as 1990Q2."""
    dated = isinstance(index, pd.DatetimeIndex)
    try:
        if not dated:
            return float(text), float(text)
        if _DATE.fullmatch(text.upper()):
            period = pd.Period(text)
            return period.start_time, period.end_time
    except ValueError:
        pass
    form = "a date written as 1990, 1990Q2, 1990-04 or 1990-04-15"
    if not dated:
        form = f"a number from {index[0]} to {index[-1]}, as the file has no dates"
    raise InputError(f"{option} must be {form}, not {text!r}.")


def _check(frame: pd.DataFrame, series: list[str]) -> None:
    """Refuse what every method would, naming all redundant columns and not only one."""
    try:
        check_sample(frame)
    except InputError as error:
        problem = str(error)
    else:
        return
    if not re.search("is an identity|is constant", problem):
        raise InputError(problem)
    redundant = [series[i] for i in _redundant(frame, _MOST_REDUNDANT + 1)]
    if len(redundant) > _MOST_REDUNDANT or sum(map(len, redundant[1:])) > 200:
        problem += " There are more like it: to be rid of them all, pass --prune."
    elif len(redundant) > 1:
        problem += (
            f" There are more like it: to be rid of all {len(redundant)}, pass "
            f"--exclude {','.join(map(list_item, redundant))}."
        )
    raise InputError(problem)


def _redundant(frame: pd.DataFrame, most: int) -> list[int]:
    """The places of columns that are constant, or combinations of those before them."""
    kept = list(range(frame.shape[1]))
    found: list[int] = []
    while len(found) < most and kept and _has_identity(frame.iloc[:, kept]):
        # The shortest run of columns with an identity ends in a redundant one.
        last = bisect.bisect(
            range(len(kept)),
            False,
            key=lambda k: _has_identity(frame.iloc[:, kept[: k + 1]]),
        )
        found.append(kept.pop(last))
    return found


def _without(
    frame: pd.DataFrame, names: list[str], why: str, notes: list[str]
) -> pd.DataFrame:
    if names and frame.shape[1] - len(names) < 2:
        raise InputError(
            f"Fewer than two series are left without those that are {why}. Choose a "
            "period that more of them cover, with --start and --end."
        )
    if names:
        notes.append(f"Left out {len(names)} series that are {why}: {listed(names)}.")
    return frame.drop(columns=names)


def _with_remedy(message: str) -> str:
    """Say how to leave out all of a list of series that ``message`` cuts short."""
    cut = re.search(r"and \d+ more|the most missing", message)
    return f"{message} To leave out all such series, pass --prune." if cut else message


def _has_identity(frame: pd.DataFrame) -> bool:
    try:
        check_independent(frame.to_numpy(), Labels(), float(np.finfo(float).eps))
    except InputError:
        return True
    return False


def _logarithms(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    frame = frame.copy() if names else frame
    for name in names:
        if (frame[name] <= 0).any():
            t = int(np.argmax(frame[name] <= 0))
            raise InputError(
                f"Column {name!r} is {frame[name].iloc[t]:g} at row "
                f"{Labels(index=frame.index).row(t)}, which has no logarithm. Name "
                "only the positive series with --log-columns."
            )
        frame[name] = np.log(frame[name])
    return frame.rename(columns={name: f"log({name})" for name in names})
