"""The answer as JSON. Keys may be added; to change or remove one, raise the version."""

import json
from typing import Any

import pandas as pd

from cointeig import __version__
from cointeig.cli.compare import Answer, Comparison
from cointeig.cli.data import Data
from cointeig.cli.wording import for_command
from cointeig.validation.labels import Labels

FORMAT_VERSION = 1


def as_json(data: Data, comparison: Comparison) -> str:
    """One JSON object, in ASCII."""
    result = comparison.result
    doubts = [*map(for_command, data.warnings), *comparison.warnings()]
    if disagreement := comparison.disagreement():
        doubts.append(disagreement)
    remarks = result._report().findings[1:] if result else ()
    document = {
        "format_version": FORMAT_VERSION,
        "cointeig_version": __version__,
        "source": data.source,
        "files": data.files,
        "series": data.series,
        "logged": data.logged,
        "read": _span(data.read),
        "sample": _span(data.frame.index),
        "method": comparison.method,
        "rank": result.rank if result else None,
        "vectors": result.vectors.to_numpy().tolist() if result else None,
        "relations": _relations(data, comparison),
        "methods": {name: _answer(a) for name, a in comparison.answers.items()},
        "warnings": doubts,
        "notes": [for_command(note) for note in (*data.notes, *remarks)],
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _span(index: pd.Index) -> dict[str, Any]:
    labels = Labels(index=index)
    return {"rows": len(index), "start": labels.row(0), "end": labels.row(-1)}


def _relations(data: Data, comparison: Comparison) -> list[dict[str, Any]] | None:
    if comparison.relations is None:
        return None
    weights, equations = comparison.relations
    return [
        {
            "solved_for": data.series[data.frame.columns.get_loc(subject)],
            "weights": weights[subject].tolist(),
            "equation": equation,
        }
        for subject, equation in zip(weights.columns, equations, strict=True)
    ]


def _answer(answer: Answer) -> dict[str, Any]:
    result = answer.result
    return {
        "rank": result.rank if result else None,
        "eigenvalues": result.eigenvalues.tolist() if result else None,
        "settings": answer.settings,
        "refusal": answer.refusal,
    }
