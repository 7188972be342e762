"""One interface to the ways of deciding how many components are stationary."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from cointeig._arrays import Mask, Matrix, Vector
from cointeig.rank import Acf, persistence
from cointeig.unitroot import sequential
from cointeig.unitroot.sequential import TESTS, TestName, TestTrend

RuleName: TypeAlias = Literal["acf"] | TestName


class Verdict(NamedTuple):
    """What a rule made of each component, and the rank that follows."""

    rank: int
    stationary: Mask
    persistence: Vector
    pvalues: Vector | None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rule:
    """A rank rule with its settings, as described in :func:`cointeig.fit`."""

    name: RuleName = "acf"
    m: int = 20
    c0: float = 0.3
    acf: Acf = "paper"
    level: float = 0.01
    test_trend: TestTrend = "c"

    def __call__(self, components: Matrix) -> Verdict:
        """Judge components that stand in descending order of their eigenvalues."""
        mean_acf = persistence(components, self.m, self.acf)
        if self.name == "acf":
            stationary = mean_acf < self.c0
            return Verdict(int(stationary.sum()), stationary, mean_acf, None)
        rank, stationary, pvalues = self._test(components, self.name)
        warnings = self._doubts_about_units(components, self.name, rank)
        return Verdict(rank, stationary, mean_acf, pvalues, warnings)

    def _test(self, components: Matrix, test: TestName) -> tuple[int, Mask, Vector]:
        pvalues = sequential.pvalues(components, test, self.test_trend)
        stationary = sequential.looks_stationary(pvalues, test, self.level)
        return sequential.sequential_rank(stationary), stationary, pvalues

    def _doubts_about_units(
        self, components: Matrix, test: TestName, rank: int
    ) -> tuple[str, ...]:
        """A warning if the test would find another rank in units of a typical step."""
        if TESTS[test].unit_free:
            return ()
        step = np.sqrt(np.mean(np.diff(components, axis=0) ** 2, axis=0))
        rescaled, _, _ = self._test(components / step, test)
        if rescaled == rank:
            return ()
        return (
            f"The {TESTS[test].title} test depends on the units of the data, "
            f"and here they decide the answer: it gives rank {rank} as they are, but "
            f"rank {rescaled} with each component scaled to move by about 1 a row. In "
            "small units it takes trends for stationary series. The other rules do not "
            "depend on a common change of units.",
        )

    def __str__(self) -> str:
        if self.name == "acf":
            kind = (
                "Pearson autocorrelations"
                if self.acf == "pearson"
                else "autocorrelations"
            )
            return f"mean of m = {self.m} {kind} below c0 = {self.c0:g}"
        terms = "a constant" if self.test_trend == "c" else "a constant and a trend"
        test = TESTS[self.name]
        detail = f"with {terms}" if test.unit_free else "in the data's own units"
        return f"{test.title} tests at level {self.level:g}, {detail}"
