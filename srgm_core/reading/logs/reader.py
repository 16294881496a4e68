"""A log with one row a defect."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from srgm_core.messages import msg
from srgm_core.reading import vocabulary
from srgm_core.reading.account import Ledger, Reason, passing_filters
from srgm_core.reading.cells.date_text import LEAP_YEAR
from srgm_core.reading.cells.dates import DATE_REMEDY, Dates, Days, read_dates
from srgm_core.reading.cells.numbers import read_numbers
from srgm_core.reading.cells.years import not_before
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.forms.rows import describe_rows
from srgm_core.reading.forms.window import Window, open_window
from srgm_core.reading.logs import anomalies, remarks
from srgm_core.reading.logs.counting import Repeats, continuations, note_shared_ids, pull_requests, repeated_ids
from srgm_core.reading.logs.cut_off import note_cut_off
from srgm_core.reading.logs.doubts import DoubtFinder, Rows
from srgm_core.reading.logs.marks import Marks
from srgm_core.reading.logs.undated import filled_down, leave_out_undated, saying_something
from srgm_core.reading.meanings.guesses import Doubts, Effect, Topic
from srgm_core.reading.meanings.record import unused_answers
from srgm_core.reading.options import AmbiguityError, ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Mask, Table
from srgm_core.reading.versions import Versions, is_sprint

_ROLES_WITH_SENSES = (Role.STATUS, Role.SEVERITY, Role.TYPE, Role.RESOLUTION)


def read_log(table: Table, layout: Layout, options: ReadOptions, tallied_until: date | None = None) -> Reading:
    return _Log(table, layout, options).read(tallied_until)


class _Log:
    """One reading of a log. Its steps leave rows out in turn, and a row keeps the first reason."""

    def __init__(self, table: Table, layout: Layout, options: ReadOptions) -> None:
        self.table = table
        self.layout = layout
        self.options = options
        self.columns = layout.columns
        self.ledger = Ledger(table)
        self.dates: Dates = read_dates(table, self.columns[Role.FOUND], options)
        self.days = self.dates.days
        self.affected: dict[Reason, int] = {}
        self.in_any_release = passing_filters(table, options, but_for=self.columns.get(Role.VERSION))
        """The rows that count, whatever their release."""
        self.elsewhere = ~passing_filters(table, options)
        """The rows that surely do not belong to this release as of today."""

    def read(self, tallied_until: date | None) -> Reading:
        ledger = self.ledger
        self._leave_out_non_data()
        reports = ledger.kept & (~np.isnat(self.days) | saying_something(self.table, self.layout, np.isnat(self.days)))
        marks = Marks(self.table, self.layout, self.options, self._closing_days())
        shifted = anomalies.shifted_rows(ledger, self.layout, reports)
        self._leave_out_undated(marks)
        repeats = self._leave_out_repeats()
        ledger.apply_filters(self.options)
        self._leave_out_non_defects(marks, repeats.latest)
        versions = self._versions()
        release, by_release = self._keep_release(versions, marks)
        window = self._window(versions, release, tallied_until)

        outcome = repeats.latest[ledger.kept]
        rows = self._rows(reports, outcome, by_release, repeats, shifted)
        doubts = DoubtFinder(marks, rows).doubts(self._times_of_all(window))
        meanings = marks.meanings(reports & ~self.elsewhere)
        remarks.note_meanings(ledger, meanings, doubts)
        remarks.note_open_rows_left_out(ledger, self.layout, doubts)
        remarks.note_severe_after_today(ledger, marks, self.days)
        remarks.note_possible_rejections(ledger, marks)
        ledger.notes += unused_answers(self.options, _ROLES_WITH_SENSES, marks.every_meaning)
        self._note_one_day(doubts, rows)

        counted = self.days[ledger.kept]
        times = window.times_at(counted)
        defects, hard_values = describe_rows(ledger, self.layout, self.options, times)
        self._add_outcomes(defects, marks, outcome, window)
        return Reading(
            window.collect(times, window.interval_ends(self.options.group)),
            tuple(ledger.notes),
            ledger.close(),
            self.table,
            self.layout,
            first_date=counted.min().item(),
            last_date=counted.max().item(),
            _defects=defects,
            affected=self.affected,
            hard_values=hard_values,
            versions=versions,
            release=release,
            meanings=meanings,
            doubts=doubts,
            cautions=tuple(ledger.cautions),
            fates=marks.fates(self.days, repeats.latest),
        )

    def _leave_out_non_data(self) -> None:
        ledger = self.ledger
        if not self.options.fill_down:
            ledger.leave_out(continuations(self.table, self.layout), Reason.CONTINUED)
        ledger.leave_out_non_data(self.columns[Role.FOUND], ~np.isnat(self.days))
        if Role.ID in self.columns:
            ledger.leave_out_examples(self.columns[Role.ID])
        if self.options.fill_down:
            self.days = filled_down(ledger, self.layout, self.days)
        ledger.notes += [*self.dates.notes, *self.layout.notes]
        for caution in self.dates.cautions:
            ledger.note(caution, grave=True)
        note_cut_off(ledger, self.layout, self.days)
        _note_guessed_date(ledger, self.layout, self.options)

    def _leave_out_undated(self, marks: Marks) -> None:
        self.ledger.leave_out_unreadable(self.columns[Role.FOUND], ~np.isnat(self.days), DATE_REMEDY)
        would_count = ~self.elsewhere & (~marks.is_other_work | (self.options.keep == "all"))
        leave_out_undated(self.ledger, self.layout, self.days, would_count, self.options)
        self.in_any_release &= self.ledger.kept

    def _apply(self, rows: Mask, reason: Reason, *, on: bool) -> None:
        """Leave out the rows if the rule is `on`. Either way, record how many it affects."""
        self.affected[reason] = int((rows & self.ledger.kept).sum())
        if on:
            self.ledger.leave_out(rows, reason)
            self.in_any_release &= ~rows

    def _leave_out_repeats(self) -> Repeats:
        """Leave out pull requests, and the later rows of an id."""
        if (pulls := pull_requests(self.table, self.layout)) is not None:
            self._apply(pulls, Reason.PULL_REQUEST, on=not self.options.keep_pull_requests)
            if not self.options.keep_pull_requests:
                self.elsewhere |= pulls
        if Role.ID not in self.columns:
            return Repeats.none(len(self.table))
        repeats = repeated_ids(self.ledger, self.layout, self.days)
        if not self.options.keep_repeats:
            note_shared_ids(self.ledger, self.layout, repeats, self.days)
        self._apply(repeats.later, Reason.REPEAT, on=not self.options.keep_repeats)
        return Repeats.none(len(self.table)) if self.options.keep_repeats else repeats

    def _leave_out_non_defects(self, marks: Marks, latest: np.ndarray) -> None:
        selective = self.options.keep == "defects"
        other_work = marks.is_other_work | marks.is_wish[latest]
        if marks.type or other_work.any():
            self._apply(other_work, Reason.TYPE, on=selective)
        rejected = marks.is_rejected
        if Topic.STALE_RESOLUTION in self.options.also_count:
            rejected = rejected & ~marks.has_stale_resolution
        if marks.status or marks.resolution:
            self._apply(rejected[latest], Reason.REJECTED, on=selective)

    def _versions(self) -> Versions | None:
        if Role.VERSION not in self.columns:
            return None
        return Versions(self.table, self.columns[Role.VERSION], self.days, self.in_any_release & ~self._after_today)

    @property
    def _after_today(self) -> Mask:
        return np.asarray(self.days > np.datetime64(self.options.end or date.max))

    def _keep_release(self, versions: Versions | None, marks: Marks) -> tuple[str | None, dict[Topic, Mask]]:
        """The release as the log spells it, and the rows that are left out though they could be its own."""
        if versions is None or not self.options.release:
            return None, {}
        release = versions.spelled(self.options.release)
        unnamed = ~versions.naming(None)
        other = ~unnamed & ~versions.naming(release)
        similar = versions.may_mean(release)
        for column in self.layout.rivals_of(Role.VERSION):
            similar |= replace(versions, column=column).naming(release)
        in_sprints = other & ~similar & is_sprint(release, versions.column)
        doubtful = {Topic.NO_RELEASE: unnamed, Topic.SIMILAR_RELEASE: other & similar, Topic.OTHER_SPRINT: in_sprints}
        for topic in doubtful.keys() & self.options.also_count:  # only the rows that the guess names
            named = (marks.may_be_open | (marks.is_open is None)) & ~marks.confirmed(topic, self.days)
            doubtful[topic] = doubtful[topic] & ~named
        self.ledger.leave_out(doubtful[Topic.NO_RELEASE], Reason.NO_RELEASE)
        surely_other = other & ~similar & ~in_sprints
        left_out = surely_other | doubtful[Topic.SIMILAR_RELEASE] | doubtful[Topic.OTHER_SPRINT]
        self.ledger.leave_out(left_out, Reason.OTHER_RELEASE)
        self.elsewhere |= surely_other
        return release, doubtful

    def _window(self, versions: Versions | None, release: str | None, tallied_until: date | None) -> Window:
        # A release is observed for as long as the file's log goes on.
        last = versions.last_day if versions and release else None
        if fetched := self.table.fetched:
            last = fetched.at.astimezone(self.dates.zone or fetched.at.tzinfo).date()
            if release in fetched.overdue:
                note = msg(
                    "The tracker's date for {name} has passed, but it is not marked as released. Enter its date.",
                    name=release,
                )
                self.ledger.notes.append(note)
        last = max(filter(None, [last, tallied_until]), default=None)
        return open_window(self.ledger, self.columns[Role.FOUND], self.days, self.options, last=last)

    def _rows(
        self, reports: Mask, outcome: np.ndarray, by_release: dict[Topic, Mask], repeats: Repeats, shifted: Mask
    ) -> Rows:
        counted = np.zeros(len(self.table), bool)
        counted[outcome] = True
        elsewhere = self.elsewhere | self._after_today | repeats.copies
        one_day = anomalies.dated_to_one_day(self.ledger, self.days)
        return Rows(self.days, reports, counted, elsewhere, by_release, repeats.differing, shifted, one_day)

    def _note_one_day(self, doubts: Doubts, rows: Rows) -> None:
        if any(guess.effect is Effect.DATED for guess in doubts.guesses):
            anomalies.note_one_day(self.ledger, self.days, rows.one_day)

    def _times_of_all(self, window: Window) -> np.ndarray:
        """A time within the window for every row, counted or not. A row without a date gets the last day."""
        first = np.datetime64(window.calendar.start)
        last = np.datetime64(window.last)
        days = np.where(np.isnat(self.days), last, self.days)
        return window.times_at(days.clip(first, last)).clip(min=1)

    def _closing_days(self) -> Days | None:
        """The closing dates, or None. They change no forecast, so ambiguous ones get a note instead of a question."""
        column = self.columns.get(Role.CLOSED)
        if column is None:
            return None
        try:
            closed = read_dates(self.table, column, replace(self.options, year=self.options.year or LEAP_YEAR))
        except AmbiguityError:
            note = msg(
                "The closing dates in “{column}” are not used, because they do not show whether the day or the month "
                "comes first. Set the order of dates.",
                column=column,
            )
            self.ledger.note(note, grave=True)
            return None
        unread = self.ledger.kept & self.table.given(column) & np.isnat(closed.days)
        if unread.any():
            cells = self.table.quote(column, unread, 3)
            note = msg("These closing dates in “{column}” cannot be read: {cells}.", column=column, cells=cells)
            self.ledger.note(note, grave=False)
        return not_before(closed.days, self.days) if closed.yearless else closed.days

    def _add_outcomes(self, defects: pd.DataFrame, marks: Marks, outcome: np.ndarray, window: Window) -> None:
        if marks.is_open is not None:
            defects["open"] = marks.is_open[outcome]
        if marks.is_severe is not None:
            defects["severe"] = marks.is_severe[outcome]
        if marks.closing_days is not None:
            closed = marks.closing_days[outcome]
            known = ~np.isnat(closed)
            times = np.full(len(closed), np.nan)
            times[known] = np.maximum(window.calendar.times_at(closed[known]), defects["time"].to_numpy()[known])
            defects["closed_time"] = times
        if Role.EFFORT in self.columns:
            effort = read_numbers(self.table, self.columns[Role.EFFORT], self.options, whole=True)
            defects["effort"] = effort[self.ledger.kept]


def _note_guessed_date(ledger: Ledger, layout: Layout, options: ReadOptions) -> None:
    table = ledger.table
    column = layout.columns[Role.FOUND]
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
