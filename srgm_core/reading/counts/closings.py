"""The defects closed or still open, where a table of counts has a column for them."""

import re

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats, Ints
from srgm_core.messages import msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger
from srgm_core.reading.cells.numbers import holds_numbers, read_numbers
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.table import Table

_FEW_VALUES = 3  # so few may rise from day to day by chance
_ALSO_OPEN = {
    Role.OPEN_COUNT: re.compile(r"\bin progress\b|(対応|修正|調査)中|確認待ち"),
    Role.CLOSED_COUNT: re.compile(r"\bre ?opened\b|再オープン|差し?戻"),
}
_MOST_DEFECTS = 1_000_000  # the forecast of closings follows each defect


def open_after_each_row(
    ledger: Ledger, layout: Layout, options: ReadOptions, rows: Ints, groups: Ints | None, found: Floats, totals: bool
) -> Floats | None:
    """The defects open after each of the `rows`, which are in order of time.

    None if the table has no column for them, or if its numbers cannot be right.
    `found` is each row's new defects, and `totals` says whether the table gave those as running totals.
    """
    if found[rows].sum() > _MOST_DEFECTS:
        return None
    group = np.zeros(len(rows)) if groups is None else groups[rows]
    found_so_far = pd.Series(found[rows]).groupby(group).cumsum()
    readings = []
    for role in (Role.OPEN_COUNT, Role.CLOSED_COUNT):
        if (column := layout.columns.get(role)) is None:
            continue
        values = pd.Series(read_numbers(ledger.table, column, options, whole=True)[rows])
        if role is Role.OPEN_COUNT:
            closed_so_far = found_so_far - values
        else:
            summed = values.groupby(group).cumsum()
            is_running = vocabulary.says_cumulative(column)
            if is_running is None:
                only_rises = not (values.dropna().groupby(group[values.notna()]).diff() < 0).any()
                # In doubt it is a running total, which leaves more open.
                keeps_rising = values.nunique() > _FEW_VALUES or "total" in vocabulary.words(column)
                is_running = only_rises and (totals or keeps_rising or bool((summed > found_so_far).any()))
            closed_so_far = values if is_running else summed
        for other in (other for other in ledger.table.columns if _also_open(other, role, ledger.table)):
            more = pd.Series(read_numbers(ledger.table, other, options, whole=True)[rows]).fillna(0)
            is_daily = role is Role.CLOSED_COUNT and not vocabulary.says_cumulative(other)
            closed_so_far = closed_so_far - (more.groupby(group).cumsum() if is_daily else more)
        # Where a cell is empty, nothing more is taken to have closed.
        still_open = found_so_far - closed_so_far.groupby(group).ffill().fillna(0)
        change = still_open - still_open.groupby(group).shift(fill_value=0)
        if not still_open.between(0, _MOST_DEFECTS).all() or (still_open % 1).any():
            note = msg(
                "“{column}” is not used, because it does not fit the defects found. Check it, or choose another.",
                column=column,
            )
            ledger.note(note, grave=True)
        else:
            readings.append(change.cumsum().to_numpy(float))
    if not readings:
        return None
    if readings[0][-1] != readings[-1][-1]:
        note = msg("The columns of open and of closed defects disagree, so the higher number open is used.")
        ledger.note(note, grave=True)
    by_row = np.full(len(ledger.table), np.nan)
    by_row[rows] = np.max(readings, axis=0)
    return by_row


def _also_open(column: str, beside: Role, table: Table) -> bool:
    """Defects in progress are open too, and reopened ones are closed no longer."""
    return bool(_ALSO_OPEN[beside].search(vocabulary.words(column))) and holds_numbers(table, column)


def open_at(points: Floats, times: Floats, open_after: Floats) -> Floats:
    """The defects open at each of a history's points, from rows that are in order of time."""
    return np.asarray(np.append(0, open_after)[np.searchsorted(times, points, "right")])
