"""Correct a forecast by what the last releases really left on their release days.

The "lead" is the time from today to the release. Each earlier release gives one estimate of our count:

    y = ln(1 + its count on its day) + 0.8 · (ln(1 + our count today) − ln(1 + its count at the same lead))

A Student t distribution around the mean of the y is averaged with the forecast, quantile by quantile, each weighted
by its precision. The result is a factor on each member of the forecast.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.forecasting.backlog import OpenForecast
from srgm_core.forecasting.ensemble import MEMBERS
from srgm_core.forecasting.field import UNSCALED, LearntField
from srgm_core.models.tabulated import TabulatedCurve
from srgm_core.planning.defaults import first_month
from srgm_core.planning.readiness.lineage import LEADS, LEAST_RELEASES, Lineage

_CARRIED_OVER = 0.8  # of a difference today, to the release day
_USUAL_SPREAD = 0.4  # between releases, on the log scale. It counts as one release
_FULL_WEIGHT_FROM = 14  # days of lead. The record has no say about a release today
_SAME_STAGE = 0.1  # the log of a ratio of times in testing that counts as none
_MOST_FACTOR = 20
_T_QUANTILES = special.stdtrit(6, (np.arange(MEMBERS) + 0.5) / MEMBERS)


def field_with_record(field: LearntField, lineage: Lineage) -> LearntField:
    month = first_month(lineage.data)
    factors = _factors(lineage, "next month", ["found", "last month"], lambda t: field.after(t).between(t, t + month))
    return replace(field, factors=factors)


@cached
def backlog_with_record(backlog: OpenForecast, lineage: Lineage) -> OpenForecast:
    severe = _factors(lineage, "severe", ["severe"], lambda t: backlog.means(t)[0])
    others = _factors(lineage, "others", ["found", "others"], lambda t: backlog.means(t)[1])
    return backlog if severe is others is UNSCALED else replace(backlog, factors=(severe, others))


def _factors(lineage: Lineage, count: str, compared: list[str], means_at: Callable[[float], Floats]) -> TabulatedCurve:
    """The factor on each member's count, by the time of release. Counts are named as in `Release.run_up`."""
    data = lineage.data
    past = [] if lineage.shipped else [one.run_up for one in lineage.comparable(first_month(data))]
    if not data.unit.days or len(past) < LEAST_RELEASES or np.isnan([one[count] for one in past]).any():
        return UNSCALED
    # An open count is the backlog's own, in which a known issue is not severe.
    ours = lineage.own.tallied(data.end) | {count: means_at(data.end)[0]}
    differences = np.mean([[np.log1p(ours[name]) - np.log1p(one[name]) for one in past] for name in compared], axis=0)
    estimates = np.log1p([one[count][:1] for one in past]) + _CARRIED_OVER * differences
    # The record says little of a release that is cut short, at a lead when the others were much further on.
    further_on = np.log1p([one["span"] for one in past]) - np.log1p(ours["span"])
    gap, usual_gap = _predictive(further_on)
    relevance = np.minimum(LEADS / _FULL_WEIGHT_FROM, 1) * np.exp(-((gap.clip(min=0) / usual_gap / 2) ** 4))
    # Nor does it show a delay. From the lead when most had not come as far, the factors stay as they are.
    usable = np.logical_and.accumulate(np.quantile(further_on, 0.75, axis=0) > -_SAME_STAGE)
    if usable.sum() < 2:
        return UNSCALED
    times = data.end + LEADS[usable] / data.unit.days
    mixed = map(_mixed, map(means_at, times), *_predictive(estimates), relevance)
    return TabulatedCurve(times, np.column_stack(list(mixed)))


def _mixed(means: Floats, centre: float, spread: float, relevance: float) -> Floats:
    """The factor on each member. Poisson noise is removed here, because counts are drawn around the means later."""
    variance = max(spread**2 - np.exp(-max(centre, 0)), spread**2 / 4)
    logs = np.log1p(means)
    weight = relevance * logs.var() / (logs.var() + variance)
    from_record = centre + np.sqrt(variance) * _T_QUANTILES[logs.argsort().argsort()]
    change = (1 + means) * np.expm1(weight * (from_record - logs))
    return np.asarray(np.clip(1 + change / np.maximum(means, 1e-12), 1 / _MOST_FACTOR, _MOST_FACTOR))


def _predictive(rows: Floats) -> tuple[Floats, Floats]:
    """The mean and the standard deviation of the predictive distribution of a new row."""
    variance = rows.var(axis=0) + _USUAL_SPREAD**2 / len(rows)
    return rows.mean(axis=0), np.sqrt(variance * (1 + 1 / len(rows)))
