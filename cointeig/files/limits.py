"""How large a file may be. Sizes are checked before the bulk is parsed."""

from cointeig.exceptions import InputError

MAX_BYTES = 1_000_000_000
MAX_SERIES = 2_000
MAX_COLUMNS = 40_000
MAX_LINE = 4_000_000
# A workbook's XML is parsed ten times more slowly than CSV, and its cells are objects.
MAX_SHEET_BYTES = 250_000_000
MAX_CELLS = 20_000_000


def too_large(what: str, limit: int) -> InputError:
    """The error for more than ``limit`` bytes."""
    return InputError(
        f"{what} more than the limit of {limit / 1e9:g} GB. Save the series and dates "
        "that you need as CSV."
    )


def check_bytes(size: int, what: str = "The file holds") -> None:
    """Refuse more than ``MAX_BYTES``."""
    if size > MAX_BYTES:
        raise too_large(what, MAX_BYTES)


def check_cells(rows: int, columns: int) -> None:
    """Refuse too many cells, counting the blank ones between the others."""
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A table in the file spans {rows:,} rows and {columns:,} columns, and the "
            f"limit is {MAX_CELLS:,} cells. Delete any stray cells far from the data, "
            "or save the table as CSV."
        )


def check_width(columns: int) -> None:
    """Refuse a row that is too wide, whatever its cells turn out to be."""
    if columns > MAX_COLUMNS:
        raise InputError(
            f"The file has {columns:,} columns. The limit is {MAX_SERIES:,} series, "
            f"chosen from up to {MAX_COLUMNS:,} columns. Save a narrower file."
        )


def check_series(count: int, example: str) -> None:
    """Refuse more than ``MAX_SERIES``."""
    if count > MAX_SERIES:
        raise InputError(
            f"That makes {count:,} series, and the limit is {MAX_SERIES:,} series. "
            f"Choose some by name, as in columns={example!r}."
        )
