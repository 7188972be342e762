"""The series that a file offers: what they are called, and which are wanted."""

import difflib
import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import limits
from cointeig.files.names import is_attribute_name
from cointeig.files.numerals import is_number
from cointeig.files.options import Options

Labels = dict[str, tuple[str, ...]]
"""Each series' name, and what else the file says of it: its code, ticker or field."""

_LINE = 80
_CODE = re.compile(r"[^a-z ]*|\S*\d\S*")


class Offer(NamedTuple):
    """The series in a file. Only those that are taken are turned into numbers."""

    shape: str
    labels: Labels
    take: Callable[[list[str]], pd.DataFrame]
    others: dict[str, str]
    """Why each of the other columns is not a series."""


def name_series(keys: pd.DataFrame) -> list[str]:
    """Name each row by the fewest columns of text that tell it from the others.

    Words are preferred to codes, and codes to numbers and units.
    """

    def rank(name: str) -> tuple[bool, bool, bool, float]:
        cells = keys[name].drop_duplicates()[:50]
        code = all(map(_CODE.fullmatch, cells))
        length = cells.str.len().mean()
        poor = is_attribute_name(name) or not all(cells)
        return poor, all(map(is_number, cells)), code, length * (code or length > _LINE)

    def count(names: list[str]) -> int:
        return len(keys) - keys.duplicated(names).sum() if names else 1

    ranked = sorted(keys, key=rank)
    used: list[str] = []
    for name in ranked:
        if count(used) < len(keys) and count([*used, name]) > count(used):
            used.append(name)
    for name in used[::-1]:
        if count(fewer := [other for other in used if other != name]) == count(used):
            used = fewer
    rows = keys[[name for name in keys if name in (used or ranked[:1])]].to_numpy()
    return [" ".join(" ".join(row).split()) for row in rows]


def choose(labels: Labels, others: dict[str, str], options: Options) -> dict[str, str]:
    """The names of the wanted series, each with the name that it is to have."""

    def matches(wanted: str) -> list[str]:
        if wanted in labels:
            return [wanted]
        if wanted in others:
            return []
        for parts in ([wanted], [part.strip() for part in wanted.split("+")]):
            found: Iterable[str] = labels
            for part in parts:
                found = [n for n in found if _is_among(part, (n, *labels[n]))]
            if found:
                return list(found)
        check_names([wanted], [*labels, *others])
        return []

    unwanted = {name for wanted in options.exclude for name in matches(wanted)}
    chosen = {name: name for name in labels} if options.columns is None else {}
    for wanted in options.columns or ():
        if not (found := matches(wanted)):
            raise InputError(f"Column {wanted!r} {others[wanted]}. Choose another.")
        for name in found:
            chosen.setdefault(name, wanted if len(found) == 1 else name)
    chosen = {name: shown for name, shown in chosen.items() if name not in unwanted}
    if not chosen:
        raise InputError(
            "No series is left once dates, row numbers and text are set aside. Check "
            "the file, and separator=, columns= or exclude= if you set them."
        )
    limits.check_series(len(chosen), next(iter(chosen)))
    return chosen


def _is_among(wanted: str, labels: Iterable[str]) -> bool:
    """Whether a label is ``wanted``, or is like "US: United States" or "GDP [US]"."""
    return any(
        wanted in map(str.strip, [label, *re.split(r"[:\[\]()]", label)])
        if wanted in label
        else len(label) > _LINE and shorten(label) == wanted
        for label in labels
    )


def check_names(wanted: Iterable[str], names: Sequence[str]) -> None:
    """Refuse a name that is not among ``names``, and suggest what was meant."""
    for name in wanted:
        if name in names:
            continue
        folded = {known.casefold(): known for known in names}
        key = str(name).casefold()
        close = difflib.get_close_matches(key, list(folded)[:5000], 1)
        close = close or [known for known in folded if key in known]
        hint = f" Did you mean {shorten(folded[close[0]])!r}?" if close else ""
        raise InputError(
            f"There is no column {shorten(str(name))!r}.{hint} The columns are "
            f"{listed(names)}."
        )


def listed(names: Sequence[str]) -> str:
    """The first few of ``names``, in quotation marks."""
    shown = [repr(shorten(name)) for name in names[:15]]
    while len(shown) > 2 and sum(map(len, shown)) > 2 * _LINE:
        shown.pop()
    more = len(names) - len(shown)
    return ", ".join(shown) + (f" and {more:,} more" if more else "")


def shorten(text: str) -> str:
    """At most a line of ``text``. A name so shortened still chooses its series."""
    return text if len(text) <= _LINE else f"{text[:45]}...{text[-32:]}"
