"""Cells to a table, in time and memory that follow the cells with values."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.arrays import Ints
from srgm_core.messages import Message, msg_n
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.formats import across, casre
from srgm_core.reading.formats.header import SEARCH_ROWS, Header, find_header
from srgm_core.reading.options import Role
from srgm_core.reading.table import LISTS, Part, Table, letters

TOP_ROWS = SEARCH_ROWS + 10
Merge = tuple[int, int, int]
"""The row and column of a cell that is merged downward, and its last row."""

_CELLS_PER_BATCH = 500_000
_LONGEST_NAME = 200
_MOST_EMPTY_ROWS = 1000
_NOT_REPEATED = (Role.COUNT, Role.EFFORT, "other_count", "gap")


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells of a sheet that hold values, with rows and columns counted from 0."""

    rows: Ints
    columns: Ints
    values: pa.Array
    height: int
    merges: Sequence[Merge] = ()

    @classmethod
    def at(cls, rows: Iterable[int], columns: Iterable[int], texts: Sequence[str], height: int = 0) -> "Cells":
        values = pc.utf8_trim_whitespace(pa.array(texts, pa.large_string()))
        filled = pc.not_equal(values, "").to_numpy(zero_copy_only=False)
        filled_rows = np.asarray(rows, np.int32)[filled]
        filled_columns = np.asarray(columns, np.int32)[filled]
        height = max(height, int(filled_rows.max(initial=-1)) + 1)
        return cls(filled_rows, filled_columns, values.filter(filled), height)

    @classmethod
    def of(cls, records: Iterable[Sequence[str]]) -> "Cells":
        """From rows of any lengths."""
        parts = [cls.at([], [], [])]
        height = 0
        for batch in _batches(records):
            widths = np.fromiter(map(len, batch), int)
            limits.check_shape(height + len(batch) - 1, int(widths.max()), sparse=True)
            rows = np.repeat(np.arange(len(batch)), widths)
            columns = np.arange(len(rows)) - (np.cumsum(widths) - widths)[rows]
            parts.append(cls.at(rows + height, columns, list(chain.from_iterable(batch))))
            height += len(batch)
        rows = np.concatenate([part.rows for part in parts])
        columns = np.concatenate([part.columns for part in parts])
        return cls(rows, columns, pa.concat_arrays([part.values for part in parts]), height)

    def where(self, kept: np.ndarray) -> "Cells":
        return replace(self, rows=self.rows[kept], columns=self.columns[kept], values=self.values.filter(kept))

    def top(self, rows: Ints, columns: Ints) -> list[list[str]]:
        """The first `TOP_ROWS` of these rows, with their empty cells."""
        rows = rows[:TOP_ROWS]
        part = self.where(self.rows <= rows.max(initial=-1))
        full = np.full((len(rows), len(columns)), "", object)
        full[np.searchsorted(rows, part.rows), np.searchsorted(columns, part.columns)] = part.values.to_pylist()
        return full.tolist()  # type: ignore[no-any-return]

    def used(self) -> tuple[Ints, Ints]:
        """The rows and columns that a table of them has. Empty rows stay, unless they far outnumber the others."""
        rows = np.unique(self.rows)
        if self.height - len(rows) <= max(_MOST_EMPTY_ROWS, len(rows)):
            rows = np.arange(self.height, dtype=rows.dtype)
        columns = np.unique(self.columns) if len(self.columns) else np.zeros(1, rows.dtype)
        return rows, columns


def _batches(records: Iterable[Sequence[str]]) -> Iterator[list[Sequence[str]]]:
    batch = []
    size = 0
    for record in records:
        batch.append(record)
        size += len(record) + 1
        if size > _CELLS_PER_BATCH:
            yield batch
            batch = []
            size = 0
    if batch:
        yield batch


def from_cells(cells: Cells, part: Part) -> Table:
    rows, columns = cells.used()
    limits.check_shape(len(rows), int(columns[-1]) + 1, sparse=True)
    top = cells.top(rows, columns)
    if axis := across.find_axis(top):
        cells = _turned(cells, rows, columns, axis)
        part = replace(part, turned=True)
        rows, columns = cells.used()
        top = cells.top(rows, columns)
    header = find_header(top)
    names = header.names or ("",) * len(columns)
    order = np.argsort(cells.columns, kind="stable")
    of_column = np.split(order, np.searchsorted(cells.columns[order], columns[1:]))
    kept, notes = worth_keeping(names, list(map(len, of_column)), len(rows))
    merges = _merges_to_fill(cells, dict(zip(columns.tolist(), map(vocabulary.meaning, names), strict=True)))
    in_body = np.isin(rows, cells.rows) & (np.arange(len(rows)) >= header.body)
    dense = {}
    for index in kept:
        own = of_column[index]
        source = np.full(len(rows), -1)
        source[np.searchsorted(rows, cells.rows[own])] = own
        if len(merged := merges.get(int(columns[index]), ())):
            source = _filled_down(source, rows, np.array(merged), in_body)
        values = cells.values.take(pa.array(source, mask=source < 0)).fill_null("")
        dense[int(columns[index])] = pd.Series(values, dtype="str")
    header = replace(header, names=tuple(names[index] for index in kept) if header.names else ())
    return replace(_named(dense, rows, header, part), notes=notes)


def from_frame(grid: pd.DataFrame, part: Part) -> Table:
    """The quick way, for a full rectangle of few enough columns."""
    columns = {index: grid[name].str.strip() for index, name in enumerate(grid.columns)}
    top = list(zip(*(column.iloc[:TOP_ROWS].tolist() for column in columns.values()), strict=True))
    return _named(columns, np.arange(len(grid)), find_header(top), part)


def worth_keeping(names: Sequence[str], filled: Sequence[int], rows: int) -> tuple[list[int], tuple[Message, ...]]:
    """Which columns to read of a table that is very wide or nearly empty, and a note of the others."""
    room = min(limits.COLUMNS_READ, max(limits.room_for(sum(filled)) // max(rows, 1), 1))
    if len(names) <= room:
        return list(range(len(names))), ()
    seen: Counter[str] = Counter()
    ranks = []
    for name, count in zip(names, filled, strict=True):
        repeated = bool(name and seen[name]) and vocabulary.meaning(name) not in LISTS  # those become one list
        ranks.append((repeated, not vocabulary.meaning(name), -count))
        seen[name] += 1
    best = sorted(range(len(names)), key=ranks.__getitem__)
    note = msg_n(
        "The table is very wide, so {n} column that is repeated, unknown or nearly empty is not read.",
        "The table is very wide, so {n} columns that are repeated, unknown or nearly empty are not read.",
        len(names) - room,
    )
    return sorted(best[:room]), (note,)


def _turned(cells: Cells, rows: Ints, columns: Ints, axis: across.Axis) -> Cells:
    """Each period's column becomes a row, under a header of the rows' labels."""
    body = cells.where((cells.rows >= rows[axis.row]) & (cells.columns >= columns[axis.column]))
    labelled = rows[axis.row : axis.row + len(axis.labels)]
    names = Cells.at(np.full(len(labelled), columns[axis.column] - 1), labelled, axis.labels)
    along = np.append(names.columns, body.rows) - rows[axis.row]
    values = pa.concat_arrays([names.values, body.values])
    return Cells(np.append(names.rows, body.columns), along, values, int(columns[-1]) + 1)


def _merges_to_fill(cells: Cells, meanings: dict[int, str]) -> dict[int, list[Merge]]:
    """The merged cells, by column, whose value is to be repeated in each row that they cover.

    Amounts are not repeated. Nor is anything where one defect takes up several rows and no id would show that.
    """
    merged = {meanings.get(column) for _, column, _ in cells.merges}
    titled = {row for row, column, _ in cells.merges if meanings.get(column) == Role.TITLE and Role.ID not in merged}
    by_column: dict[int, list[Merge]] = {}
    for merge in cells.merges:
        row, column, _ = merge
        if row not in titled and meanings.get(column) not in _NOT_REPEATED:
            by_column.setdefault(column, []).append(merge)
    return by_column


def _filled_down(source: Ints, rows: Ints, merges: Ints, in_body: np.ndarray) -> Ints:
    """`source` is each row's place among the values, or -1. The rows that a merged cell covers take its place."""
    merges = merges[np.isin(merges[:, 0], rows[in_body])]
    reach = np.full(len(rows), -1)
    reach[np.searchsorted(rows, merges[:, 0])] = merges[:, 2]
    above = np.maximum.accumulate(np.where((source >= 0) | (reach >= 0), np.arange(len(rows)), 0))
    return np.where(in_body & (reach[above] >= rows), source[above], source)


def _named(columns: dict[int, "pd.Series[str]"], numbers: Ints, header: Header, part: Part) -> Table:
    """Name the columns after the header, and drop those with neither name nor content."""
    rows = np.delete(np.arange(len(numbers)), np.s_[header.first : header.body])
    named: dict[str, list[pd.Series[str]]] = {}
    for index, (place, column) in enumerate(columns.items()):
        body = column.take(rows) if header.first else column.iloc[header.body :]
        name = " ".join(header.names[index].split())[:_LONGEST_NAME] if header.names else ""
        if name or (body.iloc[header.first :] != "").any() or not index:
            named.setdefault(name or f"[{letters(place)}]", []).append(body.reset_index(drop=True))
    cells = pd.DataFrame(dict(pair for name, same in named.items() for pair in _repeated(name, same)))
    part = replace(part, rows=len(rows))
    table = Table(cells, numbers[rows].astype(int) + 1, rows < header.first, (part,), named=bool(header.names))
    return casre.named(table) or table


def _repeated(name: str, columns: list["pd.Series[str]"]) -> list[tuple[str, "pd.Series[str]"]]:
    """Jira repeats a column for each label, component or version; these become one list. Others are numbered."""
    if len(columns) > 1 and vocabulary.meaning(name) in LISTS:
        return [(name, reduce(lambda left, right: (left + ", " + right).str.strip(", "), columns))]
    return [(f"{name} [{index + 1}]" if index else name, column) for index, column in enumerate(columns)]


def from_records(records: Sequence[dict[str, str]], part: Part) -> Table:
    """From records whose fields have names."""
    names = list(dict.fromkeys(chain.from_iterable(records))) or ["[A]"]
    filled = Counter(name for record in records for name, value in record.items() if value)
    limits.check_shape(len(records), len(names), sparse=True)
    kept, notes = worth_keeping(names, [filled[name] for name in names], len(records))
    kept_names = [names[index] for index in kept]
    cells = {name: pd.array([record.get(name, "") for record in records], "str") for name in kept_names}
    numbers = np.arange(1, len(records) + 1)
    part = replace(part, rows=len(records))
    return Table(pd.DataFrame(cells), numbers, np.zeros(len(records), bool), (part,), notes=notes)
