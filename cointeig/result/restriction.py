"""The result of restricting Johansen's beta and alpha."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from cointeig._arrays import Matrix, Vector
from cointeig.exceptions import InputError
from cointeig.johansen import restrictions
from cointeig.johansen.regression import Analysis
from cointeig.result import normalize
from cointeig.result.lookup import positions
from cointeig.result.report import Report, count, show_pvalue
from cointeig.result.shown import Shown
from cointeig.result.vectors import spell_out
from cointeig.validation.labels import Labels
from cointeig.validation.restrictions import check_restriction

_CAVEAT = (
    "The test and the standard errors hold in long samples, if the rank and the lags "
    "are right and the volatility is constant. In short ones the test rejects too "
    "often and the standard errors are too small."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RestrictionResult(Shown):
    """What ``JohansenResult.restrict`` returns: a test, and the estimates under it."""

    statistic: float
    """The likelihood ratio statistic."""

    df: int
    """Its degrees of freedom, which are 0 if nothing was restricted."""

    pvalue: float
    """The chance of a larger statistic, from the chi-squared distribution."""

    eigenvalues: Vector
    """The squared canonical correlations under the restrictions."""

    _labels: Labels
    _terms: tuple[str, ...]
    _subjects: tuple[int, ...]
    _beta: Matrix
    _beta_stderr: Matrix
    _alpha: Matrix
    _alpha_stderr: Matrix
    _facts: tuple[tuple[str, str], ...]

    @property
    def vectors(self) -> Any:
        """Beta, p by r, with each relation solved for one series."""
        return self._by_series(self._beta)

    @property
    def stderr(self) -> Any:
        """Johansen's standard errors of ``vectors``; 0 where a weight is fixed."""
        return self._by_series(self._beta_stderr)

    @property
    def restricted(self) -> Any:
        """The relations' weights on a restricted constant or trend, and on breaks."""
        return self._by_term(self._beta)

    @property
    def restricted_stderr(self) -> Any:
        """The standard errors of ``restricted``."""
        return self._by_term(self._beta_stderr)

    @property
    def adjustment(self) -> Any:
        """Alpha, p by r: each series' response to the errors of ``vectors``."""
        return self._by_series(self._alpha)

    @property
    def adjustment_stderr(self) -> Any:
        """The standard errors of ``adjustment``."""
        return self._by_series(self._alpha_stderr)

    def __repr__(self) -> str:
        test = f"statistic={self.statistic:.4g}, df={self.df}, pvalue={self.pvalue:.3g}"
        return f"RestrictionResult({test})"

    def _by_series(self, values: Matrix) -> Any:
        return self._labels.by_series(values[: len(self._alpha)], self._relations())

    def _by_term(self, values: Matrix) -> Any:
        rows = None if self._labels.columns is None else pd.Index(self._terms)
        return Labels(rows).by_series(values[len(self._alpha) :], self._relations())

    def _relations(self) -> Any:
        columns, subjects = self._labels.columns, list(self._subjects)
        return subjects if columns is None else columns[subjects]

    def _report(self) -> Report:
        names = self._labels.names(len(self._alpha))
        solved = [names[i] for i in self._subjects]
        tables = {
            "Relations, beta (standard errors)": pd.DataFrame(
                _cells(self._beta, self._beta_stderr), [*names, *self._terms], solved
            ),
            "Adjustment, alpha (standard errors)": pd.DataFrame(
                _cells(self._alpha, self._alpha_stderr), names, solved
            ),
        }
        finding = "Nothing is restricted, so there is no test."
        if self.df:
            shown = "below 0.001" if self.pvalue < 0.001 else show_pvalue(self.pvalue)
            finding = (
                f"The likelihood ratio is {self.statistic:.2f} on "
                f"{count(self.df, 'degree')} of freedom, with p-value {shown}: at the "
                f"5% level the restrictions are {'not ' * (self.pvalue >= 0.05)}"
                "rejected."
            )
        title = "Johansen's estimates" + " under restrictions" * bool(self.df)
        return Report(title, dict(self._facts), (finding, _CAVEAT), tables)


def restrict(
    analysis: Analysis,
    rank: int,
    labels: Labels,
    terms: list[str],
    *,
    beta: Any,
    alpha: Any,
    exogenous: Any,
    on: Any,
) -> RestrictionResult:
    """See ``JohansenResult.restrict``. ``terms`` names beta's rows after the series."""
    p = len(analysis.odds)
    if rank == 0:
        raise InputError(
            "The rank is 0, so there is no relation to restrict. To assume one, fit "
            "again with rank=1."
        )
    # A Series may have rows for the terms too, and is matched further on.
    beta, alpha = (
        given if isinstance(given, pd.Series) else spell_out(name, given, labels, p)
        for name, given in [("beta", beta), ("alpha", alpha)]
    )
    h = check_restriction("beta", beta, labels, p, terms, rank)
    if exogenous is None:
        a = check_restriction("alpha", alpha, labels, p, [], rank)
    elif alpha is None:
        a = _without(exogenous, labels, p, rank)
    else:
        raise InputError("exogenous is a short way to give alpha. Pass only one.")
    found = restrictions.estimate(analysis, rank, h, a)
    sized = found.beta[:p] * analysis.scale[:, None]
    if on is None:
        subjects = normalize.choose_subjects(sized)
    else:
        subjects = normalize.find_subjects(on, labels, sized)
    vectors = normalize.solve_for(found.beta, subjects) + 0.0
    adjustment = found.alpha @ found.beta[subjects].T + 0.0
    errors = restrictions.standard_errors(analysis, vectors, adjustment, h, a, subjects)
    facts = {"Rank": str(rank), "Beta": _words(h), "Alpha": _words(a)}
    if still := [n for n, row in zip(labels.names(p), a, strict=True) if not row.any()]:
        facts["Weakly exogenous"] = ", ".join(still)
    return RestrictionResult(
        statistic=found.statistic if found.df else 0.0,
        df=found.df,
        pvalue=float(chdtrc(found.df, found.statistic)) if found.df else 1.0,
        eigenvalues=found.eigenvalues,
        _labels=labels,
        _terms=tuple(terms),
        _subjects=tuple(subjects),
        _beta=vectors,
        _beta_stderr=errors[0],
        _alpha=adjustment,
        _alpha_stderr=errors[1],
        _facts=tuple(facts.items()),
    )


def _without(exogenous: Any, labels: Labels, p: int, rank: int) -> Matrix:
    """The A that keeps these series from adjusting."""
    still = sorted(set(positions("exogenous", exogenous, labels, p)))
    if len(still) > p - rank:
        raise InputError(
            f"At rank {rank}, at least {rank} of the {p} series must adjust, so "
            f"exogenous can name at most {p - rank}."
        )
    return np.delete(np.eye(p), still, axis=1)


def _words(matrix: Matrix) -> str:
    lost = matrix.shape[0] - matrix.shape[1]
    return f"{count(lost, 'restriction')} on each column" if lost else "free"


def _cells(values: Matrix, errors: Matrix) -> list[list[str]]:
    return [
        [f"{v:.4g} ({f'{e:.3g}' if e else 'fixed'})" for v, e in zip(*row, strict=True)]
        for row in zip(values, errors, strict=True)
    ]
