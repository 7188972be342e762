"""The three estimators, as the command calls them."""

import inspect
from argparse import Namespace
from collections.abc import Callable
from typing import Any, NamedTuple

from cointeig.estimate.calibrated import fit_calibrated
from cointeig.estimate.johansen import fit_johansen
from cointeig.estimate.paper import fit
from cointeig.result.base import Result


class Method(NamedTuple):
    """An estimator, and its name in a sentence."""

    title: str
    fit: Callable[..., Result]


METHODS = {
    "paper": Method("the paper's rule", fit),
    "calibrated": Method("the calibrated estimator", fit_calibrated),
    "johansen": Method("Johansen's test", fit_johansen),
}
TERMS = ("seasons", "exog", "breaks")
BEST_JOHANSEN = {"criterion": "bic", "correction": True}
BEST_JOHANSEN_FLAGS = "--criterion bic --correction"


def given_to(function: Callable[..., Any], args: Namespace) -> dict[str, Any]:
    """The options that the user set and that ``function`` takes, under one name."""
    taken = inspect.signature(function).parameters
    return {k: v for k, v in vars(args).items() if k in taken and v is not None}


def settings(method: Method, args: Namespace) -> dict[str, Any]:
    """Every setting of a method, given or default, but for the rank and the sample."""
    parameters = inspect.signature(method.fit).parameters.values()
    defaults = {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}
    chosen = defaults | given_to(method.fit, args)
    return {k: v for k, v in chosen.items() if k not in ("rank", "missing")}
