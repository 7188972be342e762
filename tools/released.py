"""Run the released notebooks against today's package. Errors count; outputs do not."""

import argparse
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from tools import data

RELEASE = "ce61737"
_ROOT = Path(__file__).parents[1]


def export(folder: Path) -> dict[str, Path]:
    """Write the release's notebooks, and none of its code, to ``folder``."""
    try:
        names = _git("ls-tree", "--name-only", RELEASE, "book/").decode().splitlines()
    except (OSError, subprocess.CalledProcessError):
        sys.exit(
            f"git cannot find the released commit {RELEASE} here. In a shallow clone, "
            "run `git fetch --unshallow`; a downloaded archive has no history to use."
        )
    paths = {}
    for name in names:
        if name.endswith(".ipynb"):
            path = paths[Path(name).stem] = folder / Path(name).name
            path.write_bytes(_git("show", f"{RELEASE}:{name}"))
    return paths


def failure(path: Path) -> str | None:
    """Run a notebook and return its error, if it has one."""
    client = NotebookClient(
        nbformat.read(path, as_version=4),
        timeout=600,
        extra_arguments=["--log-level=ERROR"],
        resources={"metadata": {"path": path.parent}},
    )
    try:
        client.execute()
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        return str(error)
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="such as 06-rank; all by default")
    with tempfile.TemporaryDirectory() as folder:
        paths = export(Path(folder))
        names = [Path(name).stem for name in parser.parse_args().names] or list(paths)
        if unknown := sorted(set(names) - set(paths)):
            parser.error(f"no notebook {unknown[0]}; choose from {', '.join(paths)}")
        if not data.is_here():
            for name in [name for name in names if data.is_needed_by(paths[name])]:
                print(f"{name}: skipped. {data.HINT}")
                names.remove(name)
        failed = []
        with ProcessPoolExecutor(max_workers=2) as pool:
            errors = pool.map(failure, [paths[name] for name in names])
            for name, error in zip(names, errors, strict=True):
                print(f"{name}: {'runs' if error is None else error}", flush=True)
                failed += [name] * (error is not None)
    if failed:
        sys.exit(f"Released notebooks that no longer run: {', '.join(failed)}")


def _git(*arguments: str) -> bytes:
    command = ["git", *arguments]
    return subprocess.run(command, cwd=_ROOT, capture_output=True, check=True).stdout


if __name__ == "__main__":
    main()
