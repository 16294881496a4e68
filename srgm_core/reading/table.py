"""A table of text cells with named columns, whatever file it came from."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from srgm_core.arrays import Ints
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.fetched import Fetched
from srgm_core.reading.options import Role

Mask = NDArray[np.bool_]

LISTS = (Role.LABELS, Role.COMPONENT, Role.VERSION)
"""Columns whose cells may list several values, separated by commas or semicolons."""

NOTHING = ("", "-", "--", "---", "—", "―", "－", "ー", "NA", "N/A", "#N/A", "NaN", "nan", "NaT", "null", "NULL", "None")
"""What people and programs write where there is no value."""


@dataclass(frozen=True, eq=False)
class Part:
    """The rows that came from one file."""

    name: str
    rows: int
    description: Message
    separator: str = ""
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    """Which of a workbook's `sheets` this is."""
    promised: int | None = None
    """How many records a JSON export says there are: 0 if it does not say, and None for other files."""
    continues: bool = False
    """Whether the export says that another page follows."""
    fetched: Fetched | None = None
    turned: bool = False
    """Whether its periods ran across, so that each row here is a column there."""
    tally: "Table | None" = None
    """The sheet of the same workbook that the option `tally_sheet` names."""


@dataclass(frozen=True, eq=False)
class Table:
    cells: pd.DataFrame
    """Trimmed text; an empty cell is ""."""
    row_numbers: Ints
    """Each row's number in its file, as a spreadsheet shows it."""
    titles: Mask
    """The rows above the header."""
    parts: tuple[Part, ...]
    named: bool = True
    notes: tuple[Message, ...] = ()
    memo: dict[object, object] = field(default_factory=dict, repr=False)
    """Parsed columns, so that changing a filter does not parse them again."""

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def columns(self) -> list[str]:
        return list(self.cells.columns)

    @property
    def fetched(self) -> Fetched | None:
        """What `srgm fetch` recorded in the newest of the files, if all came from it."""
        fetches = [part.fetched for part in self.parts if part.fetched]
        return max(fetches, key=lambda fetch: fetch.at) if len(fetches) == len(self.parts) else None

    def column_named(self, name: str) -> str:
        """The column that a user means, whatever the case and spacing."""
        alike = [column for column in self.columns if vocabulary.words(column) == vocabulary.words(str(name))]
        if not alike and str(name).startswith("["):
            alike = [column for place, column in enumerate(self.columns) if f"[{letters(place)}]" == name]
        if name not in self.columns and not alike:
            raise InputError(
                msg("There is no column “{name}”. Choose from {names}.", name=name, names=self.columns[:40])
            )
        return name if name in self.columns else alike[0]

    def filled(self, column: str) -> Mask:
        return (self.cells[column] != "").to_numpy(bool)

    def given(self, column: str) -> Mask:
        """The cells that hold more than a placeholder."""
        key = ("given", column)
        if key not in self.memo:
            self.memo[key] = ~self.cells[column].isin(NOTHING).to_numpy(bool)
        return self.memo[key]  # type: ignore[return-value]

    def sample(self, column: str, size: int = 200) -> list[str]:
        """Some of a column's values, from all over it."""
        key = ("sample", column, size)
        if key not in self.memo:
            rows = np.flatnonzero(self.given(column) & ~self.titles)
            self.memo[key] = self.cells[column].array.take(rows[:: len(rows) // size + 1]).tolist()
        return list(self.memo[key])  # type: ignore[call-overload, no-any-return]

    def distinct(self, column: str) -> tuple[Ints, list[str]]:
        """The column as codes into its distinct values, which are of ordinary width."""
        key = ("distinct", column)
        if key not in self.memo:
            codes, values = pd.factorize(self.cells[column])
            self.memo[key] = codes, [unicodedata.normalize("NFKC", value) for value in values.tolist()]
        return self.memo[key]  # type: ignore[return-value]

    def where(self, column: str, test: Callable[[str], bool]) -> Mask:
        codes, values = self.distinct(column)
        return np.fromiter(map(test, values), bool, len(values))[codes]

    def place(self, row: int) -> Message:
        """Where a row is, in the user's terms."""
        number = str(self.row_numbers[row])
        if len(self.parts) == 1 and self.parts[0].turned:
            return msg("column {column}", column=letters(int(number) - 1))
        if len(self.parts) == 1:
            return msg("row {row}", row=number)
        return msg("row {row} of {name}", row=number, name=self.file_names([row])[0])

    def file_names(self, rows: Sequence[int] | Ints) -> list[str]:
        bounds = np.cumsum([part.rows for part in self.parts])
        return [self.parts[index].name for index in np.searchsorted(bounds, rows, side="right")]

    def quote(self, column: str, rows: Mask, most: int = 10) -> list[Message]:
        """The first of these cells, each with its row."""
        places = np.flatnonzero(rows)
        quoted = [
            msg("“{value}” ({place})", value=self.cells[column].iloc[row][:60], place=self.place(row))
            for row in places[:most].tolist()
        ]
        if len(places) > most:
            quoted.append(msg("and {more} more", more=len(places) - most))
        return quoted


def combine(tables: Sequence[Table]) -> Table:
    """The pages of one export as one table."""
    first = tables[0]
    if len(tables) == 1:
        return first
    for table in tables[1:]:
        shared = set(first.columns) & set(table.columns)
        if 2 * len(shared) <= min(len(first.columns), len(table.columns)):
            raise InputError(
                msg(
                    "{first} and {other} have different columns. Load together only the pages of one export.",
                    first=first.parts[0].name,
                    other=table.parts[0].name,
                )
            )
    limits.check_shape(sum(map(len, tables)), len({column for table in tables for column in table.columns}))
    return Table(
        pd.concat([table.cells for table in tables], ignore_index=True).fillna(""),
        np.concatenate([table.row_numbers for table in tables]),
        np.concatenate([table.titles for table in tables]),
        tuple(part for table in tables for part in table.parts),
        first.named,
        tuple(note for table in tables for note in table.notes),
    )


def row_names(table: Table, id_column: str | None, rows: Ints | slice = slice(None)) -> np.ndarray:
    """Each row's id, or without one "#" and its number."""
    numbers = np.char.add("#", table.row_numbers[rows].astype(str)).astype(object)
    if id_column is None:
        return numbers
    ids = table.cells[id_column].iloc[rows].to_numpy(object)
    return np.where(ids == "", numbers, ids)


def split_list(cell: str) -> list[str]:
    """The values in a cell of one of the `LISTS`."""
    return re.split(r"\s*[,;\n]\s*", cell)


def letters(index: int) -> str:
    """A spreadsheet's name for a column. As a column's name it is in brackets, so that it is never taken for a word."""
    name = ""
    while index >= 0:
        name = chr(ord("A") + index % 26) + name
        index = index // 26 - 1
    return name
