"""Tables, signatures and references as the PDF sets them."""

import re

import numpy as np
import pandas as pd
import pytest

from tools.pdf import api, outputs
from tools.pdf.references import References


def pieces(frame):
    tex = outputs.latex(frame.to_html())
    return re.findall(r"\\begin\{outputtable\}.*?\\end\{outputtable\}", tex, re.DOTALL)


def test_a_multiindex_keeps_its_groups():
    frame = pd.DataFrame(
        [[1, -2, 3], [4, 5, 6]],
        index=pd.MultiIndex.from_product([["ar"], [50, 200]]),
        columns=pd.MultiIndex.from_tuples([("ours", "a"), ("ours", "b"), ("his", "a")]),
    )
    (table,) = pieces(frame)
    assert table.splitlines() == [
        r"\begin{outputtable}{llrrr}",
        r"\toprule",
        r" &  & \multicolumn{2}{c}{ours} & his \\\cmidrule(lr){3-4}",
        r" &  & a & b & a \\",
        r"\midrule",
        r"ar & 50 & 1 & $-$2 & 3 \\",
        r" & 200 & 4 & 5 & 6 \\",
        r"\bottomrule",
        r"\end{outputtable}",
    ]


def test_a_column_name_stays_text():
    (table,) = pieces(pd.DataFrame({r"$\x_1$ & <b> 5%": [1]}, index=["[a]"]))
    assert r"\$\textbackslash{}x\_1\$ \& {<}b{>} 5\%" in table
    assert "\n{[}a] & 1" in table


@pytest.mark.parametrize("shape", [(1, 1), (3, 45), (100, 2), (50, 30)])
def test_a_table_cut_to_fit_keeps_each_number_under_its_headings(shape):
    frame = pd.DataFrame(10_000 + np.arange(np.prod(shape)).reshape(shape))
    frame = frame.add_prefix("c").add_prefix("r", axis=0)
    seen = []
    for table in pieces(frame):
        lines = [line for line in table.splitlines() if " & " in line]
        head, *rows = [line.removesuffix(r" \\").split(" & ") for line in lines]
        assert len(head) <= 18
        assert len(rows) <= 36
        for name, *values in rows:
            assert list(map(int, values)) == frame.loc[name, head[1:]].tolist()
            seen += map(int, values)
    assert sorted(seen) == frame.to_numpy().ravel().tolist()


def test_long_headings_wrap_before_a_table_is_cut():
    frame = pd.DataFrame({f"share of false relations {k}": [0.5] for k in range(8)})
    (table,) = pieces(frame)
    assert r"\stacked{b}{r}{share of\\false\\relations" in table


def test_an_empty_table_keeps_its_headings():
    (table,) = pieces(pd.DataFrame(columns=["a", "b"]))
    assert "a & b" in table


def test_the_reference_gives_signatures_and_members():
    tex = api.latex(
        ".. module:: cointeig\n.. autofunction:: fit\n"
        ".. autoclass:: cointeig.result.base.Result()\n   :members:\n"
        "   :inherited-members:\n"
    )
    assert re.search(r"\{0\}\{cointeig\.fit\}\{\(y, \{\*\}, .*c0=0\.3", tex)
    assert r"\apientry{0}{cointeig.result.base.Result}{}" in tex
    assert r"\apientry{1}{summary}{()}" in tex


@pytest.fixture(scope="module")
def references():
    return References()


def test_print_refers_by_number_or_by_title_and_page(references):
    assert references.resolve(r"\bookref{page:rank}, \bookref{app-glossary}") == (
        r"\hyperref[page:rank]{Chapter~6}, "
        r"\hyperref[app-glossary]{Glossary} (page~\pageref{app-glossary})"
    )


def test_a_number_that_differs_from_the_site_is_reported(references):
    aux = "\\newlabel{page:rank}{{6}{40}}\n\\newlabel{page:johansen}{{13}{90}}"
    assert references.misnumbered(aux) == [
        "page:johansen is 11 on the site and 13 in print"
    ]
