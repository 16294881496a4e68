"""Read files from start to finish."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, Literal

import pandas as pd

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits
from srgm_core.reading.files import load
from srgm_core.reading.formats.frames import read_frame
from srgm_core.reading.interpreting import interpret
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table, combine
from srgm_core.reading.validation import checked_options

Source = str | os.PathLike[str] | File
Readable = Source | IO[str] | IO[bytes] | pd.DataFrame | pd.Series


def read(
    path: Readable | Iterable[Readable],
    sheet: str | None = None,
    date_column: str | None = None,
    day_first: bool | None = None,
    keep: Literal["defects", "all"] = "defects",
    count_column: str | None = None,
    cumulative: bool | None = None,
    **more: Any,
) -> Reading:
    """Read a defect log, a table of counts or a list of failure times.

    Args:
        path: A path, an open file (text or binary), a DataFrame or a Series; or a list of the pages of one export.
        sheet: The workbook's sheet. Like the two columns, it is worked out from the names if not given.
        date_column: The column of the dates found.
        count_column: The column of counts.
        day_first: Whether 01/02 is 1 February.
        cumulative: Whether numbers are running totals or failure times.
        keep: "all" also counts rows that are not defects, and rejected reports.
        **more: `start`, `end` (the days observed); `release`, `types`, `filters={column: values}` (the rows counted);
            `group` ("day", "week", "month"), `working_days`, `country`, `timezone`, `unit` (the clock);
            `columns={role: name}`, `form` ("log", "counts", "times"), `encoding`. docs/reference/input.md has the rest.

    Returns:
        A `Reading`. Raises `InputError`, or `AmbiguityError` where an option must settle how the table is meant.

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> log = pd.DataFrame({"Created": ["2025-05-01", "2025-05-02", "2025-05-04"], "Type": ["Bug", "Task", "Bug"]})
    >>> srgm.read(log).data.counts.tolist()
    [1, 0, 0, 1]
    """
    named = {
        "sheet": sheet,
        "date_column": date_column,
        "day_first": day_first,
        "keep": keep,
        "count_column": count_column,
        "cumulative": cumulative,
    }
    options = checked_options(named | more)
    single = isinstance(path, str | bytes | Mapping | pd.DataFrame | pd.Series) or hasattr(path, "read")
    sources: list[Any] = list(path) if isinstance(path, Iterable) and not single else [path]
    tables = [load_table(source, options, f" {n}" if len(sources) > 1 else "") for n, source in enumerate(sources, 1)]
    table = combine(tables) if tables else load([], options)  # `load` raises the error for no files
    return _with_unused_noted(interpret(table, options), options)


def _with_unused_noted(reading: Reading, options: ReadOptions) -> Reading:
    """Warn of bounds for the other kind of clock. They do nothing, though the caller expects a part of the history."""
    other = ("start_time", "end_time") if reading.data.calendar else ("start", "end")
    if not (unused := [name for name in other if getattr(options, name)]):
        return reading
    note = msg(
        "Not used: {names}. Data with dates take start and end, and other data start_time and end_time.", names=unused
    )
    return replace(reading, notes=(*reading.notes, note), cautions=(*reading.cautions, note))


def load_table(source: Readable, options: ReadOptions, number: str = "") -> Table:
    """`number` tells apart the sources that have no name."""
    if isinstance(source, str | os.PathLike | File):
        return load([open_file(source)], options)
    if isinstance(source, pd.DataFrame | pd.Series):
        return read_frame(type(source).__name__ + number, pd.DataFrame(source), options)
    if not hasattr(source, "read"):
        raise InputError(
            msg(
                "A value of type {kind} cannot be read. Give a path, an open file, a DataFrame, or a list of these.",
                kind=type(source).__name__,
            )
        )
    path = getattr(source, "name", None)
    name = Path(path).name if path and isinstance(path, str | os.PathLike) else type(source).__name__ + number
    try:
        content = source.read(limits.FILE_BYTES + 1) or b""
        if isinstance(content, str):  # decoded already, whatever encoding the other files have
            content = content.encode(errors="replace")
            options = replace(options, encoding="utf-8")
        else:  # an unbuffered stream gives only what has arrived so far
            content = _with_rest(content, source)
    except UnicodeError:
        raise InputError(
            msg('{name} is not in the encoding that it was opened with. Open it with mode "rb".', name=name)
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(
            msg("{name} cannot be read: {cause}. Give a file that is open for reading.", name=name, cause=str(error))
        ) from None
    return load([File(name, content)], options)


def _with_rest(start: bytes, stream: IO[Any]) -> bytes:
    content = bytearray(start)
    while len(content) <= limits.FILE_BYTES and (more := stream.read(2**20)):
        content += more
    return bytes(content)


def open_file(source: Source) -> File:
    if isinstance(source, File):
        return source
    path = Path(source)
    try:
        limits.check_file_size(path.name, path.stat().st_size)
        with path.open("rb") as stream:  # a pipe has no size
            return File(path.name, stream.read(limits.FILE_BYTES + 1))
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(
            msg("{name} cannot be opened: {cause}. Check the path.", name=str(path), cause=cause)
        ) from None
