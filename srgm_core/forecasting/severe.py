"""What to expect of severe defects before this release has shown it: their share, and how fast they close."""

from collections.abc import Sequence

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.forecasting import prior
from srgm_core.forecasting.closing import LifeTable, Lives
from srgm_core.forecasting.ensemble import MEMBERS

# The share has a beta posterior. It drifts, so each source's weight is capped at a number of defects:
_USUAL_SHARE = 0.12
_WORTH_OF_USUAL = 10
_MOST_FROM_EARLIER = 20
_MOST_FROM_OWN = 50
_USUAL_SPEED = 1.5  # severe defects close this many times as fast as defects in general
_PRIOR_CLOSINGS = 5  # how many of the earlier releases' severe closings the usual speed is worth


def severe_shares(is_severe: np.ndarray, earlier: Sequence[Lives] = (), rng: int = 0) -> Floats:
    """The share of new defects that will be severe, in each future."""
    in_earlier = np.concatenate([np.zeros(0, bool), *(lives.is_severe for lives in earlier)])
    severe = _USUAL_SHARE * _WORTH_OF_USUAL
    others = (1 - _USUAL_SHARE) * _WORTH_OF_USUAL
    for marks, most in ((in_earlier, _MOST_FROM_EARLIER), (is_severe, _MOST_FROM_OWN)):
        weight = min(most / max(len(marks), 1), 1)
        severe += weight * marks.sum()
        others += weight * (~marks).sum()
    return np.random.default_rng([rng, 2]).beta(severe, others, MEMBERS)


def severe_speed(earlier: Sequence[Lives]) -> float:
    """How many times as fast as defects in general the severe ones closed in the earlier releases."""
    prior_rates = prior.learnt().closing_rates
    closings = _PRIOR_CLOSINGS * _USUAL_SPEED
    expected = float(_PRIOR_CLOSINGS)
    for lives in earlier:
        whole = LifeTable.of(lives)
        rates = np.divide(*whole.rates(prior_rates, np.ones(len(whole.closings))))
        severe = LifeTable.of(lives[lives.is_severe])
        closings += severe.closings.sum()
        expected += severe.exposure.sum(axis=0) @ rates
    return closings / expected
