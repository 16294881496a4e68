"""The forecast: many possible futures for the rate of faults, and the questions that they answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats, Ints
from srgm_core.caching import cached
from srgm_core.checks import finite, fraction, positive, times, whole
from srgm_core.data import FaultData, require_history
from srgm_core.forecasting import prior
from srgm_core.forecasting.clocks import EffortClock, effort_clock
from srgm_core.forecasting.counts import MAX_MEAN, MIN_DISPERSION, CountDistribution, checked_levels, draw_counts
from srgm_core.forecasting.earlier import PastRelease, precedents
from srgm_core.forecasting.features import active_history, evidence
from srgm_core.forecasting.lead_in import tested_for, testing_began, without_lead_in
from srgm_core.forecasting.shape import Shape
from srgm_core.forecasting.shown_fall import from_todays_rate, lowered_as_earlier
from srgm_core.forecasting.tally import Tally
from srgm_core.messages import InputError, msg
from srgm_core.models.tabulated import TabulatedCurve

if TYPE_CHECKING:
    import pandas as pd

MEMBERS = 1000
"""The number of futures in a forecast. A future is one possible course of the rate, and all are equally likely."""
REACH = 1000
"""How many lengths of the history a forecast extends. No faults are counted beyond."""

_NODES = 110
_PAST = np.linspace(0, 1, 101)
_REBOUND = 0.3  # lengths of the history ahead; by then a lull has worn off, so a rate that still climbs is running away
RUNAWAYS = 0.05  # planning winsorises the rates: this top share of the futures is capped at the next highest
_HIGHEST = 30  # no future exceeds this multiple of the highest rate so far
_CEILING_BINS = 20  # that highest rate is measured over this many intervals
_LEAST_LOG_RATE = -200
_MAX_PATH_CELLS = 20_000_000
_TABLE_ROWS = 20


@dataclass(frozen=True, eq=False, repr=False)
class Forecast:
    """A predictive distribution of the faults after `data.end`. Times count from the start of testing.

    Attributes:
        data: The history.
        futures: Equally likely sample paths of the rate.
        dispersion: The variance of a count over its mean, given the rate.
        release_at: The release time that was given, or None.
        earlier: The earlier releases that it draws on.
        rng: The seed.
        clock: The clock of cases or hours, where that counts too.
        at_usual_pace: The futures at the usual pace of testing, where they otherwise follow a schedule.
    """

    data: FaultData
    futures: TabulatedCurve
    dispersion: float
    release_at: float | None
    earlier: tuple[PastRelease, ...]
    rng: int
    clock: EffortClock | None = None
    at_usual_pace: TabulatedCurve | None = None

    @property
    def steady(self) -> TabulatedCurve:
        """The futures at the usual pace of testing. Rates are read from these, so that a day off shows no fall."""
        return self.at_usual_pace or self.futures

    def in_use_from(self, release: float) -> TabulatedCurve:
        """The futures if the plan of cases is followed up to this time, and the usual pace from then on."""
        return self.clock.in_use_from(release, self.steady) if self.clock else self.futures

    def with_steady_rates(self, rates: Floats) -> "Forecast":
        steady = TabulatedCurve(self.steady.nodes, rates)
        if self.clock is None or self.release_at is not None:
            return replace(self, futures=steady, at_usual_pace=None)
        return replace(self, futures=self.clock.as_scheduled(steady), at_usual_pace=steady)

    def quantiles(self, until: ArrayLike, levels: ArrayLike) -> Floats:
        """Quantiles of the new faults in (data.end, until]. With several times, there is one row for each."""
        return self.faults(until).quantiles(levels)

    def chance_of_at_most(self, n: ArrayLike, until: ArrayLike, *, start: float | None = None) -> Floats:
        """The chance of at most n new faults from `start` (default: today) up to `until`."""
        return self.faults(until, start=start).at_most(n)

    def reliability(self, mission: ArrayLike, t: float | None = None) -> Floats:
        """The chance of no failure in a mission that starts at t (default: today)."""
        start = self.data.end if t is None else t
        return self.chance_of_at_most(0, start + times(mission), start=start)

    def time_to_reliability(self, target: ArrayLike, mission: ArrayLike, field_ratio: ArrayLike = 1) -> Any:
        """When a mission first passes without failure with this predictive chance. Infinite if it never does.

        The result is a number, or an array if any argument is one.
        """
        times = np.vectorize(self._time_to_reliability, otypes=[float])(target, mission, field_ratio)
        return times if times.ndim else float(times)

    @cached
    def _time_to_reliability(self, target: float, mission: float, field_ratio: float) -> float:
        return self.first_reliable(target, mission, np.array([field_ratio]))

    def first_reliable(self, target: float, mission: float, field_ratios: Floats) -> float:
        """As `time_to_reliability`, with a ratio of field to test for each future."""
        fraction(target, msg("reliability target"))
        positive(mission, msg("mission length"))

        def shortfall(t: Floats | float) -> Floats:
            means = (field_ratios * self.steady.faults_in(mission, t).T).T
            return target - CountDistribution.from_draws(means, self.dispersion).at_most(0)

        halfway = int(np.searchsorted(self.steady.nodes, self.steady.nodes[-1] / 2))
        nodes = self.steady.nodes[: max(halfway, 2)]
        # Take the first time that meets the target: a few futures climb again far ahead, and should not delay it.
        met = np.flatnonzero(shortfall(nodes) <= 0)
        if not len(met):
            return np.inf
        if met[0] == 0:
            return 0.0
        return float(scipy.optimize.brentq(shortfall, nodes[met[0] - 1], nodes[met[0]]))

    def time_to_rate(self, rate: float, levels: ArrayLike) -> Floats:
        """Quantiles of the time from which the rate stays below `rate`. Infinite where that may never come."""
        target = positive(rate, msg("target rate"))
        nodes = self.steady.nodes
        rates = self.steady.rates
        above = rates > target
        last = len(nodes) - 1 - above[:, ::-1].argmax(axis=1)
        cell = last.clip(max=len(nodes) - 2)
        rows = np.arange(len(rates))
        with np.errstate(all="ignore"):
            share = (rates[rows, cell] - target) / (rates[rows, cell] - rates[rows, cell + 1])
            crossing = np.where(above[:, -1], np.inf, nodes[cell] + share * np.diff(nodes)[cell])
        sorted_times = np.sort(np.where(above.any(axis=1), crossing, nodes[0]))
        return np.asarray(sorted_times[(checked_levels(levels) * len(sorted_times)).astype(int)])[()]

    def rate_today(self, levels: ArrayLike) -> Floats:
        """Quantiles of the present rate of faults."""
        return np.asarray(np.quantile(self.steady.rates[:, 0], checked_levels(levels)))[()]

    def paths(self, until: ArrayLike, count: int = 100, *, rng: int = 0) -> Ints:
        """Running totals of new faults at the rising times `until`, one row a possible future."""
        stops = np.atleast_1d(self.checked_time(until))
        if stops.ndim > 1 or (np.diff(stops) < 0).any():
            raise InputError(msg("Give the times of a path as one rising list."))
        size = whole(count, msg("number of paths"), 1, _MAX_PATH_CELLS // max(len(stops), 1))
        generator = np.random.default_rng(rng)
        chosen = TabulatedCurve(self.futures.nodes, self.futures.rates[generator.integers(MEMBERS, size=size)])
        means = chosen.between(np.append(self.data.end, stops[:-1]), stops).clip(max=MAX_MEAN)
        return np.cumsum(draw_counts(means, self.dispersion, generator), axis=1)

    def faults(self, until: ArrayLike, *, start: float | None = None) -> CountDistribution:
        first = self.data.end if start is None else self.checked_time(start)
        if (self.checked_time(until) < first).any():
            raise InputError(msg("The period ends before it starts. Swap the two times."))
        return CountDistribution.from_draws(self.futures.between(first, self.checked_time(until)), self.dispersion)

    @cached_property
    def under_continued_testing(self) -> "Forecast":
        """The forecast without the release date. Release dates are compared on this one."""
        return self if self.release_at is None else build(self.data, None, self.earlier, self.rng)

    @cached_property
    def converging(self) -> TabulatedCurve:
        """The futures as planning uses them: none climbs, so that no runaway can decide a date."""
        nodes = self.steady.nodes
        rates = self.steady.rates.copy()
        settled = int(np.searchsorted(nodes, self.data.end + _REBOUND * tested_for(self.data)))
        rates[:, settled:] = np.minimum.accumulate(rates[:, settled:], axis=1)
        return TabulatedCurve(nodes, np.maximum.accumulate(rates[:, ::-1], axis=1)[:, ::-1])

    @cached_property
    def curve(self) -> TabulatedCurve:
        """The expected curve to plan a release on: the mean of `converging`, with its top 5% winsorised.

        Before today it follows the best-fitting shape, and accounts for the faults found.
        """
        rates = self.converging.rates
        ahead = np.minimum(rates, np.quantile(rates, 1 - RUNAWAYS, axis=0)).mean(axis=0)
        tested = without_lead_in(self.data)
        shape = np.exp(Shape.of(Tally.of(tested)).log_rate(_PAST * tested.end))
        base = ahead[0] * np.minimum(shape / shape[-1], 1)
        extra = np.maximum(shape - shape[-1], 0)
        missing = self.data.total / tested.end - np.trapezoid(base, _PAST)
        past = base + extra * max(missing, 0) / max(np.trapezoid(extra, _PAST), 1e-300)
        times = testing_began(self.data) + _PAST[:-1] * tested.end
        return TabulatedCurve(np.append(times, self.steady.nodes), np.append(past[:-1], ahead))

    @cached_property
    def without_assumed_fall(self) -> "Forecast":
        """The forecast with only as much fall in the rate as this release, or the earlier ones, have shown."""
        own = Tally.of(self._shown_history)
        shown = self._lowered_as_earlier(own.carried_on(own.end + self._spans_ahead * own.span))
        lift = np.maximum(shown / np.median(self.steady.rates, axis=0), 1)
        return self.with_steady_rates(self.steady.rates * lift)

    @cached_property
    def at_todays_rate(self) -> "Forecast":
        """One future: today's rate, lowered only by a fall that this release or the earlier ones have shown."""
        rates = self._lowered_as_earlier(from_todays_rate(self._shown_history, self._spans_ahead))
        return self.with_steady_rates(rates[None])

    @cached_property
    def _shown_history(self) -> FaultData:
        """The history that a fall is measured on. During testing, an abrupt silence is cut out of it."""
        in_testing = self.release_at is None or self.data.end <= self.release_at
        return active_history(self.clock.blended if self.clock else self.data, skip_silence=in_testing)

    @cached_property
    def _spans_ahead(self) -> Floats:
        spans = (self.steady.nodes - self.data.end) / Tally.of(self._shown_history).span
        return np.asarray(np.minimum(spans, prior.LEARNT_SPANS))

    def _lowered_as_earlier(self, own_rates: Floats) -> Floats:
        since_release = None
        if self.release_at is not None and self.release_at <= self.data.end:
            since_release = self.data.end - self.release_at
        earlier = precedents(self.data, self.earlier)
        return lowered_as_earlier(own_rates, Tally.of(self._shown_history), earlier, since_release, self._spans_ahead)

    def checked_time(self, when: ArrayLike) -> Floats:
        """Raises `InputError` for a time before today."""
        clock = times(when)
        if (clock < self.data.end * (1 - 1e-9)).any():
            raise InputError(
                msg(
                    "The time {time} is before the data's end, {end}. Count from the start of testing, not from today.",
                    time=float(clock.min()),
                    end=self.data.end,
                )
            )
        return np.asarray(clock.clip(self.data.end, self.futures.nodes[-1]))

    def to_frame(
        self, until: ArrayLike | None = None, levels: ArrayLike = (0.05, 0.25, 0.5, 0.75, 0.95)
    ) -> "pd.DataFrame":
        """Quantiles of the new faults from today, in columns such as "5%", indexed by time. Dated data add `date`.

        By default the times reach about half the history's length ahead, in at most 20 steps.
        """
        return quantile_frame(self.data, self.quantiles, until, levels)

    def __repr__(self) -> str:
        return f"Forecast({self.data!r})"


def quantile_frame(
    data: FaultData, quantiles: Callable[[Floats, Floats], Floats], until: ArrayLike | None, levels: ArrayLike
) -> "pd.DataFrame":
    """A forecast's `quantiles` with a row for each time and a column for each level."""
    import pandas as pd

    stops = _table_times(data) if until is None else np.ravel(times(until))
    chances = np.atleast_1d(checked_levels(levels))
    names = [f"{100 * chance:g}%" for chance in chances]
    frame = pd.DataFrame(quantiles(stops, chances), pd.Index(stops, name="time"), names)
    if data.calendar:
        frame.insert(0, "date", data.calendar.dates_at(stops))
    return frame


def _table_times(data: FaultData) -> Floats:
    """The default times of a table. For counts, they are whole intervals ahead."""
    step = data.end / 2 / _TABLE_ROWS
    if data.grouped:
        interval = np.median(np.diff(data.edges))
        step = interval * np.ceil(step / interval)
    return np.asarray(data.end + step * np.arange(1, np.ceil(data.end / 2 / step - 1e-9) + 1))


def forecast(
    data: FaultData, *, release_at: float | None = None, earlier: Iterable[PastRelease] = (), rng: int = 0
) -> Forecast:
    """Forecast new faults as 1,000 equally likely futures, from how real projects have gone on from such a history.

    In each, ln rate(t) = ln rate(today) + centre(t) + spread(t)·Z(t), where Z is a Gaussian process. The centre and
    the spread are regressions fitted to public fault histories. Given the rate, counts are negative binomial.

    Args:
        data: The history up to today. With `effort`, it is forecast on that clock too, at the usual pace.
        release_at: When the product shipped or is to ship, on the history's clock. Without it, testing goes on.
        earlier: Earlier releases of the product, oldest first. Their lengths are converted to the history's unit.
        rng: The seed.

    Returns:
        `.quantiles(until, levels)`, `.chance_of_at_most(n, until)`, `.reliability(mission)`, `.paths(until, count)`,
        `.time_to_reliability(target, mission)`, `.time_to_rate(rate, levels)`, `.curve` and `.to_frame()`.
        Times count from the start of testing.

    >>> import srgm_core as srgm
    >>> ahead = srgm.forecast(srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week"))
    >>> low, high = ahead.quantiles(7, [0.05, 0.95])  # in the seventh week
    >>> bool(low < 6 < high)
    True
    """
    require_history(data)
    if release_at is not None:
        release_at = finite(release_at, msg("release time"))
    return build(data, release_at, tuple(earlier), rng)


def build(
    data: FaultData,
    release_at: float | None,
    earlier: tuple[PastRelease, ...],
    rng: int,
    learnt: prior.Prior | None = None,
) -> Forecast:
    """Build the forecast from checked arguments. `learnt` replaces the prior that comes with the package."""
    learnt = learnt or prior.learnt()
    by_calendar = _on_one_clock(data, data, release_at, earlier, rng, learnt)
    has_shipped = release_at is not None and release_at < data.end
    clock = None if has_shipped else effort_clock(data)
    if clock is None:
        return by_calendar
    by_effort = _on_one_clock(data, clock.history, release_at, earlier, rng, learnt)
    steady = by_calendar.futures
    rates = clock.mixed(by_effort.futures.intensity(steady.nodes), steady.rates)
    dispersion = clock.weight * by_effort.dispersion + (1 - clock.weight) * by_calendar.dispersion
    return replace(by_calendar, dispersion=dispersion, clock=clock).with_steady_rates(rates)


def _on_one_clock(
    data: FaultData,
    history: FaultData,
    release_at: float | None,
    earlier: tuple[PastRelease, ...],
    rng: int,
    learnt: prior.Prior,
) -> Forecast:
    """`history` holds the data's faults, on a clock that runs as fast as the data's own from today on."""
    own = Tally.of(active_history(history))
    ahead = np.append(0, np.geomspace(0.01, REACH * own.end / own.span, _NODES))
    if release_at is not None:
        release = (release_at - data.end) / own.span
        if 0 < release < ahead[-1] / 2:
            # The rate may step at the release, so it gets a node on each side in place of any node close by.
            clear_of_release = np.abs(ahead / release - 1) > 1e-3
            ahead = np.union1d(ahead[clear_of_release], [release, release + 1e-4])
    within = np.minimum(ahead, prior.LEARNT_SPANS)
    # The effort clock has no calendar, so the dated history is used if there are release dates to align.
    observed = evidence(data if earlier or release_at is not None else history, own, within, release_at, earlier)
    process = prior.gaussian_process(within, MEMBERS, np.random.default_rng(rng))
    log_rates = observed.log_rate + prior.log_rates(learnt.weights, observed.table(learnt.features), process)
    coarse = without_lead_in(history).binned(_CEILING_BINS)
    ceiling = _HIGHEST * ((coarse.counts + 1) / np.diff(coarse.edges)).max() * own.span
    faults_per_span = np.exp(log_rates.clip(_LEAST_LOG_RATE, np.log(ceiling)))
    late_decay = np.maximum(ahead / prior.LEARNT_SPANS, 1)  # beyond what the prior learnt, the rate falls as 1 / time
    rates = faults_per_span / late_decay / own.span
    futures = TabulatedCurve(data.end + ahead * own.span, np.asfortranarray(rates))  # questions pick whole columns
    return Forecast(data, futures, max(observed.dispersion, MIN_DISPERSION), release_at, earlier, rng)
