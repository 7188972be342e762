"""References that read "Section 6.3", and numbers such as G.2 outside the chapters."""

from collections import Counter
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from tools import contents
from tools.labels import read_labels


def setup(app: Sphinx) -> dict[str, Any]:
    # After Sphinx has numbered the figures.
    app.connect("env-get-updated", _number, priority=900)
    app.add_post_transform(_ReferByNumber)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _number(app: Sphinx, env: Any) -> list[str]:
    """Note each heading's number, and put a part's initial on what Sphinx counted."""
    root = Path(app.srcdir)
    env.numbered_headings = {
        name: f"{label.noun}\N{NO-BREAK SPACE}{label.number}"
        for name, label in read_labels(root).items()
        if label.is_heading and label.number
    }
    counts: Counter[tuple[str, str]] = Counter()
    for page in contents.pages(root):
        if page.number or not page.prefix:
            continue
        for kind, numbers in env.toc_fignumbers.get(
            env.path2doc(page.path), {}
        ).items():
            for name in numbers:
                counts[page.prefix, kind] += 1
                numbers[name] = (page.prefix, counts[page.prefix, kind])
    return []


class _ReferByNumber(SphinxPostTransform):
    # Before references are resolved.
    default_priority = 8

    def run(self, **kwargs: Any) -> None:
        headings = getattr(self.env, "numbered_headings", {})
        for node in self.document.findall(pending_xref):
            if node["reftype"] not in ("ref", "doc") or node.get("refexplicit"):
                continue
            if text := headings.get(node["reftarget"].rpartition("/")[2]):
                node["refexplicit"] = True
                node[:] = [nodes.inline(text, text)]
