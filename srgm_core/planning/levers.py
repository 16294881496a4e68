"""What would it take? The least change of each kind that brings the planned date up to the confidence.

All are what-ifs: none changes whether the release is ready.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from srgm_core.caching import cached
from srgm_core.forecasting.team import Team, Teams
from srgm_core.planning.checklist import Checklist, first_that_holds
from srgm_core.planning.open_defects import OpenDefects, SevereDefect

Step = TypeVar("Step")

FIX_PACES = (1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9, 10)
TEST_PACES = (1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5)


@dataclass(frozen=True)
class Levers:
    """The least change of each kind that would do. Each is None where no such change would."""

    time: float | None
    """The first release time that is likely enough."""
    fix_pace: float | None
    """A multiple of the recent pace."""
    fixes_per_week: float | None
    """The closings a week at that pace."""
    test_pace: float | None
    both_paces: float | None
    """A pace for testing and fixing together. It is tried only where neither would do alone."""
    accept: list[SevereDefect] | None
    """The fewest open severe defects to accept as known issues, oldest first."""


@cached
def levers_for(checklist: Checklist) -> Levers | None:
    """None unless a planned date lies ahead and falls short."""
    candidate = checklist.situation.candidate
    planned = candidate.planned_time
    if planned is None or planned <= candidate.data.end or checklist.obstacle or checklist.is_likely_on(planned):
        return None
    fix_pace = _least_fix_pace(checklist, planned)
    test_pace = _least_test_pace(checklist, planned, lambda pace: Teams(testers=Team(pace)))
    backlog = candidate.backlog
    both_paces = None
    if backlog and fix_pace is None and test_pace is None:
        both_paces = _least_test_pace(checklist, planned, lambda pace: Teams(Team(pace), Team(pace)))
    fixes_per_week = None
    if fix_pace and backlog:
        faster = backlog.with_teams(Teams(fixers=Team(fix_pace)))
        # A team that has closed nothing lately has no pace to multiply, so the forecast's own closings are a floor.
        fixes_per_week = max(fix_pace * backlog.fixes_per_week, faster.fixes_per_week_until(planned))
    return Levers(
        time=checklist.first_likely_time,
        fix_pace=fix_pace,
        fixes_per_week=fixes_per_week,
        test_pace=test_pace,
        both_paces=both_paces,
        accept=_fewest_to_accept(checklist, planned),
    )


def _least_fix_pace(checklist: Checklist, planned: float) -> float | None:
    if checklist.situation.candidate.backlog is None:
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
    still_open = checklist.situation.candidate.open_defects

    def is_enough(count: int) -> bool:
        accepted = still_open.known_issues | {defect.key for defect in still_open.blockers[:count]}
        return checklist.with_open_defects(OpenDefects(still_open.reading, accepted)).is_likely_on(planned)

    count = _least(range(1, len(still_open.blockers) + 1), is_enough)
    return None if count is None else still_open.blockers[:count]


def _least(steps: Sequence[Step], is_enough: Callable[[Step], bool]) -> Step | None:
    """The first step that is enough, given that each step does at least as much as the one before."""
    if not steps:
        return None
    place = first_that_holds([len(steps)], lambda place: is_enough(steps[place - 1]))
    return None if place is None else steps[place - 1]
