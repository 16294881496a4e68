"""The best split of a budget of test effort among modules.

Every module that gets more than its floor and less than its cap removes weighted faults at the same marginal rate,
the Lagrange multiplier λ = w·a·r·exp(−r·q). As λ falls, modules join and leave that set at known points, so sorting
those points solves the problem exactly.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats
from srgm_core.checks import fraction, non_negative, positive
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.allocation.modules import Modules
from srgm_core.planning.costs import EffortCosts

_NAMED = 8  # the most modules that an error message names


class InfeasibleError(InputError):
    """The budget cannot meet the request. `budget_needed` would, and is infinite if none would.

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> try:
    ...     srgm.allocate(pd.DataFrame({"a": [80], "r": [0.004], "minimum": [300]}), budget=100)
    ... except srgm.InfeasibleError as error:
    ...     print(round(error.budget_needed))
    300
    """

    def __init__(self, message: Message, budget_needed: float) -> None:
        super().__init__(message)
        self.budget_needed = budget_needed


@dataclass(frozen=True, eq=False, repr=False)
class Allocation:
    """A budget split among modules.

    Attributes:
        problem: The modules, with their floors and caps.
        budget: The effort that was there to split.
        effort: Each module's part of it, in the table's order.
    """

    problem: "Problem"
    budget: float
    effort: Floats

    @cached_property
    def remaining(self) -> Floats:
        """The faults left in each module afterwards."""
        return self.problem.modules.remaining(self.effort)

    @property
    def weighted_remaining(self) -> float:
        """Σ w·a·exp(−r·q): the faults left, each times its module's weight."""
        return float(self.problem.weight @ self.remaining)

    @property
    def reliability(self) -> Floats:
        """Each module's chance of no failure in the mission afterwards."""
        return np.exp(-self.problem.modules.gamma * self.remaining * self.problem.mission)

    @property
    def unspent(self) -> float:
        """The part of the budget that no module gets."""
        left = self.budget - float(self.effort.sum())
        return left if left > 1e-9 * self.budget else 0.0

    @property
    def marginal_gain(self) -> float:
        """The Lagrange multiplier: the weighted faults that one more unit of effort would remove, at best."""
        modules = self.problem.modules
        gains = self.problem.weight * modules.r * self.remaining
        return float(gains[self.effort < modules.maximum * (1 - 1e-12)].max(initial=0))

    @property
    def cost(self) -> float | None:
        """The expected cost, if costs were given."""
        costs = self.problem.costs
        left = float(self.remaining.sum())
        found = float(self.problem.modules.a.sum()) - left
        return costs.total(found, left, float(self.effort.sum())) if costs else None

    def __repr__(self) -> str:
        return f"Allocation(effort={np.array2string(self.effort, threshold=12)}, unspent={self.unspent})"


class Problem:
    """Modules with their floors and caps, ready to be solved for any budget."""

    def __init__(
        self, modules: Modules, reliability: float | None = None, mission: float = 1, costs: EffortCosts | None = None
    ) -> None:
        self.modules = modules
        self.costs = costs
        self.mission = positive(mission, msg("mission length"))
        self.weight = np.ones(len(modules.a)) if costs else modules.weight
        self.floors = modules.minimum
        self.caps = modules.maximum
        a = modules.a
        r = modules.r
        with np.errstate(divide="ignore"):
            log_gain = np.log(self.weight * a * r)
            if reliability is not None:
                allowed = -math.log(fraction(reliability, msg("reliability target")))
                self.floors = np.maximum(self.floors, np.log(modules.gamma * a * (self.mission / allowed)) / r)
                self._check_caps()
        if costs and costs.per_effort:  # past this, effort costs more than it saves
            worthwhile = (log_gain - math.log(costs.per_effort / (costs.fix_later - costs.fix_in_test))) / r
            self.caps = np.clip(worthwhile, self.floors, self.caps)
        # The values of ln λ at which each module rises from its floor, and at which it reaches its cap.
        self._joins = log_gain - r * self.floors
        self._leaves = log_gain - r * self.caps
        self._inverse = 1 / r
        turns = np.concatenate([self._joins, self._leaves])
        kept = np.flatnonzero(turns > -np.inf)
        order = kept[np.argsort(-turns[kept])]
        self._log_multipliers = turns[order]
        self._slopes = np.cumsum(np.concatenate([self._inverse, -self._inverse])[order])[:-1].clip(0)

    @property
    def least(self) -> float:
        """The budget that the floors take."""
        return float(self.floors.sum())

    def split(self, budget: float) -> Allocation:
        budget = non_negative(budget, msg("budget"))
        least = self.least
        if budget < least * (1 - 1e-12):
            raise self._too_small(budget)
        if not len(self._log_multipliers):
            return Allocation(self, budget, self.floors.copy())
        spent = np.cumsum(self._slopes * (self._log_multipliers[:-1] - self._log_multipliers[1:]))
        effort, shares = self._at(int(np.searchsorted(spent, budget - least, side="right")))
        if slope := shares.sum():
            effort += shares * (max(budget - effort.sum(), 0) / slope)
        return Allocation(self, budget, np.minimum(effort, self.caps))

    def reach(self, remaining: float) -> Allocation:
        """The split of the least budget that leaves this many weighted faults."""
        target = positive(remaining, msg("number of remaining defects"))
        start = self.split(self.least)
        if start.weighted_remaining <= target:
            return start
        fewest = float(self.weight @ self.modules.remaining(self.caps))
        if fewest > target * (1 + 1e-12):
            problem = msg(
                "No budget reaches {target} defects: the maximum efforts leave {fewest}. Raise them, or the target.",
                target=target,
                fewest=fewest,
            )
            raise InfeasibleError(problem, math.inf)
        removed = np.cumsum(self._slopes * -np.diff(np.exp(self._log_multipliers)))
        effort, shares = self._at(int(np.searchsorted(removed, start.weighted_remaining - target)))
        left = self.weight * self.modules.remaining(effort)
        room = target - left[shares == 0].sum()
        if room > 0 and shares.any():
            effort = np.minimum(effort + shares * math.log(left[shares > 0].sum() / room), self.caps)
        return Allocation(self, float(effort.sum()), effort)

    def _at(self, turn: int) -> tuple[Floats, Floats]:
        """The efforts at a turning point, and how fast each grows as ln λ falls from there."""
        log_multiplier = self._log_multipliers[turn]
        effort = np.minimum(self.floors + np.maximum(self._joins - log_multiplier, 0) * self._inverse, self.caps)
        return effort, self._inverse * ((self._joins >= log_multiplier) & (self._leaves < log_multiplier))

    def _check_caps(self) -> None:
        rows = np.flatnonzero(self.floors > self.caps)
        if len(rows):
            problem = msg(
                "The reliability target takes more than the maximum effort in {modules}. Raise the maximum, or lower "
                "the target.",
                modules=self._needs(rows),
            )
            raise InfeasibleError(problem, math.inf)

    def _too_small(self, budget: float) -> InfeasibleError:
        problem = msg(
            "The budget is {budget}, but the reliability target and the minimum efforts need {needed}: {modules}. "
            "Raise the budget, or ask for less.",
            budget=budget,
            needed=self.least,
            modules=self._needs(np.flatnonzero(self.floors)),
        )
        return InfeasibleError(problem, self.least)

    def _needs(self, rows: np.ndarray) -> list[Message]:
        named = rows[np.argsort(-self.floors[rows], kind="stable")][:_NAMED]
        needs = [
            msg("{module} needs {effort}", module=label, effort=float(floor))
            for label, floor in zip(self.modules.labels(named), self.floors[named], strict=True)
        ]
        if len(rows) > _NAMED:
            needs.append(msg("and {count} more", count=len(rows) - _NAMED))
        return needs


def allocate(
    modules: pd.DataFrame,
    budget: float,
    reliability: float | None = None,
    mission: float = 1,
    costs: EffortCosts | None = None,
) -> Allocation:
    """Split a budget Q of effort so as to leave the fewest weighted faults: minimise Σ w·a·exp(−r·q), with Σ q ≤ Q.

    Each module gets q = ln(w·a·r / λ) / r, kept between its floor and its cap, where the Lagrange multiplier λ spends
    the budget. For the least cost, w = c2 − c1 and λ ≥ c3.
    Source: an article in Japanese on the allocation of testing effort. Our copy has no title and no author.

    Args:
        modules: The columns `a` (faults remaining) and `r` (their detection rate per unit of effort), and optionally
            `name`, `weight` (w), `gamma` (a fault's failure rate in the field), and `minimum` and `maximum` effort.
        budget: The effort to split. Raises `InfeasibleError` if it is too small for the limits.
        reliability: The least that exp(−gamma·(faults left)·mission) may be in any module. It sets a floor.
        mission: The length of use that the reliability is over.
        costs: With these, find the least cost instead, which may leave effort unspent.

    Returns:
        By module `.effort`, `.remaining` and `.reliability`; and `.budget`, `.unspent`, `.marginal_gain`, `.cost`.

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> modules = pd.DataFrame({"a": [80, 40, 25], "r": [0.004, 0.002, 0.006]})
    >>> srgm.allocate(modules, 1000).effort.round().tolist()
    [496.0, 299.0, 205.0]
    """
    return Problem(Modules.of(modules), reliability, mission, costs).split(budget)


def least_budget(
    modules: pd.DataFrame, remaining: float, reliability: float | None = None, mission: float = 1
) -> Allocation:
    """The least effort that leaves at most so many weighted faults: minimise Σ q, with Σ w·a·exp(−r·q) ≤ remaining.

    Args:
        modules: As for `allocate`.
        reliability: As for `allocate`.
        mission: As for `allocate`.
        remaining: The weighted faults that may be left in all modules together.

    Returns:
        An allocation as from `allocate`, with that `.budget`. Raises `InfeasibleError` if no budget is enough.

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> round(srgm.least_budget(pd.DataFrame({"a": [80], "r": [0.01]}), remaining=40).budget, 1)  # 100·ln(2)
    69.3
    """
    return Problem(Modules.of(modules), reliability, mission).reach(remaining)
