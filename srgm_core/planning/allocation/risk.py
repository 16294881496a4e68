"""How sure a split of the budget is, given draws of each module's remaining faults and detection rate."""

from dataclasses import dataclass

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.planning.allocation.split import Allocation

_BISECTIONS = 40


@dataclass(frozen=True, eq=False)
class ModuleDraws:
    """Equally likely states of the modules, one row each."""

    a: Floats
    r: Floats

    def left(self, split: Allocation) -> Floats:
        """The weighted faults that this split leaves in each state."""
        return np.asarray((self.a * np.exp(-self.r * split.effort)) @ split.problem.weight)

    def chance_better(self, split: Allocation, rival: Allocation) -> float:
        """The chance that `split` leaves no more than `rival`, or with costs is no dearer."""
        ours = self.left(split)
        theirs = self.left(rival)
        if costs := split.problem.costs:
            saving = costs.fix_later - costs.fix_in_test
            ours = saving * ours + costs.per_effort * split.effort.sum()
            theirs = saving * theirs + costs.per_effort * rival.effort.sum()
        return float((ours <= theirs * (1 + 1e-9)).mean())

    def chance_of_same_first(self, split: Allocation) -> float:
        """The chance that the module with the most effort would also get the most if the state were known.

        Floors and caps are left out, since they say nothing of what a module needs.
        """
        problem = split.problem
        spent = split.effort.sum()
        log_gains = np.log(np.maximum(problem.weight * self.a * self.r, 1e-300))

        def efforts(log_multiplier: Floats) -> Floats:
            return np.asarray(np.maximum((log_gains - log_multiplier[:, None]) / self.r, 0))

        high = log_gains.max(axis=1)
        low = (log_gains - self.r * spent).max(axis=1) - 30
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            over = efforts(middle).sum(axis=1) > spent
            low = np.where(over, middle, low)
            high = np.where(over, high, middle)
        return float((efforts(high).argmax(axis=1) == split.effort.argmax()).mean())
