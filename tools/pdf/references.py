"""References to chapters and sections in print, and a check of LaTeX's numbers."""

import re

from tools import contents
from tools.labels import Label, read_labels
from tools.pdf.text import escape

# A heading without a number has a starred anchor, and takes whatever number came last.
_NEWLABEL = re.compile(
    r"^\\newlabel\{([^}]+)\}\{\{([^}]*)\}(?!.*section\*\.)", re.MULTILINE
)


def slug(page: contents.Page) -> str:
    """What mystmd calls a page."""
    return page.path.stem.lstrip("0123456789-")


class References:
    """The site's labels, under the names that LaTeX knows them by."""

    def __init__(self) -> None:
        self.labels = read_labels(contents.ROOT)
        self.pages = {page.path.stem: f"page:{slug(page)}" for page in contents.pages()}
        self.labels |= {name: self.labels[stem] for stem, name in self.pages.items()}

    def resolve(self, tex: str) -> str:
        r"""Write out each ``\bookref{label}``."""
        return re.sub(r"\\bookref\{([^}]+)\}", lambda found: self._link(found[1]), tex)

    def misnumbered(self, aux: str) -> list[str]:
        """Whatever LaTeX, by its .aux file, has numbered otherwise than the site."""
        return [
            f"{name} is {label.number} on the site and {number} in print"
            for name, number in _NEWLABEL.findall(aux)
            if (label := self.labels.get(name)) and label.number not in ("", number)
        ]

    def _link(self, name: str) -> str:
        name = self.pages.get(name, name)
        label = self.labels[name]
        if label.number:
            return rf"\hyperref[{name}]{{{label.noun}~{label.number}}}"
        return rf"\hyperref[{name}]{{{_title(label)}}} (page~\pageref{{{name}}})"


def _title(label: Label) -> str:
    parts = re.split(r"(\$.*?\$)", label.title.replace("`", ""))
    return "".join(part if k % 2 else escape(part) for k, part in enumerate(parts))
