"""A log with one row a defect."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from srgm_core.messages import msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, Reason, having, passing_filters
from srgm_core.reading.cells.date_text import LEAP_YEAR
from srgm_core.reading.cells.dates import DATE_REMEDY, Days, read_dates
from srgm_core.reading.cells.numbers import read_numbers
from srgm_core.reading.cells.years import not_before
from srgm_core.reading.forms.counting import (
    defect_types,
    note_outcomes,
    note_unknown_types,
    outcomes,
    pull_requests,
    repeated_ids,
)
from srgm_core.reading.forms.cut_off import note_cut_off
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.forms.rows import describe_rows
from srgm_core.reading.forms.standing import open_rows, severe_rows
from srgm_core.reading.forms.undated import filled_down, leave_out_undated
from srgm_core.reading.forms.window import Window, open_window
from srgm_core.reading.options import AmbiguityError, ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table
from srgm_core.reading.versions import Versions


def read_log(table: Table, layout: Layout, options: ReadOptions) -> Reading:
    columns, ledger = layout.columns, Ledger(table)
    column = columns[Role.FOUND]
    dates = read_dates(table, column, options)
    days = dates.days
    ledger.leave_out_non_data(column, ~np.isnat(days))
    if Role.ID in columns:
        ledger.leave_out(table.cells[columns[Role.ID]].isin(vocabulary.EXAMPLES).to_numpy(bool), Reason.FOOTER)
    if options.fill_down:
        days = filled_down(ledger, layout, days)
    ledger.notes += dates.notes
    note_cut_off(ledger, layout, days)
    _note_guessed_date(ledger, layout, options)
    ledger.leave_out_unreadable(column, ~np.isnat(days), DATE_REMEDY)
    types = defect_types(table, columns.get(Role.TYPE), options)
    of_type = (
        having(table, columns[Role.TYPE], set(types)) if types and Role.TYPE in columns else np.ones(len(table), bool)
    )
    leave_out_undated(
        ledger, layout, days, (of_type | (options.keep == "all")) & passing_filters(table, options), options
    )
    dated = days[ledger.kept]
    affected: dict[Reason, int] = {}

    in_any_release = ledger.kept & passing_filters(table, options, but_for=columns.get(Role.VERSION))

    def rule(rows: Mask, reason: Reason, *, on: bool) -> None:
        affected[reason] = int((rows & ledger.kept).sum())
        if on:
            ledger.leave_out(rows, reason)
            in_any_release[rows] = False

    if (pulls := pull_requests(table, layout)) is not None:
        rule(pulls, Reason.PULL_REQUEST, on=not options.keep_pull_requests)
    latest = np.arange(len(table))
    if Role.ID in columns:
        repeats, last_rows = repeated_ids(ledger, layout, days, warn=not options.keep_repeats)
        latest = latest if options.keep_repeats else last_rows
        rule(repeats, Reason.REPEAT, on=not options.keep_repeats)
    ledger.apply_filters(options)
    selective = options.keep == "defects"
    rejections, wishes, rejected = outcomes(table, columns, options)
    if selective and options.types is None and Role.TYPE in columns:
        note_unknown_types(ledger, columns[Role.TYPE], types)
    if (types and Role.TYPE in columns) or wishes.any():
        rule(~of_type | wishes[latest], Reason.TYPE, on=selective)
    if selective and options.rejections is None:
        note_outcomes(ledger, columns, rejections, rejected[latest])
    if Role.RESOLUTION in columns or Role.STATUS in columns:
        rule(rejected[latest], Reason.REJECTED, on=selective)

    versions = None
    if Role.VERSION in columns:
        known_today = days <= np.datetime64(options.end or date.max)
        versions = Versions(table, columns[Role.VERSION], days, in_any_release & known_today)
    release = _keep_release(ledger, versions, options)
    # A release's log goes on for as long as the file's does.
    last = versions.last_day if versions and release else None
    if fetched := table.fetched:
        last = fetched.at.astimezone(dates.zone or fetched.at.tzinfo).date()
        if release in fetched.overdue:
            ledger.notes.append(
                msg(
                    "The tracker's date for {name} has passed, but it is not marked as released. Enter its date.",
                    name=release,
                )
            )
    window = open_window(ledger, column, days, options, last=last)
    counted = days[ledger.kept]
    times = window.times_at(counted)
    defects, hard_values = describe_rows(ledger, layout, options, times)
    closed = _closing_days(table, layout, options, days)
    still_open, severe = open_rows(table, columns, options, closed), severe_rows(table, columns, options)
    outcome = latest[ledger.kept]
    for name, marking in (("open", still_open), ("severe", severe)):
        if marking:
            defects[name] = marking.rows[outcome]
    if closed is not None:
        _add_closings(defects, window, closed[outcome], options)
    if Role.EFFORT in columns:
        defects["effort"] = read_numbers(table, columns[Role.EFFORT], options, whole=True)[ledger.kept]
    return Reading(
        window.collect(times, window.interval_ends(options.group)),
        tuple(ledger.notes),
        ledger.close(),
        table,
        layout,
        first_date=counted.min().item(),
        last_date=counted.max().item(),
        defects=defects,
        quiet_until=None if options.end else _quiet_until(window, dated),
        affected=affected,
        types=types,
        rejections=rejections,
        hard_values=hard_values,
        versions=versions,
        release=release,
        still_open=still_open,
        severe=severe,
        cautions=tuple(ledger.cautions),
    )


def _keep_release(ledger: Ledger, versions: Versions | None, options: ReadOptions) -> str | None:
    if versions is None or not options.release:
        return None
    release = versions.spelled(options.release)
    ledger.leave_out(~versions.naming(None), Reason.NO_RELEASE)
    ledger.leave_out(~versions.naming(release), Reason.OTHER_RELEASE)
    return release


def _note_guessed_date(ledger: Ledger, layout: Layout, options: ReadOptions) -> None:
    table, column = ledger.table, layout.columns[Role.FOUND]
    if not table.named or vocabulary.meaning(column):
        return
    if not options.column_for(Role.FOUND):
        note = msg(
            "“{column}” is taken as the date when each defect was found. If it is not, choose another column.",
            column=column,
        )
        ledger.note(note, grave=True)
    unknown = [name for name in table.columns if name != column and not vocabulary.meaning(name)]
    if len(unknown) > 2 and layout.columns.keys().isdisjoint((Role.TYPE, Role.STATUS, Role.RESOLUTION)):
        note = msg(
            "These columns are not known, so every row counts: {columns}. If one holds the type or the outcome, "
            "choose it.",
            columns=unknown[:10],
        )
        ledger.note(note, grave=options.keep == "defects" and not options.filters)


def _closing_days(table: Table, layout: Layout, options: ReadOptions, found: Days) -> Days | None:
    """None unless they can be read without a question. They change no forecast, so none is asked."""
    if Role.CLOSED not in layout.columns:
        return None
    try:
        closed = read_dates(table, layout.columns[Role.CLOSED], replace(options, year=options.year or LEAP_YEAR))
    except AmbiguityError:
        return None
    return not_before(closed.days, found) if closed.yearless else closed.days


def _add_closings(defects: pd.DataFrame, window: Window, closed: Days, options: ReadOptions) -> None:
    """Unless today is set, it stands for the moment of the export, by which every closing in it had happened."""
    defects["open"] |= closed > np.datetime64(options.end or date.max)
    known, times = ~np.isnat(closed), np.full(len(closed), np.nan)
    times[known] = np.maximum(window.calendar.times_at(closed[known]), defects["time"].to_numpy()[known])
    defects["closed_time"] = times


def _quiet_until(window: Window, dated: Days) -> date | None:
    last: date = dated.max().item()
    quiet, observed = (last - window.last).days, (window.last - window.calendar.start).days
    return last if max(7, 0.05 * observed) <= quiet < 3650 else None
