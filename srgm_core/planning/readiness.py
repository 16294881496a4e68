"""Can we ship? This is the one place that says "ready". Pages, report and commands only word its answer."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Literal

from srgm_core.caching import cached
from srgm_core.checks import positive
from srgm_core.forecasting.team import AS_TODAY, Team, Teams
from srgm_core.messages import msg
from srgm_core.planning import given
from srgm_core.planning.candidate import Candidate, release_candidate
from srgm_core.planning.checklist import Check, Checklist, checklist_of
from srgm_core.planning.conditions import guesses_needed
from srgm_core.planning.cost_decision import CostDecision, CostTerms, decide_on_costs
from srgm_core.planning.costs import Costs
from srgm_core.planning.criteria import ExitCriteria
from srgm_core.planning.levers import Levers, levers_for
from srgm_core.planning.prices import Pricing, pricing_of
from srgm_core.planning.release import ConflictError
from srgm_core.planning.verdict import State, Verdict
from srgm_core.reading.meanings.guesses import Guess
from srgm_core.reading.reader import Readable
from srgm_core.reading.result import Reading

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
    conditions: tuple[Guess, ...] = ()
    """The guesses about the log that alone keep it from being ready."""
    teams: Teams = AS_TODAY
    """The paces of `what_if`. Nothing else depends on them."""

    @property
    def basis(self) -> Basis | None:
        """What the answer rests on: the exit criteria, or without them the user's own costs."""
        if self.checklist:
            return "criteria"
        if self.on_costs and not self.on_costs.terms.default_costs:
            return "costs"
        return None

    @property
    def state(self) -> State:
        # The first rule that applies decides:
        # 1. "keep_testing" if it would be ready, but not if some guess about the log is wrong.
        # 2. With exit criteria, "ready" if all are met today and the data can be trusted to show it.
        # 3. With the user's own costs, the verdict on costs.
        # 4. With neither, that verdict too, but never "ready", because the user has not chosen the default costs.
        if self.conditions:
            return "keep_testing"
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
        """The chance that the criteria on counts are met on the planned date."""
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
    def provisional_time(self) -> float | None:
        """Where there is no `likely_time`, the likely time if the rate falls as on other projects."""
        if self.checklist is None or self.candidate.lineage.shipped:
            return None
        return self.checklist.provisional_time

    @property
    def provisional_date(self) -> date | None:
        return self._date_at(self.provisional_time)

    @property
    def best_time(self) -> float | None:
        """The time of least cost, where the answer rests on costs."""
        if self.on_costs is None or self.basis != "costs" or self.on_costs.verdict.held:
            return None
        return self.on_costs.release_time

    @cached_property
    def pricing(self) -> Pricing | None:
        return pricing_of(self.on_costs, self.checklist) if self.on_costs else None

    @property
    def levers(self) -> Levers | None:
        """What it would take to make the planned date. None unless that date falls short."""
        return levers_for(self.checklist) if self.checklist and not self.ready else None

    @cached_property
    def what_if(self) -> "WhatIf | None":
        """None unless there are exit criteria, and another pace was asked about."""
        if self.checklist is None or self.teams == AS_TODAY:
            return None
        other = replace(self, checklist=self.checklist.with_teams(self.teams))
        return WhatIf(other.checks, other.chance, other.likely_time, other.likely_date, other.provisional_time)

    def _date_at(self, time: float | None) -> date | None:
        calendar = self.candidate.data.calendar
        return calendar.date_at(time) if calendar and time is not None else None

    def __repr__(self) -> str:
        return f"Assessment(state={self.state!r}, basis={self.basis!r})"


@dataclass(frozen=True)
class WhatIf:
    """The chances and dates at another pace. It has no state, since a what-if never makes a release ready."""

    checks: list[Check]
    chance: float | None
    likely_time: float | None
    likely_date: date | None
    provisional_time: float | None


def assess(
    reading: Reading,
    criteria: ExitCriteria | None = None,
    *,
    release_date: date | float | None = None,
    release_dates: Mapping[str, date | float] | None = None,
    earlier: Mapping[str, Reading] | None = None,
    without: Iterable[str] = (),
    cases: Readable | None = None,
    cases_sheet: str | None = None,
    total_cases: int | None = None,
    known_issues: Iterable[str] = (),
    field_ratio: float | None = None,
    costs: Costs | None = None,
    deadline: date | float | None = None,
    fix_pace: float = 1,
    test_pace: float = 1,
) -> Assessment:
    """Say whether a release is ready, as the dashboard and the commands do. docs/criteria.md has the rules.

    Args:
        reading: The result of `read`. With `release=`, the log's other releases are drawn on.
        criteria: What must hold. Without criteria the answer rests on `costs`, and with neither it is never "ready".
        release_date: When this release is to ship, or shipped. For data without dates, a time.
        release_dates: The same for any release, by name.
        earlier, without: Earlier releases from other files, by name; and the names of those not to draw on.
        cases, cases_sheet, total_cases: The test results or daily tallies, their sheet, and how many cases there are.
        known_issues: The ids of open severe defects that may ship.
        field_ratio: How many defects the field finds for each that testing would. By default it is learnt, or 1.
        costs, deadline: `WarrantyCosts` or `LifeCycleCosts`, and the latest release.
        fix_pace, test_pace: Multiples of the recent pace, for `.what_if` alone.

    Returns:
        `.ready`, and `.state` as in `decide`. `.checks` has each criterion's `name`, `limit`, `value`, and whether it
        is `met` today. `.chance` is that of meeting them on the planned date, and `.likely_date` or `.likely_time`
        says from when that is likely. Where only an assumed fall in the rate gives a date, it is `.provisional_date`
        or `.provisional_time`. `.verdict` is that on costs. If only guesses about the log keep it from being ready,
        `.conditions` has those, each with its `statement` and the `options` of `read` that confirm it.

        Where the planned date falls short, `.levers` has the least `time`, `fix_pace`, `test_pace` or defects to
        `accept` that would do. `.what_if` has the `chance` and `likely_date` at the paces given. `.pricing` has the
        `prices` of several dates, the `provisional` cheapest one, and the `time_meeting_criteria`.

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> days = pd.date_range("2026-03-02", periods=30)
    >>> log = pd.DataFrame({"Created": days, "Status": "Closed", "Priority": "Minor"})
    >>> log.loc[0, ["Status", "Priority"]] = "Open", "Blocker"
    >>> answer = srgm.assess(srgm.read(log), srgm.ExitCriteria(max_open=5))
    >>> answer.ready, [(check.name, check.met) for check in answer.checks]
    (False, [('open_defects', True), ('open_severe', False)])
    """
    criteria = ExitCriteria() if criteria is None else criteria
    given.require(reading, Reading, msg("Give the result of read itself, and not its data."))
    given.require(criteria, ExitCriteria, msg("Give the criteria as ExitCriteria(...)."))
    lineage = given.lineage(reading, release_date, release_dates or {}, earlier or {}, without)
    progress = given.progress(reading, cases, cases_sheet, total_cases)
    terms = given.terms(reading.data, costs, deadline)
    if field_ratio is None and terms.costs.field_ratio != 1:
        field_ratio = terms.costs.field_ratio
    if field_ratio is not None:
        positive(field_ratio, msg("ratio of field to test"))
    candidate = release_candidate(reading, lineage, progress, given.names(known_issues), field_ratio)
    teams = Teams(Team(positive(test_pace, msg("pace"))), Team(positive(fix_pace, msg("pace"))))
    return assess_candidate(candidate, criteria, terms, teams)


@cached
def assess_candidate(candidate: Candidate, criteria: ExitCriteria, terms: CostTerms | None, teams: Teams) -> Assessment:
    """Neither the answer nor the verdict on costs is "ready" unless that holds even if every guess is wrong."""
    answer = replace(_as_read(candidate, criteria, terms), teams=teams)
    if answer.ready:
        needed_terms = terms if criteria.paid_off or not criteria.limits else None
        conditions = guesses_needed(candidate, lambda other: _as_read(other, criteria, needed_terms).ready)
        answer = replace(answer, conditions=conditions)
    if answer.on_costs and _is_ready_on_costs(answer):
        conditions = answer.conditions
        if answer.basis != "costs":
            conditions = guesses_needed(candidate, lambda other: _is_ready_on_costs(_as_read(other, criteria, terms)))
        if conditions:
            reason = msg("More testing no longer pays, but a guess about the log could hide open defects.")
            verdict = replace(answer.on_costs.verdict, state="keep_testing", reason=reason, held=True)
            answer = replace(answer, on_costs=replace(answer.on_costs, verdict=verdict, conditions=conditions))
    return answer


def _is_ready_on_costs(answer: Assessment) -> bool:
    return answer.verdict is not None and answer.verdict.state == "ready"


def _as_read(candidate: Candidate, criteria: ExitCriteria, terms: CostTerms | None) -> Assessment:
    """The assessment with every guess about the log taken to be right."""
    blockers = len(candidate.open_defects.blockers)
    if blockers <= (criteria.max_open_severe or 0):
        blockers = 0
    on_costs = None
    conflict = None
    if terms and not candidate.misdated:
        try:
            on_costs = decide_on_costs(candidate, terms, blockers)
        except ConflictError as error:
            conflict = error
    if not criteria.limits:
        return Assessment(candidate, None, on_costs, conflict)
    paid_off_at = on_costs.paid_off_at if on_costs and criteria.paid_off else None
    checklist = checklist_of(candidate, criteria, paid_off_at)
    if on_costs and on_costs.verdict.state == "ready" and not checklist.met:
        reason = msg("More testing no longer pays, but your exit criteria are not all met.")
        on_costs = replace(on_costs, verdict=Verdict("keep_testing", reason, on_costs.verdict.plan, held=True))
    return Assessment(candidate, checklist, on_costs, conflict)
