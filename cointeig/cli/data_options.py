"""The options that say how to read a file, and which sample to take from it."""

from collections.abc import Callable
from typing import Any

from cointeig.cli.values import COUNT, NAMES, lines, whole
from cointeig.files.options import (
    DATE_ORDERS,
    DECIMALS,
    FREQUENCIES,
    SEPARATORS,
    SHAPES,
)

# Spelt out, since the module that defines them loads pandas and --help must be quick.
MISSING_POLICIES = ("raise", "trim", "drop")


def add_sample(add: Callable[..., Any]) -> None:
    add("--columns", **NAMES, help="the series to use, in this order (default: all)")
    add("--exclude", **NAMES, help="series to leave out")
    add(
        "--prune",
        action="store_true",
        help="leave out all series that are too short, have gaps or are redundant",
    )
    add("--log", action="store_true", help="take natural logarithms of all the series")
    add("--log-columns", **NAMES, help="take logarithms of these only")
    add("--start", metavar="DATE", help="as 1990, 1990Q2, 1990-04 or 1990-04-15")
    add("--end", metavar="DATE", help="the last date, which is included")
    add(
        "--missing",
        choices=MISSING_POLICIES,
        default="trim",
        help="raise: refuse any missing value; trim (default): cut ragged ends and "
        "empty rows; drop: also drop rows with a gap in some series",
    )


def add_file(add: Callable[..., Any]) -> None:
    add("--sheet", metavar="NAME", help="a workbook's sheet, or an archive's file")
    add("--shape", choices=SHAPES, help="how the table is laid out")
    add("--table", type=whole(1), metavar="N", help="which of several tables to read")
    add(
        "--frequency",
        choices=FREQUENCIES,
        metavar="RATE",
        help="which figures to read if they are mixed: annual, quarterly, monthly, ...",
    )
    add("--encoding", metavar="NAME", help="a code page, such as cp1250")
    add("--separator", metavar="MARK", help=", ".join(SEPARATORS))
    add("--decimal", metavar="MARK", help=", ".join(DECIMALS))
    add("--header-line", **COUNT, help="the line of column names; 0 for none")
    add(
        "--skip-lines",
        type=lines,
        action="extend",
        metavar="LINES",
        help="lines to ignore, as in 1-3,120",
    )
    add(
        "--na-values",
        **NAMES | {"metavar": "TEXTS"},
        help="other ways in which a missing value is written",
    )
    add("--date-column", metavar="NAME", help="the column of dates")
    add(
        "--no-dates",
        dest="date_column",
        action="store_const",
        const=False,
        help="keep the rows in the file's order",
    )
    add("--date-format", metavar="FORMAT", help="such as %%d/%%m/%%Y")
    add("--date-order", choices=DATE_ORDERS, help="the order of day, month and year")
