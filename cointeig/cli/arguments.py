"""The command's options. A setting left out is left to the function's own default."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from cointeig import __version__
from cointeig.cli import choices
from cointeig.cli.data_options import add_file, add_sample
from cointeig.cli.values import COUNT, FRACTION, NAMES, whole

_MOST_STEPS = 10_000


class UsageError(Exception):
    """The command line cannot be understood."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message[:1].upper()}{message[1:]}.")


class _Method(argparse.Action):
    """Tells ``--method paper`` from the default, which adds nothing to the text."""

    def __call__(self, parser: Any, args: Any, value: Any, option: Any = None) -> None:
        args.method, args.method_given = value, True


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """The options, or a ``UsageError``."""
    args, extra = build_parser().parse_known_args(argv)
    if extra:
        hint = " Give the files side by side, and lists as a,b,c."
        hint = "" if extra[0].startswith("-") else hint
        raise UsageError(f"Unknown argument {extra[0]!r}.{hint}")
    if bool(args.files) == (args.example is not None):
        raise UsageError("Give either a file or --example.")
    if args.save_forecast is not None and args.forecast is None:
        raise UsageError("--save-forecast needs --forecast N, the number of rows.")
    if (args.forecast or 0) > _MOST_STEPS:
        raise UsageError(f"--forecast must be at most {_MOST_STEPS}.")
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
    parser.set_defaults(method_given=False)
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a table, or several to join on dates")
    add(
        "--example",
        nargs="?",
        const="ratios",
        choices=choices.EXAMPLES,
        help="use embedded data instead of a file (default: ratios)",
    )
    add("--version", action="version", version=f"cointeig {__version__}")
    add_sample(parser.add_argument_group("the sample").add_argument)
    _add_answer(parser.add_argument_group("the answer").add_argument)
    _add_outputs(parser.add_argument_group("files to write").add_argument)
    terms = "known effects, for all methods but the paper's"
    _add_terms(parser.add_argument_group(terms).add_argument)
    _add_paper(parser.add_argument_group("the paper's method").add_argument)
    _add_johansen(parser.add_argument_group("Johansen's method").add_argument)
    add_file(parser.add_argument_group("the file, if it is ambiguous").add_argument)
    return parser


def _add_answer(add: Callable[..., Any]) -> None:
    add(
        "--method",
        action=_Method,
        choices=choices.METHODS,
        default="paper",
        help="whose relations go to --errors, --plot and the JSON's rank (default: "
        "paper); if given, they are also printed and used for --forecast",
    )
    add("--rank", **COUNT, help="give this many relations, whatever the estimate")
    add("--on", **NAMES, help="the series to solve the relations for")
    add("--level", **FRACTION, help="the level of every method's tests")
    add("--forecast", type=whole(1), metavar="N", help="forecast this many rows ahead")
    add("--details", action="store_true", help="print the tables of evidence too")
    add("--json", action="store_true", help="print JSON instead of text")


def _add_outputs(add: Callable[..., Any]) -> None:
    add("--report", metavar="FILE.html", help="the whole answer as one web page")
    add("--save-forecast", metavar="FILE.csv", help="the forecasts and their intervals")
    add("--errors", metavar="FILE.csv", help="the errors of --method's equations")
    add("--plot", metavar="FILE", help="--method's evidence, as .png, .svg or .pdf")


def _add_terms(add: Callable[..., Any]) -> None:
    add("--seasons", type=whole(2), metavar="N", help="rows in a cycle: 4 for quarters")
    add("--exog", **NAMES, help="columns that are stationary regressors or pulses")
    add(
        "--breaks",
        **NAMES | {"metavar": "DATES"},
        help="dates from which the relations' means differ",
    )


def _add_paper(add: Callable[..., Any]) -> None:
    add("--j0", **COUNT, help="the largest lag in the matrix W")
    add("--m", type=whole(1), metavar="N", help="how many autocorrelations to average")
    add("--c0", **FRACTION, help="the threshold for their mean")
    add("--rule", choices=choices.RULES, help="the rule for the rank")
    add("--acf", choices=choices.ACFS, help="the definition of an autocorrelation")
    add(
        "--test-trend",
        choices=choices.TEST_TRENDS,
        help="whether unit-root tests allow a constant or also a trend",
    )
    add("--detrend", **COUNT, help="first remove a polynomial of this degree")


def _add_johansen(add: Callable[..., Any]) -> None:
    add("--lags", **COUNT, help="lagged differences (default: by --criterion)")
    add("--max-lags", **COUNT, help="the most lags to try")
    add("--criterion", choices=choices.CRITERIA, help="how to choose the lags")
    add(
        "--deterministic",
        type=lambda text: text.replace("-", " "),
        choices=choices.CASES,
        metavar="CASE",
        help=", ".join(case.replace(" ", "-") for case in choices.CASES),
    )
    add("--test", choices=choices.RANK_TESTS, help="the tests that decide the rank")
    add(
        "--correction",
        action="store_const",
        const=True,
        help="correct the tests for a short sample",
    )
    add("--bootstrap", **COUNT, help="draws of the wild bootstrap, such as 399")
    add("--seed", dest="rng", **COUNT, help="the seed of those draws")
