"""What customers would find after a release on any day from today on. It never depends on which day is planned."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.models.tabulated import TabulatedCurve

_TINY = 1e-300
_STEP = 1e-9  # of the release time: how long the rate takes to change from testing's to the field's
UNSCALED = TabulatedCurve(np.array([0.0, 1.0]), np.ones((1, 2)))


@dataclass(frozen=True, eq=False)
class FieldForecast(ABC):
    testing: Forecast
    """What testing finds until the release."""

    @abstractmethod
    def after(self, release: float) -> TabulatedCurve:
        """The rate in each future, from a release at this time on."""

    @abstractmethod
    def time_to_reliability(self, target: float, mission: float) -> float:
        """The first release time after which a mission passes without failure with this chance, or infinity."""

    @abstractmethod
    def _with_each(self, change: Callable[[Forecast], Forecast]) -> "FieldForecast":
        """The same, with this change to each forecast that it is made of."""

    @cached_property
    def without_assumed_fall(self) -> "FieldForecast":
        return self._with_each(lambda forecast: forecast.without_assumed_fall)

    @cached_property
    def at_todays_rate(self) -> "FieldForecast":
        return self._with_each(lambda forecast: forecast.at_todays_rate)

    @cached
    def with_release_at(self, release: float) -> Forecast:
        """All that is to come: from testing up to this time, and from the field after it."""
        field = self.after(release)
        testing = self.testing.futures
        if release <= self.testing.data.end:
            return replace(self.testing, futures=field, release_at=release, clock=None, at_usual_pace=None)
        before = np.append(testing.nodes[testing.nodes < release], release)
        just_after = release * (1 + _STEP)
        later = np.append(just_after, field.nodes[field.nodes > just_after])
        rates = np.hstack([testing.intensity(before), field.intensity(later)])
        return replace(self.testing, futures=TabulatedCurve(np.append(before, later), rates), release_at=release)


@dataclass(frozen=True, eq=False)
class FixedRatio(FieldForecast):
    """The field finds a fixed multiple of what continued testing would."""

    ratio: float

    @cached
    def after(self, release: float) -> TabulatedCurve:
        futures = self.testing.in_use_from(release)
        return futures if self.ratio == 1 else TabulatedCurve(futures.nodes, self.ratio * futures.rates)

    def time_to_reliability(self, target: float, mission: float) -> float:
        return float(self.testing.time_to_reliability(target, mission, self.ratio))

    def _with_each(self, change: Callable[[Forecast], Forecast]) -> "FixedRatio":
        return FixedRatio(change(self.testing), self.ratio)


@dataclass(frozen=True, eq=False)
class LearntField(FieldForecast):
    """A release today has a forecast of its own, which draws on what the earlier releases let through.

    For a later release, that forecast is scaled by the rate of continued testing then, over the same rate now.
    """

    released_today: Forecast
    factors: TabulatedCurve = UNSCALED
    """The track record's multipliers by release time. `_with_each` drops them, so they cannot unblock a release."""

    @cached
    def after(self, release: float) -> TabulatedCurve:
        nodes = self.released_today.futures.nodes
        later = nodes + max(release - nodes[0], 0)
        ratios = self._ratios * self.factors.intensity(release)[:, None]
        return TabulatedCurve(later, ratios * self.testing.in_use_from(release).intensity(later))

    @cached_property
    def _ratios(self) -> Floats:
        """Of the field's rate to testing's, in each future and at each distance from the release."""
        field = self.released_today.futures
        return field.rates / np.maximum(self.testing.steady.intensity(field.nodes), _TINY)

    @cached
    def time_to_reliability(self, target: float, mission: float) -> float:
        today = self.testing.data.end
        in_field = self.released_today.futures.faults_in(mission, today)
        in_testing = self.testing.steady.faults_in(mission, today)
        return self.testing.first_reliable(target, mission, in_field / np.maximum(in_testing, _TINY))

    def _with_each(self, change: Callable[[Forecast], Forecast]) -> "LearntField":
        return LearntField(change(self.testing), change(self.released_today))
