"""Can we ship? A release is ready if it meets its exit criteria, or without any its costs, and no hold applies.

The pages, the report and the commands put this answer into words, and decide nothing themselves.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Literal

from srgm_core.caching import cached
from srgm_core.forecasting.team import AS_TODAY, Teams
from srgm_core.messages import Message, msg
from srgm_core.planning import ranges
from srgm_core.planning.costs import CostTerms
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.checklist import Check, Checklist, checklist_of
from srgm_core.planning.readiness.conditions import guesses_needed
from srgm_core.planning.readiness.cost_decision import CostDecision, decide_on_costs
from srgm_core.planning.readiness.criteria import ExitCriteria, MaxOpenSevere
from srgm_core.planning.readiness.gate import VERDICT, AtMost, Gate
from srgm_core.planning.readiness.holds import ON_A_GUESS, Hold, open_severe, too_little_data, unexplained_silence
from srgm_core.planning.readiness.levers import Levers, levers_for
from srgm_core.planning.readiness.prices import Pricing, pricing_of
from srgm_core.planning.readiness.status import Status, by_costs, by_criteria
from srgm_core.planning.readiness.summary import Summary
from srgm_core.planning.release.optimum import ConflictError
from srgm_core.planning.release.verdict import State, Verdict, held_by_severe
from srgm_core.reading.meanings.guesses import Guess

Basis = Literal["criteria", "costs"]


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """Whether a release is ready, and why. Its lists are copies, so an edit to one changes no later answer.

    Attributes:
        status: "on_track", "at_risk" or "off_track" for the planned date; or "ready", "shipped" or "unknown".
        ready: Whether it could ship today.
        state: The same in the four words of `decide`.
        checks: How it stands against each exit criterion, as a `Check`.
        holds: What else withholds "ready", each with its `reason` and `remedy`.
        conditions: The guesses about the files that alone withhold it. Each has a `statement`, and the `options`
            that confirm it.
        chance: The chance that a release on the planned date stays within the limits on counts.
        likely_date: The first day on which the criteria are likely to be met.
        likely_time: The same on the test clock, which data without dates have too.
        provisional_date: In place of `likely_date`, where that rests on a fall in the rate that is not yet shown.
        provisional_time: The same on the test clock.
        levers: Where the planned date falls short, the least changes that would make it, as `Levers`.
        what_if: The `chance` and `likely_date` at the paces given.
        verdict: Whether more testing still pays, as `decide` puts it.
        pricing: The `prices` of several dates, the `provisional` cheapest one, and the `time_meeting_criteria`.
        cautions: The arguments that look mistaken, such as a known issue that is no open severe defect.
    """

    candidate: Candidate
    criteria: ExitCriteria
    terms: CostTerms | None
    """None where the costs cannot be used."""
    teams: Teams = AS_TODAY
    """The paces of `what_if`. Nothing else depends on them."""

    @property
    def ready(self) -> bool:
        return self._basis_is_met and not self.holds

    @property
    def basis(self) -> Basis | None:
        """What the answer rests on: the exit criteria, or without them the user's own costs."""
        if self.checklist:
            return "criteria"
        if self.terms and not self.terms.default_costs and self.on_costs:
            return "costs"
        return None

    @property
    def _basis_is_met(self) -> bool:
        if self.checklist:
            return self.checklist.met
        return self.basis == "costs" and self._paid_off

    @property
    def holds(self) -> list[Hold]:
        """What withholds "ready", apart from criteria that are not met or testing that still pays."""
        return [*self._holds_as_read, ON_A_GUESS] if self.conditions else self._holds_as_read

    @property
    def _holds_as_read(self) -> list[Hold]:
        """The holds if every guess about the log is right."""
        checklist = self.checklist
        if checklist is None:  # with one, open severe defects are among its criteria
            return [*([open_severe(self.blockers)] if self.blockers else []), *self.candidate.result_holds]
        return [*self.candidate.result_holds, *checklist.holds_today]

    @property
    def _ready_as_read(self) -> bool:
        return self._basis_is_met and not self._holds_as_read

    @cached_property
    def conditions(self) -> tuple[Guess, ...]:
        """The guesses about the files that are the only reason why the release is not ready."""
        return self._guesses_needed_for(lambda answer: answer._ready_as_read)

    def _guesses_needed_for(self, is_so: Callable[["Assessment"], bool]) -> tuple[Guess, ...]:
        if not is_so(self):
            return ()
        return guesses_needed(self.candidate, lambda other: is_so(replace(self, candidate=other)))

    @property
    def blockers(self) -> int:
        """The number of open severe defects, if that is more than the criteria allow, and otherwise 0."""
        count = len(self.candidate.open_defects.blockers)
        allowed = self.checklist.limits.get(MaxOpenSevere.name, 0) if self.checklist else 0
        return count if count > allowed else 0

    @cached_property
    def status(self) -> Status:
        """With a planned date, it is about that date until the last week. Without one, it is about today."""
        lineage = self.candidate.lineage
        planned = self.candidate.planned_time
        if lineage.shipped:
            return "shipped"
        is_due = lineage.is_due_within(weeks=1)
        if self.ready and (planned is None or is_due):
            return "ready"
        if planned is None or self.basis is None:
            return "unknown"
        status = by_criteria(self.checklist, planned) if self.checklist else by_costs(self.pricing, planned)
        return "at_risk" if status == "on_track" and is_due and (self.holds or self.holds_on_the_day) else status

    @property
    def holds_on_the_day(self) -> list[Hold]:
        """What would withhold "ready" on the planned date if nothing were done about it."""
        if self.checklist is None:
            return self._holds_as_read
        on_rate = self.checklist.rate_holds(self.candidate.decision_time)
        return [*self.candidate.result_holds, *self.checklist.record_holds, *on_rate]

    @property
    def state(self) -> State:
        """The answer for today, in the four words of `decide`."""
        if self.ready:
            return "ready"
        if self.checklist and self.checklist.obstacles:
            is_silent = self.checklist.obstacles == [unexplained_silence(self.candidate.data)]
            return "not_converging" if is_silent else "too_little_data"
        if self.checklist:
            return "keep_testing"
        if self.verdict is None:
            return "not_converging"
        return "keep_testing" if self.verdict.state == "ready" else self.verdict.state

    @cached_property
    def checklist(self) -> Checklist | None:
        """None without exit criteria."""
        if not self.criteria.are_set:
            return None
        paid_off_at = self.on_costs.paid_off_at if self.criteria.paid_off and self.on_costs else None
        return checklist_of(self.candidate, self.criteria, paid_off_at)

    @property
    def comparison(self) -> Checklist | None:
        """Without exit criteria: how the release compares with three or more earlier ones. It decides nothing."""
        if self.checklist or self.candidate.shipped:
            return None
        like_earlier = checklist_of(self.candidate, replace(self.criteria, like_earlier=True), None)
        return like_earlier if like_earlier.record and like_earlier.record.is_enough else None

    @property
    def checks(self) -> list[Check]:
        return list(self.checklist.checks) if self.checklist else []

    @property
    def cautions(self) -> list[Message]:
        return [
            *ranges.CONFIDENCE.cautions(self.criteria.confidence, msg("confidence")),
            *ranges.FIELD_RATIO.cautions(self.candidate.typed_field_ratio, msg("ratio of field to test")),
            *ranges.PACE.cautions(self.teams.fixers.factor, msg("pace")),
            *ranges.PACE.cautions(self.teams.testers.factor, msg("pace")),
            *self.candidate.open_defects.mistyped_issues,
            *self.candidate.lineage.cautions,
        ]

    @cached_property
    def _priced(self) -> CostDecision | ConflictError | None:
        if self.terms is None or self.candidate.misdated:
            return None
        try:
            return decide_on_costs(self.candidate, self.terms)
        except ConflictError as conflict:
            return conflict

    @property
    def on_costs(self) -> CostDecision | None:
        """Whether more testing still pays. None where the costs or their limits leave no answer."""
        return self._priced if isinstance(self._priced, CostDecision) else None

    @property
    def conflict(self) -> ConflictError | None:
        """The error, if the deadline and the reliability target leave no date between them."""
        return self._priced if isinstance(self._priced, ConflictError) else None

    @property
    def _paid_off(self) -> bool:
        return self.on_costs is not None and self.on_costs.payoff.paid_off

    @property
    def verdict(self) -> Verdict | None:
        """The answer on costs, in the form that `decide` gives. It uses the default costs if none are set.

        Even where testing no longer pays, it is not "ready" while something else holds the release.
        """
        if self.on_costs is None:
            return None
        if not self._paid_off:
            return Verdict.of(self.on_costs.payoff)
        held_because = self._verdict_held_as_read
        if self.verdict_conditions:
            held_because = msg("More testing no longer pays, but a guess about the log could hide open defects.")
        return Verdict.of(self.on_costs.payoff, held_because)

    @property
    def _verdict_held_as_read(self) -> Message | None:
        if self.blockers:
            return held_by_severe(self.blockers)
        if self.candidate.result_holds:
            return self.candidate.result_holds[0].explanation
        if self.checklist and not self._ready_as_read:
            return msg("More testing no longer pays, but your exit criteria are not all met.")
        return None

    @cached_property
    def verdict_conditions(self) -> tuple[Guess, ...]:
        """The guesses about the log that are the only reason why `verdict` is not "ready"."""
        if self.basis == "costs":
            return self.conditions
        return self._guesses_needed_for(lambda answer: answer._paid_off and not answer._verdict_held_as_read)

    def gate(self, at_most: AtMost | None, *, on_verdict: bool) -> Gate:
        """What a pipeline asks: the exit criteria, if there are any, a limit on the next defects, and the verdict."""
        findings: list[Check | Hold | None] = [*self.checks]
        conditions: list[Guess] = []
        if self.checklist:
            findings += self._holds_as_read
            conditions += self.conditions
        else:
            findings.append(too_little_data(self.candidate.data))
        if at_most:
            findings += [at_most.check(self.candidate), at_most.hold(self.candidate)]
            conditions += at_most.conditions(self.candidate)
        if on_verdict:
            is_ready = self.verdict is not None and self.verdict.state == "ready"
            findings.append(Check(VERDICT, limit=True, met=is_ready, value=is_ready))
            conditions += self.verdict_conditions
        if conditions:
            findings.append(ON_A_GUESS)
        return Gate(tuple(filter(None, findings)), tuple(dict.fromkeys(conditions)))

    @property
    def chance(self) -> float | None:
        """The chance that the criteria on counts are met on the planned date."""
        return self.checklist.chance if self.checklist else None

    @property
    def likely_time(self) -> float | None:
        """From when the criteria are likely to be met. None if they are met today, or if no such time is in sight."""
        return self.checklist.likely_time if self.checklist else None

    @property
    def likely_date(self) -> date | None:
        return self._date_at(self.likely_time)

    @property
    def provisional_time(self) -> float | None:
        """In place of `likely_time`, where today's rate would hold a release at that time. It may be today."""
        return self.checklist.provisional_time if self.checklist else None

    @property
    def provisional_date(self) -> date | None:
        return self._date_at(self.provisional_time)

    @property
    def best_time(self) -> float | None:
        """The time of least cost, where the answer rests on costs."""
        if self.basis != "costs" or self.verdict is None or self.verdict.held:
            return None
        return self.verdict.plan.time if self.verdict.plan else None

    @cached_property
    def pricing(self) -> Pricing | None:
        return pricing_of(self.on_costs, self.checklist) if self.on_costs else None

    @property
    def levers(self) -> Levers | None:
        """What it would take to make the planned date, or without one today. None unless that date falls short."""
        return deepcopy(levers_for(self.checklist)) if self.checklist else None

    @property
    def what_if(self) -> "WhatIf | None":
        """None unless there are exit criteria, and another pace was asked about."""
        if self.checklist is None or self.teams == AS_TODAY:
            return None
        other = self.checklist.with_teams(self.teams)
        return WhatIf(
            list(other.checks),
            other.chance,
            other.likely_time,
            self._date_at(other.likely_time),
            other.provisional_time,
        )

    def _date_at(self, time: float | None) -> date | None:
        calendar = self.candidate.data.calendar
        return calendar.date_at(time) if calendar and time is not None else None

    @property
    def _summary(self) -> Summary:
        on_costs = self.verdict.reason if self.basis == "costs" and self.verdict else self.conflict
        likely = self.likely_date or self.likely_time
        return Summary(
            self.status, self.checks, on_costs, self.holds, self.conditions, self.chance, likely, self.cautions
        )

    def __repr__(self) -> str:
        return self._summary.as_text()

    def _repr_html_(self) -> str:
        return self._summary.as_html()


@dataclass(frozen=True)
class WhatIf:
    """The chances and dates at another pace. It has no state, since a what-if never makes a release ready."""

    checks: list[Check]
    chance: float | None
    likely_time: float | None
    likely_date: date | None
    provisional_time: float | None


@cached
def assess_candidate(candidate: Candidate, criteria: ExitCriteria, terms: CostTerms | None, teams: Teams) -> Assessment:
    """The same object for the same arguments, so that nothing in it is worked out twice."""
    return Assessment(candidate, criteria, terms, teams)
