"""The files that the command writes: never over its input, and whole or not at all."""

import csv
import io
import os
import warnings
from argparse import Namespace
from pathlib import Path

import pandas as pd

from cointeig.cli.findings import Findings
from cointeig.cli.forecasts import Forecasts
from cointeig.cli.wording import printable
from cointeig.exceptions import InputError
from cointeig.files.atomic import write_atomically
from cointeig.result.base import Result

_SUFFIXES = {
    "--plot": (".png", ".svg", ".pdf"),
    "--errors": (".csv",),
    "--save-forecast": (".csv",),
    "--report": (".html", ".htm"),
}


def check_paths(args: Namespace) -> None:
    """Refuse, before any work is done, a path that cannot or must not be written."""
    taken: dict[str, str] = {}
    for option in _SUFFIXES:
        if (name := getattr(args, option[2:].replace("-", "_"))) is None:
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
        elif (other := taken.setdefault(str(path).casefold(), option)) != option:
            problem = f"is also the file of {other}"
        else:
            continue
        raise InputError(f"{option} {name!r} {problem}. Choose another path.")


def write(found: Findings, args: Namespace) -> None:
    """Write the files that were asked for and that there is an answer to fill."""
    contents, time = {}, found.data.frame.index.name
    if args.plot is not None and found.chosen:
        contents[args.plot] = _picture(found.chosen.result, Path(args.plot).suffix[1:])
    if args.errors is not None and found.chosen:
        errors = found.chosen.spreads().add_prefix("error in ")
        contents[args.errors] = _csv(errors, time)
    if args.save_forecast is not None and found.forecasts is not None:
        contents[args.save_forecast] = _csv(_side_by_side(found.forecasts), time)
    if args.report is not None and found.recommendation:
        from cointeig.cli.html_report import as_html

        contents[args.report] = as_html(found).encode()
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


def _side_by_side(forecasts: Forecasts) -> pd.DataFrame:
    parts = {
        "forecast of": forecasts.mean,
        "lower 95% limit of": forecasts.lower,
        "upper 95% limit of": forecasts.upper,
    }
    return pd.DataFrame(
        {
            f"{words} {name}": part[name]
            for name in forecasts.mean.columns
            for words, part in parts.items()
        }
    )


def _csv(table: pd.DataFrame, time: object) -> bytes:
    """A table whose columns' names each open with a word of ours."""
    # Opening with a word, and in quotation marks, no name can pass for a formula.
    first = "step" if table.index.name == "step" else str(time)
    names = [first if first[:1].isalpha() else f"time {first}", *table.columns]
    text = io.StringIO()
    heading = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    heading.writerow(map(printable, names))
    table.to_csv(text, header=False, lineterminator="\n")
    return text.getvalue().encode()
