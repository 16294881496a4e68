"""What would it take? The least change of each kind that brings the planned date up to the confidence.

All are what-ifs: none changes whether the release is ready.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from srgm_core.caching import cached
from srgm_core.forecasting.backlog import REPEATS
from srgm_core.forecasting.ensemble import MEMBERS
from srgm_core.forecasting.team import Team, Teams
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.criteria import CRITERIA, MaxOpen, MaxOpenSevere
from srgm_core.planning.readiness.open_defects import OpenDefects, SevereDefect
from srgm_core.planning.readiness.searching import first_that_holds
from srgm_core.planning.release.verdict import has_enough_data

Step = TypeVar("Step")

FIX_PACES = (1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10)
TEST_PACES = (1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5)

_EXTREME = 0.95


@dataclass(frozen=True)
class Levers:
    """The least change of each kind that would make the planned date on its own. Each is None where none would.

    Attributes:
        time: The first release time at which the criteria are likely to be met.
        fix_pace: The pace of fixing, as a multiple of the recent pace.
        fixes_per_week: The defects closed a week until the planned date, at that pace.
        test_pace: The pace of testing, as a multiple of the recent pace.
        both_paces: One pace for testing and fixing. It is tried only where neither would do alone.
        accept: The fewest open severe defects to accept as known issues, oldest first.
        limits: The higher limits that the planned date would meet, named as in `ExitCriteria`.
        by_criterion: For each criterion that fails, the levers for that one alone.
    """

    time: float | None
    fix_pace: float | None
    fixes_per_week: float | None
    test_pace: float | None
    both_paces: float | None
    accept: list[SevereDefect] | None
    limits: dict[str, int]
    by_criterion: dict[str, "Levers"] = field(default_factory=dict, repr=False)


@cached
def levers_for(checklist: Checklist) -> Levers | None:
    """None if the date is likely enough as it is, and where there is no date, no forecast or no limit to meet."""
    candidate = checklist.candidate
    time = candidate.decision_time
    lacks_record = checklist.record is not None and not checklist.record.is_enough
    if candidate.shipped or not has_enough_data(candidate.data) or lacks_record or checklist.is_likely_on(time):
        return None
    by_criterion = {name: _levers(checklist.only(name), time) for name in checklist.to_blame(time)}
    return replace(_levers(checklist, time), by_criterion=by_criterion)


def _levers(checklist: Checklist, time: float) -> Levers:
    candidate = checklist.candidate
    backlog = candidate.backlog
    fix_pace = None
    test_pace = None
    both_paces = None
    if time > candidate.data.end:
        fix_pace = _least_fix_pace(checklist, time)
        test_pace = _least_test_pace(checklist, time, lambda pace: Teams(testers=Team(pace)))
        if backlog and fix_pace is None and test_pace is None and len(checklist.criteria) > 1:
            both_paces = _least_test_pace(checklist, time, lambda pace: Teams(Team(pace), Team(pace)))
    fixes_per_week = None
    if fix_pace and backlog:
        fixes_per_week = backlog.with_teams(Teams(fixers=Team(fix_pace))).fixes_per_week_until(time)
    return Levers(
        time=checklist.first_likely_time,
        fix_pace=fix_pace,
        fixes_per_week=fixes_per_week,
        test_pace=test_pace,
        both_paces=both_paces,
        accept=_fewest_to_accept(checklist, time),
        limits={CRITERIA[name].option: limit for name, limit in limits_needed(checklist, time).items()},
    )


def limits_needed(checklist: Checklist, time: float) -> dict[str, int]:
    """The limits on counts that must rise for a release at this time to meet them all, by the criteria's names.

    Those to blame rise together, each to the same quantile of its forecast. If that would take an extreme quantile,
    the others rise with them. Then each is lowered as far as it can be.
    """
    given = {criterion.name: int(criterion.limit) for criterion in checklist.on_counts}
    draws = {criterion.name: np.sort(criterion.draws(checklist, time), axis=None) for criterion in checklist.on_counts}

    def is_enough(limits: dict[str, int]) -> bool:
        return checklist.with_limits(limits).chance_on(time) >= checklist.confidence

    def raised(names: Collection[str], highest_quantile: float) -> dict[str, int] | None:
        def at_rank(rank: int) -> dict[str, int]:
            return given | {name: max(given[name], int(draws[name][rank])) for name in names}

        rank = _least(range(int(highest_quantile * REPEATS * MEMBERS)), lambda rank: is_enough(at_rank(rank)))
        return None if rank is None else at_rank(rank)

    needed = raised(given.keys() & checklist.to_blame(time), _EXTREME) or raised(given, 1) or given

    def lowest(name: str) -> int | None:
        return _least(range(given[name], needed[name] + 1), lambda limit: is_enough(needed | {name: limit}))

    for name in sorted(needed, key=needed.__getitem__):  # the severe ones first, which are the fewest
        needed[name] = lowest(name) or given[name]
    return {name: limit for name, limit in needed.items() if limit > given[name]}


def _least_fix_pace(checklist: Checklist, planned: float) -> float | None:
    if not any(isinstance(criterion, MaxOpen) for criterion in checklist.on_counts):
        return None
    return _least(FIX_PACES, lambda pace: checklist.with_teams(Teams(fixers=Team(pace))).is_likely_on(planned))


def _least_test_pace(checklist: Checklist, planned: float, teams_at: Callable[[float], Teams]) -> float | None:
    """Faster testing also leaves more defects open, so the fastest pace may fail where a slower one would do."""

    def is_enough(place: int) -> bool:
        return checklist.with_teams(teams_at(TEST_PACES[place - 1])).is_likely_on(planned)

    place = first_that_holds(range(4, len(TEST_PACES) + 1, 4), is_enough)
    return None if place is None else TEST_PACES[place - 1]


def _fewest_to_accept(checklist: Checklist, planned: float) -> list[SevereDefect] | None:
    """The oldest go first, because they are the least likely to be closed in time."""
    still_open = checklist.candidate.open_defects
    if MaxOpenSevere.name not in checklist.limits:
        return None

    def is_enough(count: int) -> bool:
        accepted = still_open.known_issues | {defect.key for defect in still_open.blockers[:count]}
        return checklist.with_open_defects(
            cached(OpenDefects)(still_open.reading, accepted, still_open.earlier)
        ).is_likely_on(planned)

    count = _least(range(1, len(still_open.blockers) + 1), is_enough)
    return None if count is None else still_open.blockers[:count]


def _least(steps: Sequence[Step], is_enough: Callable[[Step], bool]) -> Step | None:
    """The first step that is enough, given that each step does at least as much as the one before."""
    if not steps:
        return None
    place = first_that_holds([len(steps)], lambda place: is_enough(steps[place - 1]))
    return None if place is None else steps[place - 1]
