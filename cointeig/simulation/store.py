"""Finished cells on disk, filed under everything that could have changed them."""

import hashlib
import inspect
import json
import pickle
import platform
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from joblib import wrap_non_picklable_objects

from cointeig._arrays import Vector
from cointeig.exceptions import InputError
from cointeig.files.atomic import write_atomically
from cointeig.simulation.cells import Cell

_FORMAT = 1
_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = ("cointeig", "numpy", "scipy", "arch", "statsmodels")


def versions() -> dict[str, str]:
    """The versions of Python and of the libraries that a simulation's numbers use."""
    return {"python": platform.python_version()} | {
        name: version(name) for name in _LIBRARIES
    }


class Store:
    """A folder of finished cells, as seen by a run with the given settings."""

    def __init__(
        self, folder: Path, measure: Callable[..., Any], replications: int, seed: int
    ) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"Cells cannot be saved in {folder}: {error.strerror}. Choose another "
                "folder."
            ) from error
        self._folder = folder
        self._paths: dict[Cell, Path] = {}
        self._settings = {
            "format_version": _FORMAT,
            "seed": seed,
            "replications": replications,
            "versions": versions(),
            "package": _package_digest(),
            "measure": _function_digest(measure),
        }

    def load(self, cell: Cell) -> dict[str, Vector] | None:
        """The cell's saved values, or None if there are none or they are damaged."""
        try:
            saved = json.loads(self._path(cell).read_bytes())["values"]
            values = {name: np.array(saved[name], dtype=float) for name in saved}
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            return None
        shapes = {column.shape for column in values.values()}
        return values if shapes == {(self._settings["replications"],)} else None

    def save(self, cell: Cell, values: dict[str, Vector]) -> None:
        """Keep the cell's values, to the last bit."""
        columns = {name: column.tolist() for name, column in values.items()}
        record = self._settings | {"cell": cell.name, "values": columns}
        write_atomically(self._path(cell), json.dumps(record).encode())

    def _path(self, cell: Cell) -> Path:
        # Remembered, so that a file edited during a run cannot claim the run's values.
        if cell not in self._paths:
            key = json.dumps([self._settings, cell.name, _function_digest(cell.design)])
            name = hashlib.sha256(key.encode()).hexdigest()[:32]
            self._paths[cell] = self._folder / f"{name}.json"
        return self._paths[cell]


def _package_digest() -> str:
    """Changes with any of the package's code or data, apart from stored results."""
    digest = hashlib.sha256()
    for path in sorted(_PACKAGE.rglob("*")):
        parts = path.relative_to(_PACKAGE).parts
        if path.is_file() and not {"__pycache__", "results"} & set(parts):
            digest.update("/".join(parts).encode() + path.read_bytes())
    return digest.hexdigest()


def _function_digest(function: Any) -> str:
    """Changes with a function's bound arguments and with the file that defines it.

    A function from a script or a notebook is pickled whole, with the variables it
    reads. One from a module is pickled by name, so the module's text is added.
    """
    digest = hashlib.sha256(pickle.dumps(wrap_non_picklable_objects(function)))
    while hasattr(function, "func"):  # functools.partial
        function = function.func
    source = getattr(inspect.getmodule(function), "__file__", None)
    if source and Path(source).is_file():
        digest.update(Path(source).read_bytes())
    return digest.hexdigest()
