"""How a release candidate stands against its exit criteria: today, on the planned date, and from when on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from srgm_core.caching import cached
from srgm_core.forecasting.team import Teams
from srgm_core.planning.defaults import defaults_for, first_month
from srgm_core.planning.readiness import holds
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.criteria import (
    CRITERIA,
    CountCriterion,
    Criterion,
    ExitCriteria,
    MaxOpen,
    MaxOpenSevere,
    Situation,
)
from srgm_core.planning.readiness.holds import Hold
from srgm_core.planning.readiness.open_defects import OpenDefects
from srgm_core.planning.readiness.record import Record, record_of
from srgm_core.planning.readiness.searching import first_reaching, first_time, searched_for, step_of

_FEW_POINTS = 0.03


@dataclass(frozen=True)
class Check:
    """One exit criterion, and how the release stands against it.

    Attributes:
        name: The criterion, such as "open_defects".
        limit: Its limit. It is True for a criterion that is only on or off.
        met: Whether it is met today.
        value: Today's count, percentage or MTBF. For new defects it is the chance of staying within the limit.
            None where the log cannot tell.
        chance: The chance that it is met on the planned date. Only the limits on counts have one.
    """

    name: str
    limit: float
    met: bool
    value: float | None
    chance: float | None = None


@dataclass(frozen=True, eq=False)
class Checklist(Situation):
    """A situation with the criteria that it is judged on."""

    criteria: tuple[Criterion, ...]
    record: Record | None = None
    """The earlier releases, if limits are taken from them."""
    from_record: frozenset[str] = frozenset()
    """The names of the criteria that have such a limit."""

    @cached_property
    def checks(self) -> list[Check]:
        return [self._check(criterion) for criterion in self.criteria]

    def _check(self, criterion: Criterion) -> Check:
        if not criterion.can_judge(self.candidate):
            return Check(criterion.name, criterion.limit, met=False, value=None)
        value = criterion.value(self)
        met = bool(criterion.is_met(value, self))
        planned = self.candidate.planned_time
        chance = None
        if isinstance(criterion, CountCriterion) and planned is not None:
            chance = criterion.chance(self, planned)
        return Check(criterion.name, criterion.limit, met, value, chance)

    @cached
    def with_teams(self, teams: Teams) -> "Checklist":
        """A what-if: the same criteria, if testing or fixing goes at another pace from now on."""
        return self._with_outcomes(teams=teams)

    def with_open_defects(self, open_defects: OpenDefects) -> "Checklist":
        """A what-if for later dates: the same criteria, with other known issues."""
        return self._with_outcomes(open_defects=open_defects)

    def _with_outcomes(self, **changes: Any) -> "Checklist":
        return replace(self, outcomes=replace(self.outcomes, **changes))

    def with_limits(self, limits: Mapping[str, float]) -> "Checklist":
        """A what-if: the same criteria, some with other limits."""
        changed = (replace(one, limit=limits.get(one.name, one.limit)) for one in self.criteria)
        return replace(self, criteria=tuple(changed))

    @cached
    def only(self, name: str) -> "Checklist":
        """A what-if: this one criterion, without the others."""
        return replace(self, criteria=tuple(criterion for criterion in self.criteria if criterion.name == name))

    @property
    def obstacles(self) -> list[Hold]:
        """Holds that no choice of limits could lift, such as too few defects."""
        data = self.candidate.data
        no_record = self.record.hold if self.record else None
        needs_trend = any(criterion.rests_on_trend for criterion in self.criteria)
        too_little = holds.too_little_data(data, needs_trend=needs_trend) or holds.unexplained_silence(data)
        return [hold for hold in (no_record, too_little) if hold]

    @cached
    def rate_holds(self, time: float) -> list[Hold]:
        """Holds for criteria that the forecast meets at this time, but only if today's rate of defects falls."""
        return [
            hold
            for criterion in self._judged
            if (hold := criterion.hold(self, time)) and criterion.expected_by(self, time)
        ]

    @cached_property
    def record_holds(self) -> list[Hold]:
        """Holds for open severe defects and a large open share, where the limits come from earlier releases."""
        still_open = self.candidate.open_defects
        found = []
        if MaxOpenSevere.name in self.from_record and still_open.blockers:
            found.append(holds.open_severe(len(still_open.blockers)))
        if self.record and MaxOpen.name in self.from_record and still_open.count:
            found += filter(None, [self.record.too_large_a_share(still_open.count)])
        return found

    @property
    def holds_today(self) -> list[Hold]:
        """What withholds "ready" today, apart from the criteria. The record's holds matter only once those are met."""
        if self.obstacles:
            return self.obstacles
        found = list(self.rate_holds(self.today))
        if self.record and self.from_record and self.met:
            found += filter(None, [*self.record_holds, self.record.too_early()])
        return found

    @property
    def limits(self) -> dict[str, float]:
        return {criterion.name: criterion.limit for criterion in self.criteria}

    @cached_property
    def met(self) -> bool:
        """Whether every criterion is met today, taking every guess about the log to be right."""
        if len(self._judged) < len(self.criteria):
            return False
        if self.candidate.misdated and any(criterion.rests_on_trend for criterion in self.criteria):
            return False
        return all(criterion.is_met(criterion.value(self), self) for criterion in self.criteria)

    @cached_property
    def _judged(self) -> list[Criterion]:
        return [criterion for criterion in self.criteria if criterion.can_judge(self.candidate)]

    @cached_property
    def on_counts(self) -> list[CountCriterion]:
        return [criterion for criterion in self._judged if isinstance(criterion, CountCriterion)]

    def unlikely_by(self, time: float) -> list[str]:
        """The criteria, other than those on counts, that are forecast not to be met at this time."""
        others = [criterion for criterion in self._judged if not isinstance(criterion, CountCriterion)]
        return [criterion.name for criterion in others if criterion.expected_by(self, time) is False]

    def missed_on(self, time: float) -> list[str]:
        """The criteria that a release at this time is forecast to miss, each taken alone."""
        return [criterion.name for criterion in self._judged if criterion.expected_by(self, time) is False]

    def to_blame(self, time: float) -> list[str]:
        """The criteria in `missed_on`. If each is met alone and they fail only together, the weakest one."""
        missed = self.missed_on(time)
        return missed if missed or self.is_likely_on(time) else [self.weakest_on(time)]

    def weakest_on(self, time: float) -> str:
        """The criterion that a release at this time is least likely to meet."""
        if unlikely := self.unlikely_by(time):
            return unlikely[0]
        by_chance = sorted(self.on_counts, key=lambda criterion: criterion.chance(self, time))
        return (by_chance or self.criteria)[0].name

    @cached_property
    def without_forecast(self) -> list[Check]:
        """The checks that are not met today, and of which no forecast says when they will be."""
        with_forecast = {
            criterion.name for criterion in self._judged if criterion.expected_by(self, self.today) is not None
        }
        return [check for check in self.checks if not check.met and check.name not in with_forecast]

    def is_likely_on(self, time: float) -> bool:
        """Whether a release at this time is forecast to meet every criterion that has a forecast."""
        return not self.unlikely_by(time) and self.chance_on(time) >= self.confidence

    @cached
    def chance_on(self, time: float) -> float:
        """The chance that a release at this time meets all the criteria on counts."""
        chances = [criterion.chance(self, time) for criterion in self.on_counts]
        if sum(chance < 1 for chance in chances) > 1:  # noise in the draws must not lift it above any of these
            met = [criterion.draws(self, time) <= criterion.limit for criterion in self.on_counts]
            chances.append(float(np.all(met, axis=0).mean()))
        return min(chances, default=1)

    @cached_property
    def chance(self) -> float | None:
        """`chance_on` the planned date. None without one, and without criteria on counts."""
        planned = self.candidate.planned_time
        return self.chance_on(planned) if planned is not None and self.on_counts else None

    @cached_property
    def first_likely_time(self) -> float | None:
        """From when the criteria that have a forecast are likely to be met: today, a later time, or None in sight."""
        if all(check.met or check in self.without_forecast for check in self.checks):
            return self.today
        return self._first_time_at(self.confidence)

    def _first_time_at(self, confidence: float) -> float | None:
        """The criteria that are not on counts stay met once they are. The chance may rise, fall and rise again."""
        data = self.candidate.data
        other = replace(self, confidence=confidence)
        start = first_time(data, lambda time: not other.unlikely_by(time))
        return None if start is None else first_reaching(data, self.chance_on, confidence, start)

    @cached_property
    def last_likely_time(self) -> float:
        """The last time at which the criteria stay likely to be met. A growing backlog can end that period."""
        data = self.candidate.data
        first = self.first_likely_time
        assert first is not None
        unlikely = first_time(data, lambda time: time > first and not self.is_likely_on(time))
        return data.end + searched_for(data) if unlikely is None else max(unlikely - step_of(data), first)

    @cached_property
    def likely_range(self) -> tuple[float | None, float | None]:
        """The first likely time if the confidence were a few points lower, and a few points higher."""
        confidence = self.confidence
        margin = min(_FEW_POINTS, (1 - confidence) / 2)
        return self._first_time_at(confidence - margin), self._first_time_at(confidence + margin)

    @property
    def provisional_time(self) -> float | None:
        """`first_likely_time`, if today's rate would hold a release then."""
        time = self.first_likely_time
        if self.candidate.shipped or time is None:
            return None
        return time if self.rate_holds(time) else None

    @property
    def likely_time(self) -> float | None:
        """`first_likely_time`, if it lies ahead and is not provisional."""
        time = self.first_likely_time
        if self.candidate.shipped or time in (self.today, self.provisional_time):
            return None
        return time


@cached
def checklist_of(candidate: Candidate, wanted: ExitCriteria, paid_off_at: float | None) -> Checklist:
    """Where the log can tell, open severe defects are a criterion even if none is set on them."""
    defaults = defaults_for(candidate.data)
    after = wanted.after or (first_month(candidate.data) if wanted.like_earlier else defaults.period)
    record = record_of(candidate.lineage, after) if wanted.like_earlier else None
    limits = {**(record.limits if record else {}), **wanted.limits}
    from_record = frozenset(limits.keys() - wanted.limits.keys())
    if MaxOpenSevere.can_judge(candidate):
        limits.setdefault(MaxOpenSevere.name, 0)
    return Checklist(
        candidate,
        candidate.outcomes,
        after=after,
        mission=wanted.mission or defaults.mission,
        confidence=wanted.confidence,
        paid_off_at=paid_off_at,
        criteria=tuple(kind(limits[name]) for name, kind in CRITERIA.items() if name in limits),
        record=record,
        from_record=from_record,
    )
