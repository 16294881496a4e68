"""Simulate the count on from today, with today's team or another."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import non_negative, positive
from srgm_core.data import FaultData
from srgm_core.fitting.criteria import observations
from srgm_core.fitting.engine import fit
from srgm_core.forecasting.counts import MAX_MEAN, draw_counts
from srgm_core.forecasting.ensemble import MEMBERS, Forecast
from srgm_core.forecasting.sampling import latin_hypercube
from srgm_core.forecasting.team import Team
from srgm_core.messages import InputError, msg
from srgm_core.models.tabulated import TabulatedCurve
from srgm_core.simulation.paths import Simulation, checked_size, shocked, simulate
from srgm_core.simulation.sde import POWERS, LogisticSDE, Noise, checked_noise

_DEFAULT_REACH = 3  # lengths of the history ahead, up to which a path's capacity is counted
_HEADROOM = 1e-3  # of what is to come; a logistic path never quite reaches its capacity
_MISFIT_SHARE = 0.06  # of the faults found: a logistic curve that strays less from the count fits well enough


def with_team(model: LogisticSDE, team: Team) -> LogisticSDE:
    return replace(model, later_rate=team.factor * model.rate, change_at=team.wait, change_over=team.learning)


@dataclass(frozen=True, eq=False, repr=False)
class Counts(Simulation):
    """A `Simulation` of the count of defects, whose paths never fall. Its times run from today.

    Attributes:
        capacities: The count at which each path ends.
    """

    capacities: Floats

    def finishes(self, share: float) -> Floats:
        """When each path has found this share of its own capacity, in order. Infinite beyond the horizon."""
        return np.sort(self.first_passage(share * self.capacities))


def simulate_ahead(
    ahead: Forecast,
    horizon: float,
    paths: int = 1000,
    rng: int = 0,
    *,
    team: Team | None = None,
    total_by: float | None = None,
    noise: Noise = "constant",
    noise_size: float = 1,
    steps: int = 240,
) -> Counts:
    """Simulate dN = α(t)·N·(1 − N / capacity) dt + noise (Honda et al.) from today, with terms from the forecast.

    Args:
        ahead: The forecast. A path keeps pace with one of its futures, so with today's team the two agree.
        horizon: How long to simulate, from today.
        paths: How many to draw.
        rng: The seed.
        steps: The number of steps in each path.
        team: A change in the team, which speeds the pace and leaves the capacity alone.
        total_by: A path's capacity is its future's count at this time on the history's clock. By default three
            lengths of the history ahead, or the horizon if later.
        noise: Its kind, as in `LogisticSDE`.
        noise_size: A multiple of the forecast's noise today.

    Returns:
        `.times` from today, `.paths` of the count, `.bands(levels)`, `.first_passage(count)` and `.capacities`.

    >>> import srgm_core as srgm
    >>> run = srgm.simulate_ahead(srgm.forecast(srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6])), 4, paths=50)
    >>> run.paths.shape, run.paths[:, 0].max().item()
    ((50, 241), 98.0)
    """
    count, steps = checked_size(paths, steps)
    data = ahead.data
    generator = np.random.default_rng(rng)
    times = np.linspace(0, positive(horizon, msg("horizon")), steps + 1)
    if total_by is None:
        total_by = data.end + max(_DEFAULT_REACH * data.end, horizon)
    last = ahead.checked_time(total_by)
    # The sample of futures is stratified by rank, so that a few hundred paths span the whole forecast.
    ranked = np.argsort(ahead.futures.between(data.end, min(data.end + horizon, float(last))))
    chosen = ranked[(latin_hypercube(count, generator) * MEMBERS).astype(int)]
    futures = TabulatedCurve(ahead.futures.nodes, ahead.futures.rates[chosen])
    reached = np.minimum(data.end + (team or Team()).progress(times), last)  # on the clock of today's team
    expected = futures.between(data.end, reached).clip(max=MAX_MEAN)
    in_all = futures.between(data.end, last).clip(1e-12, MAX_MEAN)
    to_come = draw_counts(in_all, ahead.dispersion, generator)

    start = max(data.total, 1)
    capacity = start + (to_come + _HEADROOM) * (1 + _HEADROOM)
    noiseless = start + expected * (to_come / in_all)[:, None]
    growth = np.diff(special.logit(noiseless / capacity[:, None]), axis=1).T  # the integral of α over each step
    variance = ahead.dispersion * np.diff(noiseless, axis=1).clip(0).T
    size = non_negative(noise_size, msg("size of the noise")) * np.sqrt(variance)
    size /= float(start) ** POWERS[checked_noise(noise)]
    values = np.full((steps + 1, count), float(start))
    for step in range(steps):
        moved = shocked(noise, values[step], size[step], generator.standard_normal(count))
        kept = np.exp(-growth[step])
        values[step + 1] = np.minimum(moved / (kept + (1 - kept) * moved / capacity), capacity)
    counts = np.floor(np.maximum.accumulate(values.T, axis=1) + 0.25) - (start - data.total)
    totals = (data.total + to_come).astype(float)
    return Counts(times, np.minimum(counts, totals[:, None]), totals)


def simulate_known(model: LogisticSDE, horizon: float, paths: int, *, steps: int = 240) -> Counts:
    """Noise alone, with the capacity and the pace taken as known. A count is the highest that its path has reached."""
    run = simulate(model, horizon, paths, steps=steps)
    return Counts(run.times, np.maximum.accumulate(run.paths, axis=1), np.full(paths, model.capacity))


def rate_at_todays_pace(ahead: Forecast, capacity: float) -> float:
    """The α at which the logistic flow starts as fast as the forecast's median rate."""
    data = ahead.data
    if capacity <= data.total:
        raise InputError(msg("{found} defects are already found. Give a total above that.", found=data.total))
    return max(float(ahead.rate_today(0.5)), 0.01 / data.end) / (data.total * (1 - data.total / capacity))


def calm_finish(model: LogisticSDE, share: float) -> float:
    """The time to this share of the capacity, with no change and no noise; and at least 1 / α."""
    odds_ratio = max(model.capacity / model.start - 1, 1e-12) / (1 / share - 1)
    return max(math.log(odds_ratio), 1) / model.rate


def logistic_fits_badly(data: FaultData) -> bool:
    """Whether the least-squares curve has no total, or strays from the count by more than chance and by over 6%."""
    logistic = fit(data, "logistic_curve", "ls")
    times, found = observations(data)
    limit = max(math.sqrt(data.total), _MISFIT_SHARE * data.total)
    return logistic.total is None or bool(np.abs(found - logistic.curve.mean(times)).max() > limit)
