"""How uncertain a release plan is, according to the forecast."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.caching import cached
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.forecasting.ensemble import REACH, Forecast
from srgm_core.forecasting.field import UNSCALED, FieldForecast, FixedRatio, LearntField
from srgm_core.forecasting.lead_in import tested_for
from srgm_core.forecasting.sampling import latin_hypercube
from srgm_core.models.tabulated import TabulatedCurve
from srgm_core.planning.costs import Costs, LifeCycleCosts, WarrantyCosts, total_cost

_WAITS = np.append(0, np.geomspace(0.01, REACH, 100))  # in lengths of the history
_BAND_POINTS = np.linspace(0, 1, 7) ** 1.6
_LEAST_RATIO = 1e-3
_EVERY = 7  # one future in so many is costed, which is enough for a range


@dataclass(frozen=True, eq=False)
class BestTimes:
    """The cheapest release time from today on, in each of many equally likely futures."""

    today: float
    times: Floats

    def range(self, level: float = 0.8) -> tuple[float, float]:
        low, high = np.quantile(self.times, [(1 - level) / 2, (1 + level) / 2])
        return float(low), float(high)

    def range_around(self, planned: float, floor: float = 0, ceiling: float = np.inf) -> tuple[float, float]:
        """The 80% range within the plan's limits, widened where needed to include the plan's own time.

        The plan minimises the mean cost, so a few costly futures can pull its time outside that range.
        """
        low, high = np.clip(self.range(), min(floor, ceiling), ceiling).tolist()
        return min(low, planned), max(high, planned)

    @property
    def chance_testing_pays(self) -> float:
        """The chance that releasing today is too early."""
        return float((self.times > self.today).mean())


def best_times(forecast: Forecast, costs: Costs) -> BestTimes:
    today = forecast.data.end
    members = forecast.converging
    costs = _finite(forecast, costs)
    grid = np.unique((today + tested_for(forecast.data) * _WAITS).clip(max=max(costs.latest, today)))
    cost = total_cost(TabulatedCurve(members.nodes, members.rates[::_EVERY]), costs, grid)
    padded = np.pad(np.atleast_2d(cost), [(0, 0), (1, 1)], constant_values=np.nan)
    best = np.atleast_2d(cost).argmin(axis=1)
    before, at, after = (padded[np.arange(len(best)), best + step] for step in range(3))
    with np.errstate(all="ignore"):  # the vertex of the parabola through an inner minimum and its neighbours
        offset = np.nan_to_num((before - after) / (2 * (before - 2 * at + after)), posinf=0, neginf=0)
    return BestTimes(today, np.interp(best + offset, np.arange(len(grid)), grid))


def field_faults(field: FieldForecast, costs: Costs, release: float) -> CountDistribution:
    """The faults under warranty, or in the rest of the product's life, after a release at a time from today on."""
    return CountDistribution.from_draws(_field_means(field, _exposure(costs), release), field.testing.dispersion)


def field_fault_quantiles(field: FieldForecast, releases: Sequence[tuple[Costs, float]], levels: Floats) -> Floats:
    """Quantiles of `field_faults` for several releases, each with its costs and its time. Each release has a row."""
    return np.array([_quantiles(field, _exposure(costs), time, levels.tolist()) for costs, time in releases])


@cached
def _quantiles(field: FieldForecast, costs: Costs, release: float, levels: list[float]) -> Floats:
    return field_faults(field, costs, release).quantiles(levels)


def field_fault_band(field: FieldForecast, costs: Costs, times: Floats) -> tuple[Floats, Floats]:
    """The 5 and 95% quantiles of `field_faults` at many times, interpolated on a grid that a slider seldom changes."""
    data = field.testing.data
    reach = max(float(times.max()) - data.end, tested_for(data) / 4) / tested_for(data)
    grid, quantiles = _band_on_grid(field, _exposure(costs), 2.0 ** np.ceil(np.log2(reach)))
    low, high = (np.expm1(np.interp(times, grid, np.log1p(edge))) for edge in quantiles.T)
    return low, high


@cached
def _band_on_grid(field: FieldForecast, costs: Costs, reach: float) -> tuple[Floats, Floats]:
    """`reach` is in lengths of the history."""
    data = field.testing.data
    grid = data.end + reach * tested_for(data) * _BAND_POINTS
    return grid, field_fault_quantiles(field, [(costs, time) for time in grid.tolist()], np.array([0.05, 0.95]))


def _exposure(costs: Costs) -> Costs:
    """The costs with fixed dummy prices. Fault counts do not depend on prices, so one cached result serves all."""
    if isinstance(costs, LifeCycleCosts):
        return LifeCycleCosts(fix_in_test=0, fix_in_field=1, per_time=1, life=costs.life)
    return WarrantyCosts(
        fix_in_field=1,
        per_time=1,
        warranty=costs.warranty,
        warranty_sd=costs.warranty_sd,
        growth_continues=costs.growth_continues,
    )


@cached
def _field_means(field: FieldForecast, costs: Costs, release: float) -> Floats:
    """The mean faults in the field after a release at this time, in each future."""
    costs = _finite(field.testing, costs)
    start = max(release, field.testing.data.end)
    if isinstance(field, LearntField):  # like the mean cost, this leaves out the track record's factors
        field = cached(replace)(field, factors=UNSCALED)
    futures = field.after(start)
    if isinstance(costs, LifeCycleCosts):
        return futures.between(start, max(costs.life, start))
    lengths, chances = costs.lengths
    own = _own_warranties(chances, len(futures.rates))
    if costs.growth_continues:
        return np.asarray(futures.faults_in(lengths, start)[np.arange(len(own)), own])
    return np.asarray(futures.intensity(start) * lengths[own])


def priced_ratio(field: FieldForecast, costs: Costs) -> float:
    """The ratio of field to test at which the costs and the field's forecast agree on a release today."""
    if isinstance(field, FixedRatio):
        return field.ratio
    assert isinstance(field, LearntField)
    costs = _finite(field.testing, costs)
    today = field.testing.data.end
    priced_span = costs.life - today if isinstance(costs, LifeCycleCosts) else costs.mean_warranty

    def exposure(curve: TabulatedCurve) -> float:
        return float(costs.field_faults(curve, today) if priced_span > 0 else curve.intensity(today))

    ratio = exposure(field.released_today.curve) / max(exposure(field.testing.curve), 1e-300)
    return float(f"{np.clip(ratio, _LEAST_RATIO, 1 / _LEAST_RATIO):.2g}")  # as it is shown


def _own_warranties(chances: Floats, members: int) -> Ints:
    """Which of the warranty's possible lengths each future has."""
    drawn = latin_hypercube(members, np.random.default_rng(0))
    return np.searchsorted(np.cumsum(chances), drawn).clip(max=len(chances) - 1)


def _finite(forecast: Forecast, costs: Costs) -> Costs:
    if isinstance(costs, LifeCycleCosts) and np.isinf(costs.life):
        return replace(costs, life=float(forecast.futures.nodes[-1]))
    return costs
