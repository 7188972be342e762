"""The options of ``read_series``, checked. Light, for the command's help."""

import codecs
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from cointeig.exceptions import InputError
from cointeig.validation.options import check_choice, check_integer

SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
DATE_ORDERS = ("dmy", "mdy", "ymd")
SHAPES = ("columns", "stacked", "across", "grid")
FREQUENCIES = ("annual", "half-yearly", "quarterly", "monthly", "weekly", "daily")
DECIMALS = {"point": ".", "comma": ","}
QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+")"""
"""A name or cell in a message, as ``repr`` writes it."""


@dataclass(frozen=True)
class Options:
    """What the user settled. ``None`` leaves a question to the file."""

    columns: tuple[str, ...] | None
    exclude: tuple[str, ...]
    sheet: str | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    header_line: int | None
    skip_lines: frozenset[int]
    na_values: tuple[str, ...]
    date_column: str | Literal[False] | None
    date_format: str | None
    date_order: str | None
    shape: str | None
    table: int | None
    frequency: str | None
    joining: bool
    """Whether other files share these options, so that some may not apply."""


def as_texts(value: Any) -> tuple[str, ...]:
    """One name or several, as a tuple."""
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(str(item).strip() for item in (value if several else [value]))


def as_lines(value: Iterable[int] | int) -> frozenset[int]:
    """One line number or several, as a set."""
    numbers = value if isinstance(value, Iterable) else [value]
    return frozenset(check_integer("skip_lines", line, 1) for line in numbers)


def as_mark(name: str, value: Any, marks: dict[str, str]) -> str | None:
    """A punctuation mark, given as itself or by its name."""
    if value is None or value in marks.values():
        return value
    return marks[check_choice(name, value, marks)]


def as_encoding(value: Any) -> str | None:
    """The standard name of a text encoding."""
    if value is None:
        return None
    try:
        "a".encode(value)
    except (LookupError, TypeError, UnicodeError):
        raise InputError(
            f"encoding must name a text encoding, such as cp1250, not {value!r}."
        ) from None
    return codecs.lookup(value).name
