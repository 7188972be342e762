"""Every import path of the release works, however it is written."""

import pickle
import subprocess
import sys
from importlib import import_module

import pytest

import cointeig
from cointeig._moved import MOVED

RELEASED = {
    "cointeig": """
        arrays autocov calibrated calibrated_null calibrated_power ccy datasets
        deterministic detrend distance eigen exceptions fractional interactive
        johansen johansen_inflation johansen_null orders plotting rank rules spurious
        unitroot vecm wmatrix
    """,
    "cointeig.cli": """
        arguments compare data examples json_report methods outputs run text_report
        wording
    """,
    "cointeig.estimate": """
        calibrated johansen paper spurious
    """,
    "cointeig.files": """
        calendar coded dates delimited encoding layout limits names numerals options
        read roles spool timeaxis workbook
    """,
    "cointeig.result": """
        base calibrated johansen normalize orders paper report trend
    """,
    "cointeig.simulation": """
        cells comparators comparison designs display measures perron processes rates
        replication runner store stress study tables
    """,
    "cointeig.validation": """
        calendar_columns clock collinear convert dates labels missing options sample
    """,
}
# A name that each moved module had in the release.
NAMES = {
    "arrays": "Matrix",
    "calibrated": "slow_waves",
    "calibrated_null": "critical_values",
    "calibrated_power": "reach",
    "ccy": "stationarity_test",
    "deterministic": "Deterministic",
    "interactive": "Interactive",
    "johansen": "analyse",
    "johansen_inflation": "inflation",
    "johansen_null": "critical_values",
    "rules": "Rule",
    "spurious": "is_fooled",
    "unitroot": "pvalues",
    "vecm": "choose_lags",
}
FORMS = [
    "import cointeig.{module}; found = cointeig.{module}.{name}",
    "import cointeig.{module} as old; found = old.{name}",
    "from cointeig import {module}; found = {module}.{name}",
    "from cointeig.{module} import {name} as found",
    "from cointeig.{module} import *; found = {name}",
    "import cointeig; found = cointeig.{module}.{name}",
]
# Forgetting the package before each statement makes it the first import.
FIRST_IMPORT = """
import importlib, sys
finders = list(sys.meta_path)
for statement, home, name in {cases}:
    sys.meta_path[:] = finders
    for loaded in [m for m in sys.modules if m.split(".")[0] == "cointeig"]:
        del sys.modules[loaded]
    exec(statement, space := dict())
    assert space["found"] is getattr(importlib.import_module(home), name), statement
"""


@pytest.mark.parametrize("package", RELEASED)
def test_every_released_module_can_be_imported(package):
    for module in RELEASED[package].split():
        path = f"{package}.{module}"
        assert import_module(path).__name__ in (path, MOVED.get(path))


def test_every_form_of_import_gives_the_same_object():
    assert {f"cointeig.{module}" for module in NAMES} == set(MOVED)
    cases = [
        (form.format(module=module, name=name), MOVED[f"cointeig.{module}"], name)
        for module, name in NAMES.items()
        for form in FORMS
    ]
    code = FIRST_IMPORT.format(cases=cases)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_an_old_name_leaves_the_module_as_it_was():
    module = import_module("cointeig.ccy")
    assert module is import_module("cointeig.unitroot.ccy")
    assert module.__spec__.name == "cointeig.unitroot.ccy"


def test_a_pickle_may_name_an_old_module():
    assert pickle.loads(b"ccointeig.rules\nRule\n.") is cointeig.unitroot.rules.Rule


def test_other_names_fail_as_usual():
    with pytest.raises(ModuleNotFoundError):
        import_module("cointeig.absent")
    assert not hasattr(cointeig, "absent")
    assert not hasattr(cointeig.johansen, "absent")
