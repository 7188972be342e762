"""The files that the command writes: never over its input, and whole or not at all."""

import csv
import io
import os
import warnings
from argparse import Namespace
from pathlib import Path

import numpy as np
import pandas as pd

from cointeig.cli.compare import Comparison
from cointeig.cli.data import Data
from cointeig.cli.wording import printable
from cointeig.exceptions import InputError
from cointeig.files.atomic import write_atomically
from cointeig.result.base import Result

_SUFFIXES = {"--plot": (".png", ".svg", ".pdf"), "--errors": (".csv",)}


def check_paths(args: Namespace) -> None:
    """Refuse, before any work is done, a path that cannot or must not be written."""
    for option, name in {"--plot": args.plot, "--errors": args.errors}.items():
        if name is None:
            continue
        path = _resolve(name)
        sources = [source for source in map(_resolve, args.files) if source.exists()]
        if path.exists() and any(map(path.samefile, sources)):
            problem = "is an input file, which is never overwritten"
        elif Path(name).suffix.lower() not in _SUFFIXES[option]:
            problem = f"must end in {' or '.join(_SUFFIXES[option])}"
        elif not path.parent.is_dir():
            problem = "is in a folder that does not exist"
        elif path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            problem = "is not a file that can be replaced"
        else:
            continue
        raise InputError(f"{option} {name!r} {problem}. Choose another path.")


def write(data: Data, comparison: Comparison, args: Namespace) -> None:
    """Write the plot and the errors, if they were asked for."""
    assert comparison.result is not None
    contents = {}
    if args.plot is not None:
        contents[args.plot] = _picture(comparison.result, Path(args.plot).suffix[1:])
    if args.errors is not None:
        contents[args.errors] = _errors(data, comparison)
    for name, content in contents.items():
        try:
            write_atomically(_resolve(name), content)
        except OSError as error:
            raise InputError(
                f"Cannot write {name!r}: {error.strerror}. Choose another path."
            ) from error


def _resolve(name: str) -> Path:
    return Path(os.path.realpath(os.path.expanduser(name)))


def _picture(result: Result, form: str) -> bytes:
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = result.plot()
        figure.savefig(buffer, format=form.lower(), dpi=150)
    plt.close(figure)
    return buffer.getvalue()


def _errors(data: Data, comparison: Comparison) -> bytes:
    """What is left of each printed equation, as CSV."""
    result, relations = comparison.result, comparison.relations
    assert result is not None
    assert relations is not None
    subjects = data.frame.columns.get_indexer(relations.weights.columns).tolist()
    block = result.vectors.to_numpy()[subjects]
    errors = np.linalg.solve(block.T, result.errors.to_numpy().T).T
    table = pd.DataFrame(errors - result._remainder(subjects)[0], data.frame.index)
    # Opening with a word, and in quotation marks, no name can pass for a formula.
    names = [f"error in {printable(name)}" for name in relations.weights.columns]
    text = io.StringIO()
    heading = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    heading.writerow([table.index.name, *names])
    table.to_csv(text, header=False, lineterminator="\n")
    return text.getvalue().encode()
