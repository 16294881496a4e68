"""A table with one row a period, and its count or running total."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats, Ints
from srgm_core.clock import Unit
from srgm_core.data import MAX_COUNT, FaultData
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.dates import DATE_REMEDY, Days, holds_dates, read_dates
from srgm_core.reading.cells.numbers import holds_numbers, read_labels, read_numbers
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.forms.rows import describe_rows
from srgm_core.reading.forms.window import open_window, trim
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import NOTHING, Mask, Table


def read_counts(table: Table, layout: Layout, options: ReadOptions) -> Reading:
    ledger, column, period = Ledger(table), layout.columns[Role.COUNT], layout.columns.get(Role.PERIOD)
    values = read_numbers(table, column, options, whole=True)
    ledger.leave_out_furniture(column, ~np.isnan(values), totals_have_values=True)
    _check_counts(ledger, column, values)
    _note_guessed_counts(ledger, column, options)
    groups = table.distinct(layout.columns[Role.COMPONENT])[0] if Role.COMPONENT in layout.columns else None
    days = None
    if period and holds_dates(table, period, named=not holds_numbers(table, period) or _is_named_date(period)):
        days = read_dates(table, period, options, months=True).days
        _check_periods(ledger, period, ~np.isnat(days), values, DATE_REMEDY)
        clock = days.astype(float)
    else:
        clock = _numbered_periods(ledger, layout, values, groups, options)
    ledger.leave_out(clock > clock[ledger.kept & ~np.isnan(values)].max(initial=-np.inf), Reason.BLANK)
    ledger.apply_filters(options)
    ledger.refuse_if_empty()

    rows = np.flatnonzero(ledger.kept)
    rows = rows[np.argsort(clock[rows], kind="stable")]
    cumulative = _is_cumulative(column, values[rows], options)
    counts = _per_interval(ledger, column, values, rows, groups, cumulative)
    if not cumulative:
        _compare_with_totals(ledger, column, counts, rows, options)
    if indicator := layout.columns.get(Role.INDICATOR):  # SRATS: a failure at the interval's very end
        counts += np.nan_to_num(read_numbers(table, indicator, options, whole=True))
    effort = _effort(ledger, layout, options, rows, groups, cumulative)
    if days is not None and period:
        data, times = _dated(ledger, period, days, counts, effort, options)
    else:
        data, times = _undated(ledger, period, clock, counts, effort, options)
    defects, _ = describe_rows(ledger, layout, options, times, counts[ledger.kept].astype(np.int64))
    if effort is not None:
        defects["effort"] = effort[ledger.kept]
    found = days[ledger.kept & (counts > 0)] if days is not None else np.empty(0)
    first, last = (found.min().item(), found.max().item()) if len(found) else (None, None)
    return Reading(
        data,
        tuple(ledger.notes),
        ledger.close(),
        table,
        layout,
        first,
        last,
        defects,
        cumulative=cumulative,
        cautions=tuple(ledger.cautions),
    )


def file_a_module(table: Table, layout: Layout) -> tuple[Table, Layout] | None:
    """Several files of counts that open with the same period are no pages: each is a module, named after its file."""
    period = layout.columns.get(Role.PERIOD)
    if len(table.parts) < 2 or period is None or Role.COMPONENT in layout.columns:
        return None
    files = pd.Series(
        [name.rpartition(".")[0] or name for name in table.file_names(np.arange(len(table)))], dtype="str"
    )
    openings = table.cells[period][table.filled(period) & ~table.titles].groupby(files).first()
    if len(openings) < 2 or openings.nunique() > 1:
        return None
    column = "(file)"
    notes = table.notes
    if column not in table.columns:
        notes += (msg("The files cover the same periods, so each is taken as one module of the product."),)
    modular = replace(table, cells=table.cells.assign(**{column: files}), notes=notes)
    return modular, replace(layout, columns={**layout.columns, Role.COMPONENT: column})


def _note_guessed_counts(ledger: Ledger, column: str, options: ReadOptions) -> None:
    sure = vocabulary.is_known(column) or vocabulary.names_defects(column) or vocabulary.says_cumulative(column)
    if ledger.table.named and not (sure or options.column_for(Role.COUNT) or options.form):
        note = msg("“{column}” is taken as the number of defects. If it is not, choose another column.", column=column)
        ledger.note(note, grave=True)


def _is_named_date(column: str) -> bool:
    return vocabulary.meaning(column) in ("date", Role.FOUND)


def _check_counts(ledger: Ledger, column: str, values: Floats) -> None:
    """A count that cannot be read cannot be skipped either: its period would pass for a quiet one."""
    table = ledger.table
    given = ledger.kept & ~table.where(column, lambda cell: cell in NOTHING)
    for wrong, fault in (
        (np.isnan(values), msg("cannot be read as numbers")),
        (values < 0, msg("are negative")),
        ((values != np.round(values)) | (values > MAX_COUNT), msg("are not whole numbers of defects")),
    ):
        if (given & wrong).any():
            raise InputError(
                msg(
                    "These counts in “{column}” {fault}: {cells}. Correct them, or choose another column.",
                    column=column,
                    fault=fault,
                    cells=table.quote(column, given & wrong),
                )
            )


def _check_periods(ledger: Ledger, period: str, readable: Mask, values: Floats, remedy: Message) -> None:
    """A row without a period is left out only if no defects go with it: an empty row, or the unlabelled total."""
    lost = ledger.kept & ~readable
    placed = values[ledger.kept & readable]
    last = np.arange(len(values)) > np.flatnonzero(ledger.kept & readable).max(initial=-1)
    ledger.leave_out(lost & last & (values == np.nansum(placed)), Reason.TOTAL)
    if (counted := ledger.kept & lost & (values > 0)).any():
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


def _numbered_periods(
    ledger: Ledger, layout: Layout, values: Floats, groups: Ints | None, options: ReadOptions
) -> Floats:
    """Each row's closing time, from closing times, interval lengths, labels such as "Week 3", or the rows' order."""
    table, period = ledger.table, layout.columns.get(Role.PERIOD)
    if period is None:
        return np.cumsum(ledger.kept).astype(float)
    remedy = msg("Give each period's number or closing time.")
    _check_periods(ledger, period, table.given(period), values, remedy)
    numeric = holds_numbers(table, period)
    clock = read_numbers(table, period, options) if numeric else read_labels(table, period)
    given = clock[ledger.kept]
    if not numeric and not (np.diff(given) > 0).all():
        return np.cumsum(ledger.kept).astype(float)
    _check_periods(ledger, period, clock >= 0, values, remedy)
    given = clock[ledger.kept]
    own = pd.Series(np.where(ledger.kept, clock, 0)).groupby(np.zeros(len(clock)) if groups is None else groups)
    rising = not (pd.Series(given).groupby(0 * given if groups is None else groups[ledger.kept]).diff() <= 0).any()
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
        return np.asarray(own.cumsum(), float)
    if len(given) > 2 and (np.diff(given) < 0).sum() == 1 and len(set(given)) == len(given) and given[0] > given[-1]:
        ledger.notes.append(
            msg("“{column}” starts again part-way, so the rows are taken in their order.", column=period)
        )
        return np.cumsum(ledger.kept).astype(float)
    return clock


def _is_cumulative(column: str, values: Floats, options: ReadOptions) -> bool:
    stated = vocabulary.says_cumulative(column) if options.cumulative is None else options.cumulative
    if stated is not None:
        return stated
    given = values[~np.isnan(values)]
    steps = np.diff(given)
    falls, rises = int((steps < 0).sum()), int((steps > 0).sum())
    # Running totals with a slip or two must not pass for counts.
    slipped = falls <= len(steps) / 10 and rises > len(steps) / 2
    if not given[:-1].any() or (falls and not slipped):
        return False
    raise AmbiguityError(
        msg("“{column}” could hold counts for each period or running totals (cumulative). Which is it?", column=column),
        [
            Choice(msg("Counts for each period ({total} defects)", total=int(given.sum())), {"cumulative": False}),
            Choice(msg("Running totals ({total} defects)", total=int(given[-1])), {"cumulative": True}),
        ],
    )


def _per_interval(
    ledger: Ledger, column: str, values: Floats, rows: Ints, groups: Ints | None, cumulative: bool
) -> Floats:
    """What each row adds. Running totals are differenced within each component."""
    table, amounts = ledger.table, np.zeros(len(values))
    given = rows[~np.isnan(values[rows])]
    if blanks := len(rows) - len(given):
        ledger.notes.append(
            msg_n(
                "{n} empty cell in “{column}” is read as nothing new in that period.",
                "{n} empty cells in “{column}” are read as nothing new in those periods.",
                blanks,
                column=column,
            )
        )
    if not cumulative:
        amounts[given] = values[given]
        return amounts
    group = np.zeros(len(given)) if groups is None else groups[given]
    order = np.argsort(group, kind="stable")
    given, opens = given[order], np.diff(group[order], prepend=-1) != 0
    amounts[given] = np.where(opens, values[given], np.diff(values[given], prepend=0))
    if len(fallen := np.flatnonzero(amounts[given] < 0)):
        row, before = int(given[fallen[0]]), int(given[fallen[0] - 1])
        raise InputError(
            msg(
                "The running total in “{column}” falls from {before} to {after} in {place}. Correct it, or read the "
                "column as amounts for each period.",
                column=column,
                before=table.cells[column].iloc[before],
                after=table.cells[column].iloc[row],
                place=table.place(row),
            )
        )
    return amounts


def _compare_with_totals(ledger: Ledger, column: str, counts: Floats, rows: Ints, options: ReadOptions) -> None:
    table = ledger.table
    named = [c for c in table.columns if vocabulary.meaning(c) == Role.COUNT and c != column]
    if len(named) == 1 and vocabulary.says_cumulative(named[0]) and not options.filters:
        totals = read_numbers(table, named[0], options, whole=True)[rows]
        if len(off := np.flatnonzero(np.abs(totals - np.cumsum(counts[rows])) > 0)):
            ledger.notes.append(
                msg(
                    "“{totals}” stops agreeing with the sum of “{column}” in {place}. The counts are used.",
                    totals=named[0],
                    column=column,
                    place=table.place(int(rows[off[0]])),
                )
            )


def _effort(
    ledger: Ledger, layout: Layout, options: ReadOptions, rows: Ints, groups: Ints | None, totals: bool
) -> Floats | None:
    column = layout.columns.get(Role.EFFORT)
    if column is None:
        return None
    values = read_numbers(ledger.table, column, options)
    wrong: Mask = ledger.kept & ~(values >= 0) & ~ledger.table.where(column, lambda cell: cell in NOTHING)
    if wrong.any():
        cells = ledger.table.quote(column, wrong)
        ledger.notes.append(
            msg("The effort in “{column}” is not used, because of {cells}.", column=column, cells=cells)
        )
        return None
    cumulative = options.effort_cumulative
    cumulative = vocabulary.says_cumulative(column) if cumulative is None else cumulative
    if cumulative is None:
        steps = np.diff(values[rows][~np.isnan(values[rows])])
        cumulative = bool((steps >= 0).all() and (totals or len(steps) > 5) and (steps > 0).sum() > len(steps) / 2)
        if cumulative:
            ledger.notes.append(
                msg("“{column}” only rises, so it is read as a running total of effort.", column=column)
            )
    return _per_interval(ledger, column, values, rows, groups, cumulative)


def _dated(
    ledger: Ledger, period: str, days: Days, counts: Floats, effort: Floats | None, options: ReadOptions
) -> tuple[FaultData, Floats]:
    """Daily rows may skip quiet days. In a weekly or monthly table, each date opens or closes its row's period."""
    marks = np.unique(days[ledger.kept])
    steps = np.diff(marks).astype(int)
    step = int(np.median(steps)) if len(steps) and steps.min() > 2 else 1
    opens = closes = marks
    if step > 1:
        monthly = 28 <= step <= 31 and bool((marks.astype("datetime64[M]") == marks).all())
        named_start = re.search(r"start|begin|commenc|week of|開始", period.casefold())
        side = options.dates_mark or ("start" if monthly or named_start else "end")
        if side == "start":
            beyond = (marks[-1].astype("datetime64[M]") + 1).astype(marks.dtype) if monthly else marks[-1] + step
            closes = np.append(marks[1:], beyond) - 1
        else:
            opens = np.append(marks[0] - step, marks[:-1]) + 1
            if options.dates_mark is None:
                ledger.notes.append(
                    msg("Each date in “{column}” is taken as the last day of its period.", column=period)
                )
    place = np.searchsorted(marks, days).clip(max=len(marks) - 1)
    window = open_window(ledger, period, closes[place], options, first=opens[0].item())
    kept = ledger.kept
    times = window.times_at(closes[place][kept])
    ends = window.interval_ends(options.group) if step == 1 else np.unique(np.append(times, window.end))
    return window.collect(times, ends, counts[kept], None if effort is None else effort[kept]), times


def _undated(
    ledger: Ledger, period: str | None, clock: Floats, counts: Floats, effort: Floats | None, options: ReadOptions
) -> tuple[FaultData, Floats]:
    marks = np.unique(clock[ledger.kept])
    steps = np.diff(marks)
    if len(steps) and marks[0] == 0 and counts[ledger.kept & (clock == 0)].any():  # numbered from 0
        clock = np.append(marks[1:], marks[-1] + steps[-1])[np.searchsorted(marks, clock).clip(max=len(marks) - 1)]
    elif len(steps) > 1 and (steps == steps[0]).all() and marks[0] > steps[0]:  # such as calendar weeks 14, 15, 16
        clock = clock - (marks[0] - steps[0])
        ledger.notes.append(
            msg("The periods start at {first}, which is taken as the first of testing.", first=marks[0])
        )
    ledger.leave_out(clock == 0, Reason.EARLY)
    trim(ledger, clock, options)
    kept = ledger.kept
    start = float(clock[clock <= (options.start_time or 0)].max(initial=0))
    times = clock[kept] - start
    ends = np.unique(times if options.end_time is None else np.append(times, options.end_time - start))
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
    return replace(data, unit=Unit.INTERVAL) if not unit and ends[-1] == len(ends) else data, times
