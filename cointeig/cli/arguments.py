"""The command's options. A setting left out is left to the function's own default."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, get_args

from cointeig import __version__
from cointeig.cli.data_options import add_file, add_sample
from cointeig.cli.examples import EXAMPLES
from cointeig.cli.methods import METHODS
from cointeig.cli.values import COUNT, FRACTION, NAMES, whole
from cointeig.johansen.deterministic import CASES
from cointeig.johansen.null import RankTest
from cointeig.johansen.vecm import Criterion
from cointeig.rank import Acf
from cointeig.unitroot import sequential


class UsageError(Exception):
    """The command line cannot be understood."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message[:1].upper()}{message[1:]}.")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """The options, or a ``UsageError``."""
    args, extra = build_parser().parse_known_args(argv)
    if extra:
        hint = " Give the files side by side, and lists as a,b,c."
        hint = "" if extra[0].startswith("-") else hint
        raise UsageError(f"Unknown argument {extra[0]!r}.{hint}")
    if bool(args.files) == (args.example is not None):
        raise UsageError("Give either a file or --example.")
    return args


def build_parser() -> argparse.ArgumentParser:
    """The parser, with the options in the groups that ``--help`` shows."""
    parser = _Parser(
        prog="cointeig",
        usage="cointeig FILE... [options]\n       cointeig --example [NAME] [options]",
        description="Find the cointegrating relations among the series in a file.",
        epilog="NAMES are separated by commas; put double quotes round a name that "
        "has one: --columns '\"GDP, real\",CPI'.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a table, or several to join on dates")
    add(
        "--example",
        nargs="?",
        const="ratios",
        choices=EXAMPLES,
        help="use embedded data instead of a file (default: ratios)",
    )
    add("--version", action="version", version=f"cointeig {__version__}")
    add_sample(parser.add_argument_group("the sample").add_argument)
    _add_answer(parser.add_argument_group("the answer").add_argument)
    _add_paper(parser.add_argument_group("the paper's method").add_argument)
    _add_johansen(parser.add_argument_group("Johansen's method").add_argument)
    add_file(parser.add_argument_group("the file, if it is ambiguous").add_argument)
    return parser


def _add_answer(add: Callable[..., Any]) -> None:
    add(
        "--method",
        choices=METHODS,
        default="paper",
        help="whose relations to give (default: paper)",
    )
    add("--rank", **COUNT, help="give this many relations, whatever the estimate")
    add("--on", **NAMES, help="the series to solve the relations for")
    add("--level", **FRACTION, help="the level of every method's tests")
    add("--details", action="store_true", help="print the method's evidence too")
    add("--json", action="store_true", help="print JSON instead of text")
    add("--plot", metavar="FILE", help="draw the evidence as .png, .svg or .pdf")
    add("--errors", metavar="FILE.csv", help="save the equations' errors")


def _add_paper(add: Callable[..., Any]) -> None:
    add("--j0", **COUNT, help="the largest lag in the matrix W")
    add("--m", type=whole(1), metavar="N", help="how many autocorrelations to average")
    add("--c0", **FRACTION, help="the threshold for their mean")
    add("--rule", choices=["acf", *sequential.TESTS], help="the rule for the rank")
    add("--acf", choices=get_args(Acf), help="the definition of an autocorrelation")
    add(
        "--test-trend",
        choices=get_args(sequential.TestTrend),
        help="whether unit-root tests allow a constant or also a trend",
    )
    add("--detrend", **COUNT, help="first remove a polynomial of this degree")


def _add_johansen(add: Callable[..., Any]) -> None:
    add("--lags", **COUNT, help="lagged differences (default: by --criterion)")
    add("--max-lags", **COUNT, help="the most lags to try")
    add("--criterion", choices=get_args(Criterion), help="how to choose the lags")
    add(
        "--deterministic",
        type=lambda text: text.replace("-", " "),
        choices=CASES,
        metavar="CASE",
        help=", ".join(case.replace(" ", "-") for case in CASES),
    )
    add("--test", choices=get_args(RankTest), help="the tests that decide the rank")
    add(
        "--correction",
        action="store_const",
        const=True,
        help="correct the tests for a short sample",
    )
