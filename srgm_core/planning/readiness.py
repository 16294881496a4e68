"""Can we ship? This is the one place that says "ready". Pages, report and commands only word its answer."""

import math
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from srgm_core.caching import cached
from srgm_core.messages import msg
from srgm_core.planning.candidate import Candidate
from srgm_core.planning.checklist import Check, Checklist, checklist_of
from srgm_core.planning.cost_decision import CostDecision, CostTerms, decide_on_costs
from srgm_core.planning.criteria import ExitCriteria
from srgm_core.planning.release import ConflictError
from srgm_core.planning.verdict import State, Verdict

Basis = Literal["criteria", "costs"]


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    candidate: Candidate
    checklist: Checklist | None
    """None without exit criteria."""
    on_costs: CostDecision | None
    """None where the costs or their limits leave no verdict."""
    conflict: ConflictError | None
    """The limits that leave no date, if there are such."""

    @property
    def basis(self) -> Basis | None:
        """What the answer rests on: the exit criteria, or without them the user's own costs."""
        if self.checklist:
            return "criteria"
        return "costs" if self.on_costs and not self.on_costs.terms.default_costs else None

    @property
    def state(self) -> State:
        # The first rule that applies decides:
        # 1. With exit criteria, "ready" if all are met today and the data can be trusted to show it.
        # 2. With the user's own costs, the verdict on costs.
        # 3. With neither, that verdict too, but never "ready": the default costs are nobody's.
        if self.checklist:
            if self.checklist.met:
                return "ready"
            return "not_converging" if self.checklist.obstacle else "keep_testing"
        if self.on_costs is None:
            return "not_converging"
        state = self.on_costs.verdict.state
        return "keep_testing" if state == "ready" and self.basis is None else state

    @property
    def ready(self) -> bool:
        return self.state == "ready"

    @property
    def checks(self) -> list[Check]:
        return self.checklist.checks if self.checklist else []

    @property
    def verdict(self) -> Verdict | None:
        return self.on_costs.verdict if self.on_costs else None

    @property
    def chance(self) -> float | None:
        """That the criteria on counts are met on the planned date."""
        return self.checklist.chance if self.checklist else None

    @property
    def likely_time(self) -> float | None:
        """From when the criteria are likely to be met. None if they are met today, or if no such time is in sight."""
        if self.checklist is None or self.candidate.lineage.shipped:
            return None
        time = self.checklist.likely_time
        return None if time == math.inf else time

    @property
    def likely_date(self) -> date | None:
        return self._date_at(self.likely_time)

    @property
    def best_time(self) -> float | None:
        """The time of least cost, where the answer rests on costs."""
        if self.on_costs is None or self.basis != "costs" or self.on_costs.verdict.held:
            return None
        return self.on_costs.release_time

    def _date_at(self, time: float | None) -> date | None:
        calendar = self.candidate.data.calendar
        return calendar.date_at(time) if calendar and time is not None else None

    def __repr__(self) -> str:
        return f"Assessment(state={self.state!r}, basis={self.basis!r})"


@cached
def assess_candidate(candidate: Candidate, criteria: ExitCriteria, terms: CostTerms | None) -> Assessment:
    blockers = len(candidate.open_defects.blockers)
    if blockers <= (criteria.max_open_severe or 0):
        blockers = 0
    on_costs = None
    conflict = None
    try:
        on_costs = decide_on_costs(candidate, terms, blockers) if terms else None
    except ConflictError as error:
        conflict = error
    if not criteria.limits:
        return Assessment(candidate, None, on_costs, conflict)
    paid_off = criteria.paid_off and on_costs is not None and on_costs.paid_off
    checklist = checklist_of(candidate, criteria, paid_off)
    if on_costs and on_costs.verdict.state == "ready" and not checklist.met:
        reason = msg("More testing no longer pays, but your exit criteria are not all met.")
        on_costs = replace(on_costs, verdict=Verdict("keep_testing", reason, on_costs.verdict.plan, held=True))
    return Assessment(candidate, checklist, on_costs, conflict)
