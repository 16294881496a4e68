"""Whether the rate of faults is falling, judged without a model."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.caching import cached
from srgm_core.data import FaultData, require_history
from srgm_core.forecasting.clocks import cases_left, effort_clock, slowdown
from srgm_core.forecasting.lead_in import without_lead_in
from srgm_core.forecasting.schedule import SLOW
from srgm_core.forecasting.silence import Silence, partial_last_period, silence, without
from srgm_core.forecasting.tally import Tally
from srgm_core.forecasting.weekdays import evened
from srgm_core.messages import Message, msg

LAPLACE_LIMIT = 1.64
"""A Laplace factor beyond this is significant at 5%, one-sided."""

# The test on the later two thirds must pass by this many more standard errors, so that it adds few false alarms.
_THIRD_LOOK = 0.7
_SURGE_PERIODS = 40  # a surge is looked for in the last tenth of these, against the quarter before it
_SURGE_FACTOR = 2
_SURGE_P_VALUE = 1e-3  # strict, because the test is repeated for each length of surge
_MANY_LEFT = 0.1  # the share of the cases that must be left for a slowdown to put a fall in doubt
_ANSCOMBE = 3 / 8  # added to a Poisson count, it steadies the variance of its square root


@dataclass(frozen=True)
class Trend:
    """Laplace factors, which are standard normal under a constant rate and negative under a falling one.

    Attributes:
        whole: The factor of the whole history.
        later_half: The factor of its later half.
        later_two_thirds: The factor of its later two thirds.
    """

    whole: float
    later_half: float
    later_two_thirds: float = 0

    @property
    def growing(self) -> bool:
        """Whether reliability is growing now. An S-shaped history rises first, so its later half counts too."""
        return self.fall > LAPLACE_LIMIT and self.later_half <= LAPLACE_LIMIT

    @property
    def fall(self) -> float:
        """The strongest sign of a fall, in standard errors. The later two thirds catch a peak just before halfway."""
        return -min(self.whole, self.later_half, self.later_two_thirds + _THIRD_LOOK)

    @property
    def reason(self) -> Message:
        """A sentence that says why it is `growing`, or is not."""
        if self.growing:
            return msg("New defects are being found more and more slowly.")
        if self.later_half > LAPLACE_LIMIT:
            return msg("In the later half of testing, defects have been turning up faster, not slower.")
        return msg("The rate of new defects has not fallen by more than chance would explain.")


def trend(data: FaultData) -> Trend:
    """Test for a falling or rising rate with the Laplace test, which needs no model.

    For N faults at times t up to T, the factor is (mean(t) − T / 2) / (T / √(12·N)). Counts stand at the middles of
    their intervals, and the variance allows for that. A factor below −1.64 is a fall that is significant at 5%.

    Args:
        data: The history. Its weekly rhythm is evened out, and a trickle long before testing began is left out.

    Returns:
        A `Trend`, whose `.growing` says whether reliability is growing now, and `.reason` why.

    >>> import srgm_core as srgm
    >>> found = srgm.trend(srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6]))
    >>> round(found.whole, 1), bool(found.growing)
    (-5.0, True)
    """
    require_history(data)
    return _trend(data)


@cached
def _trend(data: FaultData) -> Trend:
    data = evened(without_lead_in(data))
    starts = data.end * np.array([0, 1 / 2, 1 / 3])
    if data.grouped:
        starts = data.edges[np.abs(data.edges - starts[:, None] * (1 - 1e-9)).argmin(axis=1)]
    return Trend(*(_laplace(data, float(start)) for start in starts))


def as_judged(data: FaultData) -> FaultData:
    """The history on the clock that its trend is judged on. That allows for the effort, where it is recorded."""
    clock = effort_clock(data)
    return clock.blended if clock else data


def slowed_down(data: FaultData) -> bool:
    """Whether faults have become rarer by the calendar, but not for each unit of effort."""
    clock = effort_clock(data)
    return clock is not None and trend(data).growing and not trend(clock.history).growing


@cached
def misleading_silence(data: FaultData) -> Silence | None:
    """An abrupt silence that is recent (within its own length of today), or that alone makes the rate fall.

    A silence with little recorded effort does not count, since the effort clock already allows for it.
    """
    quiet = silence(data)
    if quiet is None:
        return None
    if clock := effort_clock(data):
        ends = data.points[-len(clock.spent) :]
        if clock.spent[(ends > quiet.start) & (ends <= quiet.stop)].sum() < SLOW * (quiet.stop - quiet.start):
            return None
    if data.end - quiet.stop <= quiet.stop - quiet.start:
        return quiet
    if trend(data).growing and not trend(without(data, quiet)).growing:
        return quiet
    return None


@cached
def trend_caution(data: FaultData) -> Message | None:
    """Why a fall that passes the Laplace test may still mislead, if there is a reason."""
    if quiet := misleading_silence(data):
        return quiet.described(data)
    if data.cases and slowdown(data) and cases_left(data) > _MANY_LEFT * (data.cases.total or 0):
        return slowdown(data)
    data = as_judged(data)
    if partial_last_period(data):
        return msg(
            "The last period has far fewer defects than the trend suggests. If that period is not over yet, "
            "leave it out."
        )
    tested = without_lead_in(data)
    if _surged(tested):
        return msg("Defects have surged lately, to over twice the rate just before. Find out why first.")
    if trend(data).fall < LAPLACE_LIMIT * np.sqrt(Tally.of(evened(tested)).overdispersion):
        return msg("Defects are reported in bursts, so the fall in their rate could still be chance.")
    return None


def _surged(data: FaultData) -> bool:
    periods = data.binned(_SURGE_PERIODS)
    widths = np.diff(periods.edges)
    # Square roots of Poisson counts have a variance of 1/4, and second differences take the trend out.
    bends = np.diff(2 * np.sqrt(periods.counts * widths.mean() / widths + _ANSCOMBE), 2)
    before = max(len(widths) // 4, 2)
    for last in range(1, max(len(widths) // 10, 1) + 1):
        recent = periods.counts[-last:].sum()
        earlier = periods.counts[-last - before : -last].sum()
        share = widths[-last:].sum() / widths[-last - before :].sum()
        # A second difference has 1 + 4 + 1 times the variance of its terms.
        dispersion = max(float(np.mean(bends[:-last] ** 2)) / 6, 1) if len(bends) > last else 1
        doubled = recent * (1 - share) > _SURGE_FACTOR * earlier * share
        if doubled and special.betainc(recent / dispersion, earlier / dispersion + 1, share) < _SURGE_P_VALUE:
            return True
    return False


def running_laplace(data: FaultData) -> tuple[Floats, Floats]:
    """Times, and the Laplace factor of the history up to each."""
    times, factors = _running_laplace(evened(data), 0)
    return (data.points if data.grouped else times), factors


def running_mean(data: FaultData) -> tuple[Floats, Floats]:
    """Times, and up to each the mean rate (for counts) or the mean time between failures (for failure times)."""
    if data.grouped:
        return data.points, data.cumulative / data.points
    return data.points, data.points / data.cumulative


def _laplace(data: FaultData, start: float) -> float:
    factors = _running_laplace(data, start)[1]
    return float(factors[-1]) if len(factors) else 0.0


def _running_laplace(data: FaultData, start: float) -> tuple[Floats, Floats]:
    """The faults' summed distance from the period's middle, over its deviation under a constant rate."""
    kept = data.points > start
    times = data.points[kept]
    counts = data.counts[kept]
    if not data.grouped and not (len(times) and times[-1] == data.end):
        times = np.append(times, data.end)
        counts = np.append(counts, 0)
    span = (times - start) / data.end
    widths = np.diff(span, prepend=0) if data.grouped else np.zeros(len(span))
    found = np.cumsum(counts)
    distance = np.cumsum(counts * (span - widths / 2)) - found * span / 2
    variance = found * (span**2 - np.cumsum(widths**3) / span) / 12
    informative = variance > 1e-12 * span**2
    return times, np.where(informative, distance / np.sqrt(np.where(informative, variance, 1)), 0)
