"""The package's messages as the command shows them: options, not Python arguments."""

import ast
import re
import shlex
import textwrap
import unicodedata

from cointeig.files.options import QUOTED

_WIDTH = 79
_PHRASES = {
    "date_column=False": "--no-dates",
    "correction=True": "--correction",
    "if the data are transposed, pass y.T": "if the file is transposed, turn it round",
    "Drop it.": "Leave it out with --exclude.",
    "Drop one of these collinear columns.": "Leave one out with --exclude.",
    "Drop it, or": "Leave it out with --exclude, or",
    "Pass it or lags": "Pass it or --lags",
    " to fit_calibrated or fit_johansen": "",
    "Their tests take the date": "The tests take the date",
    "use breaks for": "use --breaks for",
    "pulses in exog": "pulses in --exog",
    "regressors in exog": "regressors in --exog",
    "In exog:": "In --exog:",
    "the position of a row, counting from 0": "the number of a row, as for --start",
    ", or use test(), which needs no such choice": "",
    " or short_run='shrunk'": "",
    "cointeig.fit_calibrated": "--method calibrated",
    "cointeig.fit_johansen": "--method johansen",
    "cointeig.fit.": "--method paper.",
    "fit_calibrated": "--method calibrated",
    "fit_johansen": "--method johansen",
}
# These are never ordinary words. Others are options only before "=" or after a cue.
_SYMBOLS = "j0|c0|max_lags|test_trend|skip_lines|header_line|date_order"
_WORDS = (
    "m|lags|detrend|level|rule|rank|missing|columns|exclude|sheet|encoding|separator|"
    "decimal|na_values|date_column|date_format|deterministic|acf|test|criterion|on|"
    "shape|table|frequency|exog|seasons|breaks|bootstrap"
)
_CUED = rf"(?<=lower )(?:m|lags)|^(?:{_WORDS})(?= must )"
# Names and cells stand in quotation marks, and are never reworded.
_PATTERN = re.compile(
    "|".join(
        [
            f"(?P<phrase>{'|'.join(map(re.escape, _PHRASES))})",
            rf"breaks=\[(?P<date>{QUOTED}|-?\d+)\]",
            rf"(?<![\w-])(?P<name>{_SYMBOLS}|{_WORDS}) ?= ?(?P<value>{QUOTED}|\d+)?",
            rf"(?P<quoted>{QUOTED})",
            rf"(?<![\w-])(?P<bare>{_SYMBOLS}|{_CUED})\b",
        ]
    )
)
_LEAVE_OUT = re.compile(
    rf"(?<=eave )((?:it|them|(?:{QUOTED},? ?)+(?:and \d+ more)?) ?out)(?=\.)"
)
_PLAIN_VALUE = re.compile(r"""(['"])[\w.%/+-]+\1""")


def for_command(message: str) -> str:
    """``message`` with, for example, ``missing='drop'`` turned into --missing drop."""
    if message.startswith("Regressor "):
        message = re.sub(r"Drop it\.$", "Move it from --exog to --exclude.", message)
    return _LEAVE_OUT.sub(r"\1 with --exclude", _PATTERN.sub(_reword, message))


def list_item(name: str) -> str:
    """``name`` as it must be typed in a shell to be one item of a list of names."""
    if "," in name or name.startswith('"'):
        name = '"' + name.replace('"', '""') + '"'
    return "'" + name.replace("'", "'\"'\"'") + "'"


def printable(text: str) -> str:
    """``text`` with the characters that would steer a terminal written as escapes."""
    return "".join(
        ascii(character)[1:-1] if _steers(character) else character
        for character in text
    )


def wrap(paragraph: str, first: str = "", rest: str = "", width: int = _WIDTH) -> str:
    """One printable paragraph, with ``first`` and ``rest`` before its lines."""
    return textwrap.fill(
        printable(paragraph),
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def capital(text: str) -> str:
    """``text`` at the start of a sentence."""
    return text[:1].upper() + text[1:]


def _steers(character: str) -> bool:
    return unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp")


def _reword(match: re.Match[str]) -> str:
    if match["quoted"]:
        return match[0]
    if match["phrase"]:
        return _PHRASES[match["phrase"]]
    if match["date"]:
        date = shlex.quote(str(ast.literal_eval(match["date"])))
        return f"--breaks{'=' if date.startswith('-') else ' '}{date}"
    option = "--" + (match["name"] or match["bare"]).replace("_", "-")
    if (value := match["value"]) is None:
        return option + (" " if match[0].endswith(" ") else "")
    if match["name"] in ("columns", "exclude", "na_values") and not value.isdigit():
        value = list_item(ast.literal_eval(value))
    if _PLAIN_VALUE.fullmatch(value):
        value = value[1:-1]
    return f"{option}{'=' if value.startswith('-') else ' '}{value}"
