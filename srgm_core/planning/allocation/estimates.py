"""What remains in each module and how fast testing finds it, estimated from the modules' histories.

Each module follows the exponential model from the time when the whole project's rate peaked. The logs of their decay
rates are drawn from one normal distribution, so a module with little evidence is shrunk toward the others. That gives
the modules' shares and relative rates, which are then scaled to the forecast's total and half-life. Where the histories
measure their own decay precisely, the total and the rates are kept within that measurement's 90% interval.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import positive
from srgm_core.data import FaultData
from srgm_core.forecasting.counts import MAX_MEAN, draw_counts
from srgm_core.forecasting.ensemble import MEMBERS, Forecast
from srgm_core.forecasting.sampling import latin_hypercube
from srgm_core.forecasting.trend import trend
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.allocation.risk import ModuleDraws

MAX_MODULES = 2000

_INTERVALS = 24
_LATEST_PEAK = 0.6  # of the history
# Shares of the highest smoothed rate, whose exact place is mostly noise:
_STARTS_HIGH = 0.85  # a rate that starts above this has no later peak
_AT_PEAK = 0.9  # a rate above this counts as at its peak
_LEAST_AFTER_PEAK = 4  # intervals, to tell a decay from
_LOG_DECAYS = np.linspace(np.log(0.2), np.log(30), 90)  # the fall of the log rate over the period used
# The normal prior on the centre of the modules' log decays:
_PRIOR_LOG_DECAY = np.log(1.5)
_PRIOR_SD = 1.0
_SPREADS = np.array([0.25, 0.5, 0.8])  # how far the modules' log decays may lie apart
_FEW = 10  # faults; a module with fewer is marked as a weak estimate
_DRAWS = 400
_WELL_MEASURED = 0.15  # a decay whose 90% interval lies within this share of its median can overrule the forecast


@dataclass(frozen=True, eq=False)
class ModuleEstimates:
    table: pd.DataFrame
    """`name`, `a` and `r` as `allocate` takes them; `found`; `a_low` and `a_high`, a 90% interval for `a`; and
    `weakness`, a message or None."""
    since: float
    """The time from which the histories were used."""
    draws: ModuleDraws
    forecast_total: float
    """The forecast's median count. `a` adds up to this, unless the histories rule it out."""


def estimate_modules(
    ahead: Forecast,
    until: float,
    defects: pd.DataFrame,
    spent: Mapping[str, float] | None = None,
    *,
    exact: bool = False,
) -> ModuleEstimates:
    """Estimate from rows with a `component`, a `time` and a `count`, which together make up the forecast's history.

    `a` adds up to the forecast's median count by the time `until`, or to the nearest that the histories allow.
    With `exact`, the forecast is followed whatever they say.

    `spent` is the effort so far on every module, taken as spread over time as the history's effort is, or else evenly.
    Without it, every module is taken to have been under test throughout, and `r` is per unit of time.
    """
    data = ahead.data
    codes, names = pd.factorize(defects["component"], sort=True)
    if len(names) > MAX_MODULES:
        raise InputError(msg("There are more than {limit} components. Choose a coarser column.", limit=MAX_MODULES))
    periods = data.binned(_INTERVALS)
    counts = np.zeros((len(names), len(periods.points)))
    place = np.searchsorted(periods.points * (1 + 1e-12), defects["time"].to_numpy(float))
    np.add.at(counts, (codes, place.clip(max=len(periods.points) - 1)), defects["count"].to_numpy(float))
    if spent is not None and periods.effort is not None and periods.effort.sum() > 0:
        exposure = periods.effort
    else:
        exposure = np.diff(periods.edges)
    exposure = np.maximum(exposure, 1e-3 * exposure.mean())
    first = _peak(counts.sum(axis=0), exposure)
    used = counts[:, first:]
    edges = np.append(0, np.cumsum(exposure[first:])) / exposure[first:].sum()
    chances = _decay_chances(used, edges)
    rng = np.random.default_rng(0)
    period = data.end * exposure[first:].sum() / exposure.sum()
    levels = np.vstack([np.full(len(names), 0.5), rng.random((_DRAWS, len(names)))])  # the median, and then draws
    decays = np.column_stack([_decay_at(draws, cdf) for cdf, draws in zip(chances, levels.T, strict=True)])
    recent = used.sum(axis=1) + 0.5  # so that a module without recent faults is not estimated at 0
    recents = np.vstack([recent, rng.gamma(recent, size=(_DRAWS, len(names)))])
    own_a, own_r = _carried_on(recents, decays, period, until - data.end)
    totals, half_lives = _totals_and_half_lives(ahead, until, rng)
    total = totals[0]
    speed = _speed(own_a[0], own_r[0], half_lives[0])
    whole = _decay_chances(used.sum(axis=0, keepdims=True), edges)[0]
    factors = _decay_at(np.array([0.05, 0.95]), whole) / _decay_at(0.5, whole)
    if not exact and np.abs(factors - 1).max() <= _WELL_MEASURED:
        ends_a, ends_r = _carried_on(recent, np.outer(factors, decays[0]), period, until - data.end)
        total = np.clip(total, *np.sort(ends_a.sum(axis=1)))
        speed = np.clip(speed, *(ends_r / own_r[0]) @ own_a[0] / own_a[0].sum())
    per_unit = np.array([1 if spent is None else data.end / _spent_on(name, spent) for name in names])
    a = own_a / own_a.sum(axis=1, keepdims=True) * (total * totals / totals[0])[:, None]
    r = own_r * (speed * half_lives[0] / half_lives)[:, None] * per_unit
    found = counts.sum(axis=1)
    low, high = np.quantile(a[1:], [0.05, 0.95], axis=0)
    table = {
        "name": names,
        "a": a[0],
        "r": r[0],
        "found": found.astype(int),
        "a_low": np.minimum(low, a[0]),
        "a_high": np.maximum(high, a[0]),
        "weakness": [_weakness(row, edges) for row in used],
    }
    order = np.argsort(-found, kind="stable")
    ordered = pd.DataFrame(table).iloc[order].reset_index(drop=True)
    return ModuleEstimates(
        ordered, float(periods.edges[first]), ModuleDraws(a[1:, order], r[1:, order]), float(totals[0])
    )


def _carried_on(found: Floats, decays: Floats, period: float, horizon: float) -> tuple[Floats, Floats]:
    """Each module's faults within the horizon by its own history, and today's rate of finding them, per fault."""
    rates = decays / period
    within = -np.expm1(-rates * horizon)
    return found / np.expm1(decays) * within, rates / within


def _speed(a: Floats, r: Floats, half_life: float) -> float:
    """The multiple of the rates `r` at which half of all the faults `a` are found in this time."""

    def left_over_half(speed: float) -> float:
        return float(a @ np.exp(-speed * r * half_life) - a.sum() / 2)

    return float(scipy.optimize.brentq(left_over_half, 1e-9, 1e9))


def _decay_at(levels: Floats | float, chances: Floats) -> Floats:
    """Quantiles of a decay. The chance of each point of the grid is spread evenly around it."""
    half_step = (_LOG_DECAYS[1] - _LOG_DECAYS[0]) / 2
    return np.asarray(np.exp(np.interp(levels, chances, _LOG_DECAYS + half_step)))


def _totals_and_half_lives(ahead: Forecast, until: float, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The faults to come by `until`, and how long half of them take: for the median, and then for each draw."""
    today = ahead.data.end
    waits = (until - today) * np.linspace(0, 1, 200) ** 2
    means = ahead.futures.between(today, today + waits)
    ranks = (latin_hypercube(_DRAWS, rng) * MEMBERS).astype(int)
    chosen = means[np.argsort(means[:, -1])[ranks]]
    half_lives = np.array([np.interp(row[-1] / 2, row, waits) for row in (np.median(means, axis=0), *chosen)])
    drawn = draw_counts(chosen[:, -1].clip(max=MAX_MEAN), ahead.dispersion, rng)
    median_total = max(float(ahead.quantiles(until, 0.5)), 0.5)
    return np.append(median_total, drawn), half_lives.clip(waits[1])


def _spent_on(name: str, spent: Mapping[str, float]) -> float:
    return positive(spent.get(name, 0), msg("effort spent on {module}", module=name))


def _peak(counts: Floats, exposure: Floats) -> int:
    """0 if the smoothed rate starts near its highest, and otherwise the last interval in which it is there."""
    index = np.arange(len(counts))
    bandwidth = len(counts) / 12
    kernel = np.exp(-0.5 * ((index[:, None] - index) / bandwidth) ** 2)
    rate = (kernel @ counts) / (kernel @ exposure)
    starts_high = rate[0] >= _STARTS_HIGH * rate.max()
    peak = 0 if starts_high else int(np.flatnonzero(rate >= _AT_PEAK * rate.max())[-1])
    return min(peak, int(_LATEST_PEAK * len(counts)), max(len(counts) - _LEAST_AFTER_PEAK, 0))


def _decay_chances(counts: Floats, edges: Floats) -> Floats:
    """For each module, the posterior chance that its decay is at most each of the grid's."""
    decays = np.exp(_LOG_DECAYS)[:, None]
    shares = np.exp(-decays * edges[:-1]) * np.expm1(-decays * np.diff(edges)) / np.expm1(-decays)
    loglik = counts @ np.log(shares).T
    expected = shares[loglik.argmax(axis=1)] * counts.sum(axis=1, keepdims=True)
    floor = np.maximum(expected, 0.5)
    dispersion = ((counts - expected) ** 2 / floor).sum() / max((expected / floor).sum() - 2 * len(counts), 1)
    loglik = (loglik - loglik.max(axis=1, keepdims=True)) / np.clip(dispersion, 1, 10)
    likelihood = np.exp(loglik)
    # A row for each centre and spread that the modules' decays may share.
    centres, spreads = (values.reshape(-1, 1) for values in np.meshgrid(_LOG_DECAYS, _SPREADS))
    priors = special.softmax(-0.5 * ((_LOG_DECAYS - centres) / spreads) ** 2, axis=1)
    evidence = np.maximum(likelihood @ priors.T, 1e-300)
    weights = special.softmax(
        np.log(evidence).sum(axis=0) - 0.5 * ((centres[:, 0] - _PRIOR_LOG_DECAY) / _PRIOR_SD) ** 2
    )
    posterior = np.cumsum(likelihood * ((weights / evidence) @ priors), axis=1)
    return np.asarray(posterior / posterior[:, -1:])


def _weakness(counts: Floats, edges: Floats) -> Message | None:
    if counts.sum() < _FEW:
        return msg("Few defects")
    return None if trend(FaultData.from_counts(counts, edges[1:])).growing else msg("No clear slowdown")
