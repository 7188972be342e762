"""The public names, listed. They are a promise: add to these lists, never take away."""

import inspect

import pytest

import cointeig
from cointeig.cli.arguments import build_parser

RULE = (
    "j0=5, m=20, c0=0.3, rank=None, rule='acf', acf='paper', level=0.01, "
    "test_trend='c', detrend=None, missing='raise'"
)
TERMS = "seasons=None, exog=None, breaks=None"
FUNCTIONS = {
    "fit": f"(y, *, {RULE})",
    "fit_calibrated": f"(y, *, rank=None, level=0.02, missing='raise', {TERMS})",
    "fit_johansen": "(y, *, lags=None, rank=None, deterministic='constant', "
    "test='trace', level=0.05, correction=False, criterion='aic', max_lags=None, "
    f"missing='raise', {TERMS}, bootstrap=None, rng=2014)",
    "integration_orders": f"(y, *, {RULE}, max_order=4)",
    "read_series": "(path, *, columns=None, exclude=(), sheet=None, encoding=None, "
    "separator=None, decimal=None, header_line=None, skip_lines=(), na_values=(), "
    "date_column=None, date_format=None, date_order=None, shape=None, "
    "table=None, frequency=None)",
    "subspace_distance": "(a, b)",
}
DATASETS = {
    "crude_oil": "()",
    "danish_money": "()",
    "industrial_production": "(*, download=True)",
    "oil_and_bonds": "()",
    "us_macro": "()",
}
COMMON = """rank n p vectors errors eigenvalues basis components warnings notes summary
    plot normalized equations transform spreads infer model"""
RESULTS = {
    "fit": f"{COMMON} j0 persistence pvalues",
    "fit_calibrated": f"{COMMON} level statistics critical_values pvalues",
    "fit_johansen": f"{COMMON} lags trace max adjustment restricted restrict",
    "integration_orders": "fit rank orders sizes blocks component_orders summary "
    "warnings",
}
FLAGS = """-h --help --version --example --columns --exclude --log --log-columns --start
    --end --missing --method --rank --on --level --details --json --plot --errors --j0
    --m --c0 --rule --acf --test-trend --detrend --lags --max-lags --criterion
    --deterministic --test --correction --sheet --encoding --separator --decimal
    --header-line --skip-lines --na-values --date-column --no-dates --date-format
    --date-order --shape --table --frequency --prune --seasons --exog --breaks
    --bootstrap --seed --forecast --save-forecast --report"""


def signature(function):
    found = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in found.parameters.values()]
    return str(inspect.Signature(bare))


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_exported_names():
    others = {"InputError", "SpuriousRankWarning", "datasets"}
    others |= {"DoubtfulIntervalWarning", "UnstableModelWarning"}
    assert set(cointeig.__all__) == {*FUNCTIONS, *others}
    assert issubclass(cointeig.InputError, ValueError)
    assert issubclass(cointeig.SpuriousRankWarning, UserWarning)


def test_signatures():
    assert {name: signature(getattr(cointeig, name)) for name in FUNCTIONS} == FUNCTIONS
    loaders = {name: getattr(cointeig.datasets, name) for name in DATASETS}
    assert {name: signature(load) for name, load in loaders.items()} == DATASETS


@pytest.mark.parametrize(("function", "names"), RESULTS.items(), ids=RESULTS)
def test_attributes_of_results(system, function, names):
    assert public(getattr(cointeig, function)(system.y)) == set(names.split())


def test_attributes_of_johansens_tests(system):
    names = {"rank", "statistics", "critical_values", "pvalues"}
    assert public(cointeig.fit_johansen(system.y).trace) == names


def test_flags():
    actions = build_parser()._actions
    assert {flag for a in actions for flag in a.option_strings} == set(FLAGS.split())
