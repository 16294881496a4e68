"""Starting values for costs and lengths of time, which scale with the history."""

import math
from dataclasses import dataclass

from srgm_core.caching import cached
from srgm_core.clock import Unit, round_length
from srgm_core.data import FaultData
from srgm_core.forecasting.lead_in import without_lead_in

FIX_IN_FIELD = 1000.0
FIX_IN_TEST = 100.0


@dataclass(frozen=True)
class Defaults:
    per_time: float
    fix_in_field: float
    fix_in_test: float
    warranty: float
    life: float
    mission: float
    period: float
    """The near future that headline figures look at: about a month, where that suits the history's length."""
    horizon: float
    """How far ahead defects are counted where a total is needed, since the forecast has none."""
    week: float
    """A week, or on a clock without weeks a small share of the history."""


@cached
def defaults_for(data: FaultData) -> Defaults:
    """Testing is priced so that it stops paying when defects come at about a tenth of their average rate so far."""
    data = without_lead_in(data)
    rate = data.total / data.end
    return Defaults(
        per_time=round_length(FIX_IN_FIELD * rate / 10),
        fix_in_field=FIX_IN_FIELD,
        fix_in_test=FIX_IN_TEST,
        warranty=_familiar_length(data.unit, 1.5 * data.end, (30, 90, 180, 365)),
        life=round_length(5 * data.end),
        mission=round_length(1 / rate) if data.unit.per_day is None else 1.0,
        period=_familiar_length(data.unit, data.end / 4, (7, 30, 90)),
        horizon=_familiar_length(data.unit, 3 * data.end, (90, 180, 365, 730, 1825, 3650)),
        week=_familiar_length(data.unit, data.end / 20, (7,)),
    )


def _familiar_length(unit: Unit, length: float, days: tuple[int, ...]) -> float:
    """The one of these numbers of days that is nearest to `length`. On a clock without days, a round number."""
    if unit is Unit.INTERVAL:
        return max(round_length(length), 1)
    if unit.per_day is None:
        return round_length(length)
    choices = [max(round(count * unit.per_day), 1) for count in days]
    return float(min(choices, key=lambda choice: abs(math.log(choice / length))))


def first_month(data: FaultData) -> float:
    """The time after a release that limits are suggested for: 30 days, or on a clock without days `Defaults.period`."""
    per_day = data.unit.per_day
    return float(max(round(30 * per_day), 1)) if per_day else defaults_for(data).period
