"""The SDE from today on the chosen basis, with and without the change in the team."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, horizon_of
from srgm_app.project.terms import deadline, given
from srgm_app.results.models.fits import pinned_fit
from srgm_app.text import estimate
from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.clock import round_length
from srgm_core.fitting.result import Fit
from srgm_core.forecasting.ensemble import REACH, Forecast
from srgm_core.forecasting.one_model import model_forecast
from srgm_core.forecasting.team import Team
from srgm_core.messages import Message, msg
from srgm_core.planning.defaults import first_month
from srgm_core.planning.release.verdict import screen
from srgm_core.simulation.ahead import (
    Counts,
    calm_finish,
    rate_at_todays_pace,
    simulate_ahead,
    simulate_known,
    with_team,
)
from srgm_core.simulation.estimation import SDEFit, fit_sde
from srgm_core.simulation.sde import NOISES, LogisticSDE, Noise

PATHS = 2000
_NEARLY_ALL = 0.999  # of the defects that remain under a model; its curve never finds the last fraction
_LONGEST_RUN = 25  # lengths of the history; a model with a long tail is simulated no further


@dataclass(frozen=True, eq=False)
class Run:
    simulation: Counts
    finishes: Floats
    """Times from today, rising. Infinite for a path that does not finish."""

    def finish(self, level: float) -> float:
        return float(self.finishes[int(level * len(self.finishes))])


@dataclass(frozen=True, eq=False)
class Scenario:
    """The simulation from today under the project's settings. Its properties raise `InputError` for bad input."""

    project: Project
    stretch: float = 1
    """A multiple of “Count ahead”, to show how far a result depends on it."""

    @property
    def total_is_known(self) -> bool:
        """Until the user chooses, it is so for a project saved with a total or a fitted pace."""
        settings = self.project.settings.simulation
        if settings.basis:
            return settings.basis == "known"
        return settings.capacity is not None or settings.pace == "fitted"

    @cached_property
    def fit(self) -> Fit | None:
        """The model that is the basis. None for the forecast."""
        return pinned_fit(self.project)

    @property
    def forecast(self) -> Forecast:
        return cached(model_forecast)(self.fit) if self.fit else candidate_of(self.project).testing_forecast

    @property
    def remaining(self) -> float | None:
        """The defects that remain under the model. None where the basis has no total."""
        return self.fit.remaining if self.fit else None

    @cached_property
    def horizon(self) -> float:
        """Defects count up to this time: until a model with a total has none left, and otherwise “Count ahead”."""
        today = self.project.data.end
        if self.fit and self.remaining is not None:
            wait = self.fit.curve.time_to_faults(_NEARLY_ALL * self.remaining, today) if self.remaining else 0
            return today + float(np.clip(wait, today / 10, REACH * today))
        return today + self.stretch * (horizon_of(self.project) - today)

    @property
    def why_no_date(self) -> Message | None:
        """Without a falling rate, a finishing date would only repeat the horizon."""
        if screened := screen(candidate_of(self.project).data):
            return screened.reason
        if self.fit and math.isinf(self.fit.curve.peak):
            return msg("Under this model, the rate of defects never falls. Choose another model.")
        return None

    @property
    def has_finish(self) -> bool:
        """Whether a finishing date lies ahead, and can be given."""
        return not (self.why_no_date or self.reached)

    @cached_property
    def fits(self) -> dict[Noise, SDEFit]:
        data = self.project.data
        return {noise: cached(fit_sde)(data, noise) for noise in NOISES}

    @property
    def default_noise(self) -> Noise:
        return max(self.fits, key=lambda noise: self.fits[noise].loglik) if self.total_is_known else "constant"

    @property
    def noise(self) -> Noise:
        return self.project.settings.simulation.noise or self.default_noise

    @cached_property
    def totals(self) -> list[int]:
        """The basis's 10, 50 and 90% quantiles of the count at the horizon."""
        coming = self.forecast.quantiles(self.horizon, [0.1, 0.5, 0.9])
        return [self.project.data.total + int(count) for count in coming]

    @property
    def default_capacity(self) -> float:
        found = self.project.data.total
        return float(max(self.totals[1] if self.remaining is None else found + round(self.remaining), found + 1))

    @property
    def capacity(self) -> float:
        """The total, where it is taken as known."""
        return given(self.project.settings.simulation.capacity, self.default_capacity)

    @property
    def share(self) -> float:
        return self.project.settings.simulation.share / 100

    @property
    def target(self) -> float:
        """The count at which the median path finishes."""
        return self.share * (self.capacity if self.total_is_known else self.totals[1])

    @property
    def reached(self) -> bool:
        return self.project.data.total >= self.target

    @cached_property
    def known_model(self) -> LogisticSDE:
        data = self.project.data
        settings = self.project.settings.simulation
        rate = rate_at_todays_pace(self.forecast, self.capacity)
        if settings.pace == "fitted":
            rate = cached(fit_sde)(data, self.noise, capacity=self.capacity).model.rate
        sigma = settings.noise_size * self.fits[self.noise].model.sigma
        return LogisticSDE(start=data.total, capacity=self.capacity, rate=rate, sigma=sigma, noise=self.noise)

    @cached_property
    def baseline_finish(self) -> float:
        """About how long today's team needs, which sets how long is simulated."""
        data = self.project.data
        if self.total_is_known:
            return calm_finish(self.known_model, self.share)
        waits = np.geomspace(1e-4, 1, 100) * (self.horizon - data.end)
        means = np.median(self.forecast.futures.between(data.end, data.end + waits), axis=0)
        return max(float(np.interp(self.target - data.total, means, waits)), data.end / 10)

    @property
    def release_time(self) -> float:
        """The planned date. Without one it is a deadline that was typed, or else a month from today."""
        data = self.project.data
        if self.has_planned_date:
            return candidate_of(self.project).decision_time
        return max(deadline(data, self.project.settings.simulation, data.end + first_month(data)), data.end)

    @property
    def has_planned_date(self) -> bool:
        return candidate_of(self.project).decision_time > self.project.data.end

    @property
    def default_wait(self) -> float:
        return self._rounded(self._time_for_a_change / 10)

    @property
    def default_learning(self) -> float:
        return self._rounded(self._time_for_a_change / 2)

    @property
    def _time_for_a_change(self) -> float:
        """It does not depend on the basis, because the what-if on the exit criteria shares the change."""
        data = self.project.data
        return self.release_time - data.end if self.has_planned_date else first_month(data)

    def _rounded(self, length: float) -> float:
        return max(round_length(length), 1) if self.project.data.calendar else round_length(length)

    @property
    def deadline(self) -> float:
        return deadline(self.project.data, self.project.settings.simulation, self.release_time)

    def team(self, change: str, factor: float | None = None) -> Team:
        """The team under this change. Without `factor`, it is the testers."""
        settings = self.project.settings.simulation
        learning = given(settings.learning, self.default_learning) if change == "ramp" else 0
        factor = given(factor, settings.factor)
        return Team() if change == "none" else Team(factor, given(settings.wait, self.default_wait), learning)

    @property
    def length(self) -> float:
        """How long is simulated."""
        today = self.project.data.end
        slowest = float(np.clip(self.project.settings.simulation.factor, 0.25, 1))
        to_deadline = self.deadline - today
        if self.total_is_known:
            return min(max(2.5 * self.baseline_finish / slowest, to_deadline), 25 * self.baseline_finish)
        if self.remaining is None:
            return (self.horizon - today) / slowest
        return min(max(10 * self.baseline_finish / slowest, to_deadline), _LONGEST_RUN * today)

    def run(self, change: str) -> Run:
        team = self.team(change)
        if self.total_is_known:
            counts = simulate_known(with_team(self.known_model, team), self.length, PATHS)
        else:
            size = self.project.settings.simulation.noise_size
            counts = simulate_ahead(
                self.forecast, self.length, PATHS, team=team, total_by=self.horizon, noise=self.noise, noise_size=size
            )
        return Run(counts, counts.finishes(self.share))

    @cached_property
    def changed(self) -> Run:
        return self.run(self.project.settings.simulation.change)

    @cached_property
    def unchanged(self) -> Run:
        return self.run("none")

    @property
    def drawn_until(self) -> float:
        today = self.project.data.end
        finishes = [run.finish(0.9) for run in (self.changed, self.unchanged) if self.has_finish]
        return min(1.1 * max(*finishes, self.deadline - today, today / 3), self.length)

    @property
    def counted_for(self) -> float:
        """Without a finishing date, the runs are compared by what they find in this time: up to the deadline."""
        data = self.project.data
        return min(self.deadline - data.end if self.deadline > data.end else first_month(data), self.length)

    def new_defects(self, run: Run) -> list[int]:
        """The 10, 50 and 90% quantiles of what a run finds in `counted_for`."""
        counts = run.simulation
        found = [np.interp(self.counted_for, counts.times, band) for band in counts.bands([0.1, 0.5, 0.9])]
        return [round(count) - self.project.data.total for count in found]

    def chance_by_deadline(self, run: Run) -> float | None:
        """None where the data support no finishing date."""
        return None if self.why_no_date else float((run.finishes <= self.deadline - self.project.data.end).mean())

    def when(self, wait: float) -> Message:
        data = self.project.data
        if math.isinf(wait):
            return msg("after {when}", when=estimate(data, data.end + self.length))
        return estimate(data, data.end + wait) if wait > 0 else msg("today")
