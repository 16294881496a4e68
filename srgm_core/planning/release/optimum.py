"""The release time of least expected cost, within the user's limits."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import fraction, non_negative
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.forecasting.field import FieldForecast, FixedRatio
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.catalogue import EXPONENTIAL
from srgm_core.models.curves import Curve, ModelCurve
from srgm_core.planning.costs import Costs, CostTerms, total_cost
from srgm_core.printing import in_brief

Limit = Literal["earliest", "deadline", "reliability", "life"]

_ZOOM = np.linspace(0, 1, 121)
_ZOOM_ROUNDS = 4
_MOST_DIPS = 3  # the search zooms in on this many of the lowest local minima


class ConflictError(InputError):
    """No release time meets all the limits: the limit `first` is met from `opens`, and `second` until `closes`.

    >>> import srgm_core as srgm
    >>> costs = srgm.WarrantyCosts(per_time=1, fix_in_field=5, warranty=50)
    >>> try:
    ...     srgm.plan_release(srgm.curve("exponential", a=100, b=0.1), costs, earliest=30, deadline=20)
    ... except srgm.ConflictError as error:
    ...     print(error.first, error.second)
    earliest deadline
    """

    def __init__(self, first: Limit, opens: float, second: Limit, closes: float) -> None:
        self.first = first
        self.opens = opens
        self.second = second
        self.closes = closes
        super().__init__(self.worded(opens, closes))

    def worded(self, opens: object, closes: object) -> Message:
        """The message, with the two times put otherwise: as dates, for instance."""
        if math.isinf(self.opens):
            return msg("The reliability target is never reached. Lower the target or shorten the mission.")
        names = {
            "earliest": msg("the earliest release"),
            "reliability": msg("the reliability target"),
            "deadline": msg("the deadline"),
            "life": msg("the end of the product's life"),
        }
        return msg(
            "The limits conflict: {first} means waiting until {opens}, but {second} is {closes}. Relax one of them.",
            first=names[self.first],
            opens=opens,
            second=names[self.second],
            closes=closes,
        )


@dataclass(frozen=True, eq=False)
class ReleasePlan:
    """The release of least expected cost.

    Attributes:
        curve: The curve that the plan rests on.
        costs: The costs that it rests on.
        time: The best release time, from the start of testing.
        cost: The expected cost of a release then.
        limit: The limit that binds the time, if one does: "earliest", "deadline", "reliability" or "life".
        reliable_from: When the reliability target is reached, if there is one.
    """

    curve: Curve
    costs: Costs
    time: float
    cost: float
    limit: Limit | None
    reliable_from: float | None = None

    def cost_at(self, t: ArrayLike) -> Floats:
        """The expected cost of a release at time t."""
        return total_cost(self.curve, self.costs, t)

    @property
    def field_faults(self) -> float:
        """Expected faults under warranty, or in the rest of the product's life."""
        return float(self.costs.field_faults(self.curve, self.time))

    @cached_property
    def unlimited_time(self) -> float:
        """The best time without limits. Before the intensity's peak testing only looks useless, so that is excluded."""
        if self.limit is None:
            return self.time
        return cheapest(self.curve, self.costs, min(self.curve.peak, self.time), self.costs.latest)

    @property
    def limit_cost(self) -> float:
        """What the binding limit adds to the cost."""
        return max(self.cost - float(self.cost_at(self.unlimited_time)), 0.0)

    __repr__ = in_brief


def plan_release(
    curve: Curve | Forecast | FieldForecast,
    costs: Costs,
    earliest: float = 0,
    *,
    deadline: float | None = None,
    reliability: float | None = None,
    mission: float = 1,
) -> ReleasePlan:
    """The release time T that minimises the C(T) of `WarrantyCosts` or `LifeCycleCosts`, which name their sources.

    For the exponential model, T = ln(a·b·cw·(1 − exp(−b·W)) / ct) / b under a fixed warranty with continued growth,
    and ln(a·b·(c2 − c1) / c3) / b over a life cycle. Other curves are searched globally.

    Args:
        curve: A curve, such as `fit(...).curve`, or a forecast.
        costs: `WarrantyCosts` or `LifeCycleCosts`.
        earliest: The first time allowed, from the start of testing.
        deadline: The last time allowed.
        reliability: Wait until a mission passes without failure with this chance (on a forecast, the predictive one).
        mission: The length of that mission.

    Returns:
        A `ReleasePlan`, with its `.time` and `.cost`. Raises `ConflictError` if no time meets all the limits.

    >>> import srgm_core as srgm
    >>> costs = srgm.LifeCycleCosts(fix_in_test=1, fix_in_field=5, per_time=2)
    >>> round(srgm.plan_release(srgm.curve("exponential", a=100, b=0.1), costs).time, 2)  # 10·ln(20)
    29.96
    """
    basis = planning_basis(curve, costs)
    curve = basis.testing.curve if isinstance(basis, FieldForecast) else basis
    floors: dict[Limit, float] = {"earliest": non_negative(earliest, msg("earliest release time"))}
    ceilings: dict[Limit, float] = {"life": costs.latest}
    if reliability is not None:
        floors["reliability"] = _reliable_from(basis, reliability, mission, costs.field_ratio)
    if deadline is not None:
        ceilings["deadline"] = non_negative(deadline, msg("deadline"))
    floor = max(floors, key=floors.__getitem__)
    ceiling = min(ceilings, key=ceilings.__getitem__)
    low = floors[floor]
    high = ceilings[ceiling]
    if low > high or math.isinf(low):
        raise ConflictError(floor, low, ceiling, high)
    time = cheapest(curve, costs, low, high)
    limit: Limit | None = None
    if low == high and cheapest(curve, costs, low, costs.latest) > high:
        limit = ceiling
    elif time == low and low > 0:
        limit = floor
    elif time == high:
        limit = ceiling
    return ReleasePlan(curve, costs, time, float(total_cost(curve, costs, time)), limit, floors.get("reliability"))


def plan_on_terms(basis: Curve | FieldForecast, terms: CostTerms, earliest: float) -> ReleasePlan:
    return plan_release(
        basis, terms.costs, earliest, deadline=terms.deadline, reliability=terms.reliability, mission=terms.mission
    )


def planning_basis(given: Curve | Forecast | FieldForecast, costs: Costs) -> Curve | FieldForecast:
    """Release dates are compared under continued testing, whichever date a forecast was made for."""
    return FixedRatio(given.under_continued_testing, costs.field_ratio) if isinstance(given, Forecast) else given


def _reliable_from(basis: Curve | FieldForecast, target: float, mission: float, field_ratio: float) -> float:
    if isinstance(basis, FieldForecast):
        return basis.time_to_reliability(target, mission)
    in_testing = fraction(target, msg("reliability target")) ** (1 / field_ratio)
    return basis.time_to_reliability(max(in_testing, 1e-300), mission)


def cheapest(curve: Curve, costs: Costs, low: float, high: float) -> float:
    if isinstance(curve, ModelCurve) and curve.model is EXPONENTIAL and costs.backlog is None:  # the cost is convex
        return min(max(costs.exponential_optimum(**curve.params), low), high)
    return search(curve, costs, low, high)


def search(curve: Curve, costs: Costs, low: float, high: float) -> float:
    """The global minimum for any curve: scan a grid that holds its knots, then refine the lowest local minima."""
    # C(T) ≥ per_time·T, so the optimum lies before C(t) / per_time for any t. That bounds the search.
    probes = np.append(low, curve.knots[(curve.knots > low) & (curve.knots < high)][::8])
    high = max(min(high, float(total_cost(curve, costs, probes).min()) / costs.per_time), low)
    inner = curve.knots[(curve.knots > low + 1e-7 * high) & (curve.knots < high * (1 - 1e-7))]
    grid = np.unique(np.concatenate([np.linspace(low, high, 101), inner]))
    cost = total_cost(curve, costs, grid)
    padded = np.pad(cost, 1, constant_values=np.inf)
    dips = np.flatnonzero((cost < padded[:-2]) & (cost <= padded[2:]))
    if not len(dips):
        return low
    dips = dips[np.argsort(cost[dips])[:_MOST_DIPS]]
    left = grid[np.maximum(dips - 1, 0)]
    right = grid[np.minimum(dips + 1, len(grid) - 1)]
    rows = np.arange(len(dips))
    for _ in range(_ZOOM_ROUNDS):
        grid = left[:, None] * (1 - _ZOOM) + right[:, None] * _ZOOM
        cost = total_cost(curve, costs, grid)
        best = cost.argmin(axis=1)
        left = grid[rows, np.maximum(best - 1, 0)]
        right = grid[rows, np.minimum(best + 1, len(_ZOOM) - 1)]
    time = float(grid.flat[cost.argmin()])
    for limit in (low, high):
        if math.isclose(time, limit, rel_tol=1e-8):
            return limit
    return time
