"""A log's rows without a date."""

import numpy as np

from srgm_core.messages import Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.forms.layout import Layout, layout_without_dates
from srgm_core.reading.logs.marks import Marks
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions, Role
from srgm_core.reading.table import Mask, Table

_LARGE_SHARE = 0.1


def filled_down(ledger: Ledger, layout: Layout, days: Days) -> Days:
    """Each report without a date takes the one above."""
    dated = np.maximum.accumulate(np.where(_blank_reports(ledger, layout), 0, np.arange(len(days))))
    return days[dated]


def leave_out_undated(ledger: Ledger, layout: Layout, days: Days, defects: Mask, options: ReadOptions) -> None:
    """Ask before leaving out most of the `defects`, which are the rows that would count if they had dates."""
    column = layout.columns[Role.FOUND]
    undated = np.isnat(days)
    blank = _blank_reports(ledger, layout) & undated & defects
    missing = int(blank.sum())
    dated = ledger.kept & ~undated & defects
    if missing > max(dated.sum(), 1) and not options.column_for(Role.FOUND):
        choices = [Choice(msg("Leave them out"), {"date_column": column})]
        if dated.any() and dated.argmax() < blank.argmax() and not options.fill_down:
            choices.insert(0, Choice(msg("An empty date means the one above"), {"fill_down": True}))
        raise AmbiguityError(
            msg(
                "“{column}” is empty in {missing} of {rows} rows, the first being {place}. Fill in those dates, or "
                "choose another column.",
                column=column,
                missing=missing,
                rows=missing + int(dated.sum()),
                place=ledger.table.place(int(blank.argmax())),
            ),
            choices,
        )
    ledger.leave_out_blank(column, undated, grave=missing > max(_LARGE_SHARE * (missing + dated.sum()), 1))


def _blank_reports(ledger: Ledger, layout: Layout) -> Mask:
    """The rows that report something without a date, as against a template's numbered lines."""
    table = ledger.table
    return saying_something(table, layout, ledger.kept & ~table.given(layout.columns[Role.FOUND]))


def saying_something(table: Table, layout: Layout, rows: Mask) -> Mask:
    """Those of these rows that have more than an id and a status, which a template's lines have too."""
    if not rows.any():
        return rows
    descriptive = [layout.columns[role] for role in (Role.TITLE, Role.SEVERITY) if role in layout.columns]
    if Role.TITLE not in layout.columns:
        descriptive = [
            column for column in table.columns[:40] if vocabulary.meaning(column) not in (Role.ID, Role.STATUS)
        ]
    return np.asarray(rows & np.any([np.zeros(len(table), bool), *map(table.given, descriptive)], axis=0))


def without_any_dates(table: Table, options: ReadOptions) -> Message | None:
    """What a ledger of defects still shows without dates, and how to add them. None if it has no statuses either."""
    marks = Marks(table, layout_without_dates(table, options), options, None)
    if marks.status is None or marks.is_open is None:
        return None
    defects = marks.status.where(lambda meaning: meaning.value not in ("", meaning.column)) & ~table.titles
    defects &= ~(marks.is_other_work | marks.is_rejected)
    still_open = defects & marks.is_open
    counts = msg("Defects: {count}, of which open: {open}.", count=int(defects.sum()), open=int(still_open.sum()))
    if marks.is_severe is not None:
        severe = msg("Open and severe: {count}.", count=int((still_open & marks.is_severe).sum()))
        counts = msg("{first} {second}", first=counts, second=severe)
    return msg(
        "No column holds dates, so there can be no forecast. {counts} Add a column named Date found, with the day on "
        "which each defect was found. In a tracker, export the creation date too.",
        counts=counts,
    )
