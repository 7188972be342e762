"""One method's relations, with their standard errors and half-lives."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

import pandas as pd

from cointeig.cli.wording import for_command
from cointeig.exceptions import InputError
from cointeig.result.base import Result
from cointeig.result.inference import Inference, _figure
from cointeig.result.model import Model

_T = TypeVar("_T")

# Beyond these, standard errors and half-lives would keep the rank waiting for seconds.
_MOST_SERIES, _MOST_VALUES = 150, 1_000_000
AFRESH = (
    "Slopes with standard errors are estimated afresh, free of short-run bias, so they "
    "can differ from the equation's."
)
_UNITS = {"Y": "year", "Q": "quarter", "M": "month", "W": "week"}


@dataclass(frozen=True)
class Attempt(Generic[_T]):
    """What a step gave, or why it gave nothing."""

    value: _T | None = None
    failure: str | None = None


class Slope(NamedTuple):
    """A series' coefficient on the right of an equation, as ``infer()`` has it."""

    series: str
    value: float
    stderr: float
    lower: float
    upper: float

    def figures(self) -> list[str]:
        """The four numbers, down to the second digit of the standard error."""
        return [_figure(number, self.stderr) for number in self[1:]]


def attempt(step: Callable[[], _T]) -> Attempt[_T]:
    """Take a step beyond the rank. However it fails, the rank must still be told."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the step's result lists its own
            return Attempt(step())
    except InputError as error:
        return Attempt(failure=for_command(str(error)))
    except MemoryError:
        return Attempt(failure="There was too little memory.")
    except Exception as error:
        fault = f"This is a fault in cointeig; please report it: {error!r}"
        return Attempt(failure=fault)


class Relations:
    """A result's relations, each solved for one series. The rest is found on demand."""

    def __init__(self, title: str, result: Result, on: list[Any] | None) -> None:
        self.title, self.result, self.on = title, result, on
        self.misfit: str | None = None
        """Why they could not be solved for the series asked for."""
        try:
            self.weights: pd.DataFrame = result.normalized(on)
        except InputError as error:
            self.on, self.misfit = None, for_command(str(error))
            self.weights = result.normalized()
        self.proper = 0 < result.rank < result.p
        """Whether there are both relations and trends."""

    @cached_property
    def equations(self) -> list[str]:
        """Each relation in words."""
        return self.result.equations(self.on)

    def spreads(self) -> pd.DataFrame:
        """The ``error`` of each equation."""
        return self.result.spreads(self.on)

    @cached_property
    def model(self) -> Attempt[Model]:
        """The error-correction model."""
        return attempt(lambda: self.result.model(on=self.on))

    @cached_property
    def inference(self) -> Attempt[Inference]:
        """The weights estimated afresh, with standard errors."""
        return attempt(lambda: self.result.infer(self.on)) if self._small else Attempt()

    @cached_property
    def half_lives(self) -> Attempt[list[float]]:
        """Each error's half-life in rows, which is infinite in an unstable model."""
        if not self._small:
            return Attempt()
        if (model := self.model.value) is None:
            return Attempt(failure=self.model.failure)
        return attempt(lambda: model.half_lives.tolist())

    def slopes(self, k: int) -> list[Slope]:
        """Those of the kth equation, if there are standard errors."""
        if (found := self.inference.value) is None:
            return []
        lower, upper = found.conf_int()
        parts = (-found.weights, found.stderr, -upper, -lower)
        table = pd.concat([part.iloc[:, k] for part in parts], axis=1)
        return [Slope(*row) for row in table.drop(self.weights.columns).itertuples()]

    def half_life(self, k: int) -> str | None:
        """That of the kth error, in the data's unit of time."""
        if (lives := self.half_lives.value) is None:
            return None
        if not math.isfinite(lives[k]):
            return "none, as a gap is not expected to close"
        index, unit = self.result._labels.index, "row"
        if (
            isinstance(index, pd.PeriodIndex)
            and min(index.asi8[1:] - index.asi8[:-1]) == 1
        ):
            unit = _UNITS.get(index.freqstr.partition("-")[0], unit)
        if lives[k] < 1:
            return f"less than a {unit}"
        return f"{lives[k]:.{int(lives[k] < 10)}f} {unit}s"

    def notes(self) -> list[str]:
        """What is missing from the relations, and why."""
        notes = []
        if self.misfit:
            notes.append(f"--on was not applied here. {self.misfit}")
        if self.proper and not self._small:
            notes.append(
                "Standard errors and half-lives are left out of so large a system, to "
                "save time. In Python, infer() and model() give them."
            )
        if self.inference.failure:
            notes.append(f"No standard errors. {self.inference.failure}")
        if self.half_lives.failure:
            notes.append(f"No half-lives. {self.half_lives.failure}")
        return notes

    def warnings(self) -> list[str]:
        """Doubts about the standard errors and the half-lives."""
        inference = self.inference.value
        model = self.model.value if self._small else None
        own = inference.warnings[len(self.result.warnings) :] if inference else ()
        return [for_command(d) for d in (*own, *(model.warnings if model else ()))]

    @property
    def _small(self) -> bool:
        n, p = self.result.n, self.result.p
        return self.proper and p <= _MOST_SERIES and n * p <= _MOST_VALUES
