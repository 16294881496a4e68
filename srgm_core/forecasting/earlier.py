"""Earlier releases of the same product, and what they say about this one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.checks import finite
from srgm_core.data import FaultData
from srgm_core.forecasting.tally import HALF, TYPICAL_SPAN_DAYS, Tally, current
from srgm_core.messages import InputError, msg

MOST = 20
"""Only this many of the latest releases are used."""
MIN_FAULTS = 5
"""A release with fewer on its release day gives nothing to forecast from."""

Match = tuple[Tally, float, float | None]
"""An earlier release, the moment in it that stands for today, and its release time."""

_CADENCE_RELEASES = 5
_MOST_LOG_RATIO = 6
# In each of the weightings of `Sequels`, a release counts this much of the one after it.
_FADING_BY_AGE = 0.8
_FADING_BY_SIZE = 0.75
_FADING_BY_SHAPE = 0.95
_ALIKE_WITHIN = 0.6  # the standard deviation of the log rates between releases that count as alike
_UNLIKE_AT = 2.5  # the log of the ratio of two releases' rates
_HALF_TRUST = 0.6  # `pooled` shrinks by total / (total + this), where total is the releases' summed weight


@dataclass(frozen=True, eq=False)
class PastRelease:
    """An earlier release of the same product, for `forecast(earlier=...)`.

    Args:
        data: Its history as known today, with the defects found after it shipped.
        released_at: When it shipped, on that history's own clock. None if that is not known.

    >>> import srgm_core as srgm
    >>> past = srgm.PastRelease(srgm.FaultData.from_counts([4, 9, 7, 3, 2, 1], unit="week"), released_at=3)
    >>> past.data.total - int(past.data.found_by(past.released_at))  # found after it shipped
    6
    """

    data: FaultData
    released_at: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.data, FaultData):
            raise InputError(msg("An earlier release needs its history as FaultData, such as read(path).data."))
        if self.released_at is not None:
            object.__setattr__(self, "released_at", finite(self.released_at, msg("release time")))


@dataclass(frozen=True, eq=False)
class Precedent:
    """An earlier release in this one's time unit, with nothing dated after today."""

    tally: Tally
    released_at: float | None
    today: float
    """Today on that release's own clock. Its history may end sooner."""


def precedents(data: FaultData, earlier: Iterable[PastRelease]) -> list[Precedent]:
    """The earlier releases as known today, in this history's unit. Raises `InputError` if units do not convert."""
    converted = []
    for past in earlier:
        if not isinstance(past, PastRelease):
            raise InputError(msg("Give each earlier release as PastRelease(data, released_at)."))
        today = past.data.end
        stretch = past.data.unit.in_units_of(data.unit)
        if data.calendar and past.data.calendar:
            day = data.calendar.date_at(data.end)
            today = past.data.calendar.time_by(day)
            if day < past.data.calendar.start or (past.data.grouped and today < past.data.points[0]):
                continue
        known = past.data.until(today) if today < past.data.end else past.data
        released_at = None if past.released_at is None else past.released_at * stretch
        if known.total:
            converted.append(Precedent(Tally.of(known, stretch), released_at, today * stretch))
    return converted


def aligned_at_release(
    own: Tally, release_at: float | None, earlier: Sequence[Precedent], ahead: Floats, days: float | None
) -> dict[str, Floats | float]:
    """Features from what came next for the releases with a date, at the same distance from it as this one is now."""
    dated = [(past, past.released_at) for past in earlier if past.released_at is not None][-MOST:]
    if release_at is None or not dated:
        return {}
    since_own = own.end - release_at
    after = own.end + ahead * own.span > release_at
    sequels = Sequels(own, ahead, [(past.tally, at + since_own, at) for past, at in dated], after)
    level = sequels.level
    change = sequels.change
    trust, mean = sequels.pooled(sequels.by_size)
    spread = np.sqrt(mean((change - mean(change)) ** 2) + 1 / (1 + sequels.by_size.sum(axis=0)))
    close_trust, close_mean = sequels.pooled(sequels.by_shape)
    # Reports fall off when the next version takes over, so the usual time between releases matters.
    ages_of_releases = np.sort([past.today - at for past, at in dated])
    days = days or TYPICAL_SPAN_DAYS / own.span
    release_gap_days = np.diff(np.sort(np.append(ages_of_releases[:_CADENCE_RELEASES], since_own))).mean() * days + 5
    # A team's releases tend to let through about as many as each other, however this one's testing has gone.
    usual_trust, usual_mean = sequels.pooled(sequels.by_age)
    usual_level = usual_mean(level)
    usual_spread = np.sqrt(usual_mean((level - usual_level) ** 2) + 1 / (1 + sequels.by_age.sum(axis=0)))
    alike = np.tanh(sequels.by_size.max(axis=1).sum())
    return {
        "earlier: weight": trust,
        "earlier: level": trust * mean(level),
        "earlier: change": trust * mean(change),
        "earlier: size": trust * mean(sequels.size),
        "earlier: spread": trust * spread,
        "earlier: agreed change": trust * mean(change) / (0.5 + spread**2),
        "usual: weight": usual_trust,
        "usual: level": usual_trust * usual_level,
        "usual: spread": usual_trust * usual_spread,
        "usual: agreed level": usual_trust * usual_level / (0.5 + usual_spread**2),
        "alike: weight": close_trust,
        "alike: level": close_trust * close_mean(level),
        "alike: change": close_trust * close_mean(change),
        "days between releases": alike * np.clip(np.log(release_gap_days / 60) / 1.5, -2, 2),
        "cycles since release": alike * np.tanh((since_own + ahead * own.span) * days / release_gap_days / 2),
        "overtaken": alike * np.tanh((ages_of_releases < since_own).sum()),
    }


def log_field_use(earlier: Sequence[Precedent]) -> bool:
    """Whether some earlier release has defects both before its date and after it.

    If no release has any after its date, the log probably leaves out the defects from the field.
    """
    return any(
        past.released_at is not None and MIN_FAULTS <= past.tally.found_by(past.released_at) < past.tally.total
        for past in earlier[-MOST:]
    )


def aligned_by_count(own: Tally, earlier: Sequence[Precedent], ahead: Floats) -> dict[str, Floats | float]:
    """Features for use without release dates: each earlier release is matched where it had as many faults as this one.

    Only the testing of an earlier release counts, and not its use in the field.
    """
    matches: list[Match] = []
    for past in earlier[-MOST:]:
        tested = past.tally if past.released_at is None else past.tally.until(max(past.released_at, 0))
        if tested.total > own.total + HALF:
            moment = float(np.interp(own.total + HALF, tested.totals, tested.edges))
            matches.append((tested, moment, None))
    if not matches:
        return {}
    sequels = Sequels(own, ahead, matches, None)
    trust, mean = sequels.pooled(sequels.by_size)
    return {
        "undated: weight": trust,
        "undated: level": trust * mean(sequels.level),
        "undated: change": trust * mean(sequels.change),
        "undated: size": trust * mean(sequels.size),
    }


class Sequels:
    """What followed the moment that matches today in each earlier release: a row each, and a column for each time."""

    def __init__(self, own: Tally, ahead: Floats, matches: Sequence[Match], after: np.ndarray | None) -> None:
        now = own.log_rates(own.end, own.span, from_start=False)
        then = np.array([tally.log_rates(moment, own.span, from_start=False) for tally, moment, _ in matches])
        later, seen = np.array([_later(*match, own.span, ahead, after) for match in matches]).transpose(1, 0, 2)
        self.level = (later - current(now)).clip(-_MOST_LOG_RATIO, _MOST_LOG_RATIO)
        """The earlier release's log rate after the matching moment, minus this release's now."""
        self.change = (later - np.array([[current(row)] for row in then])).clip(-_MOST_LOG_RATIO, _MOST_LOG_RATIO)
        """The earlier release's log rate after the matching moment, minus its own at that moment."""
        self.size = (then - now)[:, 2:4].mean(axis=1, keepdims=True).clip(-4, 4)
        """The earlier release's log rate at the matching moment, minus this release's now."""
        age = np.arange(len(matches))[::-1, None]
        distance = ((then - now)[:, 1:] ** 2).mean(axis=1, keepdims=True)
        self.by_age = seen * _FADING_BY_AGE**age * np.exp(-((self.size / _UNLIKE_AT) ** 4))
        """Weights that favour the latest releases, and drop only one that was of another order of size."""
        self.by_size = seen * _FADING_BY_SIZE**age / (1 + self.size**4)
        """Weights that favour the latest releases, and halve where one ran e times as high or as low."""
        self.by_shape = seen * _FADING_BY_SHAPE**age * np.exp(-distance / (2 * _ALIKE_WITHIN**2))
        """Weights that pick out the releases that ran much as this one has, however long ago."""

    @staticmethod
    def pooled(weights: Floats) -> tuple[Floats, Callable[[Floats], Floats]]:
        """How far to trust these releases together, from 0 to 1, and their weighted mean as a function."""
        total = weights.sum(axis=0) + 1e-9
        return total / (total + _HALF_TRUST), lambda values: (weights * values).sum(axis=0) / total


def _later(
    tally: Tally, moment: float, released_at: float | None, span: float, ahead: Floats, after: np.ndarray | None
) -> tuple[Floats, Floats]:
    """The log rate around each time ahead of `moment`, and the share of that stretch that has been observed."""
    reach = 0.6 * ahead + 0.1  # the further ahead, the longer the stretch
    start = moment + (ahead - reach).clip(0) * span
    stop = moment + (ahead + reach) * span
    if released_at is not None and after is not None:  # testing and use in the field are not mixed
        stop = np.where(after, stop, np.minimum(stop, released_at))
        start = np.minimum(np.where(after, np.maximum(start, released_at), start), stop - 0.05 * span)
    observed = (np.minimum(stop, tally.end) - start).clip(0)
    count = tally.found_by(stop) - tally.found_by(start)
    log_rate = np.log((count + HALF) / np.maximum(observed / span, 1e-3))
    share_observed = observed / (stop - start) * (moment < tally.end)
    return log_rate, share_observed
