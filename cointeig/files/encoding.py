"""From a text file's bytes to UTF-8 with one kind of line end."""

import codecs
import re

from cointeig.exceptions import InputError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FORMATS = {
    rb"PK\x03\x04|\x1f\x8b": "an archive within an archive",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": "compressed, but not by zip or gzip",
    rb"%PDF-": "a PDF",
    rb"(?i)\s*<(!doctype|html|\?xml|table)": "a web page or XML",
    rb'\s*(\[\s*)?\{\s*"': "JSON",
}
# What other alphabets look like when read as Western European: runs of accented
# letters, or a symbol or rare letter inside a word.
_GARBLED = re.compile(r"[À-ÿ]{3}|[^\W\d_][¡-´¶-¿×÷ðþÐÞŸ†‡ˆ‰˜ƒ][a-zà-ÿ]")


def to_utf8(data: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """The same text in UTF-8, with no byte-order mark and ``\\n`` for line ends."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "")
    encoding = marked or encoding or _unmarked_utf16(data[:1000])
    if encoding:
        data = _decode(data, encoding).lstrip("\ufeff").encode(errors="replace")
    for pattern, what in _OTHER_FORMATS.items():
        if re.match(pattern, data[:1000], re.DOTALL):
            raise InputError(f"The file is {what}. Save its table as CSV or xlsx.")
    if b"\0" in data:
        raise InputError(
            "The file is not text, or is damaged: it holds zero bytes. Save its table "
            "again as CSV or xlsx."
        )
    if not encoding and not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            data = _western(data, notes).encode()
    if b"\r" in data:
        # Python's csv module doubles the carriage return when misused on Windows.
        if b"\r\r\n" in data[:100_000]:
            data = data.replace(b"\r\r\n", b"\n")
        lone = re.search(rb"\r[^\n]", data)
        data = re.sub(rb"\r\n?", b"\n", data) if lone else data.replace(b"\r", b"")
    return data.removesuffix(b"\x1a")  # the end-of-file mark of DOS


def _unmarked_utf16(start: bytes) -> str | None:
    """Digits in UTF-16 have a zero for every other byte."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 4 or min(even, odd) > len(start) / 20:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line} is not valid {encoding}. Save the file again as UTF-8, or "
            "name its code page with encoding=."
        ) from None


def _western(data: bytes, notes: list[str]) -> str:
    """A code page leaves no mark, so the commonest is taken only if it reads well."""
    text = data.decode("cp1252", errors="replace")
    if "\ufffd" in text or _GARBLED.search(text[:100_000]):
        raise InputError(
            "The file is not UTF-8, and does not read as Western European text. Name "
            "its code page, such as encoding='cp1250' (Central European), "
            "encoding='cp1251' (Cyrillic) or encoding='cp1252' (Western)."
        )
    notes.append(
        "The file is not UTF-8 and was read as Western European (cp1252). If names "
        "look wrong, set encoding=."
    )
    return text
