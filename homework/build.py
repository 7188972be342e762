"""Write the instructor's and the students' copies of a set."""

import copy
import hashlib
from pathlib import Path

import nbformat
from nbgrader import preprocessors

from homework import source
from homework.draws import draw

# Checksums come last, so that none is that of a solution or of a hidden test.
_RELEASE = (
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearHiddenTests,
    preprocessors.ComputeChecksums,
    preprocessors.CheckCellMetadata,
)


def build(name: str, seed: str, kit: Path) -> str:
    """Write one set under ``kit``. Its version, which is returned, names its data."""
    drawn = draw(name, seed)
    files = {
        f"{stem}.csv": table.to_csv(index=False, lineterminator="\n").encode()
        for stem, table in drawn.tables.items()
    }
    version = hashlib.sha256(b"".join(files.values())).hexdigest()[:8]
    master = source.notebook(name, version, drawn.key)
    release = copy.deepcopy(master)
    for step in _RELEASE:
        release, _ = step().preprocess(release, {})
    for reader, notebook in (("instructor", master), ("students", release)):
        folder = kit / reader / name
        folder.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, folder / f"{name}.ipynb")
        for file, content in files.items():
            (folder / file).write_bytes(content)
    return version
