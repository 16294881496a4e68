"""How far the rate may be taken to fall without assuming anything: as this release, or the earlier ones, have shown."""

from collections.abc import Sequence

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.forecasting.earlier import MOST, Match, Precedent, Sequels, log_field_use
from srgm_core.forecasting.tally import Tally, current

_LEAST_WEIGHT = 0.05  # earlier releases that weigh less together show nothing


def shown_rate(own: Tally, earlier: Sequence[Precedent], since_release: float | None, ahead: Floats) -> Floats:
    """The rate at these spans ahead, by the release's own trend or by the earlier releases, whichever is lower.

    `since_release` is None while testing goes on. Only earlier releases with a date count.
    """
    trend = own.carried_on(own.end + ahead * own.span)
    if since_release is None:
        matches = _as_far_into_testing(own, earlier)
        in_field = None
    else:
        matches = _as_long_after_release(since_release, earlier)
        in_field = np.ones(len(ahead), bool)
    if not matches:
        return trend
    sequels = Sequels(own, ahead, matches, in_field)
    known = np.flatnonzero(sequels.by_size.sum(axis=0) > _LEAST_WEIGHT)
    if not len(known):
        return trend
    _trust, mean = sequels.pooled(sequels.by_size)
    change = np.interp(ahead, ahead[known], mean(sequels.change)[known])
    as_earlier = np.exp(current(own.log_rates(own.end, own.span)) + change) / own.span
    # Past the end of what they show, only this release's own trend lowers it further.
    beyond = np.where(ahead > ahead[known[-1]], np.minimum(trend / max(trend[known[-1]], 1e-300), 1), 1)
    return np.asarray(np.minimum(trend, as_earlier * beyond))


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
