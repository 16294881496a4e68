"""A table with one row a period, and its count or running total."""

from dataclasses import replace

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats, Ints
from srgm_core.data import MAX_COUNT
from srgm_core.messages import InputError, msg, msg_n
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, Reason
from srgm_core.reading.cells.numbers import read_numbers
from srgm_core.reading.counts import closings
from srgm_core.reading.counts.periods import (
    dated_history,
    note_missing_periods,
    numbered_periods,
    period_days,
    undated_history,
)
from srgm_core.reading.counts.running import running_groups
from srgm_core.reading.counts.sums import leave_out_sums
from srgm_core.reading.counts.unfilled import leave_out_unfilled
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.forms.rows import describe_rows
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import NOTHING, Mask, Table


def read_counts(table: Table, layout: Layout, options: ReadOptions) -> Reading:
    ledger = Ledger(table)
    column = layout.columns[Role.COUNT]
    period = layout.columns.get(Role.PERIOD)
    values = read_numbers(table, column, options, whole=True)
    ledger.leave_out_non_data(column, ~np.isnan(values), totals_have_values=True)
    ledger.leave_out_plans()
    if Role.COMPONENT not in layout.columns:
        leave_out_sums(ledger, column, period, values, options)
    _check_counts(ledger, column, values)
    _note_guessed_counts(ledger, column, options)
    groups = None
    if Role.COMPONENT in layout.columns:
        groups = table.distinct(layout.columns[Role.COMPONENT])[0]
        _leave_out_whole_product(ledger, layout.columns[Role.COMPONENT], values, options)
    days = period_days(ledger, period, values, options) if period else None
    clock = numbered_periods(ledger, layout, values, groups, options) if days is None else days.astype(float)
    last_filled = clock[ledger.kept & ~np.isnan(values)].max(initial=-np.inf)
    ledger.leave_out(clock > last_filled, Reason.BLANK)
    ledger.apply_filters(options)
    ledger.refuse_if_empty()

    rows = np.flatnonzero(ledger.kept)
    rows = rows[np.argsort(clock[rows], kind="stable")]
    if groups is not None:
        groups = groups.copy()
        groups[rows] = running_groups(clock[rows], values[rows], groups[rows])
    cumulative = _is_cumulative(column, _by_component(values, rows, groups), options)
    if cumulative:  # a running total that is back at 0 for good has not been filled in
        ledger.leave_out(clock > max(clock[rows][values[rows] > 0], default=np.inf), Reason.BLANK)
        rows = rows[ledger.kept[rows]]
    # A module that is behind with its entries makes the whole rate seem to fall.
    in_last_period = clock[rows] == clock[rows[-1]]
    behind = bool(np.isnan(values[rows][in_last_period]).any())
    counts = _per_interval(ledger, column, values, rows, groups, cumulative, behind=behind)
    if not cumulative:
        _compare_with_totals(ledger, column, counts, rows, groups, options)
    if indicator := layout.columns.get(Role.INDICATOR):  # SRATS: a failure at the interval's very end
        counts += np.nan_to_num(read_numbers(table, indicator, options, whole=True))
    open_after = closings.open_after_each_row(ledger, layout, options, rows, groups, counts, cumulative)
    leave_out_unfilled(ledger, clock, days, counts, groups, options)
    effort = _effort(ledger, layout, options, rows[ledger.kept[rows]], groups, cumulative)
    if days is not None and period:
        data, times = dated_history(ledger, period, days, counts, effort, options)
    else:
        data, times = undated_history(ledger, period, clock, counts, effort, options)
    if period and not cumulative and not (options.filters or options.pauses or options.holidays):
        note_missing_periods(ledger, period, clock, dated=days is not None)
    defects, _ = describe_rows(ledger, layout, options, times, counts[ledger.kept].astype(np.int64))
    if effort is not None:
        defects["effort"] = effort[ledger.kept]
    open_counts = None
    if open_after is not None:
        in_order = rows[ledger.kept[rows]]
        open_counts = closings.open_at(data.points, np.sort(times), open_after[in_order])
    defect_days = days[ledger.kept & (counts > 0)] if days is not None else np.empty(0)
    first = defect_days.min().item() if len(defect_days) else None
    last = defect_days.max().item() if len(defect_days) else None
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
        stated_open=open_counts,
        cautions=tuple(ledger.cautions),
    )


def files_as_modules(table: Table, layout: Layout) -> tuple[Table, Layout] | None:
    """Take each file of counts as a module, named after the file, if all open with the same period. Otherwise None."""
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


def _leave_out_whole_product(ledger: Ledger, component: str, values: Floats, options: ReadOptions) -> None:
    """A module called All is a total if the others add up to it. Otherwise it holds the defects that they share."""
    whole = ledger.table.where(component, vocabulary.means_whole_product)
    if not options.filters and np.nansum(values[ledger.kept & whole]) == np.nansum(values[ledger.kept & ~whole]):
        ledger.leave_out(whole, Reason.TOTAL)


def _note_guessed_counts(ledger: Ledger, column: str, options: ReadOptions) -> None:
    # Beside a plan, a bare running total may as well be of test cases.
    bare_total = vocabulary.says_cumulative(column) and not any(map(vocabulary.says_planned, ledger.table.columns))
    sure = vocabulary.is_known(column) or vocabulary.names_defects(column) or bare_total
    if ledger.table.named and not (sure or options.column_for(Role.COUNT) or options.form):
        note = msg("“{column}” is taken as the number of defects. If it is not, choose another column.", column=column)
        ledger.note(note, grave=True)


def _check_counts(ledger: Ledger, column: str, values: Floats) -> None:
    """Refuse a count that cannot be read. If it were skipped, its period would seem to have had no defects."""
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


def _by_component(values: Floats, rows: Ints, groups: Ints | None) -> list[Floats]:
    """Each component's numbers in the order of `rows`, without the empty cells."""
    given = rows[~np.isnan(values[rows])]
    if groups is None:
        return [values[given]]
    given = given[np.argsort(groups[given], kind="stable")]
    return np.split(values[given], np.flatnonzero(np.diff(groups[given])) + 1)


def _steps(series: list[Floats]) -> Floats:
    return np.concatenate([np.diff(numbers) for numbers in series])


def _is_cumulative(column: str, series: list[Floats], options: ReadOptions) -> bool:
    stated = vocabulary.says_cumulative(column) if options.cumulative is None else options.cumulative
    if stated is not None:
        return stated
    # Zeros at the end may be periods still to come, and would hide that the rest only rises.
    series = [filled if len(filled := np.trim_zeros(numbers, "b")) > 3 else numbers for numbers in series]
    steps = _steps(series)
    falls = int((steps < 0).sum())
    rises = int((steps > 0).sum())
    # Running totals with a slip or two must not pass for counts.
    slipped = falls <= len(steps) / 10 and rises > len(steps) / 2
    if not any(numbers[:-1].any() for numbers in series) or (falls and not slipped):
        return False
    as_counts = int(sum(numbers.sum() for numbers in series))
    as_totals = int(sum(numbers[-1] for numbers in series))
    raise AmbiguityError(
        msg("“{column}” could hold counts for each period or running totals (cumulative). Which is it?", column=column),
        [
            Choice(msg("Counts for each period ({total} defects)", total=as_counts), {"cumulative": False}),
            Choice(msg("Running totals ({total} defects)", total=as_totals), {"cumulative": True}),
        ],
    )


def _per_interval(
    ledger: Ledger,
    column: str,
    values: Floats,
    rows: Ints,
    groups: Ints | None,
    cumulative: bool,
    *,
    behind: bool = False,
) -> Floats:
    """What each row adds. Running totals are differenced within each component."""
    table = ledger.table
    amounts = np.zeros(len(values))
    given = rows[~np.isnan(values[rows])]
    if blanks := len(rows) - len(given):
        ledger.note(
            msg_n(
                "{n} empty cell in “{column}” is read as nothing new in that period.",
                "{n} empty cells in “{column}” are read as nothing new in those periods.",
                blanks,
                column=column,
            ),
            grave=behind,
        )
    if not cumulative:
        amounts[given] = values[given]
        return amounts
    group = np.zeros(len(given)) if groups is None else groups[given]
    order = np.argsort(group, kind="stable")
    given = given[order]
    starts_group = np.diff(group[order], prepend=-1) != 0
    amounts[given] = np.where(starts_group, values[given], np.diff(values[given], prepend=0))
    if len(fallen := np.flatnonzero(amounts[given] < 0)):
        row = int(given[fallen[0]])
        before = int(given[fallen[0] - 1])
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


def _compare_with_totals(
    ledger: Ledger, column: str, counts: Floats, rows: Ints, groups: Ints | None, options: ReadOptions
) -> None:
    """Note where a column of running totals disagrees with the counts. It may run over all rows or each component's."""
    table = ledger.table
    other_counts = [name for name in table.columns if vocabulary.meaning(name) == Role.COUNT and name != column]
    if len(other_counts) == 1 and vocabulary.says_cumulative(other_counts[0]) and not options.filters:
        totals = read_numbers(table, other_counts[0], options, whole=True)[rows]
        sums: list[np.ndarray] = [np.cumsum(counts[rows])]
        if groups is not None:
            sums.append(pd.Series(counts[rows]).groupby(groups[rows]).cumsum().to_numpy())
        mismatches = min((np.flatnonzero(np.abs(totals - running) > 0) for running in sums), key=len)
        if len(mismatches):
            ledger.note(
                msg(
                    "“{totals}” stops agreeing with the sum of “{column}” in {place}. The counts are used.",
                    totals=other_counts[0],
                    column=column,
                    place=table.place(int(rows[mismatches[0]])),
                ),
                grave=not (vocabulary.is_known(column) or options.column_for(Role.COUNT)),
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
    if cumulative is None:
        cumulative = vocabulary.says_cumulative(column)
    if cumulative is None:
        series = _by_component(values, rows, groups)
        steps = _steps(series)
        long_enough = totals or len(steps) > 5 * len(series)
        cumulative = bool(long_enough and (steps >= 0).all() and (steps > 0).sum() > len(steps) / 2)
        if cumulative:
            ledger.notes.append(
                msg("“{column}” only rises, so it is read as a running total of effort.", column=column)
            )
    return _per_interval(ledger, column, values, rows, groups, cumulative)
