"""Users' values in messages: never more than a line."""

from typing import Any

_LONGEST = 60


def clip(text: str) -> str:
    """The first line of ``text``, cut short if it is long."""
    line = "".join(text[:_LONGEST].splitlines()[:1])
    return line if line == text else f"{line}..."


def quote(value: Any) -> str:
    """The ``repr`` of ``value``, cut short if it is long."""
    return repr(clip(str(value))) if isinstance(value, str) else clip(repr(value))
