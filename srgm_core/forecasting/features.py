"""The features that the prior's regression takes as input: a few dozen numbers for each time ahead.

Times are in spans of the history (`Tally.span`) and rates are relative to the present one, so the time unit shows only
where the length of a day is known. The small constants here only centre and bound a feature; the prior's fitted
weights say what it is worth. After changing one, run tools/fit_prior.py.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.earlier import PastRelease, aligned_at_release, aligned_by_count, precedents
from srgm_core.forecasting.lead_in import without_lead_in
from srgm_core.forecasting.shape import Shape
from srgm_core.forecasting.silence import silence, without
from srgm_core.forecasting.tally import HALF, MEMORIES, Tally, current
from srgm_core.forecasting.weekdays import evened

# This share of the excess dispersion stays in the counts. The prior's Gaussian process accounts for the rest.
_CLUMP_SHARE = 0.3


@dataclass(frozen=True, eq=False)
class Evidence:
    log_rate: float
    """ln of the faults per span now. The prior says how the rate goes on from there."""
    dispersion: float
    """The variance of a count over its mean, given the rate."""
    features: dict[str, Floats | float]
    """By name: one number, or one for each time. What is not known is missing, and counts as 0."""
    times: int

    def table(self, names: Sequence[str]) -> Floats:
        """A row for each time, and a column for each name."""
        columns = np.zeros((len(names), self.times))
        for column, name in zip(columns, names, strict=True):
            column[:] = self.features.get(name, 0)
        return columns.T


def active_history(data: FaultData, *, skip_silence: bool = False) -> FaultData:
    """The history since testing began, without its weekly rhythm. `skip_silence` also cuts out an abrupt silence."""
    if skip_silence and (quiet := silence(data)):
        return without(data, quiet)
    return evened(without_lead_in(data))


def evidence(
    data: FaultData, own: Tally, ahead: Floats, release_at: float | None, releases: Sequence[PastRelease]
) -> Evidence:
    """For the times `ahead` of today, in spans. `own` is the tally of the `active_history`."""
    days = data.unit.days
    earlier = precedents(data, releases)
    if release_at is not None:
        release_at = release_at - data.end + own.end  # on the clock of `own`
    log_rates = own.log_rates(own.end, own.span)
    shape = Shape.of(own)
    change = shape.log_rate(own.end + ahead * own.span) + np.log(own.span) - current(log_rates)
    features = _history(own, log_rates) | _horizon(ahead) | _curve(shape, change, ahead)
    if days:
        features |= _calendar(own, current(log_rates), ahead, days)
    if release_at is not None:
        features |= _release((own.end - release_at) / own.span, ahead, days and days * own.span)
    features |= aligned_at_release(own, release_at, earlier, ahead, days) or aligned_by_count(own, earlier, ahead)
    return Evidence(current(log_rates), 1 + _CLUMP_SHARE * (own.overdispersion - 1), features, len(ahead))


def _history(own: Tally, log_rates: Floats) -> dict[str, Floats | float]:
    now = current(log_rates)
    log_total = np.log1p(own.total)
    dispersion, count = own.clumping
    excess = max(dispersion - 1, 0)
    rates = {f"rate over {memory:g} spans": rate for memory, rate in zip(MEMORIES, log_rates - now, strict=True)}
    return {name: np.clip(rate, -5, 5) for name, rate in rates.items()} | {
        "faults found": np.tanh(log_total / 2 - 2),
        "faults per span now": np.tanh(now / 2 - 2),
        "fall so far": np.tanh((log_total - now) / 3),
        "slow start": np.tanh(np.log(own.end / own.span)),
        "dispersion": np.tanh(np.log(dispersion) / 2),
        "size of bursts": np.sqrt(min(excess / count, 4)),
        "smoothness": np.tanh(np.log((excess + HALF) / count) / 4),
    }


def _horizon(ahead: Floats) -> dict[str, Floats | float]:
    return {"spans ahead": np.log(ahead + 0.05) / 2, "very soon": np.exp(-ahead / 0.15), "soon": np.exp(-ahead)}


def _curve(shape: Shape, log_change: Floats, ahead: Floats) -> dict[str, Floats | float]:
    """Where a growth curve would go from here, and whether the history has kept to one."""
    change = 4 * np.tanh(log_change / 4)
    steadiness = shape.steadiness()
    steady = special.expit(steadiness / 1.5 - 1)
    very_steady = special.expit(steadiness / 2 - 3)
    lately_above = np.tanh(2 * shape.lately_above())
    return {
        "curve's rise": change.clip(0, 2),
        "curve's fall": change.clip(max=0),
        "steady": 2 * steady,
        "steady, spans ahead": steady * np.log1p(2 * np.minimum(ahead, 5)),
        "steady, curve's rise": 2 * steady * change.clip(0, 2),
        "steady, curve's fall": steady * change.clip(max=0),
        "very steady": 2 * very_steady,
        "very steady, curve's fall": very_steady * change.clip(max=0),
        "lately above the curve": lately_above,
        "lately above the curve, curve's fall": lately_above * change.clip(max=0),
    }


def _calendar(own: Tally, now: float, ahead: Floats, days: float) -> dict[str, Floats | float]:
    span_days = own.span * days
    features: dict[str, Floats | float] = {
        "has a calendar": 1,
        "days in a span": np.clip(np.log(span_days / 100), -3, 3),
        "days ahead": np.log1p(np.minimum(ahead * span_days, 3000) / 100),
    }
    for length in (14, 30, 90):
        count = own.total - own.found_by(own.end - length / days)
        features[f"rate over {length} days"] = np.clip(np.log((count + HALF) * span_days / length) - now, -3, 3)
    return features


def _release(since: float, ahead: Floats, span_days: float | None) -> dict[str, Floats | float]:
    """`since` is the spans from the release to today, and negative before it."""

    def signed_log(distance: Floats | float) -> Floats:
        return np.asarray(np.clip(np.arcsinh(distance) / 2, -2.5, 2.5))

    then = since + ahead
    features: dict[str, Floats | float] = {
        "has a release date": 1,
        "released by then": np.where(then > 1e-9, 1.0, -1.0),
        "spans since release, then": signed_log(4 * then),
        "spans since release, today": signed_log(4 * since),
    }
    if span_days:
        features |= {
            "months since release, then": signed_log(then * span_days / 30),
            "months since release, today": signed_log(since * span_days / 30),
            "near the release": np.exp(-np.abs(then) * span_days / 30),
        }
    return features
