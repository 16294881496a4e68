"""How well an earlier release would have been forecast on its release day."""

from collections.abc import Sequence
from dataclasses import dataclass

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import LEVELS
from srgm_core.forecasting.earlier import MIN_FAULTS, PastRelease
from srgm_core.forecasting.ensemble import forecast


@dataclass(frozen=True, eq=False)
class Hindcast:
    """The forecast that a release would have had on its release day, for the `length` of time after it."""

    length: float
    quantiles: Floats
    """The forecast quantiles at `LEVELS`."""
    came: int

    @property
    def held(self) -> bool:
        return bool(self.quantiles[0] <= self.came <= self.quantiles[-1])


def hindcast(past: PastRelease, before: Sequence[PastRelease], length: float) -> Hindcast | None:
    """Forecast `past` from the releases `before` it, over `length` on its own clock or as much of it as is known."""
    if (cut := _at_release(past, length)) is None:
        return None
    known, until = cut
    predicted = forecast(known, release_at=past.released_at, earlier=before)
    came = int(past.data.found_by(until)) - known.total
    return Hindcast(until - known.end, predicted.quantiles(until, LEVELS), came)


def _at_release(past: PastRelease, length: float) -> tuple[FaultData, float] | None:
    """The history as it stood at release, and the last time within `length` of that at which the count is known."""
    data = past.data
    released_at = past.released_at
    if released_at is None or data.found_by(released_at) < MIN_FAULTS:
        return None
    known = data.until(released_at)
    until = data.until(released_at + length).end
    return (known, until) if until > max(known.end, released_at) else None
