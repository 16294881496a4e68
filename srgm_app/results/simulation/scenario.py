"""The simulation that a project's settings ask for, with and without the change in the team."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, horizon_of
from srgm_app.project.terms import deadline, given
from srgm_app.text import estimate
from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.clock import round_length
from srgm_core.forecasting.team import Team
from srgm_core.messages import Message, msg
from srgm_core.planning.defaults import first_month
from srgm_core.planning.release.verdict import has_enough_data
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

    @property
    def basis(self) -> str:
        """Until the user chooses, it is "known" for a project saved with a total, a pace or the paper's form."""
        settings = self.project.settings.simulation
        own = settings.capacity is not None or settings.paper_form or settings.pace == "fitted"
        return settings.basis or ("known" if own else "forecast")

    @cached_property
    def fits(self) -> dict[Noise, SDEFit]:
        data = self.project.data
        return {noise: cached(fit_sde)(data, noise) for noise in NOISES}

    @property
    def default_noise(self) -> Noise:
        return "constant" if self.basis == "forecast" else max(self.fits, key=lambda noise: self.fits[noise].loglik)

    @property
    def noise(self) -> Noise:
        return self.project.settings.simulation.noise or self.default_noise

    @cached_property
    def totals(self) -> list[int]:
        """The forecast's 10, 50 and 90% quantiles of the count at the horizon."""
        coming = candidate_of(self.project).testing_forecast.quantiles(horizon_of(self.project), [0.1, 0.5, 0.9])
        return [self.project.data.total + int(count) for count in coming]

    @property
    def default_capacity(self) -> float:
        return float(max(self.totals[1], self.project.data.total + 1))

    @property
    def capacity(self) -> float:
        """With the forecast as the basis, the median of the paths' own."""
        typed = self.project.settings.simulation.capacity
        return given(typed, self.default_capacity) if self.basis == "known" else self.totals[1]

    @property
    def share(self) -> float:
        return self.project.settings.simulation.share / 100

    @property
    def target(self) -> float:
        return self.capacity * self.share

    @property
    def reached(self) -> bool:
        return self.project.data.total >= self.target

    def known_model(self, noise: Noise) -> LogisticSDE:
        project = self.project
        settings = self.project.settings.simulation
        capacity = self.capacity
        rate = rate_at_todays_pace(candidate_of(project).testing_forecast, capacity)
        if settings.pace == "fitted":
            rate = cached(fit_sde)(project.data, self.noise, capacity=capacity).model.rate
        sigma = settings.noise_size * self.fits[noise].model.sigma
        terms = {"start": project.data.total, "capacity": capacity, "rate": rate, "sigma": sigma}
        return LogisticSDE(**terms, noise=noise, paper_form=settings.paper_form)

    @cached_property
    def baseline_finish(self) -> float:
        """About how long today's team needs, which sets the scale of the controls."""
        project = self.project
        if self.basis == "known" and self.capacity > project.data.total:
            return calm_finish(self.known_model(self.noise), self.share)
        today = project.data.end
        times = np.linspace(project.data.end, horizon_of(project), 100)
        means = np.median(candidate_of(project).testing_forecast.futures.between(today, times), axis=0)
        return max(float(np.interp(self.target - project.data.total, means, times)) - today, today / 10)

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
        data = self.project.data
        return min(self.baseline_finish, self.release_time - data.end if self.has_planned_date else first_month(data))

    def _rounded(self, length: float) -> float:
        return max(round_length(length), 1) if self.project.data.calendar else round_length(length)

    @property
    def default_deadline(self) -> float:
        today = self.project.data.end
        if self.has_planned_date:
            return self.release_time
        return today + math.ceil(0.7 * self.baseline_finish / self.default_wait) * self.default_wait

    @property
    def deadline(self) -> float:
        return deadline(self.project.data, self.project.settings.simulation, self.default_deadline)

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
        if self.basis == "forecast":
            return (horizon_of(self.project) - today) / slowest
        return min(max(2.5 * self.baseline_finish / slowest, self.deadline - today), 25 * self.baseline_finish)

    def run(self, change: str, noise: Noise | None = None, paths: int = PATHS) -> Run:
        project = self.project
        team = self.team(change)
        noise = noise or self.noise
        if self.basis == "known":
            counts = simulate_known(with_team(self.known_model(noise), team), self.length, paths)
        else:
            size = project.settings.simulation.noise_size
            forecast = candidate_of(project).testing_forecast
            counts = simulate_ahead(
                forecast, self.length, paths, team=team, total_by=horizon_of(project), noise=noise, noise_size=size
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
        finishes = self.changed.finish(0.9), self.unchanged.finish(0.9), self.baseline_finish
        return min(1.1 * max(*finishes, self.deadline - self.project.data.end), self.length)

    def chance_by_deadline(self, run: Run) -> float | None:
        """None with too few defects to state a chance."""
        data = self.project.data
        return float((run.finishes <= self.deadline - data.end).mean()) if has_enough_data(data) else None

    def when(self, wait: float) -> Message:
        data = self.project.data
        if math.isinf(wait):
            return msg("after {when}", when=estimate(data, data.end + self.length))
        return estimate(data, data.end + wait) if wait > 0 else msg("today")
