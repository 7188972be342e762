"""From a fit to its model: choosing the lags and the short run, and estimating."""

import warnings
from typing import Any, Literal, TypeAlias, get_args

from cointeig.dynamics import longrun
from cointeig.dynamics.design import choose_lags
from cointeig.dynamics.ecm import estimate
from cointeig.dynamics.hedge import hedge
from cointeig.exceptions import UnstableModelWarning
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.regression import Analysis
from cointeig.johansen.vecm import default_max_lags
from cointeig.result.model import Model
from cointeig.result.setting import Setting
from cointeig.validation.options import (
    check_choice,
    check_integer,
    check_rows,
)

ShortRun: TypeAlias = Literal["auto", "full", "shrunk"]

_MANY_SERIES = 6
# A shrunk model's lags are cut to keep about this many coefficients in an equation.
_WIDEST = 150


def build(
    result: Any,
    lags: int | None = None,
    *,
    on: Any = None,
    short_run: ShortRun = "auto",
) -> Model:
    """The model of a result. See :meth:`cointeig.result.base.Result.model`."""
    check_choice("short_run", short_run, get_args(ShortRun))
    own = getattr(result, "_analysis", None)
    own = own if isinstance(own, Analysis) else None
    case = CASES[own.deterministic] if own else None
    setting = Setting.of(result, result._subjects(on), case)
    many = own is None and result.p >= _MANY_SERIES
    shrink = short_run == "shrunk" or (short_run == "auto" and many)
    notes, choice = result.notes, ""
    if lags is not None:
        lags = check_integer("lags", lags, 0, result._terms.most_lags())
        if own and lags != own.lags and 0 < result.rank < result.p:
            notes += (
                f"The vectors are still those fitted with lags={own.lags}. For the "
                f"maximum of the likelihood, fit again with lags={lags}.",
            )
    elif own:
        lags, choice = own.lags, ", as in the fit"
    else:
        lags = _choose_lags(setting, shrink)
        choice = (
            ", the later ones shrunk harder" if shrink else ", by the corrected AIC"
        )
    design = setting.design(lags)
    remedy = (
        "fewer lags" + " or short_run='shrunk'" * (not shrink)
        if lags
        else "fewer series"
    )
    check_rows(
        result.n, design.rows_needed(shrink), f"a model with lags={lags}", remedy
    )
    ecm = estimate(design, shrink)
    root = longrun.largest_root(ecm)
    doubts: tuple[str, ...] = ()
    if root >= 1:
        doubts = (
            f"The model is unstable: besides the trends' unit roots it has one of size "
            f"{root:.4f}, so its forecasts and responses never settle. The rank may be "
            "too high, or a series explosive or I(2). Try a lower rank, or logarithms.",
        )
        warnings.warn(doubts[0], UnstableModelWarning, stacklevel=3)
    if result.warnings:
        notes += (
            "The model takes the rank as known, but the fit warns: see its summary.",
        )
    return Model(
        short_run="shrunk" if shrink else "full",
        largest_root=root,
        warnings=doubts,
        notes=notes,
        _ecm=ecm,
        _hedge=hedge(ecm),
        _setting=setting,
        _labels=result._labels,
        _lag_choice=choice,
    )


def _choose_lags(setting: Setting, shrink: bool) -> int:
    n, p = setting.values.shape
    most = default_max_lags(n, p)
    if shrink:
        most = max(min(most, _WIDEST // p), 2)
    most = min(most, setting.means.terms.most_lags())
    while most and setting.design(most).rows_needed(shrink) > n:
        most -= 1
    return most if shrink or not most else choose_lags(setting.design(most))
