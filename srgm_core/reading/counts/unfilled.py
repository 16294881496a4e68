"""The periods still to come in a table of counts, which formulas fill with 0 or with the last running total."""

from datetime import date

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats, Ints
from srgm_core.messages import msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.cells.numbers import read_numbers
from srgm_core.reading.counts.case_columns import columns_of
from srgm_core.reading.counts.running import is_running_total
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.table import Mask


def leave_out_unfilled(
    ledger: Ledger, clock: Floats, days: Days | None, counts: Floats, groups: Ints | None, options: ReadOptions
) -> None:
    """Leave out the last periods if they seem untested, so that they do not count as periods without defects.

    If the user has set an end, that decides instead.
    """
    table = ledger.table
    columns = ledger.kept & (counts > 0)
    quiet = ledger.kept & (clock > clock[columns].max(initial=-np.inf))
    if not (columns.any() and quiet.any()) or options.end or options.end_time or options.tested_through:
        return
    # The computer's date may warn, but never change the count: a saved project must read the same on any day.
    in_future = days is not None and bool((quiet & (days > np.datetime64(date.today()))).any())
    run_column = columns_of(table, alone=False).run
    untested = np.zeros(len(table), bool)
    beside_plan = (
        not run_column and len(np.unique(clock[quiet])) > 1 and any(map(vocabulary.says_planned, table.columns))
    )
    if run_column:
        last_run = clock[_with_cases_run(ledger, run_column, clock, groups, options)].max(initial=-np.inf)
        untested = quiet & (clock > last_run)
    if untested.any():
        note = msg(
            "The periods from {place} on have no defects and seem not to be tested yet, so they are left out. If they "
            "were tested, set the end.",
            place=table.place(_earliest(untested, clock)),
        )
        ledger.note(note, grave=True)
        ledger.leave_out(untested, Reason.BLANK)
    elif in_future or beside_plan:
        note = msg(
            "The periods from {place} on have no defects, and count as tested. If they are only planned, set the end.",
            place=table.place(_earliest(quiet, clock)),
        )
        ledger.note(note, grave=True)


def _with_cases_run(ledger: Ledger, column: str, clock: Floats, groups: Ints | None, options: ReadOptions) -> Mask:
    values = read_numbers(ledger.table, column, options, whole=True)
    rows = np.flatnonzero(ledger.kept & (values > 0))
    rows = rows[np.argsort(clock[rows], kind="stable")]
    active = np.zeros(len(values), bool)
    for _, own in pd.Series(values[rows], rows).groupby(0 * rows if groups is None else groups[rows]):
        until_highest = own.iloc[: int(own.argmax()) + 1]
        carried = own.is_monotonic_increasing and is_running_total(column, until_highest.to_numpy(float))
        active[(until_highest if carried else own).index] = True
    return active


def _earliest(rows: Mask, clock: Floats) -> int:
    return int(np.where(rows, clock, np.inf).argmin())
