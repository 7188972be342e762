"""The answer as JSON. Keys may be added; to change or remove one, raise the version."""

import json
import math
from typing import Any

import pandas as pd

from cointeig import __version__
from cointeig.cli.compare import Answer
from cointeig.cli.data import Data
from cointeig.cli.findings import Findings
from cointeig.cli.relations import Relations
from cointeig.cli.wording import capital, for_command
from cointeig.validation.labels import Labels

FORMAT_VERSION = 1


def as_json(found: Findings) -> str:
    """One JSON object, in ASCII."""
    data, chosen = found.data, found.chosen
    result = chosen.result if chosen else None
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
        "recommended": _recommended(found),
        "method": found.method,
        "rank": result.rank if result else None,
        "vectors": result.vectors.to_numpy().tolist() if result else None,
        "relations": _relations(data, chosen) if chosen else None,
        "methods": {name: _answer(a) for name, a in found.comparison.answers.items()},
        "forecast": _forecast(found),
        "warnings": _warnings(found),
        "notes": [for_command(note) for note in (*data.notes, *remarks)],
    }
    return json.dumps(_finite(document), indent=2, allow_nan=False)


def _finite(value: Any) -> Any:
    """JSON has neither NaN nor infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_finite(part) for part in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _span(index: pd.Index) -> dict[str, Any]:
    labels = Labels(index=index)
    return {"rows": len(index), "start": labels.row(0), "end": labels.row(-1)}


def _warnings(found: Findings) -> list[str]:
    comparison = found.comparison
    doubts = [for_command(doubt) for doubt in found.data.warnings]
    for name, answer in comparison.answers.items():
        result = answer.result
        if name == found.method and found.chosen:
            result = found.chosen.result
        doubts += [f"{capital(answer.title)}: {d}" for d in comparison.doubts(result)]
    more = comparison.without_terms(), comparison.disagreement()
    return [*doubts, *filter(None, more)]


def _recommended(found: Findings) -> dict[str, Any]:
    best, relations = found.recommendation, found.leading
    if best is None or relations is None:
        return {"method": None, "rank": None}
    johansen = found.comparison.best_johansen
    return {
        "method": best.answer.method,
        "rank": best.result.rank,
        "firmness": best.firmness,
        "reasons": best.reasons,
        "pvalues": best.pvalues or None,
        "johansen_rank": johansen.result.rank if johansen and johansen.result else None,
        "settings": best.answer.settings,
        "relations": [
            relation | _beyond(relations, k)
            for k, relation in enumerate(_relations(found.data, relations))
        ],
        "warnings": [*found.comparison.doubts(best.result), *relations.warnings()],
        "notes": [*best.remarks(), *relations.notes()],
    }


def _relations(data: Data, relations: Relations) -> list[dict[str, Any]]:
    weights = relations.weights
    return [
        {
            "solved_for": data.series[data.frame.columns.get_loc(subject)],
            "weights": weights[subject].tolist(),
            "equation": equation,
        }
        for subject, equation in zip(weights.columns, relations.equations, strict=True)
    ]


def _beyond(relations: Relations, k: int) -> dict[str, Any]:
    """The kth relation's half-life and intervals."""
    lives, intervals = relations.half_lives.value, None
    if inference := relations.inference.value:
        parts = inference.weights, inference.stderr, *inference.conf_int()
        columns = (part.iloc[:, k].tolist() for part in parts)
        keys = ("weights", "stderr", "lower", "upper")
        intervals = dict(zip(keys, columns, strict=True))
    return {"half_life": lives[k] if lives else None, "inference": intervals}


def _answer(answer: Answer) -> dict[str, Any]:
    result = answer.result
    return {
        "rank": result.rank if result else None,
        "eigenvalues": result.eigenvalues.tolist() if result else None,
        "settings": answer.settings,
        "refusal": answer.refusal,
    }


def _forecast(found: Findings) -> dict[str, Any] | None:
    if (ahead := found.forecasts) is None:
        return None
    best = found.recommendation
    recommended = best and ahead.source is found.leading
    return {
        "method": best.answer.method if best and recommended else found.method,
        "rank": ahead.source.result.rank,
        "coverage": 0.95,
        "dates": ahead.dates(),
        "mean": ahead.mean.to_numpy().tolist(),
        "lower": ahead.lower.to_numpy().tolist(),
        "upper": ahead.upper.to_numpy().tolist(),
        "warnings": ahead.warnings,
        "notes": ahead.notes,
    }
