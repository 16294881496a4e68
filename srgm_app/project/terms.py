"""The release settings as the core's arguments, with defaults that scale with the data."""

import math
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

from srgm_app.project.settings import ReleaseSettings, SimulationSettings
from srgm_core.clock import Unit, round_length
from srgm_core.data import FaultData
from srgm_core.planning.costs import Costs, LifeCycleCosts, WarrantyCosts

T = TypeVar("T")

FIX_IN_FIELD, FIX_IN_TEST = 1000.0, 100.0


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


def defaults(data: FaultData, settings: ReleaseSettings) -> Defaults:
    """Testing is priced so that it stops paying when defects come at about a tenth of their average rate so far."""
    rate, per_day = data.total / data.end, data.unit.per_day

    def usual(length: float, days: tuple[int, ...]) -> float:
        if per_day is None:
            return max(round_length(length), 1) if data.unit is Unit.INTERVAL else round_length(length)
        return float(min((max(round(n * per_day), 1) for n in days), key=lambda n: abs(math.log(n / length))))

    scaled = Defaults(
        per_time=round_length(FIX_IN_FIELD * rate / 10),
        fix_in_field=FIX_IN_FIELD,
        fix_in_test=FIX_IN_TEST,
        warranty=usual(1.5 * data.end, (30, 90, 180, 365)),
        life=round_length(5 * data.end),
        mission=round_length(1 / rate) if per_day is None else 1.0,
        period=usual(data.end / 4, (7, 30, 90)),
        horizon=usual(3 * data.end, (90, 180, 365, 730, 1825, 3650)),
        week=usual(data.end / 20, (7,)),
    )
    return replace(scaled, **{name: value for name, value in settings.held_defaults.items() if name in vars(scaled)})


@dataclass(frozen=True)
class Terms:
    """The costs and limits in force."""

    costs: Costs
    from_today: bool
    deadline: float | None
    reliability: float | None
    mission: float
    deadline_day: date | None
    """As it was typed."""
    default_costs: bool
    """Whether the user has yet to enter both costs that decide the date."""

    def with_costs(self, **changes: object) -> "Terms":
        return replace(self, costs=replace(self.costs, **changes))  # type: ignore[arg-type]


def terms(data: FaultData, settings: ReleaseSettings, field_ratio: float, severe_share: float | None) -> Terms:
    """Raises `InputError` for impossible costs."""
    usual = defaults(data, settings)
    per_time, fix_in_field = given(settings.per_time, usual.per_time), given(settings.fix_in_field, usual.fix_in_field)
    costs: Costs
    if settings.scheme == "warranty":
        costs = WarrantyCosts(
            fixed=settings.fixed,
            per_time=per_time,
            fix_in_field=fix_in_field,
            warranty=given(settings.warranty, usual.warranty),
            warranty_sd=settings.warranty_sd,
            growth_continues=settings.growth_continues,
        )
    else:
        costs = life_cycle_costs(data, settings)
    severe_fix = None if severe_share is None else settings.severe_fix_in_field
    return Terms(
        replace(costs, field_ratio=field_ratio, severe_fix_in_field=severe_fix, severe_share=severe_share or 0),
        settings.from_today,
        deadline(data, settings, data.end + usual.period) if settings.use_deadline else None,
        settings.reliability if settings.use_reliability else None,
        given(settings.mission, usual.mission),
        deadline_day=settings.deadline_date if data.calendar and settings.use_deadline else None,
        default_costs=settings.per_time is None or settings.fix_in_field is None,
    )


def life_cycle_costs(data: FaultData, settings: ReleaseSettings) -> LifeCycleCosts:
    usual = defaults(data, settings)
    return LifeCycleCosts(
        fix_in_test=given(settings.fix_in_test, usual.fix_in_test),
        fix_in_field=given(settings.fix_in_field, usual.fix_in_field),
        per_time=given(settings.per_time, usual.per_time),
        life=math.inf if settings.endless_life else given(settings.life, usual.life),
    )


def deadline(data: FaultData, settings: ReleaseSettings | SimulationSettings, usual: float) -> float:
    """The deadline on the test clock, whether or not it is in force."""
    if data.calendar:
        return max(data.calendar.time_by(settings.deadline_date), 0) if settings.deadline_date else usual
    return given(settings.deadline_time, usual)


def given(value: T | None, default: T) -> T:
    return default if value is None else value
