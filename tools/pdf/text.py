"""Plain text as LaTeX."""

_SPECIAL = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "'": r"\textquotesingle{}",
        # Else they join the next character, or are read as an option of a row's end.
        "<": "{<}",
        ">": "{>}",
        "[": "{[}",
        "*": "{*}",
        "-": "{-}",
    }
)


def escape(text: str) -> str:
    """LaTeX that prints the text as it is."""
    return text.translate(_SPECIAL)
