"""One description of a result, rendered as plain text or as HTML."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import pandas as pd

_WIDTH = 79


class Summary(str):
    """Text that shows as itself, without quotes, at a prompt or in a notebook."""

    def __repr__(self) -> str:
        return str(self)


@dataclass(frozen=True)
class Report:
    """A title, facts, findings in words, tables and warnings. All of it is text."""

    title: str
    facts: dict[str, str]
    findings: Sequence[str]
    tables: dict[str, pd.DataFrame]
    warnings: Sequence[str] = ()

    def text(self) -> Summary:
        """The report for a terminal."""
        width = max(map(len, self.facts))
        facts = [f"{name:<{width}}  {fact}" for name, fact in self.facts.items()]
        blocks = ["\n".join([self.title, "=" * len(self.title), *facts])]
        blocks += [_wrap(finding) for finding in self.findings]
        blocks += [_wrap(f"Warning: {warning}") for warning in self.warnings]
        for caption, table in self.tables.items():
            with pd.option_context("display.max_colwidth", None):
                lines = table.to_string(line_width=_WIDTH).splitlines()
            blocks.append("\n".join([caption, *(line.rstrip() for line in lines)]))
        return Summary("\n\n".join(blocks))

    def html(self) -> str:
        """The report for a notebook."""
        facts = [f"{name}: {escape(fact)}" for name, fact in self.facts.items()]
        parts = [
            f"<p><strong>{escape(self.title)}</strong><br>{'<br>'.join(facts)}</p>"
        ]
        parts += [f"<p>{escape(finding)}</p>" for finding in self.findings]
        parts += [
            f"<p><strong>Warning:</strong> {escape(w)}</p>" for w in self.warnings
        ]
        for caption, table in self.tables.items():
            parts += [f"<p><em>{escape(caption)}</em></p>", table.to_html(border=0)]
        # The two "ignore" classes stop MathJax reading a column named $a$ as maths.
        classes = "cointeig-report tex2jax_ignore mathjax_ignore"
        return f'<div class="{classes}" style="overflow-x: auto">{"".join(parts)}</div>'


def count(number: int, noun: str) -> str:
    """The number with its noun: "1 relation", "2 relations"."""
    return f"{number} {noun}" + ("" if number == 1 else "s")


def show_pvalue(value: float, level: float = 0.05) -> str:
    """The p-value, with enough digits to stand on the right side of the level."""
    if value < 0.001 <= level:
        return "<0.001"
    shown = (f"{value:.{digits}f}" for digits in range(3, 18))
    fair = (s for s in shown if float(s) and (float(s) < level) == (value < level))
    return next(fair, f"{value:.1e}")


def _wrap(paragraph: str) -> str:
    return textwrap.fill(
        paragraph, _WIDTH, break_long_words=False, break_on_hyphens=False
    )
