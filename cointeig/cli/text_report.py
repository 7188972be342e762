"""The answer as text for a terminal."""

from dataclasses import replace

import pandas as pd

from cointeig.cli.compare import Comparison
from cointeig.cli.data import Data
from cointeig.cli.methods import METHODS
from cointeig.cli.wording import capital, for_command, printable, wrap
from cointeig.result.report import count
from cointeig.validation.labels import Labels

_LISTED = 30
# Hundreds of terms are no longer readable, and would scroll the ranks away.
_MOST_TERMS = 200


def as_text(data: Data, comparison: Comparison) -> str:
    """What was read, the ranks side by side, the relations, and the warnings."""
    blocks = [_sample(data), _ranks(comparison, data.undated)]
    if disagreement := comparison.disagreement():
        blocks.append(wrap(disagreement))
    if comparison.result is not None:
        blocks += _relations(comparison)
    doubts = [*map(for_command, data.warnings), *comparison.warnings()]
    blocks += [wrap(doubt, "Warning: ", "  ") for doubt in doubts]
    if comparison.result is not None and comparison.details:
        evidence = replace(comparison.result._report(), findings=(), warnings=())
        lines = evidence.text().split("\n")
        blocks.append("\n".join(map(printable, lines)))
    return "\n\n".join(blocks)


def _sample(data: Data) -> str:
    names = list(data.frame.columns)
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    facts = [
        ("Read", f"{data.source}: {_span(data.read)}"),
        ("Series", f"{len(names)}: {', '.join(names[:_LISTED])}{more}"),
        ("Sample", _span(data.frame.index)),
        *(("Note", for_command(note)) for note in data.notes),
    ]
    return "\n".join(wrap(fact, f"{name:<8}", " " * 8) for name, fact in facts)


def _span(index: pd.Index) -> str:
    labels = Labels(index=index)
    return f"{count(len(index), 'row')}, {labels.row(0)} to {labels.row(-1)}"


def _ranks(comparison: Comparison, undated: bool) -> str:
    lines = ["Cointegration rank" + " (no dates found: see the warning)" * undated]
    for name, answer in comparison.answers.items():
        title = f"  {capital(METHODS[name].title):<26}"
        if answer.result is None:
            lines.append(wrap(f"no answer. {answer.refusal}", title, " " * len(title)))
        else:
            lines.append(f"{title}{answer.result.rank}")
    return "\n".join(lines)


def _relations(comparison: Comparison) -> list[str]:
    result, relations = comparison.result, comparison.relations
    assert result is not None
    assert relations is not None
    title = capital(METHODS[comparison.method].title)
    finding, *remarks = result._report().findings
    blocks = [wrap(f"{title} (--method {comparison.method}). {finding}")]
    if 0 < result.rank < result.p:
        shown = max(1, _MOST_TERMS // (result.p - result.rank + 1))
        lines = [wrap(line, "  ", "      ") for line in relations.equations[:shown]]
        if result.rank > shown:
            lines.append(
                f"  and {result.rank - shown} more, which --json gives in full"
            )
        blocks.append("\n".join(lines))
    others = [k for k, rank in comparison.ranks.items() if 0 < rank < result.p]
    if result.rank in (0, result.p) and others:
        options = " or ".join(f"--method {name}" for name in others)
        blocks.append(wrap(f"For the relations that were found, try {options}."))
    return blocks + [wrap(for_command(remark)) for remark in remarks]
