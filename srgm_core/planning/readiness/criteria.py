"""The exit criteria, one class each. CONTRIBUTING.md says how to add one."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from srgm_core import checks
from srgm_core.forecasting.trend import trend_caution
from srgm_core.messages import InputError, msg
from srgm_core.planning.readiness.candidate import Candidate
from srgm_core.planning.readiness.holds import Hold, too_many_at_todays_rate, too_often_at_todays_rate
from srgm_core.planning.readiness.outcomes import Outcomes
from srgm_core.planning.release.verdict import screen

MOST_COUNT = 10**9


@dataclass(frozen=True, kw_only=True)
class ExitCriteria:
    """What must hold before a release, for `assess`. Give only those that apply.

    docs/reference/criteria.md has the rules.

    Args:
        max_open, max_open_severe: The most defects that may be open. Unless you set it, no severe one may be.
        max_new, max_new_severe, after: The most new defects in this length of time after the release.
        min_cases_run: The least percentage of the test cases run.
        min_pass_rate: The least percentage of the cases run whose last result is a pass.
        min_reliability, mission: The least chance of no failure in this length of time after the release.
        min_mtbf: The least mean time between failures after the release.
        falling: The rate of defects must be falling.
        paid_off: More testing must no longer pay.
        like_earlier: Take the limits on open, open severe and new defects from the worst of the last five comparable
            releases. A limit that you give beside it replaces that one.
        confidence: The chance that a forecast must give for a criterion to count as met.

    >>> import srgm_core as srgm
    >>> srgm.ExitCriteria(max_open=20, max_new=15, after=30).limits
    {'open_defects': 20, 'new_defects': 15}
    """

    max_open: int | None = None
    max_open_severe: int | None = None
    max_new: int | None = None
    max_new_severe: int | None = None
    min_cases_run: float | None = None
    min_pass_rate: float | None = None
    min_reliability: float | None = None
    min_mtbf: float | None = None
    falling: bool = False
    paid_off: bool = False
    after: float | None = None
    mission: float | None = None
    confidence: float = 0.8
    like_earlier: bool = False

    def __post_init__(self) -> None:
        for name, limit in self.limits.items():
            CRITERIA[name].checked_limit(limit)
        checks.fraction(self.confidence, msg("confidence"))
        if self.after is not None:
            checks.positive(self.after, msg("period"))
        if self.mission is not None:
            checks.positive(self.mission, msg("mission length"))

    @property
    def are_set(self) -> bool:
        return self.like_earlier or bool(self.limits)

    @property
    def limits(self) -> dict[str, float]:
        """The criteria that are set, by name, each with its limit."""
        limits = {}
        for name, criterion in CRITERIA.items():
            limit = getattr(self, criterion.option)
            is_set = limit is not None if criterion.bounds else bool(limit)
            if is_set:
                limits[name] = limit
        return limits


@dataclass(frozen=True, eq=False)
class Situation:
    """The part of a `Checklist` that a single criterion may look at.

    Attributes:
        candidate: The release.
        outcomes: The forecasts of what it would leave. A what-if puts others in their place.
        after: The length of time after the release in which new defects are counted.
        mission: The length of time that the reliability is about.
        confidence: The chance that a forecast must give for a criterion to count as met.
        paid_off_at: When more testing stops paying, which may be today. None where that is not known.
    """

    candidate: Candidate
    outcomes: Outcomes
    after: float
    mission: float
    confidence: float
    paid_off_at: float | None

    @property
    def today(self) -> float:
        return self.candidate.data.end


@dataclass(frozen=True)
class Criterion(ABC):
    name: ClassVar[str]
    """Its name in the commands' JSON and in saved projects."""
    option: ClassVar[str]
    """Its field in `ExitCriteria`, and with hyphens its flag."""
    bounds: ClassVar[tuple[float, float] | None] = None
    """The range of its limit. Integer bounds ask for a whole number. None for a criterion that is only on or off."""
    judged_over: ClassVar[Literal["after", "mission"] | None] = None
    """The length of time in `ExitCriteria` that it needs."""
    rests_on_trend: ClassVar[bool] = True

    limit: float

    @classmethod
    def checked_limit(cls, limit: float) -> float:
        """Raises `InputError` for a limit that is out of bounds."""
        if cls.bounds is None:
            return limit
        low, high = cls.bounds
        what = msg("limit {name}", name=cls.option)
        if isinstance(low, int) and isinstance(high, int):
            return checks.whole(limit, what, low, high)
        return checks.within(limit, what, low, high)

    @staticmethod
    def can_judge(candidate: Candidate) -> bool:
        """Whether the log holds what is needed to judge this criterion."""
        return True

    @abstractmethod
    def value(self, situation: Situation) -> float:
        """How things stand today."""

    def is_met(self, value: float, situation: Situation) -> bool:
        return value >= self.limit

    def expected_by(self, situation: Situation, time: float) -> bool | None:
        """Whether it is forecast to be met at a later time. None where there is no forecast of it."""
        return None

    def hold(self, situation: Situation, time: float) -> Hold | None:
        """A hold if a release at this time would miss it, should defects keep coming at today's rate."""
        return None


class CountCriterion(Criterion):
    """At most so many defects of some kind. These have a chance of being met on a later date."""

    bounds = (0, MOST_COUNT)

    @abstractmethod
    def draws(self, situation: Situation, time: float) -> np.ndarray:
        """Equally likely counts for a release at this time. An index is the same future for every criterion."""

    def chance(self, situation: Situation, time: float) -> float:
        return float((self.draws(situation, time) <= self.limit).mean())

    def expected_by(self, situation: Situation, time: float) -> bool:
        return self.chance(situation, time) >= situation.confidence


class MaxOpen(CountCriterion):
    name = "open_defects"
    option = "max_open"
    rests_on_trend = False
    severe = False

    @staticmethod
    def can_judge(candidate: Candidate) -> bool:
        return candidate.open_defects.count is not None

    def value(self, situation: Situation) -> float:
        return situation.candidate.open_defects.count or 0

    def is_met(self, value: float, situation: Situation) -> bool:
        return value <= self.limit

    def draws(self, situation: Situation, time: float) -> np.ndarray:
        assert situation.outcomes.backlog
        all_open, severe_open = situation.outcomes.backlog.draws(time)
        return severe_open if self.severe else all_open


class MaxOpenSevere(MaxOpen):
    """At most so many open severe defects, not counting those accepted as known issues."""

    name = "open_severe"
    option = "max_open_severe"
    severe = True

    @staticmethod
    def can_judge(candidate: Candidate) -> bool:
        return candidate.open_defects.knows_blockers

    def value(self, situation: Situation) -> float:
        return len(situation.candidate.open_defects.blockers)


class MaxNew(CountCriterion):
    """At most so many new defects after the release. Its value is the chance of that for a release today."""

    name = "new_defects"
    option = "max_new"
    judged_over = "after"
    severe = False

    def value(self, situation: Situation) -> float:
        return self.chance(situation, situation.today)

    def is_met(self, value: float, situation: Situation) -> bool:
        return value >= situation.confidence

    def draws(self, situation: Situation, time: float) -> np.ndarray:
        return situation.outcomes.new_draws(time, situation.after, severe=self.severe)

    def chance(self, situation: Situation, time: float) -> float:
        new = situation.outcomes.new(time, situation.after, severe=self.severe)
        return float(new.at_most(self.limit))

    def hold(self, situation: Situation, time: float) -> Hold | None:
        def median(outcomes: Outcomes) -> int:
            return int(outcomes.new(time, situation.after, severe=self.severe).quantiles(0.5))

        outcomes = situation.outcomes
        if (would_come := median(outcomes.at_todays_rate)) <= self.limit:
            return None
        return too_many_at_todays_rate(
            outcomes.field, situation.after, would_come=would_come, forecast=median(outcomes), severe=self.severe
        )


class MaxNewSevere(MaxNew):
    name = "new_severe"
    option = "max_new_severe"
    severe = True

    @staticmethod
    def can_judge(candidate: Candidate) -> bool:
        return candidate.open_defects.severe_share is not None


class MinCasesRun(Criterion):
    """At least this percentage of the test cases has been run."""

    name = "cases_run"
    option = "min_cases_run"
    rests_on_trend = False
    bounds = (1.0, 100.0)

    @staticmethod
    def can_judge(candidate: Candidate) -> bool:
        return candidate.progress is not None

    def value(self, situation: Situation) -> float:
        progress = situation.candidate.progress
        assert progress
        return 100 * progress.cases.done / progress.total

    def expected_by(self, situation: Situation, time: float) -> bool:
        assert situation.candidate.progress
        done_at = situation.candidate.progress.time_of(self.limit / 100)
        return done_at is not None and done_at <= situation.outcomes.tested_by(time)


class MinPassRate(Criterion):
    """At least this percentage of the cases run stands as passed."""

    name = "pass_rate"
    option = "min_pass_rate"
    rests_on_trend = False
    bounds = (1.0, 100.0)

    @staticmethod
    def can_judge(candidate: Candidate) -> bool:
        return candidate.progress is not None and candidate.progress.pass_rate is not None

    def value(self, situation: Situation) -> float:
        assert situation.candidate.progress
        return round(100 * (situation.candidate.progress.pass_rate or 0), 9)  # so that 19 of 20 is 95


class MinReliability(Criterion):
    """The predictive chance of no failure in a mission that starts at the release."""

    name = "reliability"
    option = "min_reliability"
    judged_over = "mission"
    bounds = (0.01, 0.9999)

    def value(self, situation: Situation) -> float:
        return situation.outcomes.reliability(situation.today, situation.mission)

    def expected_by(self, situation: Situation, time: float) -> bool:
        return situation.outcomes.reliability(time, situation.mission) >= self.limit

    def hold(self, situation: Situation, time: float) -> Hold | None:
        if situation.outcomes.at_todays_rate.reliability(time, situation.mission) >= self.limit:
            return None
        return too_often_at_todays_rate(situation.outcomes.field, msg("reliability target"))


class MinMtbf(Criterion):
    """The mean time between failures just after the release, which is reached with the confidence."""

    name = "mtbf"
    option = "min_mtbf"
    bounds = (1e-12, 1e15)

    def value(self, situation: Situation) -> float:
        return situation.outcomes.mtbf(situation.today, situation.confidence)

    def expected_by(self, situation: Situation, time: float) -> bool:
        return situation.outcomes.mtbf(time, situation.confidence) >= self.limit

    def hold(self, situation: Situation, time: float) -> Hold | None:
        if situation.outcomes.at_todays_rate.mtbf(time, confidence=0.5) >= self.limit:
            return None
        return too_often_at_todays_rate(situation.outcomes.field, msg("MTBF target"))


class Falling(Criterion):
    """The rate of defects is falling, by the same trend tests that `decide` applies."""

    name = "falling"
    option = "falling"

    def value(self, situation: Situation) -> float:
        data = situation.candidate.data
        return screen(data) is None and trend_caution(data) is None


class PaidOff(Criterion):
    """More testing no longer pays."""

    name = "paid_off"
    option = "paid_off"

    def value(self, situation: Situation) -> float:
        return self.expected_by(situation, situation.today) or False

    def expected_by(self, situation: Situation, time: float) -> bool | None:
        return None if situation.paid_off_at is None else situation.paid_off_at <= time


CRITERIA: dict[str, type[Criterion]] = {
    criterion.name: criterion
    for criterion in (
        MaxOpen,
        MaxOpenSevere,
        MaxNew,
        MaxNewSevere,
        MinCasesRun,
        MinPassRate,
        MinReliability,
        MinMtbf,
        Falling,
        PaidOff,
    )
}


def criterion_named(name: str) -> type[Criterion]:
    if name not in CRITERIA:
        raise InputError(msg("There is no criterion “{name}”. Choose from {known}.", name=name, known=list(CRITERIA)))
    return CRITERIA[name]
