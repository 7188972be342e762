"""Autodoc's directives as LaTeX: each signature, with its first paragraph."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pkgutil import resolve_name
from typing import Any

from tools.pdf.text import escape

_DIRECTIVE = re.compile(r"^\.\. (\w+):: ([\w.]+)(\(\))?((?:\n +:.*)*)", re.MULTILINE)
_MARKUP = re.compile(r"(``.+?``|(?::[\w:]+:)?`.+?`)")


def latex(rst: str) -> str:
    """The entries that a block of autodoc's directives asks for."""
    entries, module = [], "cointeig"
    for kind, name, bare, options in _DIRECTIVE.findall(rst):
        full = name if name.startswith("cointeig") else f"{module}.{name}"
        if kind.endswith("module"):
            module = full
        if not kind.startswith("auto"):
            continue
        thing = resolve_name(full)
        entries.append(_entry(full, thing, call=not bare, indent=0))
        if ":members:" in options:
            asked = re.findall(r"\w+", options.split(":members:")[1].split("\n")[0])
            if ":inherited-members:" in options:
                lineage = (name for kind in thing.__mro__[:-1] for name in vars(kind))
                asked = list(dict.fromkeys(lineage))
            entries += _members(thing, asked)
    return "\n".join(entries) + "\n"


def _members(owner: Any, asked: list[str], indent: int = 1) -> Iterator[str]:
    names = asked or getattr(owner, "__all__", None)
    for name in names or vars(owner):
        thing = inspect.getattr_static(owner, name)
        thing = getattr(thing, "__func__", thing)
        if isinstance(thing, property | cached_property):
            wanted = True
        elif inspect.ismodule(owner) and not names:
            wanted = getattr(thing, "__module__", None) == owner.__name__
        else:
            wanted = callable(thing)
        if wanted and not name.startswith("_") and inspect.getdoc(thing):
            yield _entry(name, thing, call=True, indent=indent)
            if inspect.isclass(thing):
                yield from _members(thing, [], indent + 1)


def _entry(name: str, thing: Any, *, call: bool, indent: int) -> str:
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    arguments = _arguments(thing) if call and callable(thing) and not is_error else ""
    summary = " ".join((inspect.getdoc(thing) or "").partition("\n\n")[0].split())
    prose = "".join(map(_inline, _MARKUP.split(summary)))
    return rf"\apientry{{{indent}}}{{{escape(name)}}}{{{escape(arguments)}}}{{{prose}}}"


def _arguments(function: Any) -> str:
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name not in ("self", "cls")
    ]
    return re.sub(r"<function (\S+) at \w+>", r"\1", str(inspect.Signature(parameters)))


def _inline(part: str) -> str:
    if not _MARKUP.fullmatch(part):
        return escape(part)
    role, _, text = part.rstrip("`").rpartition("`")
    if role == ":math:":
        return f"${text}$"
    if role in (":doc:", ":ref:"):
        return rf"\bookref{{{text.rpartition('<')[2].rstrip('>').rpartition('/')[2]}}}"
    return rf"\texttt{{{escape(text.rpartition('.')[2] if text[0] == '~' else text)}}}"
