"""What a release would let through."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.forecasting.backlog import REPEATS, OpenForecast
from srgm_core.forecasting.counts import MAX_MEAN, CountDistribution, draw_counts
from srgm_core.forecasting.ensemble import MEMBERS, Forecast

Count = Literal["open_defects", "open_severe", "new_defects", "new_severe"]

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
