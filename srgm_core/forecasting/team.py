"""A change in how fast a team works."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import non_negative
from srgm_core.messages import msg


@dataclass(frozen=True)
class Team:
    """A change in the team, for `simulate_ahead`: the step or ramp in the rate of Honda, Washizaki and Fukazawa.

    Args:
        factor: The team works this many times as fast as today.
        wait: The time from today until the change starts.
        learning: How long the ramp to the new pace takes. With 0 the pace changes at once.

    >>> import srgm_core as srgm
    >>> float(srgm.Team(factor=2, wait=1).progress(4))  # what it does in 4 weeks takes today's team 7
    7.0
    """

    factor: float = 1
    wait: float = 0
    learning: float = 0

    def progress(self, t: ArrayLike) -> Floats:
        """How long today's team would need for what this one has done, this long from today."""
        non_negative(self.factor, msg("pace"))
        non_negative(self.wait, msg("time until the change"))
        non_negative(self.learning, msg("time to learn"))
        since = np.maximum(np.asarray(t) - self.wait, 0)
        ramping = np.minimum(since, self.learning)
        at_new_pace = since - ramping
        if self.learning:
            at_new_pace = at_new_pace + ramping**2 / (2 * self.learning)
        return np.asarray(t + (self.factor - 1) * at_new_pace)


@dataclass(frozen=True)
class Teams:
    """Those who find the defects, and those who fix them. By default both go on as today."""

    testers: Team = Team()
    fixers: Team = Team()


AS_TODAY = Teams()
