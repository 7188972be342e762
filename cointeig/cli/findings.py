"""All that the command found, from which the text, the JSON and the page are made."""

import re
from argparse import Namespace
from dataclasses import dataclass

import pandas as pd

from cointeig.cli.compare import Answer, Comparison, answer, compare
from cointeig.cli.data import Data
from cointeig.cli.forecasts import Forecasts, forecast, future_exog
from cointeig.cli.methods import BEST_JOHANSEN_FLAGS
from cointeig.cli.recommend import Recommendation, recommend
from cointeig.cli.relations import Attempt, Relations
from cointeig.cli.wording import capital, for_command
from cointeig.exceptions import InputError
from cointeig.files.choice import check_names
from cointeig.result.report import count
from cointeig.validation.labels import Labels
from cointeig.validation.options import check_integer

_LISTED = 30
_REPORT_STEPS = 12
# Needless where that method's answer stands above.
_COMPARE = re.compile(r" Compare with --method calibrated[^.]*\.$")


@dataclass(frozen=True)
class Findings:
    """The ranks, and the relations and forecasts that follow from them."""

    data: Data
    comparison: Comparison
    recommendation: Recommendation | None
    leading: Relations | None
    """The recommended method's relations, at the rank given if there is one."""
    method: str
    chosen: Relations | None
    """Those of --method. It is ``leading`` itself if that is the same fit."""
    shown: list[Relations]
    """Those to print: the recommended, and the chosen if the user has use for them."""
    forecasts: Forecasts | None
    no_forecasts: str
    """Why there are none, if some were wanted."""

    def facts(self) -> list[tuple[str, str]]:
        """What was read and used, under short headings."""
        data, given = self.data, self.comparison.answers["calibrated"].settings
        names = list(data.frame.columns)
        more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
        terms = [
            f"{given['seasons']} seasons" if given["seasons"] else "",
            "regressors " + ", ".join(given["exog"]) if given["exog"] else "",
            "new means from " + ", ".join(given["breaks"]) if given["breaks"] else "",
        ]
        return [
            ("Read", f"{data.source}: {_span(data.read)}"),
            ("Series", f"{len(names)}: {', '.join(names[:_LISTED])}{more}"),
            ("Sample", _span(data.frame.index)),
            *[("Terms", "; ".join(filter(None, terms)))] * any(terms),
            *(("Note", for_command(note)) for note in data.notes),
        ]

    def opinions(self) -> list[tuple[str, Answer]]:
        """The answers other than the recommended one, each under its heading."""
        answers, best = self.comparison.answers, self.comparison.best_johansen
        rows = [(capital(a.title), a) for a in answers.values()]
        if (
            best
            and best.result
            and best.result.rank != self.comparison.ranks["johansen"]
        ):
            rows.append((f"Johansen's test with {BEST_JOHANSEN_FLAGS}", best))
        own = self.recommendation.answer if self.recommendation else None
        return [(title, one) for title, one in rows if one is not own]

    def warnings(self) -> list[str]:
        """Every doubt once: about the sample, the recommended answer, and the rest."""
        said: dict[str, str] = {}

        def add(title: str, doubts: list[str]) -> None:
            for doubt in doubts:
                if "calibrated" in self.comparison.ranks:
                    doubt = _COMPARE.sub("", doubt)
                said.setdefault(doubt, f"{capital(title)}: {doubt}" if title else doubt)

        add("", [for_command(doubt) for doubt in self.data.warnings])
        if best := self.recommendation:
            add(best.title, self.comparison.doubts(best.result))
        for relations in self.shown:
            add(f"the relations by {relations.title}", relations.warnings())
        if self.forecasts:
            add("the forecasts", self.forecasts.warnings)
        for title, one in self.opinions():
            add(title, self.comparison.doubts(one.result))
        return list(said.values())


def find(data: Data, args: Namespace) -> Findings:
    """Everything that the options ask for."""
    if args.rank is not None:
        check_integer("--rank", args.rank, 0, len(data.series))
    check_names(args.on or (), data.series)
    if args.forecast:
        future_exog(data, args.forecast)
    comparison = compare(data, args)
    best, own = recommend(data, comparison), comparison.answers[args.method]
    leading = chosen = _relations(own.title, own, data, args)
    if best is None or best.answer is not own:
        leading = _relations(best.title, best.answer, data, args) if best else None

    wanted = args.method_given or args.errors or args.plot or args.details
    shown = [leading] if leading else []
    shown += [chosen] if chosen and wanted and chosen is not leading else []
    if chosen and chosen.misfit:
        _check_on(chosen, leading, best, args)

    source = chosen if args.method_given else leading
    steps = args.forecast or (_REPORT_STEPS if args.report else 0)
    ahead = Attempt[Forecasts]()
    if steps and source:
        ahead = forecast(data, source, steps)
    elif steps:
        ahead = Attempt(failure=f"{capital(own.title)} gave no answer.")
    return Findings(
        data=data,
        comparison=comparison,
        recommendation=best,
        leading=leading,
        method=args.method,
        chosen=chosen,
        shown=shown,
        forecasts=ahead.value,
        no_forecasts=f"No forecasts. {ahead.failure}" if ahead.failure else "",
    )


def _relations(
    title: str, found: Answer, data: Data, args: Namespace
) -> Relations | None:
    if found.result is not None and args.rank is not None:
        found = answer(found.method, data, found.settings, args.rank)
    on = args.on and [data.frame.columns[data.series.index(n)] for n in args.on]
    return Relations(title, found.result, on) if found.result else None


def _check_on(
    chosen: Relations,
    leading: Relations | None,
    best: Recommendation | None,
    args: Namespace,
) -> None:
    """Refuse an --on that misfits --method, unless it is meant for the text alone."""
    problem = f"For {chosen.title} (--method {args.method}): {chosen.misfit}"
    if best is None or leading is None or leading is chosen:
        raise InputError(problem)
    if leading.misfit and not (args.method_given or args.errors or args.json):
        raise InputError(f"For {leading.title}: {leading.misfit}")
    if args.method_given or args.errors or args.json:
        remedy = f" It suits the recommended rank: for that, pass {best.flags}."
        raise InputError(problem + remedy * (not leading.misfit))


def _span(index: pd.Index) -> str:
    labels = Labels(index=index)
    return f"{count(len(index), 'row')}, {labels.row(0)} to {labels.row(-1)}"
