"""The answer as one web page, which needs no other file and runs no script.

All text reaches the page through ``_tag``, which escapes whatever it did not build.
"""

import base64
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from pathlib import Path

import pandas as pd

from cointeig import __version__
from cointeig.cli import pictures
from cointeig.cli.findings import Findings
from cointeig.cli.relations import AFRESH, Relations
from cointeig.cli.wording import capital, for_command, printable
from cointeig.result.report import count

_MOST_PANELS, _MOST_ROWS = 12, 60
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_HEAD = f"""<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,">"""


class _Markup(str):
    """HTML, as against text."""

    __slots__ = ()


def as_html(found: Findings) -> str:
    """The verdict, then the data, evidence, relations, forecasts and warnings."""
    title = f"Cointegration in {_without_folders(found, found.data.source)}"
    doubts = _list(_without_folders(found, doubt) for doubt in found.warnings())
    sections = {
        "The data": _data(found),
        "The evidence for the rank": _evidence(found),
        "The relations": [x for one in found.shown for x in _relations(found, one)],
        "Forecasts": _forecasts(found),
        "Warnings": [doubts or _tag("p", "There are none.")],
    }
    body = [
        _tag("section", _tag("h2", name), *parts, id=name.split()[-1].lower())
        for name, parts in sections.items()
    ]
    made = f"Made by cointeig {__version__}. Options such as --rank are its command's."
    style = _Markup(files("cointeig.cli").joinpath("report.css").read_text("utf-8"))
    head = _tag("head", _Markup(_HEAD), _tag("title", title), _tag("style", style))
    main = _tag("main", _tag("h1", title), _verdict(found), *body)
    page = _tag(
        "html", head, _tag("body", main, _tag("footer", _note(made))), lang="en"
    )
    return f"<!doctype html>\n{page}\n"


def _without_folders(found: Findings, words: str) -> str:
    """The page is meant to be sent on, and its reader has no use for our folders."""
    for path in sorted(found.data.files, key=len, reverse=True):
        words = words.replace(path, Path(path).name)
    return words


def _verdict(found: Findings) -> _Markup:
    best = found.recommendation
    assert best is not None
    doubts = len(found.warnings())
    which = "warning" if doubts == 1 else f"{doubts} warnings"
    link = _tag("a", f"Read the {which}", href="#warnings")
    return _tag(
        "section",
        _tag("h2", f"Recommended rank: {best.result.rank} ({best.firmness})"),
        _tag("p", best.meaning()),
        _tag("p", " ".join(best.reasons)),
        _tag("p", link, " before relying on this page.") if doubts else "",
        class_="verdict" + " uncertain" * (best.firmness == "uncertain"),
    )


def _data(found: Findings) -> list[_Markup]:
    frame = found.data.frame
    panels = [
        _figure(pictures.series(frame[name]), name, f"{name} against time")
        for name in frame.columns[:_MOST_PANELS]
    ]
    facts = []
    for name, fact in found.facts():
        facts += [_tag("dt", name), _tag("dd", _without_folders(found, fact))]
    return [*_panels(panels, frame.shape[1]), _tag("dl", *facts)]


def _evidence(found: Findings) -> list[_Markup]:
    best, picture, details = found.recommendation, "", []
    ranks = {
        title: "no answer" if one.result is None else one.result.rank
        for title, one in found.opinions()
    }
    remarks = [
        f"{title}: {one.refusal}" for title, one in found.opinions() if one.refusal
    ]
    remarks += filter(None, [found.comparison.without_terms()])
    if best:
        ranks = {f"{capital(best.title)} (recommended)": best.result.rank} | ranks
        remarks = [*best.remarks(), *remarks]
        report = best.result._report()
        settings = [f"{name}: {for_command(x)}" for name, x in report.facts.items()]
        caption, table = next(iter(report.tables.items()))
        details = [
            _folded("Settings and tests", _list(settings), _table(table, caption))
        ]
    if best and best.pvalues:
        level = best.answer.settings["level"]
        picture = _figure(
            pictures.pvalues(best.pvalues, best.result.rank, level),
            "The taller the stalk, the stronger the evidence for that many relations. "
            f"Those that pass the dashed line, the level of {level:g}, are accepted.",
            "The p-value of each further relation, against the level of the test",
        )
    opinions = _table(pd.Series(ranks, name="rank").to_frame())
    words = _tag("div", opinions, *map(_note, remarks))
    meaning = _tag(
        "p",
        "The rank counts the independent combinations of the series that keep "
        "returning to a mean, although the series themselves may wander.",
    )
    return [_tag("div", picture, words, class_="pair"), meaning, *details]


def _relations(found: Findings, relations: Relations) -> list[_Markup]:
    result = relations.result
    finding, *remarks = result._report().findings
    parts = [_tag("p", _tag("strong", f"{capital(relations.title)}."), f" {finding}")]
    if relations.proper:
        spreads = relations.spreads()
        shown = range(min(result.rank, _MOST_PANELS))
        parts += [_relation(relations, k, spreads.iloc[:, k]) for k in shown]
        if rest := relations.equations[_MOST_PANELS:]:
            parts.append(_folded(f"{count(len(rest), 'more relation')}", _list(rest)))
    best = found.recommendation
    if best and result is best.result:
        remarks = []  # they stand with the evidence
    notes = [*map(for_command, remarks), *relations.notes()]
    return [*parts, *map(_note, notes + [AFRESH] * bool(relations.inference.value))]


def _relation(relations: Relations, k: int, spread: pd.Series) -> _Markup:
    life = relations.half_life(k)
    picture = _figure(
        pictures.spread(spread),
        "The spread, which is this equation's error and should keep returning to 0."
        + (f" Half-life: {life}." if life else ""),
        f"The error in {spread.name} against time",
    )
    words = [_tag("p", relations.equations[k], class_="equation")]
    if slopes := relations.slopes(k):
        rows = [(a, b, f"{c} to {d}") for a, b, c, d in (s.figures() for s in slopes)]
        heads = ["slope", "s.e.", "95% interval"]
        table = _table(pd.DataFrame(rows, [s.series for s in slopes], heads))
        long = len(rows) > _MOST_PANELS
        words.append(_folded("Slopes and intervals", table) if long else table)
    heading = _tag("h3", f"Relation {k + 1}, solved for {spread.name}")
    return _tag(
        "div", heading, _tag("div", picture, _tag("div", *words), class_="pair")
    )


def _forecasts(found: Findings) -> list[_Markup]:
    if (ahead := found.forecasts) is None:
        return [_tag("p", found.no_forecasts)]
    frame, source = found.data.frame, ahead.source
    parts = (frame, ahead.mean, ahead.lower, ahead.upper)
    panels = [
        _figure(
            pictures.forecast(*(part[name] for part in parts)),
            name,
            f"The recent past of {name}, and its forecast with a 95% interval",
        )
        for name in frame.columns[:_MOST_PANELS]
    ]
    words = (
        f"The dashed lines are forecasts by {source.title} at rank "
        f"{source.result.rank}, and the bands are 95% intervals."
    )
    table = ahead.table()
    cut = f" (the first {_MOST_ROWS} of {len(table)})" * (len(table) > _MOST_ROWS)
    return [
        *_panels(panels, frame.shape[1]),
        _tag("p", " ".join([words, *ahead.notes])),
        _folded(f"The forecasts as a table{cut}", _table(table[:_MOST_ROWS])),
    ]


def _tag(name: str, *content: str, **attributes: str) -> _Markup:
    inner = "".join(x if isinstance(x, _Markup) else _text(x) for x in content)
    pairs = "".join(f' {k.rstrip("_")}="{_text(v)}"' for k, v in attributes.items())
    return _Markup(f"<{name}{pairs}>{inner}</{name}>")


def _text(words: str) -> str:
    return escape(printable(words))


def _note(words: str) -> _Markup:
    return _tag("p", words, class_="note")


def _list(items: Iterable[str]) -> _Markup:
    entries = [_tag("li", item) for item in items]
    return _tag("ul", *entries) if entries else _Markup()


def _folded(title: str, *content: str) -> _Markup:
    return _tag("details", _tag("summary", title), *content)


def _figure(png: bytes, caption: str, alt: str) -> _Markup:
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    image = _Markup(f'<img alt="{_text(alt)}" src="{source}">')
    return _tag("figure", _tag("figcaption", caption), image)


def _panels(figures: list[_Markup], total: int) -> list[_Markup]:
    some = _note(f"These are the first {len(figures)} of {total} series.")
    return [_tag("div", *figures, class_="panels"), *[some] * (len(figures) < total)]


def _table(table: pd.DataFrame, caption: str = "") -> _Markup:
    heads = [_tag("th", str(name), scope="col") for name in ("", *table.columns)]
    rows = [
        _tag(
            "tr", _tag("th", str(name), scope="row"), *(_tag("td", str(x)) for x in row)
        )
        for name, *row in table.itertuples(name=None)
    ]
    parts = [_tag("thead", _tag("tr", *heads)), _tag("tbody", *rows)]
    whole = _tag("table", _tag("caption", caption) if caption else "", *parts)
    return _tag("div", whole, class_="scroll", tabindex="0")
