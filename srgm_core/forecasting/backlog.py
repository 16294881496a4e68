"""How many defects will be open: those open today that have yet to close, and new ones that have not closed either.

A defect closes at a rate that depends on its age. The rates start from those of real projects, and give way to the
log's own.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats, Ints
from srgm_core.checks import times
from srgm_core.forecasting import prior
from srgm_core.forecasting.counts import MAX_MEAN, checked_levels, draw_counts
from srgm_core.forecasting.ensemble import MEMBERS, Forecast, quantile_frame
from srgm_core.forecasting.tally import TYPICAL_SPAN_DAYS, Tally
from srgm_core.messages import InputError, msg

if TYPE_CHECKING:
    import pandas as pd

AGES = np.array([0, 1, 3, 7, 14, 30, 60, 120, 240, 480, 960.0])
"""In days. The rate of closing is constant between these, and a defect older than the last never closes."""
REPEATS = 2
"""Counts drawn for each future."""

_HALF_DAY = 0.5  # a defect is found, on average, in the middle of its day
_PRIOR_CLOSINGS_IN_ALL, _PRIOR_CLOSINGS_AT_AN_AGE = 6, 3  # how many of the log's closings the usual rates are worth
_PACE_CHANGE, _PACE_SD = -0.15, 0.35  # of the log of the team's pace from here on, against its pace so far
_STEPS = np.linspace(0, 1, 25) ** 2  # back from the day in question, since the latest arrivals matter most
_MOST_FOR_A_SHARE = 100  # the share of severe defects drifts, so no log pins it closer than this many would
_MOST_GROUPS = 24
_REMEMBERED = 100


@dataclass(frozen=True, eq=False)
class _Class:
    """Defects that close alike."""

    rates: Floats
    """A day, at each of `AGES`, with a row for each future."""
    ages: Floats
    counts: Ints
    """Those open today, in groups of about one age."""
    shares: Floats
    """Of the new defects, in each future."""

    def staying(self, ages: Floats, days: Floats | float) -> Floats:
        """The chance that a defect of each age is still open so many days later."""
        spent = days_at_each_age(ages + days) - days_at_each_age(ages)
        return np.asarray(np.exp(-self.rates @ spent.T))


@dataclass(frozen=True, eq=False, repr=False)
class OpenForecast:
    """A predictive distribution of the defects that are open. Times count from the start of testing."""

    ahead: Forecast
    severe: _Class
    others: _Class
    days: float
    """In one unit of time."""
    _drawn: dict[float, tuple[Ints, Ints]] = field(default_factory=dict)

    def quantiles(self, until: ArrayLike, levels: ArrayLike, *, severe: bool = False) -> Floats:
        """Quantiles of the number open at `until`: all, or only the severe ones. Several times give a row each."""
        stops, chances = times(until), checked_levels(levels)
        rows = [np.quantile(self.draws(stop)[severe], chances, method="inverted_cdf") for stop in stops.flat]
        return np.reshape(rows, stops.shape + chances.shape).astype(float)[()]

    def draws(self, until: float) -> tuple[Ints, Ints]:
        """Equally likely numbers of open defects and of severe ones among them, as `REPEATS` x futures."""
        stop = float(self.ahead.checked_time(until))
        if (drawn := self._drawn.get(stop)) is None:
            if len(self._drawn) > _REMEMBERED:
                self._drawn.clear()
            drawn = self._drawn[stop] = self._draw(stop)
        return drawn

    def _draw(self, stop: float) -> tuple[Ints, Ints]:
        today = self.ahead.data.end
        rng, cuts = np.random.default_rng(self.ahead.rng), stop - (stop - today) * _STEPS
        arrivals = self.ahead.futures.between(cuts[1:], cuts[:-1]).clip(max=MAX_MEAN)
        waited = (stop - (cuts[1:] + cuts[:-1]) / 2) * self.days
        counts = []
        for kind in (self.severe, self.others):
            new = kind.shares * (arrivals * kind.staying(np.zeros(1), waited)).sum(axis=1)
            stays = kind.staying(kind.ages, (stop - today) * self.days)
            old = rng.binomial(kind.counts, stays, (REPEATS, *stays.shape)).sum(axis=2)
            counts.append(old + draw_counts(new, self.ahead.dispersion, rng, (REPEATS, MEMBERS)))
        return counts[0] + counts[1], counts[0]

    def time_to_clear(self, levels: ArrayLike) -> Floats:
        """Quantiles of the time by which the severe defects open today have all closed. Infinite if one never does."""
        waits, kind = np.append(0, np.geomspace(0.5, AGES[-1], 80)), self.severe
        cleared = [np.prod((1 - kind.staying(kind.ages, days)) ** kind.counts, axis=1).mean() for days in waits]
        wait = np.append(waits, np.inf)[np.searchsorted(cleared, checked_levels(levels))]
        return np.asarray(self.ahead.data.end + wait / self.days)[()]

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
    """Forecast how many defects will be open. Old ones close more slowly than new ones, and some never do.

    Args:
        ahead: The forecast of new defects.
        found: When each defect so far was found, on that forecast's clock.
        closed: When each was closed, or NaN while it is open. A time after today counts as open.
        severe: Which of them are severe. Those get their own pace.

    Returns:
        `.quantiles(until, levels, severe=False)`, `.time_to_clear(levels)` and `.to_frame()`.
        docs/criteria.md has the method.

    >>> import srgm_core as srgm
    >>> ahead = srgm.forecast(srgm.FaultData.from_counts([2, 1, 1], unit="day"))
    >>> srgm.forecast_open(ahead, [1, 1, 2, 3], [2, float("nan"), 3, float("nan")]).quantiles(3, 0.5).item()
    2.0
    """
    today = ahead.data.end
    found, closed, severe = _checked(found, closed, severe, today)
    days = ahead.data.unit.days or TYPICAL_SPAN_DAYS / Tally.of(ahead.data).span
    is_open = ~(closed <= today)
    ages = (np.where(is_open, today, closed) - found) * days + _HALF_DAY
    rng = np.random.default_rng([ahead.rng, 1])
    usual = prior.learnt().closing_rates
    if severe.any():  # each class then starts from the rates of the whole log
        usual = np.divide(*_posterior(ages, is_open, usual))
    pace = rng.lognormal(_PACE_CHANGE, _PACE_SD, (MEMBERS, 1))
    shares = severe_shares(severe, ahead.rng) if severe.any() else np.zeros(MEMBERS)

    def class_of(rows: np.ndarray, share: Floats) -> _Class:
        closings, exposure = _posterior(ages[rows], is_open[rows], usual)
        rates = pace * rng.gamma(closings, 1 / exposure, (MEMBERS, len(closings)))
        return _Class(rates, *_grouped(ages[rows & is_open]), share)

    return OpenForecast(ahead, class_of(severe, shares), class_of(~severe, 1 - shares), days)


def severe_shares(severe: np.ndarray, rng: int = 0) -> Floats:
    """The share of new defects that will be severe, in each future."""
    weight = min(_MOST_FOR_A_SHARE / max(len(severe), 1), 1)
    return np.random.default_rng([rng, 2]).beta(weight * severe.sum() + 0.5, weight * (~severe).sum() + 0.5, MEMBERS)


def days_at_each_age(ages: Floats) -> Floats:
    """For defects that have reached these ages, the days spent between each pair of `AGES`."""
    return np.asarray(np.clip(ages[:, None] - AGES[:-1], 0, np.diff(AGES)))


def closings_and_exposure(ages: Floats, is_open: np.ndarray) -> tuple[Floats, Floats]:
    """Between each pair of `AGES`: how many defects closed, and how many days they all spent open."""
    distinct, counts = np.unique(ages, return_counts=True)
    return np.histogram(ages[~is_open], AGES)[0].astype(float), counts @ days_at_each_age(distinct)


def _posterior(ages: Floats, is_open: np.ndarray, usual: Floats) -> tuple[Floats, Floats]:
    """The shape and rate of a gamma distribution at each age, around the usual rates times the log's overall pace."""
    closings, exposure = closings_and_exposure(ages, is_open)
    pace = (closings.sum() + _PRIOR_CLOSINGS_IN_ALL) / (exposure @ usual + _PRIOR_CLOSINGS_IN_ALL)
    return closings + _PRIOR_CLOSINGS_AT_AN_AGE, exposure + _PRIOR_CLOSINGS_AT_AN_AGE / (pace * usual)


def _grouped(ages: Floats) -> tuple[Floats, Ints]:
    group = np.searchsorted(np.geomspace(1, AGES[-1], _MOST_GROUPS - 1), ages)
    counts = np.bincount(group)
    return np.bincount(group, ages)[counts > 0] / counts[counts > 0], counts[counts > 0]


def _checked(
    found: ArrayLike, closed: ArrayLike, severe: ArrayLike | None, today: float
) -> tuple[Floats, Floats, np.ndarray]:
    first, last = times(found), np.asarray(closed, float)
    marks = np.zeros(first.shape, bool) if severe is None else np.asarray(severe, bool)
    if first.ndim != 1 or not first.shape == last.shape == marks.shape:
        raise InputError(msg("Give one time found, one time closed and at most one severe mark for each defect."))
    if (wrong := (first > today * (1 + 1e-9)) | (last < first)).any():
        raise InputError(
            msg(
                "Defect {row} is found after today, or closed before it was found. Correct its times.",
                row=int(wrong.argmax()) + 1,
            )
        )
    return first, last, marks
