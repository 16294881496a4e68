"""What a release at any time from today on would leave: the defects open, and the new ones that customers meet."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.caching import cached
from srgm_core.forecasting.backlog import REPEATS, OpenForecast
from srgm_core.forecasting.counts import CountDistribution, counts_at
from srgm_core.forecasting.ensemble import MEMBERS
from srgm_core.forecasting.field import FieldForecast
from srgm_core.forecasting.sampling import latin_hypercube
from srgm_core.forecasting.team import AS_TODAY, Team, Teams
from srgm_core.planning.readiness.lineage import Lineage
from srgm_core.planning.readiness.open_defects import OpenDefects
from srgm_core.planning.readiness.track_record import backlog_with_record

_MOMENT = 1e-3  # lengths of the history over which a rate is taken


@dataclass(frozen=True, eq=False)
class Outcomes:
    field: FieldForecast
    open_defects: OpenDefects
    lineage: Lineage
    teams: Teams = AS_TODAY
    """A supposed change in the teams, for a what-if."""

    @cached_property
    def at_todays_rate(self) -> "Outcomes":
        """The outcomes with no more fall in the rate than has been shown. Only holds use them."""
        return replace(self, field=self.field.at_todays_rate)

    @cached
    def with_teams(self, teams: Teams) -> "Outcomes":
        return replace(self, teams=teams)

    @property
    def backlog(self) -> OpenForecast | None:
        """The defects that will be open, if testing goes on until the release."""
        backlog = self.open_defects.forecast(self.field.testing)
        return backlog and backlog_with_record(backlog, self.lineage).with_teams(self.teams)

    def tested_by(self, time: float) -> float:
        """The test time reached by then. It differs from `time` only if a what-if changes the testers' pace."""
        today = self.lineage.data.end
        if self.teams.testers == Team():
            return time
        return today + float(self.teams.testers.progress(time - today))

    @cached
    def new(self, release: float, length: float, *, severe: bool = False) -> CountDistribution:
        """The new defects in this length of use after a release."""
        shares = self._severe_shares if severe else np.ones(1)
        clumping = self.field.testing.dispersion - 1  # clumps thin out with the share that is severe
        return CountDistribution.from_draws(shares * self._means(release, length), 1 + clumping * float(shares.mean()))

    @cached
    def new_draws(self, release: float, length: float, *, severe: bool = False) -> Ints:
        """Equally likely counts from `new`. Each belongs to the same simulated future as the backlog's draw."""
        means = self._means(release, length)
        counts = counts_at(self._common_random_numbers[0], means, means * self.field.testing.dispersion)
        if not severe:
            return counts
        means = counts * self._severe_shares
        return counts_at(self._common_random_numbers[1], means, means * (1 - self._severe_shares)).clip(max=counts)

    @cached_property
    def _common_random_numbers(self) -> Floats:
        rng = np.random.default_rng([self.field.testing.rng, 3])
        return np.array([latin_hypercube(REPEATS * MEMBERS, rng) for _ in range(2)]).reshape(2, REPEATS, MEMBERS)

    def reliability(self, release: float, mission: float) -> float:
        """R(mission | release): the forecast chance of no failure in a mission that starts at the release."""
        return float(self.new(release, mission).at_most(0))

    def mtbf(self, release: float, confidence: float) -> float:
        """The MTBF just after a release, 1/λ, with λ at the `confidence` quantile of the forecast."""
        moment = _MOMENT * self.lineage.data.end
        return moment / max(float(np.quantile(self._means(release, moment), confidence)), 1e-300)

    def _means(self, release: float, length: float) -> Floats:
        tested = self.tested_by(release)
        return self.field.after(tested).between(tested, tested + length)

    @property
    def _severe_shares(self) -> Floats:
        shares = self.open_defects.coming_severe_shares
        assert shares is not None, "the log does not say which defects are severe"
        return shares
