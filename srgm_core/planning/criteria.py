"""Exit criteria: whether each is met today, and the chance that those on counts will be met on a later date."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.clock import Unit
from srgm_core.forecasting.backlog import REPEATS, OpenForecast
from srgm_core.forecasting.counts import MAX_MEAN, CountDistribution, draw_counts
from srgm_core.forecasting.ensemble import MEMBERS, Forecast

Count = Literal["open_defects", "open_severe", "new_defects", "new_severe"]

SEARCHED = 3
"""How many lengths of the history ahead a date is looked for."""

_MOMENT = 1e-3  # lengths of the history over which a rate is taken


@dataclass(frozen=True, eq=False)
class Prospect:
    """What a release at any time from today on would leave, in each of the forecast's futures."""

    planned: Forecast
    """For the planned release date, if there is one."""
    field_ratio: float = 1
    backlog: OpenForecast | None = None
    severe_shares: Floats | None = None

    def field_means(self, time: float, length: float, *, wary: bool = False) -> Floats:
        """The faults expected in this length of use after a release at `time`.

        The planned date has its own forecast. Other dates differ from it as they do under continued testing, so that
        a day's delay never brings a jump. If `wary`, no fall is assumed that the data do not show.
        """
        planned, date = self.planned, self.planned.release_at
        if date is not None and date < planned.data.end:
            return (planned.without_assumed_fall if wary else planned).futures.between(time, time + length)
        testing, level = planned.under_continued_testing, np.asarray(self.field_ratio)
        if date is not None:
            on_the_date = [made.futures.between(date, date + length) for made in (planned, testing)]
            level = on_the_date[0] / np.maximum(on_the_date[1], 1e-300)
        basis = testing.without_assumed_fall if wary else testing
        return np.asarray(level * basis.futures.between(time, time + length))

    def new(self, time: float, length: float, *, severe: bool = False, wary: bool = False) -> CountDistribution:
        share = self.severe_shares if severe and self.severe_shares is not None else 1
        return CountDistribution.from_draws(share * self.field_means(time, length, wary=wary), self._dispersion(severe))

    def reliability(self, time: float, mission: float, *, wary: bool = False) -> float:
        """The chance of no failure in a mission that starts at a release."""
        return float(self.new(time, mission, wary=wary).at_most(0))

    def mtbf(self, time: float, confidence: float, *, wary: bool = False) -> float:
        """The mean time between failures just after a release, which is reached with this confidence."""
        moment = _MOMENT * self.planned.data.end
        return moment / max(float(np.quantile(self.field_means(time, moment, wary=wary), confidence)), 1e-300)

    def draws(self, time: float, length: float, wanted: set[Count]) -> dict[Count, Ints]:
        """Equally likely counts, which belong together place by place."""
        found: dict[Count, Ints] = {}
        if self.backlog and wanted & {"open_defects", "open_severe"}:
            found["open_defects"], found["open_severe"] = self.backlog.draws(time)
        if wanted & {"new_defects", "new_severe"}:
            rng = np.random.default_rng([self.planned.rng, 3])
            means = self.field_means(time, length).clip(max=MAX_MEAN)
            found["new_defects"] = draw_counts(means, self.planned.dispersion, rng, (REPEATS, MEMBERS))
            if self.severe_shares is not None:
                found["new_severe"] = rng.binomial(found["new_defects"], self.severe_shares)
        return found

    def _dispersion(self, severe: bool) -> float:
        """Clumps thin out with the share that is severe."""
        share = self.severe_shares.mean() if severe and self.severe_shares is not None else 1
        return 1 + (self.planned.dispersion - 1) * float(share)


@dataclass(frozen=True, eq=False)
class CountCriteria:
    """At most so many of each kind. New ones are counted over `period` after the release."""

    prospect: Prospect
    most: dict[Count, int]
    period: float
    confidence: float

    def chance_of(self, name: Count, time: float, *, wary: bool = False) -> float:
        if name in ("new_defects", "new_severe"):
            count = self.prospect.new(time, self.period, severe=name == "new_severe", wary=wary)
            return float(count.at_most(self.most[name]))
        return float((self.prospect.draws(time, self.period, {name})[name] <= self.most[name]).mean())

    def joint_chance(self, time: float) -> float:
        """That all are met by a release at this time. The noise of the draws never lifts it above one criterion's."""
        drawn = self.prospect.draws(time, self.period, set(self.most))
        met = {name: drawn[name] <= most for name, most in self.most.items()}
        exact = [self.chance_of(name, time) for name in met if name.startswith("new")]
        if len(met) == 1 and exact:
            return exact[0]
        return min([float(np.all(list(met.values()), axis=0).mean()), *exact])

    @cached_property
    def on_planned_date(self) -> float | None:
        date, today = self.prospect.planned.release_at, self.prospect.planned.data.end
        return None if date is None or date < today else self.joint_chance(date)

    @cached_property
    def first_time(self) -> float:
        """The first time after today at which the joint chance reaches the confidence, or infinity.

        It is after the planned date if that falls short, so that the two never contradict each other.
        """
        data, date = self.prospect.planned.data, self.prospect.planned.release_at
        step = 1.0 if data.unit.per_day or data.unit is Unit.INTERVAL else data.end / 100
        start, last = data.end, (1 + SEARCHED) * data.end
        if date is not None and self.on_planned_date is not None:
            if self.on_planned_date >= self.confidence and date > start:
                last = date
            else:
                start, last = date, max(last, date + data.end)

        def enough(steps: int) -> bool:
            return self.joint_chance(min(start + steps * step, last)) >= self.confidence

        low = 0
        for high in np.unique(np.geomspace(1, math.ceil((last - start) / step), 12).round().astype(int)).tolist():
            if enough(high):
                while high - low > 1:
                    middle = (low + high) // 2
                    low, high = (low, middle) if enough(middle) else (middle, high)
                return float(min(start + high * step, last))
            low = high
        return math.inf
