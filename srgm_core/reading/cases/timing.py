"""The dates in a sheet of test cases, on the log's clock."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.messages import InputError, msg
from srgm_core.reading.cells.dates import DATE_REMEDY, Days, read_dates
from srgm_core.reading.options import AmbiguityError, ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table


def times_of(table: Table, column: str, reading: Reading, options: ReadOptions, rows: Mask) -> Floats:
    """Each row's date on the log's clock, or NaN. Raises `InputError` if one of `rows` has an unreadable date."""
    calendar = reading.data.calendar
    assert calendar
    days = days_of(table, column, reading.data, options)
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
    # A pause that lasts until today is off the clock, but the cases run in it still count.
    paused = [day for day in calendar.pauses if day <= (reading.options.end or day)]
    today = max([today, *days[np.isin(days, np.array(paused, days.dtype)) & (times <= reading.data.end + 1)]])
    return np.where(days <= today, times.clip(max=reading.data.end), times)


def counted_until(reading: Reading) -> float:
    """Test results count up to the today that the user has set. Without one, those after the last defect count too.

    A table of counts states its own last period, so that is its today.
    """
    is_open_ended = reading.layout.form == "log" and reading.options.end is None
    return math.inf if is_open_ended else reading.data.end


def days_of(table: Table, column: str, data: FaultData, options: ReadOptions) -> Days:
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
