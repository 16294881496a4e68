"""Find a log's guesses that could hide a defect."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.messages import Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.logs.marks import Marks
from srgm_core.reading.logs.missing import about_missing
from srgm_core.reading.meanings import severity, status
from srgm_core.reading.meanings.guesses import Answer, Doubts, Effect, Guess, Topic
from srgm_core.reading.meanings.record import Ground, Interpretation
from srgm_core.reading.meanings.results import holds_results, result_of
from srgm_core.reading.options import Role, Sense
from srgm_core.reading.table import Mask

_EFFECTS = {
    Sense.CLOSED: Effect.CLOSED,
    Sense.NOT_SEVERE: Effect.NOT_SEVERE,
    Sense.NOT_A_DEFECT: Effect.NOT_A_DEFECT,
    Sense.REJECTED: Effect.NOT_A_DEFECT,
}
_CORRECTIONS = {
    Role.STATUS: Sense.OPEN,
    Role.SEVERITY: Sense.SEVERE,
    Role.TYPE: Sense.DEFECT,
    Role.RESOLUTION: Sense.STANDS,
}
_ABOUT_A_COLUMN = (Topic.STATUS_COLUMN, Topic.SEVERITY_COLUMN, Topic.CLOSING_COLUMN, Topic.UNSET_SEVERITY)
_MOST_NAMED_ROWS = 20
_SCALE_SIZES = range(2, 9)


@dataclass(frozen=True, eq=False)
class Rows:
    """What became of a log's rows. Each mask is over the table, and disregards the other reasons to leave a row out."""

    days: Days
    reports: Mask
    """The rows that report something, as against titles, totals and empty lines."""
    counted: Mask
    """Those that hold the outcome of a counted defect."""
    elsewhere: Mask
    """The rows that surely do not count: filtered out, of another release, found after today, or copies of others."""
    by_release: dict[Topic, Mask]
    """Those that name no release, something like this one, or another sprint."""
    repeated_id: Mask
    shifted: Mask
    one_day: Mask
    """Dated to one day, as by a migration."""


@dataclass(frozen=True, eq=False)
class DoubtFinder:
    marks: Marks
    rows: Rows

    def doubts(self, times: Floats) -> Doubts:
        marks = self.marks
        excluding = [*self._about_kinds(), *self._about_rows_left_out()]
        possible = np.zeros(len(times), bool)
        for guess in excluding:
            possible[guess.rows] = True
        # A row stays out for good once any one of its reasons is confirmed.
        possible &= ~self._confirmed_out
        live = self.rows.counted | possible
        guesses = [*self._about_values(live), *self._about_columns(live), *self._about_anomalies(live)]
        guesses += [*self._about_unfixed(live), *about_missing(marks, self.rows.days)]
        guesses += [guess for guess in excluding if possible[guess.rows].any()]
        severities = marks.severity.values if marks.severity else None
        return Doubts(tuple(guesses), self.rows.counted, possible, marks.is_open, marks.is_severe, severities, times)

    @cached_property
    def _uncertain(self) -> Mask:
        """The reports that are not counted, and that nothing certain keeps out."""
        marks = self.marks
        surely_out = self.rows.elsewhere.copy()
        if marks.options.keep == "defects":
            surely_out |= marks.is_wish | self._surely(marks.type, Sense.NOT_A_DEFECT)
            surely_out |= self._surely(marks.status, Sense.REJECTED)
            surely_out |= self._surely(marks.resolution, Sense.REJECTED) & ~self._may_be_stale
        return self.rows.reports & ~self.rows.counted & (~surely_out | self.rows.shifted)

    @cached_property
    def _may_be_stale(self) -> Mask:
        """The rejected reports whose status is open. Where the status is only guessed, the resolution decides."""
        marks = self.marks
        return marks.has_stale_resolution & ~marks.status.guessed if marks.status else marks.has_stale_resolution

    @cached_property
    def _may_be_open(self) -> Mask:
        return self.marks.may_be_open | (self.rows.shifted & (self.marks.is_open is not None))

    def _surely(self, interpretation: Interpretation | None, sense: Sense) -> Mask:
        if interpretation is None:
            return np.zeros(len(self.marks.table), bool)
        return interpretation.means(sense) & ~interpretation.guessed

    def _about_kinds(self) -> Iterator[Guess]:
        marks = self.marks
        if marks.options.keep == "defects":
            for interpretation in (marks.type, marks.resolution, marks.status):
                yield from _about_each_value(interpretation, self._uncertain, Effect.NOT_A_DEFECT)

    def _about_values(self, live: Mask) -> Iterator[Guess]:
        marks = self.marks
        yield from _about_each_value(marks.status, live, Effect.CLOSED)
        yield from _about_each_value(marks.severity, live, Effect.NOT_SEVERE)

    @cached_property
    def _left_out(self) -> dict[Topic, Mask]:
        """The reports that each reason keeps out."""
        rows = self.rows
        options = self.marks.options
        reasons = {
            **rows.by_release,
            Topic.NO_DATE: np.isnat(rows.days),
            Topic.BEFORE_START: rows.days < np.datetime64(options.start or date.min),
            Topic.REPEATED_ID: rows.repeated_id,
            Topic.SHIFTED_CELLS: rows.shifted,
        }
        if options.keep == "defects" and Topic.STALE_RESOLUTION not in options.also_count:
            reasons[Topic.STALE_RESOLUTION] = self._may_be_stale
        return {topic: mask & self._uncertain for topic, mask in reasons.items()}

    @cached_property
    def _confirmed_out(self) -> Mask:
        """The left-out rows that are in no doubt: the user confirmed the reason, or they are surely closed."""
        settled = np.zeros(len(self.rows.days), bool)
        for topic, rows in self._left_out.items():
            settled |= rows & (self.marks.confirmed(topic, self.rows.days) | ~self._may_be_open)
        return settled

    def _about_rows_left_out(self) -> Iterator[Guess]:
        columns = self.marks.layout.columns
        statements = {
            Topic.NO_RELEASE: msg(
                "the open defects without a release in “{column}” are not this release's",
                column=columns.get(Role.VERSION),
            ),
            Topic.SIMILAR_RELEASE: msg(
                "the open defects with a similar or vague name in “{column}” are not this release's",
                column=columns.get(Role.VERSION),
            ),
            Topic.OTHER_SPRINT: msg("the open defects of other sprints are not this release's"),
            Topic.NO_DATE: msg("the open defects without a date do not count"),
            Topic.BEFORE_START: msg("the open defects from before the start of testing do not count"),
            Topic.REPEATED_ID: msg("rows with the same id in “{column}” are one defect", column=columns.get(Role.ID)),
            Topic.STALE_RESOLUTION: msg("the open reports that are marked as rejected are not defects"),
            Topic.SHIFTED_CELLS: msg("the rows whose cells have shifted hide no open defect"),
        }
        for topic, rows in self._left_out.items():
            yield from self._about_topic(topic, statements[topic], Effect.NOT_COUNTED, rows & ~self._confirmed_out)

    def _about_unfixed(self, live: Mask) -> Iterator[Guess]:
        """Known words that can still hide a severe defect: one was put off, or nobody rates them at all."""
        marks = self.marks
        if marks.is_open is None or marks.severity is None:
            return
        may_be_severe = marks.severity.means(Sense.SEVERE) | marks.severity.guessed
        if unset := marks.unset_severity:
            may_be_severe = np.ones(len(live), bool)
            statement = msg(
                "no open defect is severe, although nearly all have “{value}” in “{column}”",
                value=unset.value[:60],
                column=unset.column,
            )
            yield from self._about_topic(Topic.UNSET_SEVERITY, statement, Effect.NOT_SEVERE, live & self._may_be_open)
        statement = msg("the severe defects that were closed as put off may ship unfixed")
        put_off = live & marks.is_put_off & ~marks.is_open & may_be_severe
        yield from self._about_topic(Topic.PUT_OFF, statement, Effect.CLOSED, put_off)

    def _about_anomalies(self, live: Mask) -> Iterator[Guess]:
        shifted = msg("the rows whose cells have shifted hide no open defect")
        for effect in (Effect.CLOSED, Effect.NOT_SEVERE):
            yield from self._about_topic(Topic.SHIFTED_CELLS, shifted, effect, self.rows.shifted & live)
        if self.rows.one_day.any():
            day = self.rows.days[self.rows.one_day][0].item()
            statement = msg("the defects dated {day} were really found on that day", day=day)
            yield from self._about_topic(Topic.ONE_DAY, statement, Effect.DATED, self.rows.one_day)

    def _about_columns(self, live: Mask) -> Iterator[Guess]:
        """The guesses about which column to use, where an unused column contradicts the one in use."""
        marks = self.marks
        layout = marks.layout
        options = marks.options
        if marks.is_open is None:
            return
        for rival, says_open in self._other_statuses():
            statement = msg("“{column}” does not say which defects are open", column=rival)
            yield from self._about_topic(
                Topic.STATUS_COLUMN, statement, Effect.CLOSED, live & says_open & ~marks.is_open
            )
        closing = layout.columns.get(Role.CLOSED)
        if closing and marks.status is None and layout.grounds[Role.CLOSED] is Ground.GUESS:
            statement = msg("a date in “{column}” means that a defect is closed", column=closing)
            yield from self._about_topic(Topic.CLOSING_COLUMN, statement, Effect.CLOSED, live & ~marks.is_open)
        if options.column_for(Role.SEVERITY) is not None or options.severe_values is not None:
            return
        for rival, says_severe in self._other_severities():
            statement = msg("“{column}” does not say which defects are severe", column=rival)
            not_severe = True if marks.is_severe is None else ~marks.is_severe
            rows = live & self._may_be_open & says_severe & not_severe
            yield from self._about_topic(Topic.SEVERITY_COLUMN, statement, Effect.NOT_SEVERE, rows)

    def _other_statuses(self) -> Iterator[tuple[str, Mask]]:
        """A second status that says open, or a retest that mostly passes and here has failed."""
        table = self.marks.table
        if self.marks.status is None or self.marks.options.column_for(Role.STATUS) is not None:
            return
        for column in self.marks.layout.rivals_of(Role.STATUS):
            yield column, table.where(column, lambda cell: status.known_status(cell) is Sense.OPEN)
        for column in self.marks.unused_columns:
            if holds_results(table, column):
                failed = table.where(column, lambda cell: result_of(cell) is Sense.FAILED)
                if failed.sum() < table.given(column).sum() / 2:
                    yield column, failed

    def _other_severities(self) -> Iterator[tuple[str, Mask]]:
        """Other columns that mark rows as severe. A priority beside a severity means something else, and is skipped."""
        marks = self.marks
        table = marks.table
        layout = marks.layout
        if marks.severity is None:
            yield from ((column, table.given(column)) for column in self._unread_scales())
            return
        labels = layout.columns.get(Role.LABELS)
        for column in filter(None, [*layout.rivals_of(Role.SEVERITY), labels]):
            if not vocabulary.names_priority(column):
                scale = severity.scale_in(table, column, marks.options, ~marks.is_other_work, labels=column == labels)
                yield column, scale.means(Sense.SEVERE)
        has_severity = not vocabulary.names_priority(layout.columns.get(Role.SEVERITY, "priority"))
        for column in self.marks.unused_columns:
            if severity.known_level(vocabulary.bare_name(column)) is severity.Level.TOP:  # "Release blocker: Yes"
                yield column, table.where(column, vocabulary.means_yes)
            elif not has_severity and {"A", "B"} <= set(table.sample(column)) <= set("SABCDE"):
                yield column, table.where(column, lambda cell: cell in ("S", "A"))

    def _unread_scales(self) -> list[str]:
        """The columns of unknown name with a few short values, one of which could be a severity."""
        table = self.marks.table
        unread = [column for column in self.marks.unused_columns if not vocabulary.meaning(column)]
        unread = [column for column in unread if not vocabulary.names_something_else(column)]
        return [column for column in unread if len(set(table.sample(column))) in _SCALE_SIZES]

    def _about_topic(self, topic: Topic, statement: Message, effect: Effect, rows: Mask) -> Iterator[Guess]:
        rows = rows & ~self.marks.confirmed(topic, self.rows.days)
        if rows.any():
            confirmation = tuple(Answer("confirmed", entry) for entry in self._entries(topic, rows))
            yield Guess(statement, effect, np.flatnonzero(rows), confirmation, topic.correction)

    def _entries(self, topic: Topic, rows: Mask) -> list[str]:
        """For the option `confirmed`: the rows up to their last date, and those without a date by their id."""
        if topic in _ABOUT_A_COLUMN:
            return [topic.value]
        days = self.rows.days[rows]
        undated = self.marks.names[rows][np.isnat(days)].tolist() if np.isnat(days).any() else []
        if len(undated) > _MOST_NAMED_ROWS:
            return [topic.value]
        last = [] if np.isnat(days).all() else [str(np.nanmax(days))]
        return [f"{topic}:{scope}" for scope in dict.fromkeys([*last, *undated])]


def _about_each_value(interpretation: Interpretation | None, rows: Mask, effect: Effect) -> Iterator[Guess]:
    if interpretation is None:
        return
    for meaning, own in interpretation.rows_by_meaning(rows & interpretation.guessed).items():
        # A status that is wrongly taken for a rejection may also be open.
        closes = meaning.role is Role.STATUS and meaning.sense is Sense.REJECTED
        if _EFFECTS.get(meaning.sense) is effect or (closes and effect is Effect.CLOSED):
            yield Guess.about(meaning, effect, own, _CORRECTIONS[meaning.role])
