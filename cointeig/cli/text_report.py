"""The answer as text for a terminal."""

from argparse import Namespace
from dataclasses import replace

import pandas as pd

from cointeig.cli.findings import Findings
from cointeig.cli.forecasts import Forecasts
from cointeig.cli.relations import AFRESH, Relations
from cointeig.cli.wording import capital, for_command, printable, wrap

# More than this is no longer readable, and would scroll the rank away.
_MOST_TERMS, _MOST_RELATIONS, _MOST_FORECASTS, _MOST_STEPS = 60, 10, 8, 60


def as_text(found: Findings, args: Namespace) -> str:
    """The sample, the recommended rank and its relations, the rest, and warnings."""
    facts = (wrap(fact, f"{name:<8}", " " * 8) for name, fact in found.facts())
    blocks = ["\n".join(facts), _verdict(found)]
    if found.leading:
        blocks.append(_relations(found, found.leading, args))
    blocks.append(_opinions(found))
    others = [one for one in found.shown if one is not found.leading]
    blocks += [_relations(found, one, args) for one in others]
    if found.forecasts and args.forecast:
        blocks.append(_forecasts(found.forecasts))
    blocks += [wrap(doubt, "Warning: ", "  ") for doubt in found.warnings()]
    for relations in found.shown if args.details else ():
        evidence = replace(relations.result._report(), findings=(), warnings=())
        blocks.append("\n".join(map(printable, evidence.text().split("\n"))))
    return "\n\n".join(filter(None, blocks))


def _inset(paragraph: str) -> str:
    return wrap(paragraph, "  ", "  ")


def _verdict(found: Findings) -> str:
    if (best := found.recommendation) is None:
        return "Recommended rank: none, as no method answered"
    return "\n".join(
        [
            f"Recommended rank: {best.result.rank} ({best.firmness})",
            _inset(best.meaning()),
            _inset(" ".join([*best.reasons, *best.remarks()])),
        ]
    )


def _relations(found: Findings, relations: Relations, args: Namespace) -> str:
    result, leads = relations.result, relations is found.leading
    finding, *remarks = result._report().findings
    if leads and args.rank is None:
        lines = ["Relations"] if relations.proper else []
        remarks = []
    else:
        flag = "" if leads else f" (--method {found.method})"
        lines = [wrap(f"{capital(relations.title)}{flag}. {finding}")]
    if relations.proper:
        terms = result.p - result.rank + 1
        shown = min(result.rank, _MOST_RELATIONS, max(1, _MOST_TERMS // terms))
        for k in range(shown):
            lines += _equation(relations, k)
        if result.rank > shown:
            lines.append(
                f"  and {result.rank - shown} more, which --json gives in full"
            )
        first = next((one for one in found.shown if one.inference.value), None)
        remarks += [AFRESH] * (first is relations)
    notes = [*map(for_command, remarks), *relations.notes()]
    return "\n".join([*lines, *map(_inset, notes)])


def _equation(relations: Relations, k: int) -> list[str]:
    lines = [wrap(relations.equations[k], "  ", "      ")]
    if slopes := relations.slopes(k):
        # No-break spaces keep each slope on one line with its name.
        each = ("{}\xa0{}\xa0({})".format(s.series, *s.figures()) for s in slopes)
        listed = wrap(", ".join(each), "    slopes (s.e.)  ", " " * 19)
        lines.append(listed.replace("\xa0", " "))
    if life := relations.half_life(k):
        lines.append(f"    half-life      {life}")
    return lines


def _opinions(found: Findings) -> str:
    lines, opinions = ["Second opinions on the rank"], found.opinions()
    width = max(len(title) for title, _ in opinions) + 2
    for title, answer in opinions:
        if answer.result is None:
            lines.append(wrap(f"{title}: no answer. {answer.refusal}", "  ", "    "))
        else:
            lines.append(f"  {title:<{width}}{answer.result.rank}")
    advice = [found.comparison.without_terms(), _elsewhere(found), _whose(found)]
    if any(advice):
        lines.append(_inset(" ".join(filter(None, advice))))
    return "\n".join(lines)


def _elsewhere(found: Findings) -> str | None:
    """Where to see relations, if none is printed and another method has some."""
    ranks, p = found.comparison.ranks, len(found.data.series)
    others = [f"--method {name}" for name, rank in ranks.items() if 0 < rank < p]
    if not others or any(relations.proper for relations in found.shown):
        return None
    return f"For the relations that were found, try {' or '.join(others)}."


def _whose(found: Findings) -> str | None:
    """Whose relations the files and the JSON hold."""
    best, chosen = found.recommendation, found.chosen
    if best is None or chosen is None:
        return None
    follow = f"--errors, --plot and the JSON's rank follow {chosen.title}"
    if chosen is found.leading:
        return f"{follow}."
    return f"{follow}; for the recommended answer there, pass {best.flags}."


def _forecasts(forecasts: Forecasts) -> str:
    source, table = forecasts.source, forecasts.table()
    heading = (
        f"Forecasts with 95% intervals, by {source.title} at rank {source.result.rank}"
    )
    part, notes = table.iloc[:_MOST_STEPS, :_MOST_FORECASTS], list(forecasts.notes)
    if part.shape != table.shape:
        sizes = zip(part.shape, table.shape, ("rows", "series"), strict=True)
        some = " and ".join(f"{a} of {b} {noun}" for a, b, noun in sizes if a < b)
        notes.insert(0, f"These are {some}; --save-forecast FILE.csv has them all.")
    with pd.option_context("display.max_colwidth", None):
        rows = part.to_string(line_width=75).splitlines()
    lines = [f"  {row}".rstrip(" \\") for row in rows]
    return "\n".join([wrap(heading), *lines, _inset(" ".join(notes))])
