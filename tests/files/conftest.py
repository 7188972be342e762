"""Writing a file and reading it back."""

import ast
import re

import pytest

from cointeig import InputError, read_series


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Read a file with these bytes, this text or these lines."""
    path = tmp_path_factory.mktemp("files") / "data.csv"

    def read(content, **options):
        content = "\n".join(content) if isinstance(content, list) else content
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_series(path, **options)

    return read


@pytest.fixture
def advice(read):
    """The options that a refusal, or else the notes, tell the user to pass."""

    def advice(content, **options):
        try:
            said = " ".join(read(content, **options).attrs["notes"])
        except InputError as error:
            said = str(error)
        found = re.findall(r"(\w+)=('[^']*'|\d+|False)", said)
        return [{name: ast.literal_eval(value)} for name, value in found]

    return advice
