"""The row account: every row read is either counted, or left out for one stated reason."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

import numpy as np

from srgm_core.arrays import Ints
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.printing import in_brief
from srgm_core.reading import vocabulary
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.table import LISTS, NOTHING, Mask, Table, split_list

_LABEL_COLUMNS = 6
_MOST_EXAMPLES = 5
_TOTAL_COLUMNS = 3  # a word such as "Total" is looked for in so many first columns
_VALUES_TRIED = 2000
_CAPTION_COLUMNS = 40
# A column is refused if its unreadable cells are more than both this number and this share of the rows.
_MOST_UNREADABLE = 2
_MOST_UNREADABLE_SHARE = 0.1


class Reason(StrEnum):
    TITLE = "title"
    EMPTY = "empty"
    HEADER = "repeated_header"
    TOTAL = "total"
    PLAN = "planned"
    FOOTER = "footer"
    EXAMPLE = "example"
    CONTINUED = "continuation"
    BLANK = "blank"
    UNREADABLE = "unreadable"
    QUIET = "no_failure"
    NOT_APPLICABLE = "not_applicable"
    PULL_REQUEST = "pull_request"
    REPEAT = "repeated_id"
    TYPE = "not_a_defect"
    REJECTED = "rejected"
    FILTER = "filter"
    OTHER_RELEASE = "other_release"
    NO_RELEASE = "no_release"
    EARLY = "before_start"
    LATE = "after_end"

    @property
    def meaning(self) -> Message:
        return _MEANINGS[self]


_MEANINGS = {
    Reason.TITLE: msg("Above the header"),
    Reason.EMPTY: msg("Empty row"),
    Reason.HEADER: msg("Repeated header"),
    Reason.TOTAL: msg("Total row"),
    Reason.PLAN: msg("A plan, not a result"),
    Reason.FOOTER: msg("Footer or caption"),
    Reason.EXAMPLE: msg("Shows how to fill the form in"),
    Reason.NOT_APPLICABLE: msg("Not applicable"),
    Reason.CONTINUED: msg("Continues the row above"),
    Reason.BLANK: msg("Date or number not filled in"),
    Reason.UNREADABLE: msg("Unreadable date or number"),
    Reason.QUIET: msg("Test time that ends without a failure"),
    Reason.PULL_REQUEST: msg("Pull request"),
    Reason.REPEAT: msg("Id already counted"),
    Reason.TYPE: msg("Type is not a defect"),
    Reason.REJECTED: msg("Duplicate, invalid or rejected"),
    Reason.FILTER: msg("Outside your filter"),
    Reason.OTHER_RELEASE: msg("Belongs to another release"),
    Reason.NO_RELEASE: msg("Names no release"),
    Reason.EARLY: msg("Before the start of testing"),
    Reason.LATE: msg("After the end of observation"),
}


@dataclass(frozen=True, eq=False)
class Account:
    """Rows are positions in the table. The header is not among them."""

    counted: Ints
    left_out: dict[Reason, Ints]

    @property
    def rows_read(self) -> int:
        return len(self.counted) + sum(map(len, self.left_out.values()))

    __repr__ = in_brief


class Ledger:
    """Builds an `Account`. A row keeps the first reason that it is left out for."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.kept: Mask = np.ones(len(table), bool)
        self.notes: list[Message] = list(table.notes)
        self.cautions: list[Message] = []
        self._left_out: dict[Reason, Mask] = {}

    def note(self, note: Message, *, grave: bool) -> None:
        """Add a note. A `grave` one says that the count may be wrong, and is shown as a caution with every answer."""
        self.notes.append(note)
        if grave:
            self.cautions.append(note)

    def leave_out(self, rows: Mask, reason: Reason) -> None:
        new = rows & self.kept
        if new.any():
            self._left_out[reason] = self._left_out.get(reason, False) | new
            self.kept = self.kept & ~new

    def count(self, *reasons: Reason) -> int:
        return sum(int(self._left_out[reason].sum()) for reason in reasons if reason in self._left_out)

    def close(self) -> Account:
        left_out = {reason: np.flatnonzero(self._left_out[reason]) for reason in Reason if reason in self._left_out}
        return Account(np.flatnonzero(self.kept), left_out)

    def leave_out_examples(self, column: str, reason: Reason = Reason.FOOTER) -> None:
        """Leave out the rows at either end of a sheet whose cell in this column marks them as examples."""
        starts = np.cumsum([0, *(part.rows for part in self.table.parts)])
        examples = np.zeros(len(self.table), bool)
        for start, stop in pairwise(starts):
            rows = start + np.flatnonzero(self.kept[start:stop])
            ends = np.append(rows[:_MOST_EXAMPLES], rows[-_MOST_EXAMPLES:])
            examples[ends] = [vocabulary.means_example(cell) for cell in self.table.cells[column].iloc[ends]]
        self.leave_out(examples, reason)

    def leave_out_non_data(self, column: str, readable: Mask, *, totals_have_values: bool = False) -> None:
        """Leave out titles, empty rows, repeated headers, totals and footers. `column` is the table's main one."""
        table = self.table
        self.leave_out(table.titles, Reason.TITLE)
        suspects = np.flatnonzero(self.kept & (~readable | totals_have_values))
        cells = table.cells.iloc[suspects]
        filled = (cells != "").to_numpy(bool)
        own = cells[column]
        total = np.zeros(len(suspects), bool)
        for name in table.columns[:_TOTAL_COLUMNS]:
            labels = [value for value in cells[name].unique()[:_VALUES_TRIED] if vocabulary.means_total(value)]
            total |= cells[name].isin(labels).to_numpy()
        data_rows = np.flatnonzero(readable & self.kept)
        outside = np.zeros(len(suspects), bool)
        if len(data_rows):
            outside = (suspects > data_rows[-1]) | (suspects < data_rows[0])
        # Outside the data, a row of words is a caption or a row of units, and a row that opens with an id is data.
        sparse = filled.sum(axis=1) <= max(1, len(table.columns) // 3)
        has_id = cells.iloc[:, 0].str.fullmatch(r"[A-Za-z]*[-#\s(]*[0-9][-0-9\s./:)]*").to_numpy(bool)
        caption = outside & ~readable[suspects] & ~has_id & ~own.isin(NOTHING[1:]).to_numpy(bool)
        first_data_row = data_rows[0] if len(data_rows) else 0
        caption &= sparse | (suspects < first_data_row)
        if caption.any():
            for name in table.columns[:_CAPTION_COLUMNS]:
                caption &= sparse | ~cells[name].str.match(r"[0-9]").to_numpy(bool)
        for rows, reason in (
            (~filled.any(axis=1), Reason.EMPTY),
            ((own == column).to_numpy(bool), Reason.HEADER),
            (total, Reason.TOTAL),
            (caption, Reason.FOOTER),
        ):
            mask = np.zeros(len(table), bool)
            mask[suspects[rows]] = True
            self.leave_out(mask, reason)
        worded = self._left_out.get(Reason.FOOTER, False) & table.filled(column)
        if worded.any():
            self.notes.append(msg("Taken as a footer or caption: {cells}.", cells=table.quote(column, worded, 3)))

    def leave_out_plans(self) -> None:
        """Leave out the rows marked Plan, where each period has such a row and one marked Actual."""
        for column in self.table.columns[:_LABEL_COLUMNS]:
            if any(map(vocabulary.means_actual, self.table.distinct(column)[1][:20])):
                plans = self.table.where(column, lambda cell: vocabulary.says_planned(cell, only=True))
                self.leave_out(plans, Reason.PLAN)

    def leave_out_unreadable(self, column: str, readable: Mask, remedy: Message) -> None:
        """Name the cells that cannot be read, and refuse if they are many."""
        bad = self.kept & ~readable & self.table.given(column)
        count = int(bad.sum())
        cells = self.table.quote(column, bad)
        too_many = count > max(_MOST_UNREADABLE, _MOST_UNREADABLE_SHARE * self.kept.sum())
        if too_many or (count and not (self.kept & readable).any()):
            raise InputError(
                msg_n(
                    "{n} cell of “{column}” cannot be read: {cells}. {remedy}",
                    "{n} cells of “{column}” cannot be read: {cells}. {remedy}",
                    count,
                    column=column,
                    cells=cells,
                    remedy=remedy,
                )
            )
        if count:
            self.notes.append(
                msg_n(
                    "{n} row is left out because “{column}” cannot be read: {cells}.",
                    "{n} rows are left out because “{column}” cannot be read: {cells}.",
                    count,
                    column=column,
                    cells=cells,
                )
            )
        self.leave_out(bad, Reason.UNREADABLE)

    def leave_out_blank(self, column: str, among: Mask | bool = True, *, grave: bool = False) -> None:
        blank = self.kept & ~self.table.given(column) & among
        if blank.any():
            self.note(
                msg_n(
                    "{n} row is left out because “{column}” is empty: {place}.",
                    "{n} rows are left out because “{column}” is empty, the first being {place}.",
                    int(blank.sum()),
                    column=column,
                    place=self.table.place(int(blank.argmax())),
                ),
                grave=grave,
            )
        self.leave_out(blank, Reason.BLANK)

    def apply_filters(self, options: ReadOptions) -> None:
        self.leave_out(~passing_filters(self.table, options), Reason.FILTER)

    def refuse_if_empty(self) -> None:
        if not self.kept.any():
            reasons = [
                msg("{reason}: {rows}", reason=reason.meaning, rows=len(rows))
                for reason, rows in self.close().left_out.items()
            ]
            raise InputError(
                msg(
                    "Every row is left out ({reasons}). Widen the filters or the dates, or check the columns.",
                    reasons=reasons,
                )
            )


def passing_filters(table: Table, options: ReadOptions, but_for: str | None = None) -> Mask:
    passing = np.ones(len(table), bool)
    for name, values in options.filters.items():
        column = table.column_named(name)
        wanted = {values} if isinstance(values, str) else set(values)
        if wanted and column != but_for:
            passing &= having(table, column, wanted)
    return passing


def items(column: str, cell: str) -> list[str]:
    """The values in a cell: several in a column of labels, components or versions, and otherwise one."""
    return split_list(cell) if vocabulary.meaning(column) in LISTS else [cell]


def having(table: Table, column: str, wanted: set[str]) -> Mask:
    return table.where(column, lambda cell: not wanted.isdisjoint(items(column, cell)))


def value_counts(table: Table, column: str) -> dict[str, int]:
    """How many rows have each value, commonest first."""
    codes, cells = table.distinct(column)
    counts: Counter[str] = Counter()
    for cell, rows in zip(cells, np.bincount(codes[~table.titles], minlength=len(cells)).tolist(), strict=True):
        if rows and cell != column:
            counts.update(dict.fromkeys(items(column, cell), rows))
    return dict(counts.most_common())
