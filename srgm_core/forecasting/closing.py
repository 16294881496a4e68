"""How a team closes defects: at a rate for each age, times a pace that changes from week to week.

All times here are in days.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from srgm_core.arrays import Floats

AGES = np.array([0, 1, 3, 7, 14, 30, 60, 120, 240, 480, 960.0])
"""The rate of closing is constant between these, and a defect older than the last never closes."""
RECENT_DAYS = 14

_WEEKS = 26  # that each have a pace of their own; all before them share one
_RECENT_WEEKS = RECENT_DAYS // 7
# The strength of each prior, as a number of closings:
_PRIOR_IN_ALL = 6
_PRIOR_AT_AN_AGE = 3
_PRIOR_IN_A_WEEK = 10
_PRIOR_RECENT = 5
_SHARE_WITH_FIXED_CAPACITY = 0.05  # of teams, before the log is seen
_FLATTENINGS = np.linspace(0, 1, 21)  # from the prior's fall with age to none
_DOUBT_OF_FLATTENING = 12  # before the log is seen, a flattening u has the weight exp(-12u)
_ROUNDS = 4
_LEAST_WEEKS = 4
_HALF_DAY = 0.5  # a defect is found, on average, in the middle of its day


@dataclass(frozen=True, eq=False)
class Lives:
    """How long each of some defects has been open, in days."""

    age_today: Floats
    days_open: Floats
    """Its age when it closed, or today if it is open."""
    is_open: np.ndarray
    is_severe: np.ndarray

    @classmethod
    def of(cls, found: Floats, closed: Floats, is_severe: np.ndarray, today: float, days: float = 1) -> Self:
        """From times on a clock with this many `days` to its unit. One that closed after today is open."""
        is_open = ~(closed <= today)
        age_today = (today - found) * days + _HALF_DAY
        days_open = (np.where(is_open, today, closed) - found) * days + _HALF_DAY
        return cls(age_today, days_open, is_open, is_severe)

    def __getitem__(self, rows: np.ndarray) -> Self:
        return type(self)(self.age_today[rows], self.days_open[rows], self.is_open[rows], self.is_severe[rows])


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Closings, and the days that defects spent open. Rows are weeks back from today, and columns are ages."""

    closings: Floats
    exposure: Floats

    @classmethod
    def of(cls, lives: Lives) -> Self:
        closed = lives[~lives.is_open]
        week_ends = np.append(7.0 * np.arange(_WEEKS + 1), np.inf)
        closed_ago = closed.age_today - closed.days_open
        closings = np.histogram2d(closed_ago.clip(min=0), closed.days_open, [week_ends, AGES])[0]
        # Each pair of ages is packed into one complex number, so that `unique` can count equal pairs.
        distinct, counts = np.unique(lives.age_today + 1j * lives.days_open, return_counts=True)
        reached = [np.clip(distinct.real - ago, 0, distinct.imag) for ago in week_ends]
        spent = np.array([counts @ days_at_each_age(ages) for ages in reached])
        return cls(closings, -np.diff(spent, axis=0))

    @property
    def recent_closings(self) -> float:
        return float(self.closings[:_RECENT_WEEKS].sum())

    @property
    def recent_exposure(self) -> Floats:
        return np.asarray(self.exposure[:_RECENT_WEEKS].sum(axis=0))

    def flattened(self, prior_rates: Floats) -> Floats:
        """The prior's rates r(age), made flatter as the log suggests: r(age)·(r(0) / r(age))^u, with u estimated.

        A team that closes every defect young has no data on old ones. This keeps their rates from falling steeply.
        """
        closings = self.closings.sum(axis=0)
        flatter = prior_rates * (prior_rates[0] / prior_rates) ** _FLATTENINGS[:, None]
        expected = flatter @ self.exposure.sum(axis=0)
        # The Poisson likelihood, with the log's overall multiplier integrated out over its gamma prior.
        loglik = np.log(flatter) @ closings - (closings.sum() + _PRIOR_IN_ALL) * np.log(expected + _PRIOR_IN_ALL)
        return np.asarray(np.exp(special.softmax(loglik - _DOUBT_OF_FLATTENING * _FLATTENINGS) @ np.log(flatter)))

    def weekly_paces(self, prior_rates: Floats) -> Floats:
        """Each week's pace against the team's long-run one. Paces and rates are confounded, so are fitted in turn."""
        paces = np.ones(len(self.closings))
        for _ in range(_ROUNDS):
            expected = self.exposure @ np.divide(*self.rates(prior_rates, paces))
            paces = (self.closings.sum(axis=1) + _PRIOR_IN_A_WEEK) / (expected + _PRIOR_IN_A_WEEK)
        return paces

    def rates(self, prior_rates: Floats, paces: Floats) -> tuple[Floats, Floats]:
        """A gamma distribution's shape and rate at each age, around `prior_rates` times the log's multiplier."""
        closings = self.closings.sum(axis=0)
        exposure = paces @ self.exposure
        multiplier = (closings.sum() + _PRIOR_IN_ALL) / (exposure @ prior_rates + _PRIOR_IN_ALL)
        return closings + _PRIOR_AT_AN_AGE, exposure + _PRIOR_AT_AN_AGE / (multiplier * prior_rates)

    def recent_pace(self, rates: Floats) -> tuple[float, float]:
        """A gamma distribution's shape and rate for the last weeks' closings over what these rates would give."""
        expected = float(self.recent_exposure @ rates)
        return self.recent_closings + _PRIOR_RECENT, expected + _PRIOR_RECENT

    def chance_of_fixed_capacity(self, rates: Floats) -> float:
        """Whether the weeks' closings look more like a constant number than a constant share of what was open."""
        expected = self.exposure[:_WEEKS] @ rates
        active = expected > 1
        closings = self.closings[:_WEEKS].sum(axis=1)[active]
        if active.sum() < _LEAST_WEEKS or not closings.any():
            return _SHARE_WITH_FIXED_CAPACITY
        means = np.array([np.ones(len(closings)), expected[active]])
        means *= closings.sum() / means.sum(axis=1, keepdims=True)
        # If the pace has changed, both fit badly. The dispersion then weakens the evidence for either.
        dispersion = max(((closings - means) ** 2 / means).sum(axis=1).min() / (len(closings) - 1), 1)
        loglik_fixed_number, loglik_fixed_share = special.xlogy(closings, means).sum(axis=1) / dispersion**2
        return float(
            special.expit(loglik_fixed_number - loglik_fixed_share + special.logit(_SHARE_WITH_FIXED_CAPACITY))
        )


def days_at_each_age(ages: Floats) -> Floats:
    """For defects that have reached these ages, the days spent between each pair of `AGES`."""
    return np.asarray(np.clip(ages[:, None] - AGES[:-1], 0, np.diff(AGES)))
