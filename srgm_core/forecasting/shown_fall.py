"""The fall in the rate that this release or the earlier ones have shown, leaving out what the prior assumes."""

from collections.abc import Sequence

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.earlier import MOST, Match, Precedent, Sequels, log_field_use
from srgm_core.forecasting.shape import Shape
from srgm_core.forecasting.tally import Tally, current
from srgm_core.forecasting.trend import LAPLACE_LIMIT, trend

_LEAST_WEIGHT = 0.05  # earlier releases that weigh less together show nothing
# In standard errors, a fall counts in part from the first (significant at 10%), and in full from the second (at 1%).
_FALL_COUNTS_FROM = (1.28, 2.33)


def from_todays_rate(data: FaultData, ahead: Floats) -> Floats:
    """The rate at each time `ahead`: today's, lowered along the history's own curve if its fall is significant."""
    own = Tally.of(data)
    laplace = trend(data)
    fall = laplace.fall / np.sqrt(own.overdispersion) if laplace.later_half <= LAPLACE_LIMIT else 0
    weight = np.interp(fall, _FALL_COUNTS_FROM, (0, 1))
    recent = np.exp(current(own.log_rates(own.end, own.span))) / own.span
    level = np.log(min(recent, float(own.carried_on(own.end))))
    # After a steep fall, any mean of the last days lags behind. The curve does not, once it is fitted to those days.
    shape = Shape.of(own)
    curve = shape.log_rate(own.end + ahead * own.span) + shape.lately_above()
    curve = np.minimum(curve, curve[0]) - max(curve[0] - level, 0)
    return np.asarray(np.exp(weight * curve + (1 - weight) * level))


def lowered_as_earlier(
    own_rates: Floats, own: Tally, earlier: Sequence[Precedent], since_release: float | None, ahead: Floats
) -> Floats:
    """The release's own rates at these spans ahead, or the rates that the earlier releases show where those are lower.

    `since_release` is None while testing goes on. Only earlier releases with a date count.
    """
    if since_release is None:
        matches = _as_far_into_testing(own, earlier)
        in_field = None
    else:
        matches = _as_long_after_release(since_release, earlier)
        in_field = np.ones(len(ahead), bool)
    if not matches:
        return own_rates
    sequels = Sequels(own, ahead, matches, in_field)
    known = np.flatnonzero(sequels.by_size.sum(axis=0) > _LEAST_WEIGHT)
    if not len(known):
        return own_rates
    _trust, mean = sequels.pooled(sequels.by_size)
    change = np.interp(ahead, ahead[known], mean(sequels.change)[known])
    as_earlier = np.exp(current(own.log_rates(own.end, own.span)) + change) / own.span
    # Past the end of what they show, only this release's own trend lowers it further.
    beyond = np.where(ahead > ahead[known[-1]], np.minimum(own_rates / max(own_rates[known[-1]], 1e-300), 1), 1)
    return np.asarray(np.minimum(own_rates, as_earlier * beyond))


def _as_far_into_testing(own: Tally, earlier: Sequence[Precedent]) -> list[Match]:
    """Match each earlier release at the same length of testing. A slow trickle at the start is not testing."""
    matches: list[Match] = []
    for past in earlier:
        if past.released_at is not None and past.released_at > 0:
            tested = past.tally.until(past.released_at)
            began = max(tested.end - tested.span, 0)
            matches.append((tested, began + min(own.span, own.end), None))
    return matches[-MOST:]


def _as_long_after_release(since: float, earlier: Sequence[Precedent]) -> list[Match]:
    if not log_field_use(earlier):
        return []
    dated = [(past.tally, past.released_at) for past in earlier if past.released_at is not None]
    return [(tally, released_at + since, released_at) for tally, released_at in dated[-MOST:]]
