"""A glossary written as a definition list, the only form that mystmd reads."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.domains.std import Glossary


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive_to_domain("std", "glossary", _Glossary, override=True)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


class _Glossary(Glossary):
    def run(self) -> list[nodes.Node]:
        # Sphinx knows a definition by its indent alone.
        for k, line in enumerate(self.content):
            self.content[k] = re.sub(r"^: ", "  ", line)
        return super().run()
