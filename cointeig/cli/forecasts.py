"""Forecasts for the command, with the regressors' future taken from the file."""

from dataclasses import dataclass

import pandas as pd

from cointeig.cli.data import Data
from cointeig.cli.relations import Attempt, Relations, attempt
from cointeig.cli.wording import for_command, printable
from cointeig.exceptions import InputError
from cointeig.files.calendar import describe_gaps
from cointeig.result.forecast import _with_margins
from cointeig.result.report import count
from cointeig.validation.labels import Labels


@dataclass(frozen=True)
class Forecasts:
    """Expected values and their 95% intervals: a row a date, a column a series."""

    source: Relations
    mean: pd.DataFrame
    lower: pd.DataFrame
    upper: pd.DataFrame
    notes: list[str]
    warnings: list[str]

    def dates(self) -> list[str]:
        """The rows' labels."""
        labels = Labels(index=self.mean.index)
        return [labels.row(t) for t in range(len(self.mean))]

    def table(self) -> pd.DataFrame:
        """Each forecast as text, with the reach of its interval."""
        reach = self.upper - self.mean
        columns = [
            _with_margins(self.mean[name].to_numpy(), reach[name].to_numpy())
            for name in self.mean.columns
        ]
        names = [printable(name) for name in self.mean.columns]
        return pd.DataFrame(zip(*columns, strict=True), self.dates(), names)


def future_exog(data: Data, steps: int) -> pd.DataFrame | None:
    """The regressors in the ``steps`` rows after the sample, if there are any."""
    if data.later_exog is None:
        return None
    rows = data.later_exog.iloc[:steps]
    known = int(rows.notna().all(axis=1).cummin().sum())
    last = Labels(index=data.frame.index).row(-1)
    if known < steps:
        raise InputError(
            f"A forecast of {count(steps, 'row')} needs the values of --exog in as "
            f"many rows after {last}, and the data have them in {known}. Add those "
            "rows to the file, with the series left empty and 0 for a pulse that will "
            "not recur" + f", or pass --forecast {known}" * bool(known) + "."
        )
    past = data.frame.index
    if describe_gaps(past.append(rows.index)) != describe_gaps(past):
        raise InputError(
            f"The rows of --exog after {last} skip some dates. A forecast needs them "
            "all: add them to the file, with the series left empty."
        )
    return rows


def forecast(data: Data, source: Relations, steps: int) -> Attempt[Forecasts]:
    """The forecasts of the error-correction model with these relations."""
    if (model := source.model.value) is None:
        return Attempt(failure=source.model.failure)

    def step() -> Forecasts:
        exog = future_exog(data, steps)
        found = model.forecast(steps, exog=exog)
        parts, notes = [found.mean, found.lower, found.upper], list(found.notes)
        if exog is not None:  # the file's own dates are better than a guess
            parts = [part.set_axis(exog.index) for part in parts]
            notes = [note for note in notes if "future dates" not in note]
        if data.logged:
            which = "The forecasts"
            if data.logged != data.series:
                which += " of the series named log(...)"
            notes.insert(
                0,
                f"{which} are in natural logarithms. Take exp of a forecast and of its "
                "limits for the median and the interval in the original units.",
            )
        mean, lower, upper = parts
        doubts = [for_command(doubt) for doubt in found.warnings]
        return Forecasts(source, mean, lower, upper, notes, doubts)

    return attempt(step)
