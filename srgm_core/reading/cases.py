"""Test cases planned and run in each period, from the sheet of defects or from one of their own."""

import re

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats, Ints
from srgm_core.data import MAX_COUNT
from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, passing_filters
from srgm_core.reading.cells.dates import DATE_REMEDY, holds_dates, read_dates
from srgm_core.reading.cells.numbers import holds_numbers, read_labels, read_numbers, refuse_non_numbers
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table

Entries = tuple[Floats, Floats, Floats | None]
"""Times in order, with the cases run and planned at each."""

_OWN_PERIOD = 0.7  # of the rows; on a working-day clock, three days of seven share a time
_CASES = re.compile(r"\b(cases?|tests|c?tc|executed|run)\b|消化|実施|項目|ケース|テスト(件)?数|用例")
_RUN = re.compile(r"\b(actual|run|executed|done|completed)\b|実績|消化|実施|实际|执行")
_OTHER = re.compile(
    r"\b(left|remaining|pass(ed)?|fail(ed)?|blocked|hours?|time|rate|percent|ok|ng|bugs?|defects?|not)\b"
    r"|残|未|率|合格|時間|工数|バグ|不具合|障害|検出|摘出|発見"
)


def columns_of(table: Table, *, alone: bool) -> tuple[str | None, str | None]:
    """The cases run and planned. In a file of their own, "Planned" and "Actual" are enough."""
    names = {column: vocabulary.words(column) for column in table.columns if "%" not in column}
    fitting = [
        column
        for column, name in names.items()
        if (_CASES.search(name) or (alone and (vocabulary.says_planned(name) or _RUN.search(name))))
        and not _OTHER.search(name)
        and holds_numbers(table, column)
    ]
    fitting.sort(key=lambda column: (not _RUN.search(names[column]), bool(vocabulary.says_cumulative(column))))
    planned = [column for column in fitting if vocabulary.says_planned(column)]
    return next((column for column in fitting if column not in planned), None), next(iter(planned), None)


def is_running_total(column: str, values: np.ndarray) -> bool:
    """As its name says, or else if it only rises."""
    steps, stated = np.diff(values, prepend=0), vocabulary.says_cumulative(column)
    return bool(len(steps) > 5 and (steps >= 0).all() and (steps > 0).mean() > 0.5) if stated is None else stated


def running_groups(times: Floats, totals: Floats, groups: Ints) -> Ints:
    """Whose running total each row holds: its module's, unless the modules take turns and one total runs through."""
    given = ~np.isnan(totals)
    take_turns = len(np.unique(times[given])) > _OWN_PERIOD * given.sum()
    return 0 * groups if take_turns and (np.diff(totals[totals > 0]) >= 0).all() else groups


def in_same_sheet(reading: Reading, options: ReadOptions) -> Entries | None:
    table, run, planned = reading.table, *columns_of(reading.table, alone=False)
    if reading.layout.form != "counts" or run is None or reading.defects is None:
        return None
    rows = passing_filters(table, options) & _data_rows(table, planned or run)
    if reading.data.calendar:
        times = _dated(table, reading.layout.columns[Role.PERIOD], reading, options, rows)
    else:
        times = _undated(reading, reading.defects["time"].to_numpy(), rows, options)
    return _entries(table, rows, times, run, planned, reading.data.end, options)


def _undated(reading: Reading, known: Floats, rows: Mask, options: ReadOptions) -> Floats:
    """From the `known` times of the counted rows, the others' by their periods' numbers, or else by their order."""
    table, counted = reading.table, reading.account.counted
    if period := reading.layout.columns.get(Role.PERIOD):
        numbers = read_numbers(table, period, options) if holds_numbers(table, period) else read_labels(table, period)
        times = numbers - (numbers[counted[0]] - known[0])
        # Weeks that start again at New Year would put the plan before the start.
        if np.array_equal(times[counted], known) and (times[rows] > -(options.start_time or 0)).all():
            return np.asarray(times.clip(min=0))
    way = -1 if known[0] > known[-1] else 1
    places = way * np.arange(len(table))
    later = np.cumsum((rows & (places > places[counted].max()))[::way])[::way]
    times = reading.data.end + float(np.diff(reading.data.edges)[-1]) * later
    times[places < places[counted].min()], times[counted] = 0, known
    return np.asarray(times)


def in_own_file(name: str, table: Table, reading: Reading, options: ReadOptions) -> Entries:
    """Raises `InputError`."""
    run, planned = columns_of(table, alone=True)
    dated = [column for column in table.columns if holds_dates(table, column, named=vocabulary.is_known(column))]
    dated = [column for column in dated if column not in (run, planned)]
    if run is None or not dated:
        raise InputError(
            msg(
                "{name} needs a column of dates, and one named such as Cases run. Cases planned is optional.", name=name
            )
        )
    if reading.data.calendar is None:
        raise InputError(msg("These defects have no dates, so put the cases in columns of the same sheet."))
    rows = _data_rows(table, dated[0], dates=True) & table.given(dated[0])
    entries = _entries(
        table, rows, _dated(table, dated[0], reading, options, rows), run, planned, reading.data.end, options
    )
    if not np.nansum(entries[1][entries[0] > 0]):
        raise InputError(
            msg("{name} has no case run between the start of testing and today. Check its dates.", name=name)
        )
    return entries


def _data_rows(table: Table, column: str, *, dates: bool = False) -> Mask:
    ledger, readable = Ledger(table), table.where(column, lambda cell: bool(re.search(r"\d", cell)))
    ledger.leave_out_non_data(column, readable, totals_have_values=not dates)
    ledger.leave_out_plans()
    return ledger.kept


def _dated(table: Table, column: str, reading: Reading, options: ReadOptions, rows: Mask) -> Floats:
    calendar, days = reading.data.calendar, read_dates(table, column, options, months=True).days
    assert calendar
    if (wrong := rows & np.isnat(days) & table.given(column)).any():
        cells = table.quote(column, wrong)
        raise InputError(
            msg(
                "The cases have no readable date in “{column}”: {cells}. {remedy}",
                column=column,
                cells=cells,
                remedy=DATE_REMEDY,
            )
        )
    times, known = np.full(len(table), np.nan), ~np.isnat(days)
    times[known] = calendar.times_at(days[known]).clip(min=0)
    today = np.datetime64(calendar.date_at(reading.data.end))
    return np.where(days <= today, times.clip(max=reading.data.end), times)


def _entries(
    table: Table, rows: Mask, times: Floats, run: str, planned: str | None, today: float, options: ReadOptions
) -> Entries:
    order = np.flatnonzero(rows & ~np.isnan(times))
    order = order[np.argsort(times[order], kind="stable")]

    named = [column for column in table.columns if vocabulary.meaning(column) == Role.COMPONENT]
    groups = table.distinct(named[0])[0][order] if named else np.zeros(len(order), int)

    def amounts(column: str, until: float) -> Floats:
        values = read_numbers(table, column, options, whole=True)
        sound = (values >= 0) & (values < MAX_COUNT)
        refuse_non_numbers(table, column, rows & table.given(column) & ~sound)
        values = values[order]
        past, modules = times[order] <= until, running_groups(times[order], values, groups)
        series = [own.dropna() for _, own in pd.Series(values).groupby(modules)]
        longest = max(series, key=lambda own: int((own > 0).sum()), default=pd.Series(values))
        # Days to come may hold 0 or the last total, which would hide that the others rise.
        parts = (np.trim_zeros(part.to_numpy(float), "b") for part in (longest, longest[past[longest.index]]))
        if any(is_running_total(column, part) for part in parts):
            for own in series:
                values[own.index] = np.diff(own.cummax(), prepend=0)
        return np.where(past, values, np.nan)

    return times[order], amounts(run, today), None if planned is None else np.nan_to_num(amounts(planned, np.inf))
