"""What each row of a log is taken to be: a defect or not, open or closed, severe or not."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from srgm_core.arrays import Ints
from srgm_core.clock import as_date
from srgm_core.reading import vocabulary
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.fates import Fates
from srgm_core.reading.forms.layout import Layout
from srgm_core.reading.meanings import kinds, severity, status
from srgm_core.reading.meanings.guesses import Topic
from srgm_core.reading.meanings.record import Ground, Interpretation, Meaning
from srgm_core.reading.options import ReadOptions, Role, Sense
from srgm_core.reading.table import Mask, Table, row_names

_COLUMNS_TRIED = 300
_MOST_OUTCOMES = 20  # a column with more holds sentences
_NEARLY_ALL = 0.98


@dataclass(frozen=True, eq=False)
class Marks:
    table: Table
    layout: Layout
    options: ReadOptions
    closing_days: Days | None

    @cached_property
    def status(self) -> Interpretation | None:
        return status.statuses(self.table, self.layout.columns, self.options, self._ended)

    @cached_property
    def severity(self) -> Interpretation | None:
        defects = ~(self.is_other_work | self.is_rejected) | (self.options.keep == "all")
        others = self.layout.rivals_of(Role.SEVERITY)
        return severity.severities(self.table, self.layout.columns, others, self.options, defects)

    @cached_property
    def type(self) -> Interpretation | None:
        return kinds.types(self.table, self.layout.columns, self.options)

    @cached_property
    def resolution(self) -> Interpretation | None:
        return kinds.resolutions(self.table, self.layout.columns, self.options)

    @cached_property
    def open_in_export(self) -> Mask | None:
        if self.status:
            return self.status.means(Sense.OPEN)
        return status.open_without_status(self.table, self.layout.columns, self._ended)

    @cached_property
    def is_open(self) -> Mask | None:
        """As of today. None if the log cannot tell."""
        in_export = self.open_in_export
        if in_export is not None and Topic.PUT_OFF in self.options.also_count:
            in_export = in_export | self.is_put_off
        if in_export is None or self.closing_days is None:
            return in_export
        # Unless today is set, it stands for the moment of the export, by which every closing in it had happened.
        return np.asarray(in_export | (self.closing_days > np.datetime64(self.options.end or date.max)))

    @cached_property
    def may_be_open(self) -> Mask:
        if self.is_open is None:
            return np.zeros(len(self.table), bool)
        return self.is_open | (self.status.guessed if self.status else False)

    @cached_property
    def is_severe(self) -> Mask | None:
        return self.severity.means(Sense.SEVERE) if self.severity else None

    @cached_property
    def is_other_work(self) -> Mask:
        return self._meaning(self.type, Sense.NOT_A_DEFECT)

    @cached_property
    def is_wish(self) -> Mask:
        return self._meaning(self.severity, Sense.WISH)

    @cached_property
    def is_rejected(self) -> Mask:
        return self._meaning(self.status, Sense.REJECTED) | self._meaning(self.resolution, Sense.REJECTED)

    @cached_property
    def has_stale_resolution(self) -> Mask:
        """Rejected by its resolution, though its status is open, as when a report was reopened."""
        return self._meaning(self.resolution, Sense.REJECTED) & self._meaning(self.status, Sense.OPEN)

    @cached_property
    def is_put_off(self) -> Mask:
        """Whether its outcome is such as "Deferred". A status that the user has explained stands as explained."""
        put_off = np.zeros(len(self.table), bool)
        if self.status:
            put_off |= self.status.where(lambda one: one.ground is not Ground.USER and kinds.is_put_off(one.value))
        for column in filter(None, [self.layout.columns.get(Role.RESOLUTION), *self.unread_outcomes]):
            put_off |= self.table.where(column, kinds.is_put_off)
        return put_off

    @cached_property
    def unset_severity(self) -> Meaning | None:
        """The one severity that nearly every defect has, if that is a default which nobody changes."""
        if self.severity is None:
            return None
        defects = ~(self.is_other_work | self.table.titles)
        rated = [meaning for meaning in self.severity.among(defects) if meaning.value]
        if not rated or rated[0].ground is not Ground.WORD or any(one.sense is Sense.SEVERE for one in rated):
            return None
        return rated[0] if rated[0].rows >= _NEARLY_ALL * sum(meaning.rows for meaning in rated) else None

    @cached_property
    def unused_columns(self) -> list[str]:
        used = self.layout.columns.values()
        return [column for column in self.table.columns[:_COLUMNS_TRIED] if column not in used]

    @cached_property
    def unread_outcomes(self) -> list[str]:
        """The unused columns with a few values that could be outcomes or causes."""
        possible = [
            column for column in self.unused_columns if vocabulary.meaning(column) in ("", Role.RESOLUTION, Role.TYPE)
        ]
        return [column for column in possible if 0 < len(set(self.table.sample(column))) <= _MOST_OUTCOMES]

    @cached_property
    def names(self) -> np.ndarray:
        return row_names(self.table, self.layout.columns.get(Role.ID))

    def confirmed(self, topic: Topic, days: Days) -> Mask:
        """The rows for which the user has said that the guess on this topic is right."""
        settled = np.zeros(len(days), bool)
        for entry in self.options.confirmed:
            name, _, scope = entry.partition(":")
            if name != topic:
                continue
            if not scope:
                return np.ones(len(days), bool)
            last = as_date(scope) if scope.count("-") == 2 else None
            settled |= days <= np.datetime64(last) if last else self.names == scope
        return settled

    def fates(self, found: Days, latest: Ints) -> Fates:
        """`latest` has, for each row, the last row of the same defect, which is the one that tells its outcome."""
        nothing = np.zeros(len(self.table), bool)
        status_is_guess = self.status.guessed if self.status else nothing
        severity_is_guess = self.severity.guessed if self.severity else nothing
        by_row = Fates(found, self.closing_days, self.is_open, self.is_severe, status_is_guess, severity_is_guess)
        return replace(by_row[latest], found=found)

    @property
    def every_meaning(self) -> list[Meaning]:
        """In any row, whatever its release or its type."""
        interpretations = (self.status, self.severity, self.type, self.resolution)
        return [meaning for one in interpretations if one for meaning in one.meanings]

    def meanings(self, reports: Mask) -> tuple[Meaning, ...]:
        """The meanings to show: the types of all these reports, and the other roles' values for the defects only."""
        selective = self.options.keep == "defects"
        defects = reports & ~self.is_other_work if selective else reports
        roles = [(self.status, defects), (self.severity, defects)]
        if selective:
            roles += [(self.type, reports), (self.resolution, defects)]
        listed = [meaning for interpretation, rows in roles if interpretation for meaning in interpretation.among(rows)]
        return tuple(meaning for meaning in listed if meaning.value or meaning.role is not Role.RESOLUTION)

    @property
    def _ended(self) -> Mask | None:
        return None if self.closing_days is None else ~np.isnat(self.closing_days)

    def _meaning(self, interpretation: Interpretation | None, sense: Sense) -> Mask:
        return interpretation.means(sense) if interpretation else np.zeros(len(self.table), bool)
