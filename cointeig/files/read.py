"""From a file to a table of series, oldest row first."""

import ast
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import calendar
from cointeig.files import options as checks
from cointeig.files.choice import Labels, Offer, choose, listed, shorten
from cointeig.files.join import join
from cointeig.files.options import QUOTED, Options
from cointeig.files.shape import find_series
from cointeig.files.source import open_page
from cointeig.validation.options import check_choice, check_integer

NO_DATES = "No dates were read, so the first row is taken to be the oldest."


def read_series(
    path: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    *,
    columns: Sequence[str] | None = None,
    exclude: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_line: int | None = None,
    skip_lines: Iterable[int] | int = (),
    na_values: Sequence[str] = (),
    date_column: str | Literal[False] | None = None,
    date_format: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    shape: Literal["columns", "stacked", "across", "grid"] | None = None,
    table: int | None = None,
    frequency: str | None = None,
) -> pd.DataFrame:
    """Read time series from a file, or from several and join them on their dates.

    Most files need no option. Where one is ambiguous, the error names the option
    that settles it. :doc:`/book/files` lists the forms that are understood.

    Parameters
    ----------
    path
        A local file, or a list of them: separated text, xlsx, xls, ods, Stata or
        Parquet, as it is or packed by zip or gzip.
    columns, exclude
        The names of the series to read, in this order, or to leave out. A code, ticker,
        field or file name stands for every series that has it, and ``"USA+GDP"`` for
        those that have both.
    sheet
        The name of a workbook's sheet, or of a file in an archive.
    encoding
        The code page of a text file, such as ``"cp1250"``.
    separator, decimal
        The mark between cells (``"comma"``, ``"semicolon"``, ``"tab"``, ``"pipe"`` or
        ``"space"``) and the decimal mark (``"point"`` or ``"comma"``). The character
        itself will also do.
    header_line, skip_lines
        The line with the column names (0 if there is none), and lines to ignore. Lines
        count from 1, as in an editor or a spreadsheet.
    na_values
        Further ways in which the file writes a missing value, such as ``"-999"``.
    date_column
        The name of the column of dates. ``False`` keeps the rows in the file's order.
    date_format, date_order
        A ``strptime`` format, or only the order of day, month and year.
    shape
        How the table is laid out: a column for each series, series stacked above each
        other, time across the page, or a grid of years by months or quarters.
    table, frequency
        Which table to read, counting from 1, if the file holds several; and which rows
        if it mixes ``"annual"``, ``"quarterly"``, ``"monthly"`` or other figures.

    Returns
    -------
    pandas.DataFrame
        One column of floats for each series, with NaN for missing values, and the
        oldest row first. Dates make a ``DatetimeIndex``, in which a month, quarter or
        year stands as its first day. ``attrs["notes"]`` holds sentences on whatever
        was skipped, left out or inferred, and ``attrs["shape"]`` the shape found.

    Raises
    ------
    InputError
        If the file cannot be opened, is ambiguous, or has a cell that cannot be read.
    """
    if header_line is not None:
        header_line = check_integer("header_line", header_line, 0)
    for name, value, choices in [
        ("date_order", date_order, checks.DATE_ORDERS),
        ("shape", shape, checks.SHAPES),
        ("frequency", frequency, checks.FREQUENCIES),
    ]:
        if value is not None:
            check_choice(name, value, choices)
    paths = list(path) if isinstance(path, list | tuple) else [path]
    if len({str(one) for one in paths}) < max(1, len(paths)):
        raise InputError("Pass the path of at least one file, and each file once.")
    options = Options(
        columns=None if columns is None else checks.as_texts(columns),
        exclude=checks.as_texts(exclude),
        sheet=None if sheet is None else str(sheet),
        encoding=checks.as_encoding(encoding),
        separator=checks.as_mark("separator", separator, checks.SEPARATORS),
        decimal=checks.as_mark("decimal", decimal, checks.DECIMALS),
        header_line=header_line,
        skip_lines=checks.as_lines(skip_lines),
        na_values=checks.as_texts(na_values),
        date_column=date_column,
        date_format=None if date_format is None else str(date_format),
        date_order=date_order,
        shape=shape,
        table=None if table is None else check_integer("table", table, 1),
        frequency=frequency,
        joining=len(paths) > 1,
    )
    notes: dict[str, list[str]] = {str(one): [] for one in paths}
    offers = {}
    for one, (file, said) in zip(paths, notes.items(), strict=True):
        with _explained(notes, file):
            offers[file] = find_series(open_page(one, options, said), said)
    frames, order = _take(offers, options, notes)
    told = [
        f"{file}: {note}" if options.joining else note
        for file, said in notes.items()
        for note in said
    ]
    with _explained(notes):
        frame = join(frames, told)[order] if options.joining else frames[str(paths[0])]
    shapes = dict.fromkeys(offer.shape for offer in offers.values())
    frame.attrs = {"notes": tuple(map(_short, told)), "shape": ", ".join(shapes)}
    return frame


def _take(
    offers: dict[str, Offer], options: Options, notes: dict[str, list[str]]
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """Each file's wanted series, and their order. Names that clash get the file's."""
    stems = [Path(file.removesuffix(".gz")).stem for file in offers]
    stems = stems if len(set(stems)) == len(stems) else list(offers)
    seen = Counter(name for offer in offers.values() for name in offer.labels)
    labels: Labels = {}
    homes = {}
    others: dict[str, str] = {}
    for stem, (file, offer) in zip(stems, offers.items(), strict=True):
        others |= offer.others
        for name, said in offer.labels.items():
            full = f"{stem} {name}" if seen[name] > 1 else name
            while full in labels:
                full = f"{stem} {full}"
            labels[full] = (*said, name, stem) if options.joining else said
            homes[full] = file, name
    with _explained(notes):
        chosen = choose(labels, {n: others[n] for n in others if not seen[n]}, options)
    frames = {}
    for file, offer in offers.items():
        own = {homes[n][1]: shown for n, shown in chosen.items() if homes[n][0] == file}
        with _explained(notes, file):
            if not own:
                raise InputError(
                    "None of its series was chosen. Add one of "
                    f"{listed([*offer.labels])} to columns=, or leave the file out."
                )
            frames[file] = frame = offer.take(list(own))
            frame.columns = list(own.values())
            if frame.index.name is None:
                notes[file].append(NO_DATES)
            elif options.frequency and frame.index.name == "date":
                rate = calendar.frequency(frame.index)
                if rate != options.frequency:
                    raise InputError(
                        f"The dates are {rate}, not {options.frequency}. frequency= "
                        "chooses among a file's own figures, and converts none."
                    )
    return frames, list(chosen.values())


@contextmanager
def _explained(notes: dict[str, list[str]], file: str | None = None) -> Iterator[None]:
    """Give an error its file's name, and the choices made that may have caused it."""
    try:
        yield
    except InputError as error:
        said = [f"{file}:"] if file and len(notes) > 1 else []
        said.append(str(error))
        for name in [file] if file else notes:
            whose = f"{name}: " * (len(notes) > 1 and not file)
            chosen = ("The file holds", "The file mixes")
            said += [whose + note for note in notes[name] if note.startswith(chosen)]
        raise InputError(_short(" ".join(said))) from error.__cause__


def _short(message: str) -> str:
    """``message`` with at most a line of each name or cell that it quotes."""

    def cut(quoted: re.Match[str]) -> str:
        try:
            return repr(shorten(ast.literal_eval(quoted[0])))
        except (SyntaxError, ValueError):
            return quoted[0]

    return re.sub(QUOTED, lambda m: cut(m) if len(m[0]) > 82 else m[0], message)
