"""Test cases planned, run and passed over time, however the sheet had them."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.cells.dates import DATE_REMEDY, Days, read_dates
from srgm_core.reading.options import AmbiguityError, ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table


@dataclass(frozen=True, eq=False)
class Entries:
    times: Floats
    """In order. What was done before the history began is at 0."""
    run: Floats
    """NaN where nothing is entered, and after today."""
    planned: Floats | None = None
    passed: Floats | None = None
    """The change in the number that stand as passed."""
    total: float | None = None
    """How many cases there are, where the sheet lists them or counts them down."""
    counts_down: bool = False
    """Whether the sheet gives the cases left, and so may not show those run before its first row."""
    notes: tuple[Message, ...] = ()


def times_of(table: Table, column: str, reading: Reading, options: ReadOptions, rows: Mask) -> Floats:
    """Each row's date on the log's clock, or NaN. Raises `InputError` if one of `rows` has an unreadable date."""
    calendar = reading.data.calendar
    assert calendar
    days = _days(table, column, reading.data, options)
    unreadable = rows & np.isnat(days) & table.given(column)
    if unreadable.any():
        raise InputError(
            msg(
                "The cases have no readable date in “{column}”: {cells}. {remedy}",
                column=column,
                cells=table.quote(column, unreadable),
                remedy=DATE_REMEDY,
            )
        )
    times = np.full(len(table), np.nan)
    known = ~np.isnat(days)
    times[known] = calendar.times_at(days[known]).clip(min=0)
    today = np.datetime64(calendar.date_at(reading.data.end))
    return np.where(days <= today, times.clip(max=reading.data.end), times)


def _days(table: Table, column: str, data: FaultData, options: ReadOptions) -> Days:
    """The column's dates. If day and month are ambiguous, take the only order that puts all within the log's dates."""
    try:
        return read_dates(table, column, options, months=True).days
    except AmbiguityError as question:
        assert data.calendar
        first = np.datetime64(data.calendar.start)
        last = np.datetime64(data.calendar.date_at(data.end))
        within = []
        for choice in question.choices:
            with suppress(InputError):
                days = read_dates(table, column, replace(options, **choice.options), months=True).days  # type: ignore[arg-type]
                if not ((days < first) | (days > last)).any():
                    within.append(days)
        if len(within) != 1:
            raise
        return within[0]
