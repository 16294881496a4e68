"""How a release candidate stands against its exit criteria: today, on the planned date, and from when on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.caching import cached
from srgm_core.clock import Unit
from srgm_core.forecasting.trend import misleading_silence
from srgm_core.messages import Message
from srgm_core.planning.candidate import Candidate
from srgm_core.planning.criteria import CRITERIA, CountCriterion, Criterion, ExitCriteria, MaxOpenSevere, Situation
from srgm_core.planning.defaults import defaults_for
from srgm_core.planning.verdict import screen

SEARCHED = 3
"""How many lengths of the history ahead a date is looked for."""


@dataclass(frozen=True)
class Check:
    """One criterion, and how it stands."""

    name: str
    limit: float
    met: bool
    """Today."""
    value: float | None
    """Today's count, chance, percentage or MTBF. None where the log cannot tell."""
    chance: float | None = None
    """Of being met on the planned date, for a criterion on counts."""
    needs_assumed_fall: bool = False
    """Whether it would be met today if the rate fell as on other projects."""


@dataclass(frozen=True, eq=False)
class Checklist:
    situation: Situation
    criteria: tuple[Criterion, ...]

    @cached_property
    def checks(self) -> list[Check]:
        return [self._check(criterion) for criterion in self.criteria]

    def _check(self, criterion: Criterion) -> Check:
        situation = self.situation
        if not criterion.can_judge(situation.candidate):
            return Check(criterion.name, criterion.limit, False, None)
        value = criterion.value(situation)
        hopeful = criterion.is_met(value, situation)
        met = hopeful and criterion.is_met(criterion.value(replace(situation, wary=True)), situation)
        planned = situation.candidate.planned_time
        chance = None
        if isinstance(criterion, CountCriterion) and planned is not None:
            chance = criterion.chance(situation, planned)
        return Check(criterion.name, criterion.limit, met, value, chance, hopeful and not met)

    @cached_property
    def obstacle(self) -> Message | None:
        """Why the data cannot show that the release is ready, whatever the criteria."""
        data = self.situation.candidate.data
        early = screen(data)
        if early and early.state == "too_little_data":
            return early.reason
        quiet = misleading_silence(data)
        return quiet.described(data) if quiet else None

    @property
    def met(self) -> bool:
        return self.obstacle is None and all(check.met for check in self.checks)

    @cached_property
    def on_counts(self) -> list[CountCriterion]:
        candidate = self.situation.candidate
        return [one for one in self.criteria if isinstance(one, CountCriterion) and one.can_judge(candidate)]

    def chance_on(self, time: float) -> float:
        """That a release at this time meets all the criteria on counts."""
        chances = [criterion.chance(self.situation, time) for criterion in self.on_counts]
        if len(chances) > 1:  # the noise of the draws must not lift it above one criterion's own chance
            met = [criterion.draws(self.situation, time) <= criterion.limit for criterion in self.on_counts]
            chances.append(float(np.all(met, axis=0).mean()))
        return min(chances, default=1)

    @cached_property
    def chance(self) -> float | None:
        """On the planned date. None without one, and without criteria on counts."""
        planned = self.situation.candidate.planned_time
        return self.chance_on(planned) if planned is not None and self.on_counts else None

    @cached_property
    def likely_time(self) -> float | None:
        """When the chance first reaches the confidence, or infinity. None if the criteria on counts are met today."""
        names = {criterion.name for criterion in self.on_counts}
        if not names or all(c.met for c in self.checks if issubclass(CRITERIA[c.name], CountCriterion)):
            return None
        data, date = self.situation.candidate.data, self.situation.candidate.planned_time
        confidence = self.situation.confidence
        step = 1.0 if data.unit.per_day or data.unit is Unit.INTERVAL else data.end / 100
        start, last = data.end, (1 + SEARCHED) * data.end
        if date is not None and self.chance is not None:
            if self.chance >= confidence and date > start:
                last = date
            else:
                start, last = date, max(last, date + data.end)

        def enough(steps: int) -> bool:
            return self.chance_on(min(start + steps * step, last)) >= confidence

        low = 0
        for high in np.unique(np.geomspace(1, math.ceil((last - start) / step), 12).round().astype(int)).tolist():
            if enough(high):
                while high - low > 1:
                    middle = (low + high) // 2
                    low, high = (low, middle) if enough(middle) else (middle, high)
                return float(min(start + high * step, last))
            low = high
        return math.inf


@cached
def checklist_of(candidate: Candidate, wanted: ExitCriteria, paid_off: bool) -> Checklist:
    """Where the log can tell, open severe defects are a criterion even if none is set on them."""
    limits = wanted.limits
    if MaxOpenSevere.can_judge(candidate):
        limits.setdefault(MaxOpenSevere.name, 0)
    usual = defaults_for(candidate.data)
    after = wanted.after or usual.period
    mission = wanted.mission or usual.mission
    situation = Situation(candidate, False, after, mission, wanted.confidence, paid_off)
    return Checklist(situation, tuple(kind(limits[name]) for name, kind in CRITERIA.items() if name in limits))
