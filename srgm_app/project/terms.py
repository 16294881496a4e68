"""The settings for costs and limits as the core's `CostTerms`, with defaults for what is not set."""

import math
from dataclasses import replace
from typing import TypeVar

from srgm_app.project.settings import ReleaseSettings, SimulationSettings
from srgm_core.clock import time_of
from srgm_core.data import FaultData
from srgm_core.planning.costs import Costs, CostTerms, LifeCycleCosts, WarrantyCosts
from srgm_core.planning.defaults import Defaults, defaults_for

T = TypeVar("T")


def defaults(data: FaultData, settings: ReleaseSettings) -> Defaults:
    """The defaults scale with the data, but those that were in force before a newer export stay in force."""
    scaled = defaults_for(data)
    held = {name: value for name, value in settings.held_defaults.items() if name in vars(scaled)}
    return replace(scaled, **held)


def cost_terms(data: FaultData, settings: ReleaseSettings) -> CostTerms:
    """Raises `InputError` for impossible costs."""
    default = defaults(data, settings)
    costs = _warranty_costs(data, settings) if settings.scheme == "warranty" else life_cycle_costs(data, settings)
    return CostTerms(
        costs=replace(
            costs, severe_fix_in_field=settings.severe_fix_in_field, per_open_defect=settings.per_open_defect
        ),
        from_today=settings.from_today,
        deadline=deadline(data, settings, data.end + default.period) if settings.use_deadline else None,
        reliability=settings.reliability if settings.use_reliability else None,
        mission=given(settings.mission, default.mission),
        deadline_day=settings.deadline_date if data.calendar and settings.use_deadline else None,
        default_costs=not settings.has_costs,
        currency=settings.currency,
    )


def _warranty_costs(data: FaultData, settings: ReleaseSettings) -> Costs:
    default = defaults(data, settings)
    return WarrantyCosts(
        fixed=settings.fixed,
        per_time=given(settings.per_time, default.per_time),
        fix_in_field=given(settings.fix_in_field, default.fix_in_field),
        warranty=given(settings.warranty, default.warranty),
        warranty_sd=settings.warranty_sd,
        growth_continues=settings.growth_continues,
    )


def life_cycle_costs(data: FaultData, settings: ReleaseSettings) -> LifeCycleCosts:
    default = defaults(data, settings)
    return LifeCycleCosts(
        fix_in_test=given(settings.fix_in_test, default.fix_in_test),
        fix_in_field=given(settings.fix_in_field, default.fix_in_field),
        per_time=given(settings.per_time, default.per_time),
        life=math.inf if settings.endless_life else given(settings.life, default.life),
    )


def deadline(data: FaultData, settings: ReleaseSettings | SimulationSettings, default: float) -> float:
    """The deadline on the test clock, whether or not it is in force."""
    typed = settings.deadline_date if data.calendar else settings.deadline_time
    return default if typed is None else time_of(typed, data.calendar)


def given(value: T | None, default: T) -> T:
    return default if value is None else value
