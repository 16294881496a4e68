"""A table with one row a failure, and its time or the gap since the one before."""

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.clock import Unit
from srgm_core.data import FaultData
from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.numbers import read_numbers
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.forms.rows import describe_rows
from srgm_core.reading.forms.window import trim
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table

_LONGEST_TIME = 1e100
_STEPS_IN_ORDER = 7  # gaps between failures never rise or fall so many times in a row


def read_times(table: Table, layout: Layout, options: ReadOptions) -> Reading:
    ledger = Ledger(table)
    column = layout.columns[Role.TIME]
    values = read_numbers(table, column, options)
    ledger.leave_out_non_data(column, ~np.isnan(values), totals_have_values=True)
    ledger.leave_out_blank(column)
    ledger.refuse_if_empty()
    rows = np.flatnonzero(ledger.kept)
    if _is_newest_first(table, rows, options):
        rows = rows[::-1]
    cumulative = _are_times(layout, values[rows], options)
    failed = np.ones(len(table), bool)
    if indicator := layout.columns.get(Role.INDICATOR):
        failed = read_numbers(table, indicator, options, whole=True) > 0
    if values[rows[-1]] < 0 and not cumulative:  # the convention for a failure-free tail
        values[rows[-1]] = -values[rows[-1]]
        failed[rows[-1]] = False
    wrong = ledger.kept & ~((values >= 0) & (values < _LONGEST_TIME))
    if wrong.any():
        raise InputError(
            msg(
                "These cells of “{column}” are not lengths of time: {cells}. Correct them. Only the last gap may be "
                "negative, to mark a stretch without failures.",
                column=column,
                cells=table.quote(column, wrong),
            )
        )
    clock = values.copy()
    if not cumulative:
        clock[rows] = np.cumsum(values[rows])
    end = float(clock[rows].max()) if options.end_time is None else options.end_time
    ledger.leave_out(~failed, Reason.QUIET)
    ledger.apply_filters(options)
    trim(ledger, clock, options)
    start = options.start_time or 0
    times = clock[ledger.kept] - start
    data = FaultData.from_times(times, end - start, unit=options.unit or vocabulary.unit_in(column) or Unit.UNKNOWN)
    defects, hard_values = describe_rows(ledger, layout, options, times)
    notes = (*ledger.notes, *data.notes)
    return Reading(
        data,
        notes,
        ledger.close(),
        table,
        layout,
        _defects=defects,
        cumulative=cumulative,
        hard_values=hard_values,
        cautions=tuple(ledger.cautions),
    )


def _is_newest_first(table: Table, rows: Ints, options: ReadOptions) -> bool:
    numbered = [column for column in table.columns if vocabulary.meaning(column) == "failure_number"]
    return any((np.diff(read_numbers(table, column, options, whole=True)[rows]) < 0).all() for column in numbered)


def _are_times(layout: Layout, values: Floats, options: ReadOptions) -> bool:
    """Whether the column holds times since the start, as against gaps."""
    if options.cumulative is not None:
        return options.cumulative
    column = layout.columns[Role.TIME]
    meaning = vocabulary.meaning(column)
    if meaning in ("gap", "failure_time"):
        return meaning == "failure_time"
    steps = np.diff(values)
    in_order = (steps >= 0).all() or (steps <= 0).all()
    if in_order and np.count_nonzero(steps) >= _STEPS_IN_ORDER:
        return True
    if Role.INDICATOR in layout.columns or (steps < 0).sum() > len(steps) / 10:
        return False
    raise AmbiguityError(
        msg("“{column}” could hold failure times or the gaps between failures. Which is it?", column=column),
        [
            Choice(msg("Failure times"), {"cumulative": True}),
            Choice(msg("Times between failures"), {"cumulative": False}),
        ],
    )
