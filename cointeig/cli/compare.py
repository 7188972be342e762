"""All three estimators on one sample."""

import re
import warnings
from argparse import Namespace
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from cointeig.cli.data import Data
from cointeig.cli.methods import BEST_JOHANSEN, METHODS, TERMS, given_to, settings
from cointeig.cli.wording import capital, for_command
from cointeig.exceptions import InputError, SpuriousRankWarning
from cointeig.result.base import Result
from cointeig.validation.sample import check_sample
from cointeig.validation.terms import check_terms

_SHARED = {"rank", "level", "missing", *TERMS}


class Answer(NamedTuple):
    """One method's result, or its reason for giving none."""

    method: str
    result: Result | None
    settings: dict[str, Any]
    refusal: str | None = None

    @property
    def title(self) -> str:
        """The method's name in a sentence."""
        return METHODS[self.method].title


@dataclass(frozen=True)
class Comparison:
    """Every method's own answer."""

    answers: dict[str, Answer]
    best_johansen: Answer | None
    """His with the settings that we recommend, unless the user chose some."""
    terms: list[str]
    """The options given that the paper's method cannot take."""

    @property
    def ranks(self) -> dict[str, int]:
        """The rank that each method estimated, if it answered."""
        return {k: a.result.rank for k, a in self.answers.items() if a.result}

    def doubts(self, result: Result | None) -> list[str]:
        """A result's warnings, but for the paper's hints at options already given."""
        hints = tuple(f"{term}=" for term in self.terms)
        return [
            for_command(doubt)
            for doubt in (result.warnings if result else ())
            if not any(hint in doubt for hint in hints)
        ]

    def without_terms(self) -> str | None:
        """A sentence on the options that the paper's method could not take."""
        if not self.terms:
            return None
        options = " or ".join(f"--{term}" for term in self.terms)
        return (
            f"The paper's method takes no {options}, so its rank and relations make no "
            "allowance for them."
        )

    def disagreement(self) -> str | None:
        """A sentence on the ranks, if they differ."""
        by_rank: dict[int, list[str]] = {}
        for name, rank in self.ranks.items():
            by_rank.setdefault(rank, []).append(METHODS[name].title)
        if len(by_rank) < 2:
            return None
        claims = [
            f"{' and '.join(titles)} {'finds' if len(titles) == 1 else 'find'} {rank}"
            for rank, titles in by_rank.items()
        ]
        return (
            "The methods disagree on the number of relations: "
            f"{', '.join(claims[:-1])}, while {claims[-1]}. Look at the errors before "
            "relying on a relation."
        )

    def refusal(self, method: str) -> str:
        """Why a method gave no answer, and what else there is."""
        others = " or ".join(f"--method {name}" for name in self.ranks)
        return (
            f"{capital(METHODS[method].title)} gave no answer. "
            f"{self.answers[method].refusal}"
            + (f" For relations, try {others}." if others else "")
        )


def compare(data: Data, args: Namespace) -> Comparison:
    """Run every method. One that refuses the sample does not stop the others."""
    terms = {term: getattr(args, term) for term in TERMS if getattr(args, term)}
    if terms:
        check_terms(check_sample(_frame(data)), **_for_python(data, terms))
    answers = {
        name: answer(name, data, settings(method, args))
        for name, method in METHODS.items()
    }
    best, usual = None, answers["johansen"]
    if usual.result and given_to(METHODS["johansen"].fit, args).keys() <= _SHARED:
        best = answer("johansen", data, usual.settings | BEST_JOHANSEN)
    return Comparison(answers, best, list(terms))


def answer(
    method: str, data: Data, chosen: dict[str, Any], rank: int | None = None
) -> Answer:
    """One method's answer with the settings ``chosen``."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SpuriousRankWarning)  # the result has it
            options = _for_python(data, chosen)
            result = METHODS[method].fit(_frame(data), rank=rank, **options)
    except InputError as error:
        return Answer(method, None, chosen, for_command(str(error)))
    return Answer(method, result, chosen)


def _frame(data: Data) -> pd.DataFrame:
    """The sample, named so that a number in --breaks means what it does in --start.

    The fits read a whole number as a position from 0, unless the index is of time.
    Among fractions they offer positions in their hints, so there it must stay one.
    """
    kind = data.frame.index.dtype.kind
    if kind not in "iuf":
        return data.frame
    return data.frame.rename_axis(None if kind == "f" else "time")


def _for_python(data: Data, chosen: dict[str, Any]) -> dict[str, Any]:
    """Settings with the regressors' values for their names."""
    options = dict(chosen)
    if chosen.get("exog"):
        options["exog"] = data.exog
    if chosen.get("breaks") and data.frame.index.dtype.kind == "f":
        options["breaks"] = [
            float(key) if re.fullmatch(r"-?\d+\.\d*", key) else key
            for key in chosen["breaks"]
        ]
    return options
