"""Import paths of earlier releases, and the modules that answer to them today."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

MOVED = {
    "cointeig.arrays": "cointeig._arrays",
    "cointeig.calibrated": "cointeig.calibrated.rule",
    "cointeig.calibrated_null": "cointeig.calibrated.null",
    "cointeig.calibrated_power": "cointeig.calibrated.power",
    "cointeig.ccy": "cointeig.unitroot.ccy",
    "cointeig.deterministic": "cointeig.johansen.deterministic",
    "cointeig.interactive": "cointeig.simulation.interactive",
    "cointeig.johansen": "cointeig.johansen.regression",
    "cointeig.johansen_inflation": "cointeig.johansen.inflation",
    "cointeig.johansen_null": "cointeig.johansen.null",
    "cointeig.rules": "cointeig.unitroot.rules",
    "cointeig.spurious": "cointeig.unitroot.spurious",
    "cointeig.unitroot": "cointeig.unitroot.sequential",
    "cointeig.vecm": "cointeig.johansen.vecm",
}
"""Three of the old modules are packages now. Each passes on its module's names."""


class MovedFinder:
    """Imports a moved module under its old name too: one module, two names."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        """Python asks this last, so only about names that no file answers to."""
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave Python to make a placeholder."""

    def exec_module(self, module: ModuleType) -> None:
        """Put the real module in the placeholder's place."""
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def forward(package: str) -> Callable[[str], Any]:
    """A ``__getattr__`` that gives submodules, and the names of a moved module."""

    def lookup(name: str) -> Any:
        if name == "__all__" and package in MOVED:
            return [n for n in vars(import_module(MOVED[package])) if n[0] != "_"]
        if name.isidentifier() and not name.startswith("_"):
            if find_spec(f"{package}.{name}"):
                return import_module(f"{package}.{name}")
            if package in MOVED:
                return getattr(import_module(MOVED[package]), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return lookup
