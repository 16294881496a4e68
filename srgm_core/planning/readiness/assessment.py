"""Can we ship? A release is ready if its basis is met, and nothing holds it.

Pages, report and commands only word this answer.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Literal

from srgm_core.caching import cached
from srgm_core.checks import positive
from srgm_core.forecasting.team import AS_TODAY, Team, Teams
from srgm_core.messages import Message, msg
from srgm_core.planning import ranges
from srgm_core.planning.costs import Costs, CostTerms
from srgm_core.planning.readiness import given, summary
from srgm_core.planning.readiness.candidate import Candidate, release_candidate
from srgm_core.planning.readiness.checklist import Check, Checklist, checklist_of
from srgm_core.planning.readiness.conditions import guesses_needed
from srgm_core.planning.readiness.cost_decision import CostDecision, decide_on_costs
from srgm_core.planning.readiness.criteria import ExitCriteria, MaxOpenSevere
from srgm_core.planning.readiness.gate import VERDICT, AtMost, Gate
from srgm_core.planning.readiness.holds import ON_A_GUESS, Hold, open_severe, too_little_data, unexplained_silence
from srgm_core.planning.readiness.levers import Levers, levers_for
from srgm_core.planning.readiness.prices import Pricing, pricing_of
from srgm_core.planning.readiness.status import Status, by_costs, by_criteria
from srgm_core.planning.release.optimum import ConflictError
from srgm_core.planning.release.verdict import State, Verdict, held_by_severe
from srgm_core.reading.meanings.guesses import Guess
from srgm_core.reading.reader import Readable
from srgm_core.reading.result import Reading

Basis = Literal["criteria", "costs"]


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """Whether a release is ready, and why. Its lists are copies, so an edit to one changes no later answer.

    Attributes:
        status: "on_track", "at_risk" or "off_track" for the planned date; or "ready", "shipped" or "unknown".
        ready, state: Whether it could ship today, and the same in the words of `decide`.
        checks: Each criterion's `name`, `limit` and `value`, and whether it is `met` today.
        holds: What else withholds "ready", each with its `reason` and `remedy`.
        conditions: The guesses that alone withhold it, each with its `statement` and the `options` that confirm it.
        chance: That a release on the planned date stays within the limits.
        likely_date, likely_time: From when that is likely.
        provisional_date, provisional_time: In place of those, where today's rate would hold a release then.
        levers: Where the planned date falls short, the least `time`, `fix_pace`, `test_pace` or defects to `accept`
            that would do, and the `limits` that the date would meet.
        what_if: The `chance` and `likely_date` at the paces given.
        verdict, pricing: The answer on costs; and the `prices` of several dates, the `provisional` cheapest one, and
            the `time_meeting_criteria`.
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
        """The guesses about the log that alone keep it from being ready."""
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
        """Without exit criteria, how it stands against the earlier releases, if enough. It decides nothing."""
        if self.checklist or self.candidate.lineage.shipped:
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
        """The limits that leave no date, if there are such."""
        return self._priced if isinstance(self._priced, ConflictError) else None

    @property
    def _paid_off(self) -> bool:
        return self.on_costs is not None and self.on_costs.payoff.paid_off

    @property
    def verdict(self) -> Verdict | None:
        """`on_costs` as `decide` would put it, held by whatever holds the release. Default costs count here."""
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
        """The guesses about the log that alone keep `verdict` from "ready"."""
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

    def __repr__(self) -> str:
        return summary.as_text(self)

    def _repr_html_(self) -> str:
        return summary.as_html(self)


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
    cases: Readable | Sequence[Readable] | None = None,
    cases_sheet: str | None = None,
    cases_column: str | None = None,
    total_cases: int | None = None,
    known_issues: Iterable[str] = (),
    field_ratio: float | None = None,
    costs: Costs | None = None,
    deadline: date | float | None = None,
    fix_pace: float = 1,
    test_pace: float = 1,
) -> Assessment:
    """Say whether a release is ready, as the dashboard and the commands do. docs/reference/criteria.md has the rules.

    Args:
        reading: The result of `read`. With `release=`, the log's other releases are drawn on.
        criteria: What must hold. Without criteria the answer rests on `costs`, and with neither it is never "ready".
        release_date: When this release is to ship, or shipped. For data without dates, a time.
        release_dates: The same for any release, by name.
        earlier, without: Earlier releases from other files, by name; and the names of those not to draw on.
        cases, total_cases: The test results, a list of such files, or a daily tally; and how many cases there are.
        cases_sheet, cases_column: Their sheet, and their column of results, where those are not found.
        known_issues: The ids of open severe defects that may ship.
        field_ratio: How many defects the field finds for each that testing would. By default it is learnt, or 1.
        costs, deadline: `WarrantyCosts` or `LifeCycleCosts`, and the latest release.
        fix_pace, test_pace: Multiples of the recent pace, for `.what_if` alone.

    Returns:
        An `Assessment`, which prints its reason and its criteria. `help` on it explains its fields.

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
    tests = given.cases(reading, cases, cases_sheet, cases_column)
    progress = given.progress(reading, tests, total_cases)
    terms = given.terms(reading.data, costs, deadline)
    if field_ratio is None:
        field_ratio = terms.costs.given_field_ratio
    if field_ratio is not None:
        positive(field_ratio, msg("ratio of field to test"))
    candidate = release_candidate(reading, lineage, progress, given.names(known_issues), field_ratio, tests)
    teams = Teams(Team(positive(test_pace, msg("pace"))), Team(positive(fix_pace, msg("pace"))))
    answer = assess_candidate(candidate, criteria, terms, teams)
    if costs is not None:
        _ = answer.on_costs  # costs that cannot be used raise here, and not when a result is first read
    return answer


@cached
def assess_candidate(candidate: Candidate, criteria: ExitCriteria, terms: CostTerms | None, teams: Teams) -> Assessment:
    """The same object for the same arguments, so that nothing in it is worked out twice."""
    return Assessment(candidate, criteria, terms, teams)
