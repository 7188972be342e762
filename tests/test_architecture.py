"""The one-way flow of imports."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import cointeig

PACKAGE = Path(cointeig.__file__).parent

# Each layer may import from itself and from those listed. The modules at the top of
# the package that are not named here are the numerical ones.
LAYERS = {
    "numerical": set(),
    "plotting": {"numerical"},
    "datasets": {"numerical"},
    "validation": {"numerical"},
    "files": {"numerical", "validation"},
    "result": {"numerical", "validation", "plotting"},
    "estimate": {"numerical", "validation", "result"},
    "simulation": {"numerical", "validation", "plotting", "estimate", "files"}
    | {"datasets"},
    "cli": {"numerical", "validation", "plotting", "datasets", "files", "result"}
    | {"estimate", "api"},
    "api": {"numerical", "datasets", "estimate", "files"},
    "__main__": {"cli"},
}


def module_name(path):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


SOURCES = {module_name(path): path for path in PACKAGE.rglob("*.py")}


def imports(module):
    """Everything that a module imports, inside functions too."""
    for node in ast.walk(ast.parse(SOURCES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in SOURCES else node.module


def layer(module):
    if module == "cointeig":
        return "api"
    top = module.split(".")[1]
    return top if top in LAYERS else "numerical"


def test_imports_flow_one_way():
    graph = {module: set(imports(module)) & set(SOURCES) for module in SOURCES}
    backwards = [
        (module, used)
        for module, uses in graph.items()
        for used in uses
        if layer(used) not in {layer(module), *LAYERS[layer(module)]}
    ]
    assert backwards == []
    assert len(list(TopologicalSorter(graph).static_order())) == len(SOURCES)


def test_numerical_modules_know_nothing_of_tables_or_figures():
    numerical = [module for module in SOURCES if layer(module) == "numerical"]
    used = {name.split(".")[0] for module in numerical for name in imports(module)}
    assert "numpy" in used
    assert not used & {"pandas", "matplotlib"}


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys; from cointeig import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "cointeig" in loaded
    assert not set(loaded) & {"matplotlib", "statsmodels", "arch", "joblib", "openpyxl"}
