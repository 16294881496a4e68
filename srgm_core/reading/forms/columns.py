"""What a table's columns are named for, and what they hold."""

from collections import defaultdict

import numpy as np

from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import holds_dates
from srgm_core.reading.cells.numbers import holds_numbers, read_numbers
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.table import Table


class Columns:
    """A table's filled columns, looked up by the meaning of their names. `chosen` has the user's own choices."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.options = options
        picks = {role: options.column_for(role) for role in Role}
        self.chosen = {role: name and table.column_named(name) for role, name in picks.items() if name is not None}
        ranked: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for column in table.columns:
            meaning, rank = vocabulary.meaning_of(column) or ("unknown", 0)
            if table.filled(column).any():
                ranked[meaning].append((rank, column))
        self._named = {
            meaning: [column for _, column in sorted(pairs, key=lambda pair: pair[0])]
            for meaning, pairs in ranked.items()
        }
        if self.named(Role.COUNT) and self.named(Role.PERIOD):  # Rsrat's name for the indicator is "type"
            for column in self.named(Role.TYPE):
                if set(table.sample(column)) <= {"0", "1"}:
                    self._named[Role.TYPE].remove(column)
                    self._named.setdefault(Role.INDICATOR, []).append(column)

    def named(self, *meanings: str) -> list[str]:
        return [column for meaning in meanings for column in self._named.get(meaning, [])]

    def first(self, meaning: str) -> str:
        return next(iter(self.named(meaning)), "")

    def numeric(self, *meanings: str) -> list[str]:
        return [column for column in self.named(*meanings) if holds_numbers(self.table, column)]

    def dated(self, *meanings: str) -> list[str]:
        return [column for column in self.named(*meanings) if holds_dates(self.table, column, named=True)]

    def unnamed_dates(self) -> list[str]:
        trac = bool(self.dated("updated"))  # its creation date is "time", and may be a bare number
        return [
            column
            for column in self.named("unknown", Role.PERIOD, "failure_time")
            if holds_dates(self.table, column, named=trac and vocabulary.words(column) == "time")
        ]

    def loose_numbers(self) -> list[str]:
        """Numeric columns whose names say nothing. "Found" or "Opened" over numbers is a count, not a date."""
        undated = [column for column in self.numeric(Role.FOUND) if column not in self.dated(Role.FOUND)]
        return [column for column in self.numeric("unknown") + undated if not holds_dates(self.table, column)]

    def numbers(self, column: str) -> np.ndarray:
        return read_numbers(self.table, column, self.options, whole=True)[~self.table.titles]

    def present(self, column: str) -> np.ndarray:
        numbers = self.numbers(column)
        return np.asarray(numbers[~np.isnan(numbers)])

    def is_row_number(self, column: str) -> bool:
        numbers = self.present(column)
        return len(numbers) > 1 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())
