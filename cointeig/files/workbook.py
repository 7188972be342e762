"""Workbooks, read by calamine, and what its values leave out.

calamine knows nothing of percent formats, formulas or days before 1900, and it sets
memory aside for a sheet's whole rectangle. So the XML of xlsx and ods is searched
first, and the few cells that need it are rewritten. For xls, xlrd gives the formats.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Container, Iterable
from dataclasses import replace
from typing import IO, Any, NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from cointeig.exceptions import InputError
from cointeig.files import limits
from cointeig.files.across import find_header
from cointeig.files.choice import listed
from cointeig.files.layout import Pattern
from cointeig.files.numerals import PERCENT_NOTE
from cointeig.files.options import Options
from cointeig.files.sheet import Sheet

# A sheet with fewer rows of data than this is a cover or a page of notes.
_FEWEST_ROWS = 5
_ABOUT = re.compile(r"(?i)meta ?data|^(index|contents|notes?|read ?me|structure)$")
_XLS = b"\xd0\xcf\x11\xe0"
_BUILT_IN = {"9": "%", "10": "%"} | dict.fromkeys(("14", "15", "16", "17", "22"), "y")
_FROM_1904 = re.compile(rb'date1904="(1|true)"|null-date [^>]*"1904-')
_UNSAVED = "\ue000"
# What calamine reads besides the sheets. Pictures and pivot caches are never unpacked.
_NEEDED = re.compile(
    r"(?i)mimetype|content\.xml|meta-inf/manifest\.xml|_rels/\.rels"
    r"|xl/(_rels/)?(workbook|styles|sharedstrings)\.xml(\.rels)?"
)
# A sheet is chosen by so many bytes of its top, fewer if all the tops would be more.
_TOP, _ALL_TOPS = 2_000_000, 30_000_000
_MAX_TREE = 20_000_000
# A cell outside A1:Z699999, and outside A1:ZZ19999. Either range is within the limit.
_OUTSIDE = (
    rb'r="[A-Z](?:[A-Z]|[7-9]\d{5}|\d{7})',
    rb'r="(?:[A-Z]{3}|[A-Z]+(?:[2-9]\d{4}|\d{6}))',
)


class _Ready(NamedTuple):
    """A workbook fit for calamine."""

    data: bytes
    from_1904: bool = False
    unsaved: bool = False
    """Whether any cell is marked as a formula without its value."""
    cut: Container[str] = ()
    """The sheets of which only the top was kept."""


def is_workbook(data: bytes) -> bool:
    """Whether ``data`` is a workbook, and not text or a plain archive."""
    if not data.startswith(b"PK\x03\x04"):
        return data.startswith(_XLS)
    names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "xl/workbook.bin" in names:
        raise InputError("The file is a binary workbook (xlsb). Save it as xlsx.")
    return "[Content_Types].xml" in names or "content.xml" in names


def open_workbook(data: bytes, options: Options, notes: list[str]) -> Sheet:
    """The chosen sheet, or the only sheet that has a table."""
    old = data.startswith(_XLS)
    said: list[str] = []
    ready = _Ready(data) if old else _prepared(data, options.sheet, said)
    with CalamineWorkbook.from_filelike(io.BytesIO(ready.data)) as book:
        title = _choose_sheet(book, options)
        if title in ready.cut:
            return open_workbook(data, replace(options, sheet=title), notes)
        notes += [f"Read the sheet {title!r}."] * (len(book.sheet_names) > 1) + said
        cells = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
    from_1904 = (
        _apply_xls_formats(data, title, cells, notes) if old else ready.from_1904
    )
    for line, row in enumerate(cells if ready.unsaved else (), 1):
        found = [cell for cell in row if str(cell).startswith(_UNSAVED)]
        if found and line not in options.skip_lines:
            raise InputError(
                f"Cell {str(found[0])[1:]} holds a formula with no saved value. Open "
                "the workbook in a spreadsheet program and save it again, or ignore "
                f"the row with skip_lines={line}."
            )
    return Sheet(cells, options, from_1904=from_1904)


def _choose_sheet(book: CalamineWorkbook, options: Options) -> str:
    sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    titles = [sheet.name for sheet in sheets]
    if options.sheet in titles:
        return options.sheet
    if len(titles) == 1 and (options.sheet is None or options.joining):
        return titles[0]
    if options.sheet is not None:
        raise InputError(
            f"There is no sheet {options.sheet!r}. Set sheet= to one of "
            f"{listed(titles)}."
        )
    visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
    sizes = {title: _data_rows(book, title, options) for title in visible}
    data = [t for t in visible if sizes[t] and not _ABOUT.search(t)] or visible
    tables = [title for title in visible if sizes[title] >= _FEWEST_ROWS]
    tables = [title for title in tables if title in data] or tables
    if len(tables) > 1:
        raise InputError(
            f"Several sheets hold tables: {listed(tables)}. Choose one, as in "
            f"sheet={tables[0]!r}."
        )
    return max(tables or visible, key=sizes.__getitem__)


def _data_rows(book: CalamineWorkbook, title: str, options: Options) -> int:
    """The rows of data near the top of a sheet, or its dates if they run across."""
    head = Sheet(book.get_sheet_by_name(title).to_python(nrows=200), options).head
    if header := find_header(head, options):
        return len(header.periods)
    try:
        pattern = Pattern.of(head, options.na_values)
    except InputError:
        return 0
    tabular = pattern.numeric and pattern.width > 1
    return sum(map(pattern.is_clean, head)) if tabular else 0


def _shown(form: str) -> str:
    """What a number format shows: "%" for a percentage and "y" for a date."""
    form = re.sub(r'"[^"]*"|\\.|\[.*?\]', "", form).lower()
    return "%" if "%" in form else "y" * ("y" in form)


def _percent(value: Any, notes: list[str]) -> float:
    if PERCENT_NOTE not in notes:
        notes.append(PERCENT_NOTE)
    return float(f"{100 * float(value):.15g}")


def _apply_xls_formats(data: bytes, title: str, cells: Any, notes: list[str]) -> bool:
    """Scale the percentages in ``cells``, and tell whether days count from 1904."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    forms = [book.format_map[style.format_key].format_str for style in book.xf_list]
    percent = {i for i, form in enumerate(forms) if _shown(form or "") == "%"}
    sheet = book.sheet_by_name(title)
    for t, row in enumerate(cells):
        for i, cell in enumerate(row):
            if type(cell) in (int, float) and sheet.cell_xf_index(t, i) in percent:
                row[i] = _percent(cell, notes)
    return bool(book.datemode)


def _prepared(data: bytes, wanted: str | None, notes: list[str]) -> _Ready:
    """An ods file, or an xlsx file with one whole sheet or else the tops of all."""
    packed, unsaved = io.BytesIO(), False
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
        members = {member.filename.lower(): member for member in old.infolist()}
        sizes = {name: member.file_size for name, member in members.items()}
        limits.check_bytes(sum(sizes.values()), "The workbook unpacks to")
        needed = list(filter(_NEEDED.fullmatch, members))
        room = limits.MAX_SHEET_BYTES - sum(sizes[name] for name in needed)
        if room <= 0:
            raise limits.too_large("The sheet unpacks to", limits.MAX_SHEET_BYTES)
        # No more is read than was declared, even if that is false.
        parts = {name: old.open(members[name]).read(sizes[name]) for name in needed}
        about = parts.get("xl/workbook.xml") or parts["content.xml"]
        from_1904 = bool(_FROM_1904.search(about, 0, 1_000_000))
        sheets = {} if "content.xml" in parts else _sheet_files(parts)
        styles = _styles(parts.get("xl/styles.xml", b"<none/>"))
        whole = [title for title in sheets if title == wanted or len(sheets) == 1]
        for title in whole or sheets:
            with old.open(members[sheets[title]]) as file:
                if whole:
                    xml = _filled_rows(file, room)
                else:
                    xml = file.read(min(_TOP, _ALL_TOPS // len(sheets)))
                    xml = _closed(re.split(rb'row [^<>]*r="\d{5}', xml, maxsplit=1)[0])
            parts[sheets[title]] = xml = _xlsx(xml, styles, from_1904, notes)
            unsaved |= _UNSAVED.encode() in xml
        for name, xml in parts.items():
            xml = _ods(xml, notes) if name == "content.xml" else xml
            new.writestr(members[name].filename, xml)
    return _Ready(packed.getvalue(), from_1904, unsaved, sheets.keys() - whole)


def _sheet_files(parts: dict[str, bytes]) -> dict[str, str]:
    """The file in the archive that holds each sheet."""
    links, book = (
        _tree(parts[f"xl/{name}"])
        for name in ("_rels/workbook.xml.rels", "workbook.xml")
    )
    files = {link.get("Id"): link.get("Target", "").lower() for link in links}
    return {
        sheet.attrib["name"]: "xl/" + re.sub("^/?xl/", "", files[link])
        for sheet in book.iterfind("{*}sheets/*")
        for key, link in sheet.items()
        if key.endswith("}id") and link
    }


def _filled_rows(file: IO[bytes], room: int) -> bytes:
    """A sheet's XML. Beyond ``room`` bytes it may have only empty rows."""
    xml = file.read(room)
    while rest := file.read(2**24):
        if b"v>" in rest or b"is>" in rest:
            raise limits.too_large("The sheet unpacks to", limits.MAX_SHEET_BYTES)
    if len(xml) < room:
        return xml
    last = max(xml.rfind(end) for end in (b"v>", b"is>", b"f>"))
    return _closed(xml[: xml.index(b"row>", last) + 4])


def _closed(xml: bytes) -> bytes:
    """The beginning of a sheet's XML, up to its last whole row, as a whole sheet."""
    if not (opening := re.search(rb"<(\w+:|)sheetData>", xml)):
        return b"<worksheet><sheetData/></worksheet>"
    end = b"</%srow>" % opening[1]
    rows = b"".join(xml.rpartition(end)[:2]) or xml[: opening.end()]
    return rows + b"</%ssheetData></%sworksheet>" % (opening[1], opening[1])


def _tree(xml: bytes) -> ElementTree.Element:
    if len(xml) > _MAX_TREE:
        raise limits.too_large("The workbook's styles or names take", _MAX_TREE)
    return ElementTree.fromstring(xml)


def _styles(xml: bytes) -> list[str]:
    root = _tree(xml)
    shown = _BUILT_IN | {
        form.attrib["numFmtId"]: _shown(form.get("formatCode", ""))
        for form in root.iterfind("{*}numFmts/*")
    }
    styles = root.iterfind("{*}cellXfs/*")
    return [shown.get(style.get("numFmtId", ""), "") for style in styles]


def _xlsx(xml: bytes, styles: list[str], from_1904: bool, notes: list[str]) -> bytes:
    if b":sheetData" in xml:
        xml = re.sub(rb"<(/?)\w+:(?=(?:c|f|v|is|t)[ />])", rb"<\1", xml)
    if all(re.search(outside, xml) for outside in _OUTSIDE):
        limits.check_cells(*_extent(xml))
    limits.check_cells(xml.count(b"</c>"), 1)  # a cell need not give its place

    def styled(shown: str, number: bytes) -> bytes:
        ids = b"|".join(b"%d" % i for i, kind in enumerate(styles) if kind == shown)
        opening = rb'<c(?=[^<>]* s="(?:%s)")(?![^<>]* t="[^n])([^<>]*+)(?<!/)>' % ids
        return opening + rb"\s*(?:<f[^<>]*/>|<f[^<]*</f>)?\s*<v>(%s)</v>" % number

    def as_text(attributes: bytes, text: str) -> bytes:
        kept = re.sub(rb' [st]="\w*"', b"", attributes)
        return b'<c%s t="str"><v>%s</v>' % (kept, text.encode())

    def early(cell: re.Match[bytes]) -> bytes:
        zero = datetime.datetime(*(1904, 1, 1) if from_1904 else (1899, 12, 30))
        day = zero + datetime.timedelta(float(cell[2]))
        return as_text(cell[1], str(day).removesuffix(" 00:00:00"))

    def unsaved(cell: re.Match[bytes]) -> bytes:
        place = b"".join(re.findall(rb' r="(\w+)"', cell[1])).decode()
        return as_text(cell[1], _UNSAVED + place)

    def scaled(cell: re.Match[bytes]) -> bytes:
        return b"<c%s><v>%r</v>" % (cell[1], _percent(cell[2], notes))

    if "%" in styles:
        xml = re.sub(styled("%", rb"[-+.\dEe]+"), scaled, xml)
    if "y" in styles and (b"<v>-" in xml or b"<v>0<" in xml):
        xml = re.sub(styled("y", rb"-[.\d]+|0"), early, xml)
    if b"<f" in xml:
        formula = rb'<c(?![^<>]* t="[^n])([^<>]*+)>\s*(?:<f[^<>]*/>|<f[^<]*</f>)\s*'
        xml = re.sub(formula + rb"(?:<v ?/>|<v></v>)?(?=\s*</c>)", unsaved, xml)
    return xml


def _extent(xml: bytes) -> tuple[int, int]:
    """The last row and the last column that have a value."""
    columns, rows = {b"A"}, 0
    for start in range(0, len(xml), 10**6):  # in pieces, to keep the lists short
        filled = re.findall(
            rb'<c [^<>]*?r="([A-Z]+)(\d+)"[^<>]*+(?<!/)>(?!</c)',
            xml[start : start + 10**6 + 200],
        )
        letters, numbers = zip(*filled or [(b"A", b"0")], strict=True)
        columns, rows = columns | set(letters), max(rows, *map(int, set(numbers)))
    last = max(columns, key=lambda letters: (len(letters), letters))
    return rows, sum((letter - 64) * 26**i for i, letter in enumerate(last[::-1]))


def _ods(xml: bytes, notes: list[str]) -> bytes:
    def extra(counts: Iterable[bytes]) -> int:
        return sum(int(count) - 1 for count in counts)

    # A row or cell may stand for many. Those after the last value cost nothing.
    for sheet in xml.split(b"<table:table ")[1:]:
        rows = sheet[: sheet.rfind(b"value-type") + 1].split(b"<table:table-row")[1:]
        height = len(rows) + extra(re.findall(rb'rows-repeated="(\d+)', b"".join(rows)))
        for row in sheet.split(b"<table:table-row")[1:]:
            if (last := row.rfind(b"value-type")) < 0:
                continue
            cells = row[: row.find(b">", last)]
            repeats = extra(re.findall(rb'columns-repeated="(\d+)', cells))
            limits.check_cells(height, cells.count(b"<table:table-cell") + repeats)
    return re.sub(
        rb'(<table:table-cell(?=[^<>]*type="percentage")[^<>]* office:value=")([^"]+)',
        lambda cell: b"%s%r" % (cell[1], _percent(cell[2], notes)),
        xml,
    )
