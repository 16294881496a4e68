"""How many defects will be open: those open today that have yet to close, and new ones that have not closed either.

Each future draws its own closing rates by age, its own pace, and whether the team closes a fixed number or a fixed
share a week. The expected numbers are stepped through time, and the counts are drawn around them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats, Ints
from srgm_core.caching import cached
from srgm_core.checks import times
from srgm_core.data import FaultData
from srgm_core.forecasting import prior
from srgm_core.forecasting.closing import AGES, RECENT_DAYS, LifeTable, Lives, days_at_each_age
from srgm_core.forecasting.counts import MAX_MEAN, checked_levels, counts_at
from srgm_core.forecasting.ensemble import MEMBERS, RUNAWAYS, Forecast, quantile_frame
from srgm_core.forecasting.field import UNSCALED
from srgm_core.forecasting.sampling import latin_hypercube
from srgm_core.forecasting.severe import severe_shares, severe_speed
from srgm_core.forecasting.tally import TYPICAL_SPAN_DAYS, Tally
from srgm_core.forecasting.team import AS_TODAY, Teams
from srgm_core.messages import InputError, msg
from srgm_core.models.tabulated import TabulatedCurve

if TYPE_CHECKING:
    import pandas as pd

REPEATS = 2
"""Counts drawn for each future."""

_PACE_SD = 0.25  # of the log of the team's pace from here on, against its recent pace
_RECENT_PACE_LASTS = 60  # days, after which the pace is most of the way to the later one
_LATER_PACE = 0.75  # as a share of the long-run pace: after some months, a team's attention is on the next release
# A release that draws more reports than expected also draws more fixes. The pace follows that ratio to this power.
_ATTENTION = 0.25
_TINY = 1e-9
_MOST_EXTRA_EFFORT = 10  # how many times as fast a team of fixed capacity closes its last few defects
_LEAST_WORKLOAD = 1 / 30  # closings a day. It keeps the effort finite while next to nothing is open
_STEPS = np.unique(np.append(0, np.geomspace(1, 4 * AGES[-1], 36).round()))  # days ahead
_STEPS_AT_A_TIME = 6
_STANDSTILL = 1e-6  # the pace of a team that fixes nothing
# A step's new defects arrive in four batches: the share of the step left when each arrives, and each batch's size.
_WITHIN_A_STEP = np.array([0.03, 0.2, 0.5, 0.85])
_SHARES_OF_A_STEP = np.array([0.08, 0.25, 0.34, 0.33])
_MOST_GROUPS = 24


@dataclass(frozen=True, eq=False)
class _Class:
    """A class of defects that close at the same rates: the severe ones, or the others."""

    rates: Floats
    """Closing rates a day at the team's long-run pace, at each of `AGES`, with a row for each future."""
    recent_pace: Floats
    """The recent pace as a multiple of the long-run pace, in each future."""
    recent_workload: Floats
    """The closings a day that the defects open in the last weeks would have got at those rates."""
    ages: Floats
    counts: Ints
    """The defects open today, in groups of about one age."""
    shares: Floats
    """This class's share of the new defects, in each future."""


class _Course:
    """One class through time. Its records have a row for each step so far, and a column for each future."""

    def __init__(self, kind: _Class, factors: Floats) -> None:
        self.kind = kind
        self.factors = factors
        self.ages = kind.ages
        """The ages of today's groups, and then of each step's new defects."""
        self.staying = np.ones((MEMBERS, len(kind.ages)))
        """The chance that one of each of today's groups is still open."""
        self.newer = np.zeros((MEMBERS, 0))
        """How many of each step's new defects are still open."""
        self.old_means: list[Floats] = []
        self.old_variances: list[Floats] = []
        self.new_means: list[Floats] = []
        self.all_closed: list[float] = []
        self._record()

    def closings(self, days: float, pace: Floats, arrivals: Floats) -> Floats:
        """How many would close in the next step, at this multiple of the usual rates."""
        staying, newer, _ = self._after(days, pace, arrivals)
        old = (self.staying - staying) @ self.kind.counts
        return np.asarray(old + self.newer.sum(axis=1) + arrivals * self.kind.shares - newer.sum(axis=1))

    def step(self, days: float, pace: Floats, arrivals: Floats) -> None:
        self.staying, self.newer, self.ages = self._after(days, pace, arrivals)
        self._record()

    def _after(self, days: float, pace: Floats, arrivals: Floats) -> tuple[Floats, Floats, Floats]:
        rates = self.kind.rates * pace[:, None]
        stays = np.exp(-rates @ (days_at_each_age(self.ages + days) - days_at_each_age(self.ages)).T)
        groups = len(self.kind.ages)
        waits = days * _WITHIN_A_STEP
        left = np.exp(-rates @ days_at_each_age(waits).T) * _SHARES_OF_A_STEP
        newer = np.column_stack([self.newer * stays[:, groups:], arrivals * self.kind.shares * left.sum(axis=1)])
        ages = np.append(self.ages + days, np.average(waits, weights=left.sum(axis=0) + 1e-300))
        return self.staying * stays[:, :groups], newer, ages

    def _record(self) -> None:
        counts = self.kind.counts
        factors = self.factors[:, len(self.old_means)]
        staying = self.staying * factors.clip(max=1)[:, None]  # a factor above 1 adds to the new ones, below
        self.old_means.append(staying @ counts)
        self.old_variances.append((staying * (1 - staying)) @ counts)
        self.new_means.append(factors * self.newer.sum(axis=1) + (factors - 1).clip(min=0) * self.old_means[-1])
        self.all_closed.append(float(np.prod((1 - staying) ** counts, axis=1).mean()))


@dataclass(frozen=True, eq=False, repr=False)
class OpenForecast:
    """A predictive distribution of the defects that are open. Times count from the start of testing.

    Attributes:
        ahead: The forecast of new defects.
        severe: The severe defects open today, with their closing rates.
        others: The same for the other defects.
        has_fixed_capacity: In each future, whether the team closes as many a week however many are open.
        days: The days in one unit of time.
        fixes_per_week: The closings a week in the recent past.
        teams: A supposed change in the teams, for a what-if.
        factors: Multipliers on the severe and the other open counts, which match them to the earlier releases.
    """

    ahead: Forecast
    severe: _Class
    others: _Class
    has_fixed_capacity: np.ndarray
    days: float
    fixes_per_week: float
    teams: Teams = AS_TODAY
    factors: tuple[TabulatedCurve, TabulatedCurve] = (UNSCALED, UNSCALED)

    def quantiles(self, until: ArrayLike, levels: ArrayLike, *, severe: bool = False) -> Floats:
        """Quantiles of the number open at `until`: all, or only the severe ones. Several times give a row each."""
        stops = times(until)
        chances = checked_levels(levels)
        rows = [np.quantile(self.draws(stop)[severe], chances, method="inverted_cdf") for stop in stops.flat]
        return np.reshape(rows, stops.shape + chances.shape).astype(float)[()]

    @cached
    def draws(self, until: float) -> tuple[Ints, Ints]:
        """Equally likely numbers of open defects and of severe ones among them, as `REPEATS` x futures.

        All times and paces use common random numbers, so that a chance changes smoothly with them.
        """
        courses, at = self._courses_at(until)
        counts = []
        for course, (old_uniforms, new_uniforms) in zip(courses, self._common_random_numbers, strict=True):
            old = counts_at(old_uniforms, at(course.old_means), at(course.old_variances)).clip(
                max=course.kind.counts.sum()
            )
            new = at(course.new_means)
            clumping = 1 + (self.ahead.dispersion - 1) * course.kind.shares  # clumps thin out with a class's share
            counts.append(old + counts_at(new_uniforms, new, new * clumping))
        severe, others = counts
        return severe + others, severe

    def time_to_clear(self, levels: ArrayLike) -> Floats:
        """Quantiles of the time by which the severe defects open today have all closed. Infinite if one never does."""
        cleared = self._courses(len(_STEPS))[0].all_closed
        chances = checked_levels(levels)
        wait = np.where(chances > cleared[-1], np.inf, np.interp(chances, cleared, _STEPS))
        return np.asarray(self.ahead.data.end + wait / self.days)[()]

    @cached
    def with_teams(self, teams: Teams) -> "OpenForecast":
        return self if teams == self.teams else replace(self, teams=teams)

    def means(self, until: float) -> list[Floats]:
        """The mean number open in each future: of the severe defects, and of the others."""
        courses, at = self._courses_at(until)
        return [at(course.old_means) + at(course.new_means) for course in courses]

    def mean_open(self, until: ArrayLike) -> Floats:
        """The mean number open. Before today it is today's."""
        return np.asarray(np.interp((times(until) - self.ahead.data.end) * self.days, _STEPS, self._mean_open))

    @cached_property
    def _mean_open(self) -> Floats:
        """The mean at each step, with the highest futures winsorised as when a release is planned."""
        means = sum(np.add(course.old_means, course.new_means) for course in self._courses(len(_STEPS)))
        return np.asarray(np.minimum(means, np.quantile(means, 1 - RUNAWAYS, axis=1, keepdims=True)).mean(axis=1))

    def fixes_per_week_until(self, until: float) -> float:
        """The median of the closings a week from today to a later time."""
        today = self.ahead.data.end
        arrivals = self.ahead.futures.between(today, today + self.teams.testers.progress(until - today))
        fewer = sum(self.means(today)) - sum(self.means(until))
        return float(7 * np.median(arrivals + fewer) / ((until - today) * self.days))

    def _courses_at(self, until: float) -> tuple[list[_Course], Callable[[list[Floats]], Floats]]:
        """The courses at least that far, and a function that reads any of their records at that time."""
        days = (float(self.ahead.checked_time(until)) - self.ahead.data.end) * self.days
        place = float(np.interp(days, _STEPS, np.arange(len(_STEPS))))
        before = min(int(place), len(_STEPS) - 2)

        def at(records: list[Floats]) -> Floats:
            return records[before] + (place - before) * (records[before + 1] - records[before])

        # A what-if is mostly asked about one near date, so it is not followed further than that.
        is_what_if = self.teams != AS_TODAY
        steps = _STEPS_AT_A_TIME * math.ceil((before + 2) / _STEPS_AT_A_TIME) if is_what_if else len(_STEPS)
        return self._courses(min(steps, len(_STEPS))), at

    @cached_property
    def _common_random_numbers(self) -> Floats:
        rng = np.random.default_rng(self.ahead.rng)
        return np.array([latin_hypercube(REPEATS * MEMBERS, rng) for _ in range(4)]).reshape(2, 2, REPEATS, MEMBERS)

    @cached
    def _courses(self, steps: int) -> list[_Course]:
        """The courses of the severe defects and of the others, over the first `steps` of `_STEPS`."""
        ahead = _STEPS[:steps] / self.days
        of_severe, of_others = (factors.intensity(self.ahead.data.end + ahead) for factors in self.factors)
        courses = [_Course(self.severe, of_severe), _Course(self.others, of_others)]
        tested = self.ahead.data.end + self.teams.testers.progress(ahead)
        arrivals = self.ahead.futures.between(tested[:-1], tested[1:]).clip(max=MAX_MEAN)
        fix_paces = (np.diff(self.teams.fixers.progress(ahead)) / np.diff(ahead)).clip(min=_STANDSTILL)
        recent_workload = self.severe.recent_workload + self.others.recent_workload + _LEAST_WORKLOAD
        effort = np.ones(MEMBERS)
        for start, days, new, fix_pace in zip(_STEPS, np.diff(_STEPS), arrivals.T, fix_paces, strict=False):
            attention = ((new + _TINY) / (np.median(new) + _TINY)) ** _ATTENTION
            still_recent = np.exp(-(((start + days / 2) / _RECENT_PACE_LASTS) ** 2))
            paces = [
                attention * fix_pace * course.kind.recent_pace**still_recent * _LATER_PACE ** (1 - still_recent)
                for course in courses
            ]
            # The step is tried at the last step's effort, to learn how much work there is. Less work gets more effort.
            closings = sum(
                course.closings(days, effort * pace, new) / pace for course, pace in zip(courses, paces, strict=True)
            )
            workload = closings / (effort * days) + _LEAST_WORKLOAD
            effort = np.where(self.has_fixed_capacity, np.minimum(recent_workload / workload, _MOST_EXTRA_EFFORT), 1)
            for course, pace in zip(courses, paces, strict=True):
                course.step(days, effort * pace, new)
        return courses

    def to_frame(
        self, until: ArrayLike | None = None, levels: ArrayLike = (0.05, 0.5, 0.95), *, severe: bool = False
    ) -> "pd.DataFrame":
        """Quantiles of the number open, laid out as in `Forecast.to_frame`."""
        return quantile_frame(self.ahead.data, lambda t, p: self.quantiles(t, p, severe=severe), until, levels)

    def __repr__(self) -> str:
        return f"OpenForecast({self.severe.counts.sum() + self.others.counts.sum()} open today)"


def forecast_open(
    ahead: Forecast, found: ArrayLike, closed: ArrayLike, *, severe: ArrayLike | None = None
) -> OpenForecast:
    """Forecast how many defects will be open, if the team keeps its recent pace. Old defects close more slowly.

    A defect stays open with the chance exp(−∫ pace(t)·rate(age) dt). The hazard rate(age) is piecewise constant, and
    is estimated from the log with a gamma prior.

    Args:
        ahead: The forecast of new defects.
        found: When each defect so far was found, on that forecast's clock.
        closed: When each was closed, or NaN while it is open. A time after today counts as open.
        severe: Which of them are severe. Those get their own pace.

    Returns:
        `.quantiles(until, levels, severe=False)`, `.time_to_clear(levels)`, `.fixes_per_week` and `.to_frame()`.

    >>> import srgm_core as srgm
    >>> ahead = srgm.forecast(srgm.FaultData.from_counts([2, 1, 1], unit="day"))
    >>> srgm.forecast_open(ahead, [1, 1, 2, 3], [2, float("nan"), 3, float("nan")]).quantiles(3, 0.5).item()
    2.0
    """
    today = ahead.data.end
    found_at, closed_at, is_severe = _checked(found, closed, severe, today)
    lives = Lives.of(found_at, closed_at, is_severe, today, days_in_unit(ahead.data))
    shares = np.zeros(MEMBERS) if severe is None else severe_shares(is_severe, rng=ahead.rng)
    return build_open(ahead, lives, shares, counts_as_open=lives.is_open, counts_as_severe=is_severe)


def days_in_unit(data: FaultData) -> float:
    return data.unit.days or TYPICAL_SPAN_DAYS / Tally.of(data).span


def build_open(
    ahead: Forecast,
    lives: Lives,
    shares: Floats,
    earlier: Sequence[Lives] = (),
    *,
    counts_as_open: np.ndarray,
    counts_as_severe: np.ndarray,
) -> OpenForecast:
    """Build the forecast from the defects' `lives`, and from each future's severe share of the new defects.

    It starts from those in `counts_as_open`. A known issue is severe in `lives`, but not in `counts_as_severe`.
    """
    days = days_in_unit(ahead.data)
    rng = np.random.default_rng([ahead.rng, 1])
    recent_days = min(RECENT_DAYS, max(ahead.data.end * days, 1))
    whole = LifeTable.of(lives)
    prior_rates = whole.flattened(prior.learnt().closing_rates)
    weekly_paces = whole.weekly_paces(prior_rates)
    own_rates = np.divide(*whole.rates(prior_rates, weekly_paces))
    closings, expected = whole.recent_pace(own_rates)
    team_pace = rng.gamma(closings, 1 / expected, MEMBERS)
    drift = rng.lognormal(0, _PACE_SD, (MEMBERS, 1))
    has_fixed_capacity = latin_hypercube(MEMBERS, rng) < whole.chance_of_fixed_capacity(own_rates)
    has_two_classes = bool(shares.any())

    def class_of(severe: bool) -> _Class:
        """Where there are two classes, each starts from the whole log's rates and recent pace."""
        table = LifeTable.of(lives[lives.is_severe == severe])
        starting_rates = own_rates if has_two_classes else prior_rates
        if severe:
            starting_rates = starting_rates * severe_speed(earlier)
        shape, rate = table.rates(starting_rates, weekly_paces)
        class_pace = np.divide(*table.recent_pace(shape / rate * closings / expected)) if has_two_classes else 1
        rates = drift * rng.gamma(shape, 1 / rate, (MEMBERS, len(shape)))
        workload = rates @ table.recent_exposure / recent_days
        ages, counts = _grouped(lives.age_today[counts_as_open & (counts_as_severe == severe)])
        return _Class(rates, team_pace * class_pace, workload, ages, counts, shares if severe else 1 - shares)

    fixes_per_week = 7 * whole.recent_closings / recent_days
    return OpenForecast(ahead, class_of(severe=True), class_of(severe=False), has_fixed_capacity, days, fixes_per_week)


def _grouped(ages: Floats) -> tuple[Floats, Ints]:
    group = np.searchsorted(np.geomspace(1, AGES[-1], _MOST_GROUPS - 1), ages)
    counts = np.bincount(group)
    return np.bincount(group, ages)[counts > 0] / counts[counts > 0], counts[counts > 0]


def _checked(
    found: ArrayLike, closed: ArrayLike, severe: ArrayLike | None, today: float
) -> tuple[Floats, Floats, np.ndarray]:
    found_at = times(found)
    closed_at = np.asarray(closed, float)
    is_severe = np.zeros(found_at.shape, bool) if severe is None else np.asarray(severe, bool)
    if found_at.ndim != 1 or not found_at.shape == closed_at.shape == is_severe.shape:
        raise InputError(msg("Give one time found, one time closed and at most one severe mark for each defect."))
    if (wrong := (found_at > today * (1 + 1e-9)) | (closed_at < found_at)).any():
        raise InputError(
            msg(
                "Defect {row} is found after today, or closed before it was found. Correct its times.",
                row=int(wrong.argmax()) + 1,
            )
        )
    return found_at, closed_at, is_severe
