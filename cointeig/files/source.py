"""From a path to a page of cells. A file is known by its contents, not by its name."""

import gzip
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from cointeig.exceptions import InputError
from cointeig.files import limits
from cointeig.files.choice import listed
from cointeig.files.delimited import open_text
from cointeig.files.encoding import to_utf8
from cointeig.files.layout import Page
from cointeig.files.options import Options
from cointeig.files.sheet import Sheet
from cointeig.files.workbook import is_workbook, open_workbook

_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
# What publishers and operating systems pack beside the table.
_PACKING = re.compile(r"(?i)meta_?data|read_?me|licen[cs]e|(^|/)[._]|/$|\.(pdf|html?)$")


def open_page(path: Any, options: Options, notes: list[str]) -> Page:
    """The cells of a text file, a workbook's sheet, or a Stata or Parquet file."""
    data = _load(path)
    with _binary():
        if data.startswith(b"\x1f\x8b"):
            with gzip.open(io.BytesIO(data)) as file:
                size = file.seek(limits.MAX_BYTES + 1)  # counts, and keeps nothing
                limits.check_bytes(size, "The file unpacks to")
            data = gzip.decompress(data)
        elif data.startswith(b"PK\x03\x04") and not is_workbook(data):
            data, options = _unzip(data, options, notes)
        if is_workbook(data):
            return open_workbook(data, options, notes)
        if options.sheet is not None and not options.joining:
            raise InputError(
                "The file is not a workbook, so it has no sheets. Omit sheet=."
            )
        if _STATA.match(data):
            return _as_sheet(pd.read_stata(io.BytesIO(data)), options)
        if data.startswith(b"PAR1") and b"\0" in data:
            return _as_sheet(_parquet(data), options)
    return open_text(to_utf8(data, options.encoding, notes), options)


def _load(path: Any) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Pass the path of a file, not a {type(path).__name__}.")
    try:
        with Path(os.path.expanduser(path)).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.check_bytes(size)
            # A pipe does not know its size.
            data = file.read() if size else file.read(limits.MAX_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        remote = re.match(r"\w+://", str(path))
        remedy = "Download it first." if remote else "Check the path."
        raise InputError(f"Cannot read {str(path)!r}: {reason}. {remedy}") from error
    limits.check_bytes(len(data))
    return data


@contextmanager
def _binary() -> Iterator[None]:
    """Turn the many errors of the formats' libraries into one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        raise InputError(
            "The file is damaged, or is protected by a password. Download it again, or "
            "save its table as CSV or xlsx."
        ) from error


def _unzip(data: bytes, options: Options, notes: list[str]) -> tuple[bytes, Options]:
    """The one table in an archive, or the file that ``sheet`` names."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        every = archive.namelist()
        names = [name for name in every if not _PACKING.search(name)] or every
        if options.sheet in every:
            names, options = [options.sheet], replace(options, sheet=None)
        if len(names) > 1:
            raise InputError(
                f"The archive holds several files: {listed(names)}. Choose one, as in "
                f"sheet={names[0]!r}, or unpack them and pass them all to be joined."
            )
        size = archive.getinfo(names[0]).file_size
        limits.check_bytes(size, "The archive unpacks to")
        notes.append(f"Read {names[0]!r} from the archive.")
        with archive.open(names[0]) as file:
            return file.read(size), options  # no more, even if the size is false


def _parquet(data: bytes) -> pd.DataFrame:
    try:
        from pyarrow.parquet import read_metadata
    except ImportError:
        raise InputError(
            "Reading Parquet needs pyarrow: pip install 'cointeig[parquet]'."
        ) from None
    about = read_metadata(io.BytesIO(data))
    limits.check_cells(about.num_rows, about.num_columns)
    groups = map(about.row_group, range(about.num_row_groups))
    limits.check_bytes(sum(g.total_byte_size for g in groups), "The file unpacks to")
    return pd.read_parquet(io.BytesIO(data))


def _as_sheet(frame: pd.DataFrame, options: Options) -> Sheet:
    limits.check_cells(*frame.shape)
    if not isinstance(frame.index, pd.RangeIndex):
        frame = frame.reset_index()
    levels = [name if isinstance(name, tuple) else (name,) for name in frame.columns]
    names = [" ".join(map(str, name)).strip() for name in levels]
    rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    return Sheet([names, *rows], replace(options, header_line=1))
