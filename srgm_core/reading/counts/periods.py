"""The periods in a table of counts: when each row closes, and the history that the rows add up to."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats, Ints
from srgm_core.clock import Unit
from srgm_core.data import FaultData
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.date_text import LEAP_YEAR, parse_month
from srgm_core.reading.cells.dates import DATE_REMEDY, Days, holds_dates, read_dates
from srgm_core.reading.cells.numbers import holds_numbers, read_labels, read_numbers
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.forms.window import open_window, trim
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.table import Mask

_IN_A_YEAR: dict[Unit | None, int] = {Unit.WEEK: 52, Unit.MONTH: 12}
_MISSING_STEP = 1.8  # a step this many times the median has skipped a period


def period_days(ledger: Ledger, period: str, values: Floats, options: ReadOptions) -> Days | None:
    """Each row's date. None if the periods are not dates."""
    table = ledger.table
    named = not holds_numbers(table, period) or vocabulary.meaning(period) in ("date", Role.FOUND)
    if not holds_dates(table, period, named=named):
        return None
    days = read_dates(table, period, options, months=True).days
    _check_periods(ledger, period, ~np.isnat(days), values, DATE_REMEDY)
    return days


def _check_periods(ledger: Ledger, period: str, readable: Mask, values: Floats, remedy: Message) -> None:
    """A row without a period is left out only if no defects go with it: an empty row, or the unlabelled total."""
    lost = ledger.kept & ~readable
    placed = values[ledger.kept & readable]
    after_last = np.arange(len(values)) > np.flatnonzero(ledger.kept & readable).max(initial=-1)
    ledger.leave_out(lost & after_last & (values == np.nansum(placed)), Reason.TOTAL)
    counted = ledger.kept & lost & (values > 0)
    if counted.any():
        cells = ledger.table.quote(period, counted)
        raise InputError(
            msg(
                "Some counts have no readable period in “{column}”: {cells}. {remedy}",
                column=period,
                cells=cells,
                remedy=remedy,
            )
        )
    ledger.leave_out_blank(period)
    ledger.leave_out_unreadable(period, readable, remedy)


def numbered_periods(
    ledger: Ledger, layout: Layout, values: Floats, groups: Ints | None, options: ReadOptions
) -> Floats:
    """Each row's closing time, from closing times, interval lengths, labels such as "Week 3", or the rows' order."""
    table = ledger.table
    period = layout.columns.get(Role.PERIOD)
    if period is None:
        return np.cumsum(ledger.kept).astype(float)
    remedy = msg("Give each period's number or closing time.")
    _check_periods(ledger, period, table.given(period), values, remedy)
    numeric = holds_numbers(table, period)
    clock = read_numbers(table, period, options) if numeric else read_labels(table, period)
    if not numeric and not _labels_give_order(ledger, period, clock, groups):
        return _oldest_first(ledger, period, _row_order(ledger, period, groups))
    _check_periods(ledger, period, clock >= 0, values, remedy)
    clock = _without_years(period, clock, ledger.kept)
    given = clock[ledger.kept]
    group = np.zeros(len(clock)) if groups is None else groups
    by_component = pd.Series(np.where(ledger.kept, clock, 0)).groupby(group)
    steps = pd.Series(given).groupby(group[ledger.kept]).diff()
    rising = not (steps <= 0).any()
    may_be_lengths = vocabulary.words(period) in ("time", "interval", "time interval", "時間", "日数")
    may_be_lengths |= not table.named
    from_srats = Role.INDICATOR in layout.columns
    if vocabulary.meaning(period) == "gap" or (may_be_lengths and (from_srats or not rising)):
        if not table.named and not options.column_for(Role.PERIOD):
            note = msg(
                "“{counts}” is taken as the number of defects, and “{lengths}” as each period's length. If they are "
                "not, choose the columns.",
                counts=layout.columns[Role.COUNT],
                lengths=period,
            )
            ledger.note(note, grave=not options.column_for(Role.COUNT))
        return np.asarray(by_component.cumsum(), float)
    order = _row_order(ledger, period, groups)
    numbers = _one_a_period(clock, order)
    # Components that each rise, one after the other, only seem to start again.
    if len(set(numbers)) < len(numbers) or (rising and len(numbers) < len(given)):
        return clock
    if len(numbers) > 2 and _starts_again(numbers):
        ledger.notes.append(
            msg("“{column}” starts again part-way, so the rows are taken in their order.", column=period)
        )
        return order
    if len(numbers) > 3 and _starts_again(numbers[::-1]):  # the same, newest first
        return len(numbers) + 1 - order
    return clock


def _without_years(period: str, clock: Floats, kept: Mask) -> Floats:
    """Weeks or months written as 202552, 202601 follow one another."""
    years, numbers = np.divmod(clock, 100)
    unit = vocabulary.unit_in(period)
    if unit not in _IN_A_YEAR or not (kept.any() and ((years > 1900) & (years < 3000))[kept].all()):
        return clock
    return np.asarray((years - years[kept].min()) * max(_IN_A_YEAR[unit], numbers[kept].max()) + numbers)


def _oldest_first(ledger: Ledger, period: str, order: Floats) -> Floats:
    """Turn the order round if labels of one pattern, such as 2025-W14, 6/2-6/6 or March, mostly count down."""
    codes, cells = ledger.table.distinct(period)
    labels = [cells[int(code)][:60] for code in _one_a_period(codes.astype(float), order)[: limits.INTERVALS]]
    labels = [re.sub(r"[^\W\d]{3,}", _month_as_number, label) for label in labels]
    if len({re.sub(r"[\d\W]", "", label) for label in labels}) > 1:
        return order
    numbers = [tuple(map(int, re.findall(r"\d+", label))) for label in labels]
    falls = sum(later < earlier for earlier, later in pairwise(numbers))
    newest_first = falls > 1 and falls >= 2 * (len(numbers) - 1 - falls)
    if not newest_first:
        return order
    return np.where(order > 0, order.max() + 1 - order, 0)


def _month_as_number(word: re.Match[str]) -> str:
    first = parse_month(f"{word[0]} {LEAP_YEAR}")
    return f" {first.month} " if first else word[0]


def _labels_give_order(ledger: Ledger, period: str, clock: Floats, groups: Ints | None) -> bool:
    """Whether the numbers in labels place the periods. They do not in "Alpha 2, Beta 1", or over two years of weeks."""
    numbers = _one_a_period(clock, _row_order(ledger, period, groups))
    if np.isnan(numbers).any():
        return False
    steps = np.diff(numbers)
    labels = list(ledger.table.cells[period][ledger.kept].unique())
    if (steps > 0).all():
        return True
    if groups is None and (steps < 0).sum() == 1 and labels != sorted(labels):  # New Year, and not W1, W10, W2
        return False
    wordings = {re.sub(r"[\d\s]", "", label.casefold()) for label in labels}
    return len(wordings) == 1 and len(set(numbers)) == len(numbers)


def _row_order(ledger: Ledger, period: str, groups: Ints | None) -> Floats:
    """Each row's period, numbered from 1 as they appear, and 0 for a row left out.

    Components share a period. A label that comes round again, as January does, is a new one.
    """
    labels = ledger.table.distinct(period)[0]
    rows = pd.DataFrame({"label": labels, "group": 0 if groups is None else groups})[ledger.kept]
    by_group = rows.groupby("group")["label"]
    rows["round"] = (rows["label"] != by_group.shift()).groupby([rows["group"], rows["label"]]).cumsum()
    if np.count_nonzero(np.diff(rows["group"])) < by_group.ngroups:  # one component after another: the longest leads
        rows = rows.iloc[np.argsort(-by_group.transform("size").to_numpy(), kind="stable")]
    order = np.zeros(len(labels))
    order[rows.index] = rows.groupby(["label", "round"], sort=False).ngroup() + 1
    return order


def _one_a_period(clock: Floats, order: Floats) -> Floats:
    """The number that each period bears, in the order of `_row_order`."""
    places, first = np.unique(order, return_index=True)
    return clock[first[places > 0]]


def _starts_again(numbers: Floats) -> bool:
    """As calendar weeks do at New Year."""
    return bool((np.diff(numbers) < 0).sum() == 1 and numbers[0] > numbers[-1])


def dated_history(
    ledger: Ledger, period: str, days: Days, counts: Floats, effort: Floats | None, options: ReadOptions
) -> tuple[FaultData, Floats]:
    """Daily rows may skip quiet days. In a weekly or monthly table, each date opens or closes its row's period."""
    marks = np.unique(days[ledger.kept])
    steps = np.diff(marks).astype(int)
    whole = steps[:-1] if len(steps) > 2 else steps  # the last week may have only begun
    step = int(np.median(whole)) if len(whole) and whole.min() > 2 else 1
    opens = closes = marks
    if step > 1:
        monthly = 28 <= step <= 31 and bool((marks.astype("datetime64[M]") == marks).all())
        named_start = re.search(r"start|begin|commenc|week of|開始", period.casefold())
        dates_mark = options.dates_mark or ("start" if monthly or named_start else "end")
        if dates_mark == "start":
            beyond = (marks[-1].astype("datetime64[M]") + 1).astype(marks.dtype) if monthly else marks[-1] + step
            closes = np.append(marks[1:], beyond) - 1
        else:
            opens = np.append(marks[0] - step, marks[:-1]) + 1
            if options.dates_mark is None:
                ledger.notes.append(
                    msg("Each date in “{column}” is taken as the last day of its period.", column=period)
                )
        options = _on_whole_periods(ledger, opens, closes, options)
    place = np.searchsorted(marks, days).clip(max=len(marks) - 1)
    window = open_window(ledger, period, closes[place], options, first=opens[0].item())
    kept = ledger.kept
    if step == 1:
        times = window.times_at(days[kept])
        ends = window.interval_ends(options.group)
    else:  # a period that closes on a day off ends with the working day before, and takes none from the next
        times = np.array([max(window.calendar.time_by(day), 1.0) for day in closes.tolist()])[place[kept]]
        ends = np.unique(np.append(times, window.end))
    return window.collect(times, ends, counts[kept], None if effort is None else effort[kept]), times


def _on_whole_periods(ledger: Ledger, opens: Days, closes: Days, options: ReadOptions) -> ReadOptions:
    """Move the user's start and end to the bounds of periods, because a period's count cannot be divided.

    If it were cut, its first days would seem to have no defects, and its last days very many.
    """
    start = options.start
    end = options.end
    if start and closes[0] < np.datetime64(start) <= closes[-1]:
        start = opens[np.searchsorted(closes, np.datetime64(start))].item()
    if end and closes[0] < np.datetime64(end) < closes[-1]:
        end = closes[closes <= np.datetime64(end)][-1].item()
    _note_moved(ledger, (options.start, start), (options.end, end))
    return replace(options, start=start, end=end)


def _note_moved(ledger: Ledger, *pairs: tuple[object, object]) -> None:
    for given, used in pairs:
        if given != used:
            note = msg("A period cannot be divided, so {used} is used in place of {given}.", given=given, used=used)
            ledger.notes.append(note)


def note_missing_periods(ledger: Ledger, period: str, clock: Floats, *, dated: bool) -> None:
    """A week without a row may have had no defects, no testing, or nobody to write it down."""
    marks = np.unique(clock[ledger.kept])
    steps = np.diff(marks)
    if len(steps) < 3:
        return
    median_step = np.median(steps)
    if dated:
        weekly_or_monthly = median_step == 7 or 28 <= median_step <= 31
    else:
        weekly_or_monthly = vocabulary.unit_in(period) in _IN_A_YEAR and median_step == 1
    after = marks[1:][steps > _MISSING_STEP * median_step]
    if weekly_or_monthly and len(after):
        note = msg(
            "Periods are missing before {cells}, and count as tested without defects. If they were not, add their "
            "counts or take them off the clock.",
            cells=ledger.table.quote(period, ledger.kept & np.isin(clock, after), 3),
        )
        ledger.note(note, grave=True)


def _is_regular(period: str | None, steps: Floats) -> bool:
    """Evenly spaced, or the numbers of weeks or months with a few missing."""
    numbered = vocabulary.unit_in(period or "") in _IN_A_YEAR and steps.min() == np.median(steps) == 1
    return bool(numbered or (steps == steps[0]).all())


def undated_history(
    ledger: Ledger, period: str | None, clock: Floats, counts: Floats, effort: Floats | None, options: ReadOptions
) -> tuple[FaultData, Floats]:
    marks = np.unique(clock[ledger.kept])
    steps = np.diff(marks)
    if len(steps) and marks[0] == 0 and counts[ledger.kept & (clock == 0)].any():  # numbered from 0
        closes = np.append(marks[1:], marks[-1] + steps[-1])
        clock = closes[np.searchsorted(marks, clock).clip(max=len(marks) - 1)]
    elif len(steps) > 1 and _is_regular(period, steps) and marks[0] > steps.min():  # such as calendar weeks 14, 15, 17
        clock = clock - (marks[0] - steps.min())
        ledger.notes.append(
            msg("The periods start at {first}, which is taken as the first of testing.", first=marks[0])
        )
    ledger.leave_out(clock == 0, Reason.EARLY)
    closes = clock[ledger.kept]
    end = options.end_time
    trim(ledger, clock, options)
    kept = ledger.kept
    if end is not None and end < closes.max():  # the part of a period that was left out must not pass for a quiet one
        end = float(clock[kept].max())
        _note_moved(ledger, (options.end_time, end))
    start = float(clock[clock <= (options.start_time or 0)].max(initial=0))
    times = clock[kept] - start
    ends = np.unique(times if end is None else np.append(times, end - start))
    if len(ends) > limits.INTERVALS:
        raise InputError(
            msg("There are more than {limit} periods. Add them up into longer ones.", limit=limits.INTERVALS)
        )
    interval = np.searchsorted(ends, times)
    unit = options.unit or (period and vocabulary.unit_in(period))
    data = FaultData.from_counts(
        np.bincount(interval, counts[kept], len(ends)),
        ends,
        None if effort is None else np.bincount(interval, effort[kept], len(ends)),
        unit=unit or Unit.UNKNOWN,
    )
    if not unit and ends[-1] == len(ends):
        data = replace(data, unit=Unit.INTERVAL)
    return data, times
