"""The one rank to go by, and how firm it is."""

from argparse import Namespace
from dataclasses import dataclass

from cointeig.cli.compare import Answer, Comparison, answer
from cointeig.cli.data import Data
from cointeig.cli.methods import BEST_JOHANSEN, BEST_JOHANSEN_FLAGS, METHODS, TERMS
from cointeig.cli.methods import settings as settings_of
from cointeig.cli.wording import capital, for_command
from cointeig.result.base import Result
from cointeig.result.calibrated import CalibratedResult
from cointeig.result.johansen import JohansenResult

# The p-values below which evidence is called strong, moderate and, lastly, a sign.
_STRONG, _MODERATE, _SIGN = 0.005, 0.05, 0.2
_GRADES = ("firm", "fairly firm", "uncertain")

Reason = tuple[float, str]
"""Points of doubt, and a sentence. With none a rank is firm, and with 2 uncertain."""


@dataclass(frozen=True)
class Recommendation:
    """The recommended method's own estimate, and the grounds for trusting it."""

    answer: Answer
    result: Result
    pvalues: list[float]
    """For k from 1 to p, the p-value of "fewer than k relations", if there are any."""
    firmness: str
    reasons: list[str]

    @property
    def flags(self) -> str:
        """The options that make this the chosen method."""
        method = self.answer.method
        return f"--method {method}" + f" {BEST_JOHANSEN_FLAGS}" * (method == "johansen")

    @property
    def title(self) -> str:
        """The method's name in a sentence, with any settings of ours."""
        johansen = self.answer.method == "johansen"
        return self.answer.title + f" with {BEST_JOHANSEN_FLAGS}" * johansen

    def meaning(self) -> str:
        """What the rank says of the series."""
        found = self.result._finding().partition(": ")[2]
        return f"By {self.title}: {found}"

    def remarks(self) -> list[str]:
        """What the method adds about its own evidence."""
        return [for_command(remark) for remark in self.result._report().findings[1:]]


def recommend(data: Data, comparison: Comparison) -> Recommendation | None:
    """The calibrated rank, or failing that Johansen's at his best, or the paper's."""
    best = comparison.answers["calibrated"]
    if best.result is None:
        best = comparison.best_johansen or _best_johansen(data, comparison)
    if best.result is None:
        best = comparison.answers["paper"]
    if (result := best.result) is None:
        return None
    pvalues = _pvalues(result)
    reasons = [
        *_stand_in(best),
        *_margins(pvalues, result.rank),
        *_others(comparison, best.method, result.rank),
    ]
    if result.rank == 0:
        reasons.append((1, "Finding no relation does not show that there is none."))
    if comparison.doubts(result):
        reasons.append((2, "The method warns of its own answer: see below."))
    if data.undated:
        reasons.append((0.5, "No dates were found: see the warning."))
    elif data.warnings:
        reasons.append((0.5, "There is a warning about the sample."))
    total = sum(cost for cost, _ in reasons)
    grade = _GRADES[(total > 0) + (total >= 2)]
    return Recommendation(best, result, pvalues, grade, [words for _, words in reasons])


def _best_johansen(data: Data, comparison: Comparison) -> Answer:
    own = comparison.answers["johansen"]
    shared = Namespace(**{name: own.settings[name] for name in ("level", *TERMS)})
    best = settings_of(METHODS["johansen"], shared) | BEST_JOHANSEN
    return own if best == own.settings else answer("johansen", data, best)


def _pvalues(result: Result) -> list[float]:
    if isinstance(result, CalibratedResult):
        return result.pvalues[::-1].tolist()
    if isinstance(result, JohansenResult):
        found = result.trace.pvalues.tolist()
        return [max(found[: k + 1]) for k in range(len(found))]
    return []


def _stand_in(best: Answer) -> list[Reason]:
    if best.method == "calibrated":
        return []
    words = "It stands in for the calibrated estimator, which gave no answer"
    if best.method == "johansen":
        return [(1, f"{words}.")]
    return [(2, f"{words}; nor did Johansen's test. Check it on fewer series.")]


def _margins(pvalues: list[float], rank: int) -> list[Reason]:
    """The evidence on each side of the cut."""
    reasons: list[Reason] = []
    if pvalues and rank:
        last = pvalues[rank - 1]
        cost = (last >= _STRONG) + (last >= _MODERATE)
        which = "the relation" if rank == 1 else "the weakest relation"
        which = "full rank" if rank == len(pvalues) else which
        strength = ("strong", "moderate", "weak")[cost]
        reasons.append((cost, f"The evidence for {which} is {strength} ({_p(last)})."))
    if rank < len(pvalues):
        further = pvalues[rank]
        cost = 2 * (further < _SIGN)
        which = "another" if rank else "a relation"
        sign = "some" if cost else "little"
        reasons.append((cost, f"There is {sign} sign of {which} ({_p(further)})."))
    return reasons


def _others(comparison: Comparison, method: str, rank: int) -> list[Reason]:
    """Whether the other methods agree, each at its best and on the same model."""
    ranks = {k: r for k, r in comparison.ranks.items() if k != method}
    if comparison.terms:
        ranks.pop("paper", None)
    # The paper's rule, and Johansen's test at its defaults, are the weaker witnesses.
    witnesses = [
        (METHODS[name].title, found, 0.5 if name == "paper" else 1.0)
        for name, found in reversed(ranks.items())
    ]
    best = comparison.best_johansen
    if best and best.result and ranks.get("johansen") not in (None, best.result.rank):
        witnesses[:1] = [
            ("Johansen's corrected test", best.result.rank, 1.0),
            ("his uncorrected test", ranks["johansen"], 0.5),
        ]
    if not witnesses:
        return [(1, "No other method can confirm it.")]
    dissent = [weight for _, found, weight in witnesses if found != rank]
    if len(witnesses) > 1 and not dissent:
        return [(0, "Both other methods agree.")]
    claims = [
        f"{title} {'agrees' if found == rank else f'finds {found}'}"
        for title, found, _ in witnesses
    ]
    grave = len(dissent) == len(witnesses) or (dissent and rank == 0)
    cost = 2 if grave else sum(dissent)
    return [(cost, f"{capital('; '.join(claims))}.")]


def _p(value: float) -> str:
    if value < 0.001 or value > 0.99:
        return "p < 0.001" if value < 0.001 else "p > 0.99"
    return f"p = {value:.2g}"
