"""The release of least cost when faults follow effort, and effort follows a schedule."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import times
from srgm_core.forecasting.effort import EffortSchedule
from srgm_core.messages import InputError
from srgm_core.models.curves import Curve
from srgm_core.planning.costs import ENDLESS_LIFE, EffortCosts

_SUBSTEPS = 8  # the first scan divides each step of the schedule into this many
_ZOOMS = 5  # rounds of scanning, each around the best point of the last
_ZOOM_POINTS = 41


@dataclass(frozen=True, eq=False)
class EffortRelease:
    """The release of least cost when faults follow effort.

    Attributes:
        curve: The faults against cumulative effort.
        schedule: The effort against time.
        costs: The costs that the plan rests on.
        life: The cumulative effort up to which faults count.
        time: The best release time. Infinite if the schedule ends, or fades out, while testing still pays.
    """

    curve: Curve
    schedule: EffortSchedule
    costs: EffortCosts
    life: float
    time: float

    def field_faults(self, t: ArrayLike) -> Floats:
        """What customers meet does not depend on the schedule, which is why `life` is in units of effort."""
        return self.curve.between(self.schedule.effort_at(t), self.life)

    def cost_at(self, t: ArrayLike) -> Floats:
        effort = self.schedule.effort_at(t)
        fixes = self.costs.fix_in_test * self.curve.mean(effort) + self.costs.fix_later * self.field_faults(t)
        time_cost = self.costs.per_time * times(t) if self.costs.per_time else 0
        return fixes + self.costs.per_effort * effort + time_cost

    @property
    def effort(self) -> float:
        """All the effort spent by the release."""
        return float(self.schedule.effort_at(self.time))

    @property
    def cost(self) -> float:
        return float(self.cost_at(self.time))


def plan_effort_release(
    curve: Curve, schedule: EffortSchedule, costs: EffortCosts, earliest: float = 0, *, life: float = math.inf
) -> EffortRelease:
    """The time T that minimises c1·H(W) + c2·(H(life) − H(W)) + c3·W + per_time·T, where W is the effort by T.

    Args:
        curve: A curve against effort, such as one fitted to `on_effort(data)`.
        schedule: An `EffortSchedule`, which gives W.
        costs: `EffortCosts`, which give c1, c2 and c3.
        earliest: The first time allowed, from the start of testing.
        life: Faults count up to this cumulative effort.

    Returns:
        `.time` (infinite if the schedule ends while testing still pays), the `.effort` spent by then, and `.cost`.

    >>> import srgm_core as srgm
    >>> schedule = srgm.EffortSchedule.planned(srgm.FaultData.from_counts([30, 24], effort=[50, 50]), [50])
    >>> costs = srgm.EffortCosts(fix_in_test=2, fix_later=10, per_effort=0.4)
    >>> plan = srgm.plan_effort_release(srgm.curve("exponential", a=100, b=0.01), schedule, costs)
    >>> round(plan.time, 1), round(plan.effort)
    (6.0, 300)
    """
    if np.isinf(curve.between(0, life)):
        raise InputError(ENDLESS_LIFE)
    trial = EffortRelease(curve, schedule, costs, life, earliest)
    last = schedule.nodes[-1]
    nodes = np.append(earliest, schedule.nodes[schedule.nodes > earliest])
    places = np.arange(_SUBSTEPS * (len(nodes) - 1) + 1) / _SUBSTEPS
    grid = np.interp(places, np.arange(len(nodes)), nodes)
    for _ in range(_ZOOMS):
        best = int(trial.cost_at(grid).argmin())
        time = float(grid[best])
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], _ZOOM_POINTS)
    spent = float(schedule.effort_at(time))
    still_pays = (costs.fix_later - costs.fix_in_test) * curve.intensity(spent) > costs.per_effort and spent < life
    stalled = not costs.per_time and still_pays and spent >= schedule.totals[-1] * (1 - 1e-6)
    return EffortRelease(curve, schedule, costs, life, math.inf if stalled or time >= last else time)
