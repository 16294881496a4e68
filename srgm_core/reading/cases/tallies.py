"""Test cases counted for each period, in the sheet of defects or in one of their own."""

import re
from contextlib import suppress
from dataclasses import astuple, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats
from srgm_core.case_entries import Entries
from srgm_core.data import MAX_COUNT
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, passing_filters
from srgm_core.reading.cases.timing import counted_until, times_of
from srgm_core.reading.cells.dates import holds_dates, read_dates
from srgm_core.reading.cells.numbers import holds_numbers, read_labels, read_numbers, refuse_non_numbers
from srgm_core.reading.counts.case_columns import Tallies, columns_of, is_about_cases
from srgm_core.reading.counts.running import is_running_total, running_groups
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table

_FEW_DAYS = 5
_USUAL_STEPS = 2  # times the largest step so far
_MOST_QUIET_DAYS = 300  # a row that is dated later still after the last defect is mistyped


def is_tally(table: Table) -> bool:
    return _date_column(table) is not None


def names_cases(table: Table) -> bool | None:
    """Whether its columns, or else its name or title, say that it counts test cases. None if they do not tell."""
    if columns_of(table, alone=False).progress:
        return True
    headings = [table.parts[0].sheet or table.parts[0].name, " ".join(table.cells[table.titles].to_numpy().flat)]
    return next((said for said in map(is_about_cases, headings) if said is not None), None)


def last_filled_day(table: Table, log: Reading, options: ReadOptions) -> date | None:
    """The later of the tally's last filled day and the last defect's. None if the tally cannot be read."""
    with suppress(InputError):  # reading the cases names the fault
        if (dates := _date_column(table)) and (first := log.first_date) and (last := log.last_date):
            days = read_dates(table, dates, replace(options, year=first.year)).days
            times = (days - np.datetime64(last)) / np.timedelta64(1, "D")
            sheet = _Sheet(table, _data_rows(table, dates, dates=True) & (times < _MOST_QUIET_DAYS), times, 0, options)
            return last + timedelta(sheet.last_filled(columns_of(table, alone=True)))
    return None


def _date_column(table: Table) -> str | None:
    """The column of dates, if the table also counts cases. Otherwise None."""
    columns = columns_of(table, alone=True)
    of_a_log = set(map(vocabulary.meaning, table.columns)) & {Role.ID, Role.TITLE, Role.STATUS, Role.SEVERITY}
    if columns.progress is None or len(of_a_log) > 2:
        return None
    others = [column for column in table.columns if column not in astuple(columns)]
    return next((column for column in others if holds_dates(table, column, named=vocabulary.is_known(column))), None)


def in_same_sheet(reading: Reading, options: ReadOptions, total: int | None = None) -> Entries | None:
    """`total` is the user's number of all cases. Raises `InputError`."""
    table = reading.table
    columns = columns_of(table, alone=False)
    if reading.layout.form != "counts" or columns.progress is None or reading.defects is None:
        return None
    main_column = columns.planned or columns.planned_left or columns.progress
    rows = passing_filters(table, options) & _data_rows(table, main_column)
    if reading.data.calendar:
        times = times_of(table, reading.layout.columns[Role.PERIOD], reading, options, rows)
    else:
        times = _undated(reading, reading.defects["time"].to_numpy(), rows, options)
    return _Sheet(table, rows, times, reading.data.end, options).entries(columns, total)


def _undated(reading: Reading, known: Floats, rows: Mask, options: ReadOptions) -> Floats:
    """Each row's time, from the `known` times of the counted rows. The others go by period number, or else by order."""
    table = reading.table
    counted = reading.account.counted
    if period := reading.layout.columns.get(Role.PERIOD):
        numbers = read_numbers(table, period, options) if holds_numbers(table, period) else read_labels(table, period)
        times = numbers - (numbers[counted[0]] - known[0])
        # Weeks that start again at New Year would put the plan before the start.
        if np.array_equal(times[counted], known) and (times[rows] > -(options.start_time or 0)).all():
            return np.asarray(times.clip(min=0))
    direction = -1 if known[0] > known[-1] else 1
    places = direction * np.arange(len(table))
    later = np.cumsum((rows & (places > places[counted].max()))[::direction])[::direction]
    times = reading.data.end + float(np.diff(reading.data.edges)[-1]) * later
    times[places < places[counted].min()] = 0
    times[counted] = known
    return np.asarray(times)


def in_own_sheet(name: str, table: Table, reading: Reading, options: ReadOptions, total: int | None) -> Entries:
    """For a table that `is_tally`. Raises `InputError`."""
    dates = _date_column(table)
    assert dates
    if reading.data.calendar is None:
        raise InputError(msg("These defects have no dates, so put the cases in columns of the same sheet."))
    rows = _data_rows(table, dates, dates=True) & table.given(dates)
    times = times_of(table, dates, reading, options, rows)
    columns = columns_of(table, alone=True)
    today = reading.data.end
    if counted_until(reading) > today:
        today = _Sheet(table, rows, times, today, options).last_filled(columns)
    entries = _Sheet(table, rows, times, today, options).entries(columns, total)
    if not np.nansum(entries.run[entries.times > 0]):
        raise InputError(
            msg("{name} has no case run between the start of testing and today. Check its dates.", name=name)
        )
    return entries


def _data_rows(table: Table, column: str, *, dates: bool = False) -> Mask:
    ledger = Ledger(table)
    readable = table.where(column, lambda cell: bool(re.search(r"\d", cell)))
    ledger.leave_out_non_data(column, readable, totals_have_values=not dates)
    ledger.leave_out_plans()
    return ledger.kept


class _Sheet:
    """The rows of a tally in order of time. The arrays that its methods return are in that order too."""

    def __init__(self, table: Table, rows: Mask, times: Floats, today: float, options: ReadOptions) -> None:
        self.table = table
        self.rows = rows
        self.options = options
        order = np.flatnonzero(rows & ~np.isnan(times))
        self.order = order[np.argsort(times[order], kind="stable")]
        self.times = times[self.order]
        self.today = today
        self.rising: set[str | None] = set()
        self.past = self.times <= today
        modules = [column for column in table.columns if vocabulary.meaning(column) == Role.COMPONENT]
        self.groups = table.distinct(modules[0])[0][self.order] if modules else np.zeros(len(self.order), int)

    def entries(self, columns: Tallies, given_total: int | None) -> Entries:
        stated = None
        if columns.total and self._is_one_figure(columns.total):
            stated = float(np.nanmax(self._values(columns.total)))
        notes = self._settle_short_rise(columns, stated, given_total)
        passed = self._passed(columns.passed, columns.failed) if columns.passed else None
        planned = self._plan(columns.planned)
        total = None
        if columns.run:
            run = self._amounts(columns.run, self.past)
        elif columns.left:
            run, total = self._counted_down(columns.left, self.past)
        else:
            assert columns.passed
            assert columns.failed
            run = self._passed_and_failed(columns.passed, columns.failed)
        if planned is None and columns.planned_left:
            planned, planned_total = self._counted_down(columns.planned_left, np.ones(len(self.times), bool))
            planned = np.nan_to_num(planned)
            if total is not None and len(planned):  # both count down from one total
                planned[0] += max(total - planned_total, 0)
                run[0] = np.nan_to_num(run[0]) + max(planned_total - total, 0)
                total = max(total, planned_total)
        if passed is not None and np.nansum(passed) > np.nansum(run):  # it counts the retests too, and so no cases
            passed = None
        if passed is not None:
            passed = np.nan_to_num(passed)
        counts_down = total is not None
        if stated is not None:
            if total is not None and stated > total:  # the difference was run before the first row
                run[0] = np.nan_to_num(run[0]) + stated - total
            if stated >= np.nansum(run):
                total = max(total or 0, stated)
        is_first_run = columns.passed is not None and not self._results_stand(columns.passed, columns.failed)
        defects = None
        with suppress(InputError):  # a word in the planned defect curve must not cost the cases
            defects = self._plan(columns.planned_defects)
        return Entries(self.times, run, planned, passed, total, counts_down, is_first_run, tuple(notes), (), defects)

    def _settle_short_rise(self, columns: Tallies, stated: float | None, given_total: int | None) -> list[Message]:
        """A few amounts that never fall may be daily counts or running totals. This decides, and gives a note.

        They are running totals if their sum is more than all the cases, or if cases run rise beside a `stated` total.
        """
        column = columns.run or (None if columns.left else columns.passed)
        if column is None or vocabulary.says_cumulative(column) is not None or self._is_running(column, self.past):
            return []
        failed = np.nan_to_num(self._values(columns.failed)) if columns.failed and not columns.run else 0
        amounts = [value for value in (self._values(column) + failed)[self.past] if value > 0]
        steps = np.diff(amounts)
        total = given_total or stated or np.inf
        allowed = total if len(amounts) <= _FEW_DAYS else 2 * total  # retests take a long tally a little over its total
        exceeds_total = sum(amounts) > allowed and max(amounts) <= total
        if (steps < 0).any() or not (exceeds_total or (columns.run and steps.any())):
            return []
        if exceeds_total or stated is not None:
            self.rising = {columns.run, columns.passed}
        how = msg("running totals") if self.rising else msg("daily counts, though it may be a running total")
        remedy = msg("If that is wrong, put “daily” or “cumulative” in its name.")
        return [msg("“{column}” is read as {how}. {remedy}", column=column, how=how, remedy=remedy)]

    def _plan(self, column: str | None) -> Floats | None:
        return np.nan_to_num(self._amounts(column, np.ones(len(self.times), bool))) if column else None

    def last_filled(self, columns: Tallies) -> float:
        """Today, or the last later entry. Unless days to come are empty, they may hold 0 or repeat the last total."""
        assert columns.progress
        filled = float(self.times[~np.isnan(self._values(columns.progress))].max(initial=self.today))
        plan = self._plan(columns.planned)
        if (self.times > filled)[slice(None) if plan is None else plan > 0].any():
            return filled
        last = self.today
        for column in filter(None, [columns.progress, columns.passed, columns.failed]):
            values = self._values(column)
            is_level = column == columns.left or self._is_running(column, self.past)
            for own in self._series(values):
                steps = own.diff().abs()
                # A countdown really reaches 0 if it gets there by a step like its others.
                reaches_zero = (column == columns.left) & (steps <= _USUAL_STEPS * steps[own > 0].max())
                moved = own[((own > 0) | reaches_zero) & ((steps != 0) | (not is_level))]
                last = max(last, float(self.times[moved.index].max(initial=0)))
        return last

    def _is_one_figure(self, column: str) -> bool:
        """Whether it repeats the number of all cases, and is no sum of each day's results."""
        values = self._values(column)
        values = values[~np.isnan(values)]
        repeats = len(values) == 1 or (len(values) > 1 and (np.diff(values) == 0).mean() > 0.5)
        return bool(repeats) and not self.groups.any()

    def _values(self, column: str) -> Floats:
        values = read_numbers(self.table, column, self.options, whole=True)
        in_range = (values >= 0) & (values < MAX_COUNT)
        refuse_non_numbers(self.table, column, self.rows & self.table.given(column) & ~in_range)
        return values[self.order]

    def _series(self, values: Floats) -> list[pd.Series]:
        """Each module's values, without the empty cells."""
        modules = running_groups(self.times, values, self.groups)
        return [own.dropna() for _, own in pd.Series(values).groupby(modules)]

    def _is_running(self, column: str, counted: Mask) -> bool:
        values = self._values(column)
        longest = max(self._series(values), key=lambda own: int((own > 0).sum()), default=pd.Series(values))
        # Days to come may hold 0 or the last total, which would hide that the others rise.
        parts = (np.trim_zeros(part.to_numpy(float), "b") for part in (longest, longest[counted[longest.index]]))
        return column in self.rising or any(is_running_total(column, part) for part in parts)

    def _amounts(self, column: str, counted: Mask) -> Floats:
        """The amount for each period, whether the column holds such amounts or running totals."""
        values = self._values(column)
        if self._is_running(column, counted):
            for own in self._series(values):
                values[own.index] = np.diff(own.cummax(), prepend=0)
        return np.where(counted, values, np.nan)

    def _results_stand(self, passed_column: str, failed_column: str | None) -> bool:
        """Whether the passes are a running total. That may dip after a regression, but not with the failures added."""
        if vocabulary.says_cumulative(passed_column) is not None or failed_column is None or self.groups.any():
            return self._is_running(passed_column, self.past)
        both = (self._values(passed_column) + np.nan_to_num(self._values(failed_column)))[self.past]
        both = np.trim_zeros(both[~np.isnan(both)], "b")
        rises = np.diff(both)
        # A few days' counts may rise by chance, but seldom to several times the first.
        is_steep = len(both) > 2 and both[-1] >= len(both) / 2 * both[0] and (rises > 0).all()
        return is_running_total(passed_column, both) or bool(is_steep) or passed_column in self.rising

    def _passed(self, passed_column: str, failed_column: str | None) -> Floats:
        values = self._values(passed_column)
        if self._results_stand(passed_column, failed_column):
            for own in self._series(values):
                filled = own.loc[: own[own > 0].index.max()] if own.any() else own  # days to come may hold 0
                values[own.index] = np.pad(np.diff(filled, prepend=0), (0, len(own) - len(filled)))
        return np.where(self.past, values, np.nan)

    def _passed_and_failed(self, passed_column: str, failed_column: str) -> Floats:
        """The cases run. Beside a running total of passes, the failures are those still failing, and can fall."""
        failed = self._values(failed_column)
        if not self._results_stand(passed_column, failed_column):
            if vocabulary.says_cumulative(failed_column):
                failed = self._amounts(failed_column, self.past)
            both = np.where(self.past, [self._values(passed_column), failed], np.nan)
            return np.where(np.isnan(both).all(axis=0), np.nan, np.nansum(both, axis=0))
        run = self._values(passed_column) + np.nan_to_num(failed)
        for own in self._series(run):
            run[own.index] = np.diff(own.cummax(), prepend=0)
        return np.where(self.past, run, np.nan)

    def _counted_down(self, column: str, counted: Mask) -> tuple[Floats, float]:
        """The cases run, from those left; and how many there are in all. A rise is cases that were added."""
        values = np.where(counted, self._values(column), np.nan)
        run = np.full(len(values), np.nan)
        left = 0.0
        for _, own in pd.Series(values).dropna().groupby(self.groups[~np.isnan(values)]):
            run[own.index] = (-np.diff(own, prepend=own.iloc[0])).clip(min=0)
            left += float(own.iloc[-1])
        return run, float(np.nansum(run)) + left
