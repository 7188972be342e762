"""An HTML table, as pandas writes it, set in LaTeX to fit the page.

Long headings and text wrap first, and then the type shrinks. A table that is still too
wide or too long is cut into pieces, each with the row and column headings.
"""

import re
import textwrap
from dataclasses import dataclass, replace
from math import ceil

from bs4 import Tag

from tools.pdf.text import escape

# Widths are in characters: of the page in the usual type, and in the smallest.
_ROOM, _MOST_ROOM, _GAP = 96, 122, 2
_MOST_ROWS = 36
_WRAPS = [80, 40, 28, 20, 14, 10, 7]
_NARROWEST_TEXT = 20
_MINUS = re.compile(r"(?<![\w.])\{-\}(?=\.?\d)")


@dataclass(frozen=True)
class _Cell:
    text: str
    #: The row and column where it starts, which all the places it spans share.
    origin: tuple[int, int]


_Grid = list[list[_Cell]]


def latex(table: Tag) -> str:
    """The table as one or more ``outputtable`` environments."""
    grid = _grid(table)
    if not grid or not grid[0]:
        return ""
    head = len(table.select("thead tr"))
    stub = len(table.select("tbody tr:first-child > th"))
    for wrap in _WRAPS:
        wrapped = _wrapped(grid, head, stub, wrap)
        if sum(widths := _widths(wrapped)) <= _ROOM:
            break
    body = wrapped[head:]
    pieces = []
    height = _equal_share(len(body), len(body) / _MOST_ROWS)
    for columns in _column_groups(widths, stub):
        for start in range(0, len(body) or 1, height):
            rows = wrapped[:head] + body[start : start + height]
            pieces.append(
                _piece([[row[k] for k in columns] for row in rows], head, stub)
            )
    return "\n".join(pieces)


def _grid(table: Tag) -> _Grid:
    """The cells by row and column, with a cell that spans in each of its places."""
    places: dict[tuple[int, int], _Cell] = {}
    rows = table.find_all("tr")
    for i, row in enumerate(rows):
        k = 0
        for tag in row.find_all(["th", "td"]):
            while (i, k) in places:
                k += 1
            cell = _Cell(" ".join(tag.get_text().split()), (i, k))
            for down in range(int(str(tag.get("rowspan", "1")))):
                for across in range(int(str(tag.get("colspan", "1")))):
                    places[i + down, k + across] = cell
    width = max((k + 1 for _, k in places), default=0)
    return [
        [places.get((i, k), _Cell("", (i, k))) for k in range(width)]
        for i in range(len(rows))
    ]


def _wrapped(grid: _Grid, head: int, stub: int, width: int) -> _Grid:
    def wrap(cell: _Cell, row: list[_Cell]) -> _Cell:
        i, k = cell.origin
        room = width if i < head and k >= stub else max(width, _NARROWEST_TEXT)
        lines = textwrap.wrap(
            cell.text,
            room * row.count(cell),
            break_long_words=False,
            break_on_hyphens=False,
        )
        return replace(cell, text="\n".join(lines))

    return [[wrap(cell, row) for cell in row] for row in grid]


def _widths(grid: _Grid) -> list[float]:
    def share(cell: _Cell, row: list[_Cell]) -> float:
        return (max(map(len, cell.text.split("\n"))) + _GAP) / row.count(cell)

    return [max(share(row[k], row) for row in grid) for k in range(len(grid[0]))]


def _column_groups(widths: list[float], stub: int) -> list[list[int]]:
    """The columns of each piece, shared out about equally."""
    room = max(_MOST_ROOM - sum(widths[:stub]), _NARROWEST_TEXT)
    count = len(widths) - stub
    each = _equal_share(count, sum(widths[stub:]) / room)
    return [
        [*range(stub), *range(start, min(start + each, len(widths)))]
        for start in range(stub, stub + max(count, 1), each)
    ]


def _equal_share(count: int, pages: float) -> int:
    """How many rows or columns to a piece, when together they fill so many pages."""
    return ceil(count / (ceil(pages) or 1)) or 1


def _piece(grid: _Grid, head: int, stub: int) -> str:
    aligns = [
        "l" if k < stub or _is_prose([row[k].text for row in grid[head:]]) else "r"
        for k in range(len(grid[0]))
    ]
    lines = [rf"\begin{{outputtable}}{{{''.join(aligns)}}}", r"\toprule"]
    for i, row in enumerate(grid):
        above = grid[i - 1] if i else []
        if head and i == head:
            lines.append(r"\midrule")
        elif (
            i > head and row[0] not in above and row[0] in [r[0] for r in grid[i + 1 :]]
        ):
            lines.append(r"\addlinespace")
        cells, rules = [], ""
        for cell in dict.fromkeys(row):
            k, span = row.index(cell), row.count(cell)
            align = aligns[k] if span == 1 else "c"
            text = "" if cell in above else _text(cell.text, align, in_head=i < head)
            if span > 1:
                text = rf"\multicolumn{{{span}}}{{c}}{{{text}}}"
                if i < head - 1 and cell.text:
                    rules += rf"\cmidrule(lr){{{k + 1}-{k + span}}}"
            cells.append(text)
        lines.append(" & ".join(cells) + rf" \\{rules}")
    return "\n".join([*lines, r"\bottomrule", r"\end{outputtable}", ""])


def _is_prose(column: list[str]) -> bool:
    texts = [text for text in column if text not in ("", "NaN", "None")]
    return bool(texts) and all(text[0].isalpha() for text in texts)


def _text(text: str, align: str, *, in_head: bool) -> str:
    lines = [_MINUS.sub("$-$", escape(line)) for line in text.split("\n")]
    if len(lines) == 1:
        return lines[0]
    return (
        rf"\stacked{{{'b' if in_head else 't'}}}{{{align}}}{{" + r"\\".join(lines) + "}"
    )
