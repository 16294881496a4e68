"""Where a new wave of defects starts: binary segmentation by penalised likelihood.

One wave has the rate t^k e^(-bt) with b >= 0, so it peaks at most once, and negative binomial counts around that.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from srgm_core.arrays import Floats, Ints
from srgm_core.clock import Unit
from srgm_core.data import FaultData, require_history
from srgm_core.forecasting.tally import HALF
from srgm_core.forecasting.weekdays import evened

_FEWEST_FAULTS = 10  # in a first wave; fewer are stray reports from before testing began
_SHORTEST = 4  # bins in a wave: one more than its curve has parameters
_MOST_BINS = 80  # the search costs the square of this
_FAILURE_TIME_STEPS = 25 * _MOST_BINS  # how finely a start is placed among failure times
_MOST_CUTS = 7  # splits and holidays together, which bounds the time taken
_SPLIT_PARAMETERS = 4  # a level, k, b and the place, each charged half the log of the bins as in Schwarz's criterion
_LEAST_PENALTY = 7.0  # Schwarz's charge at 33 bins; with fewer bins it gives false alarms
_RISE = 1.5  # a smaller factor in the rate is the ordinary variation within a test phase
_HOLIDAY_RATES = np.array([0.003, 0.1])  # of the usual rate: shut, or a skeleton staff
_LONGEST_HOLIDAY = 0.3  # of a stretch; with more left out, its two ends fit one curve whatever they are
_SIZES = np.geomspace(0.1, 100, 31)  # negative binomial sizes; at the top, a rate still strays 10% from its curve
_MOST_CORRELATION = 0.6  # residuals that follow each other more closely show a wrong curve, not slow noise
_OFFSET = 0.02  # of a wave's length; keeps its rate finite at the start
_RIDGE = np.array([1e-6, 0.02, 0.002])  # 1 / variance of level, k and b: only keeps the fit to a silence finite
_SCORING_STEPS = 6  # leaves the log likelihood well within the penalty's own roughness
_LOG_LIMIT = 40.0  # no mean count overflows, or is exactly 0
_ROUNDING = 1e-9  # relative differences in time below this come from the choice of unit


def change_points(data: FaultData) -> Floats:
    """The times at which a new wave of defects starts, as with a new test phase or a late feature.

    One wave, which may be S-shaped, clumped and idle at weekends, is compared with two by penalised likelihood,
    and each part again. The rate must jump or climb again by half: a drop, a holiday's end or one batch is no wave.

    Args:
        data: Counts in intervals of any lengths, or failure times.

    Returns:
        The end of the last interval before each new wave, in order; among failure times, a moment just before its
        first failure. Often empty, and always with fewer than 20 faults or 8 intervals.

    Source: binary segmentation with Schwarz's criterion. A wave has the rate t^k·exp(−b·t), and a split must gain
    at least max(2·ln(bins), 7) in negative binomial log-likelihood.

    >>> import srgm_core as srgm
    >>> phase = [30, 24, 19, 15, 12, 9, 7, 6, 4, 3, 2, 2]
    >>> srgm.change_points(srgm.FaultData.from_counts(phase + phase)).tolist()
    [12.0]
    """
    require_history(data)
    if data.total < 2 * _FEWEST_FAULTS or len(data.points) < 2 * _SHORTEST:
        return np.empty(0)
    counted = data if data.grouped else data.binned(_FAILURE_TIME_STEPS)
    clock = _working_clock(counted) if data.grouped else counted.edges / counted.end
    bins = _Bins.of(counted, clock, min(_MOST_BINS, len(data.points)))
    if len(bins) < 2 * _SHORTEST:
        return np.empty(0)
    penalty = max(_SPLIT_PARAMETERS / 2 * np.log(len(bins)), _LEAST_PENALTY)
    splits = _confirmed(_stretches(bins, penalty), penalty)
    times = np.unique(counted.edges[[split.start(counted, clock) for split in splits if split.rises]])
    return np.asarray(times[counted.found_by(times) >= _FEWEST_FAULTS])


def _working_clock(data: FaultData) -> Floats:
    """The edges from 0 to 1, without a weekly rhythm. Equal intervals may be days, whatever their unit is called."""
    steps = np.arange(1.0, len(data.points) + 1)
    if data.calendar is None and np.allclose(data.points / data.points[0], steps, rtol=_ROUNDING, atol=0):
        data = replace(data, points=steps, end=float(len(steps)), unit=Unit.DAY)
    return evened(data).edges / data.end


@dataclass(frozen=True, eq=False)
class _Bins:
    """A stretch of the history. Bin i holds the data's intervals from `first[i]` up to `stop[i]`."""

    first: Ints
    stop: Ints
    opens: Floats
    widths: Floats
    counts: Floats
    size: float
    """The negative binomial's size parameter: the smaller, the more clumped the counts."""

    @classmethod
    def of(cls, data: FaultData, clock: Floats, most: int) -> Self:
        """Bin the history from its first fault on, since the start of the first wave is no change."""
        begin = int(np.flatnonzero(data.counts)[0])
        per_bin = math.ceil((len(data.counts) - begin) / most)
        cuts = np.append(np.arange(begin, len(data.counts), per_bin), len(data.counts))
        counts = np.add.reduceat(data.counts, cuts[:-1]).astype(float)
        widths = np.maximum(np.diff(clock[cuts]), _ROUNDING)
        return cls(cuts[:-1], cuts[1:], widths.cumsum() - widths, widths, counts, _clump_size(counts, widths))

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, kept: slice | Ints) -> Self:
        first, stop, opens, widths, counts = self.columns
        return type(self)(first[kept], stop[kept], opens[kept], widths[kept], counts[kept], self.size)

    @property
    def columns(self) -> tuple[Ints, Ints, Floats, Floats, Floats]:
        return self.first, self.stop, self.opens, self.widths, self.counts

    def joined(self, later: Self) -> Self:
        pairs = zip(self.columns, later.columns, strict=True)
        columns: list[np.ndarray] = [np.append(*pair) for pair in pairs]
        first, stop, opens, widths, counts = columns
        return type(self)(first, stop, opens, widths, counts, self.size)

    def loglik(self, means: Floats) -> Floats:
        """The log likelihood of each bin, without the terms that are the same for all means."""
        return np.asarray(self.counts * np.log(means) - (self.counts + self.size) * np.log1p(means / self.size))

    def waves(self, begins: Ints, stops: Ints) -> tuple[Floats, Floats]:
        """One wave fitted to each range of bins by Fisher scoring: its log likelihood, and its mean in every bin."""
        index = np.arange(len(self))
        inside = (index >= begins[:, None]) & (index < stops[:, None])
        origin = self.opens[begins, None]
        length = (self.opens + self.widths)[stops - 1, None] - origin
        age = np.maximum(self.opens + self.widths / 2 - origin, 0) / length
        terms = np.stack([np.ones_like(age), np.log(age + _OFFSET), -age], axis=1)
        exposure = np.log(self.widths / length * ((inside @ self.counts)[:, None] + HALF))
        means = (np.exp(exposure) + self.counts) / 2  # starts near the counts, from where scoring does not overshoot
        log_means = np.log(means)
        for _ in range(_SCORING_STEPS):
            weighted = terms * (inside * means / (1 + means / self.size))[:, None]
            working = log_means - exposure + self.counts / means - 1
            information = weighted @ terms.transpose(0, 2, 1) + np.diag(_RIDGE)
            score = weighted @ working[..., None]
            params = np.linalg.solve(information, score)
            growing = params[:, 2, 0] < 0  # b is held at 0, or one wave could fall and climb again
            params[growing, :2] = np.linalg.solve(information[growing, :2, :2], score[growing, :2])
            params[growing, 2] = 0
            log_means = (exposure + (params.transpose(0, 2, 1) @ terms)[:, 0]).clip(-_LOG_LIMIT, _LOG_LIMIT)
            means = np.exp(log_means)
        return (self.loglik(means) * inside).sum(axis=1), means

    def wave(self) -> tuple[float, Floats]:
        """One wave fitted to all the bins."""
        loglik, means = self.waves(np.array([0]), np.array([len(self)]))
        return float(loglik[0]), means[0]


def _clump_size(counts: Floats, widths: Floats) -> float:
    """The likeliest size, from how neighbours share their sum. That is beta-binomial, and needs no curve."""
    shares = widths[:-1] / (widths[:-1] + widths[1:])
    left = 2 * _SIZES[:, None] * shares
    right = 2 * _SIZES[:, None] * (1 - shares)
    loglik = special.betaln(left + counts[:-1], right + counts[1:]) - special.betaln(left, right)
    return float(_SIZES[loglik.sum(axis=1).round(6).argmax()])


class _Split(NamedTuple):
    """The likeliest two waves in a stretch. The second starts with bin `at`."""

    bins: _Bins
    at: int
    gain: float
    """The gain in log likelihood over one wave."""
    before: Floats
    after: Floats
    """Each wave's rate in every bin."""

    @property
    def rises(self) -> bool:
        """Whether the rate jumps, or climbs after it had stopped climbing. Otherwise it only drops or bends."""
        last = self.before[self.at - 1]
        jumps = self.after[self.at : self.at + 2].min() > _RISE * max(last, self.before[self.at])
        settled = last < _RISE * self.before[: self.at].mean()
        climbs = settled and self.after[self.at + 1 :].max() > _RISE * last
        return bool((jumps or climbs) and self.crest > _RISE * last)

    @property
    def crest(self) -> float:
        """The rate seen around the second wave's peak, without the busiest bin: one batch of reports is no wave."""
        peak = self.at + int(self.after[self.at :].argmax())
        begin = min(max(peak - 1, self.at), len(self.bins) - _SHORTEST)
        top = self.bins[begin : begin + _SHORTEST]
        others = top[np.argsort(top.counts / top.widths)[:-1]]
        return float(others.counts.sum() / others.widths.sum())

    def start(self, data: FaultData, clock: Floats) -> int:
        """The data's edge at which the second wave starts: the likeliest step up within the two bins that meet."""
        bins = self.bins
        at = self.at
        low = self.before[at - 1]
        high = self.after[at]
        first = int(bins.first[at])
        stop = int(bins.stop[at])
        if high <= low or stop - first == 1:
            return first
        if bins.stop[at - 1] == first:  # no holiday between them
            first = int(bins.first[at - 1])
        excess = (high - low) * np.diff(clock[first : stop + 1]) - data.counts[first:stop] * np.log(high / low)
        return first + int(np.append(0, excess.cumsum()[:-1]).argmax())


def _best_split(bins: _Bins) -> _Split:
    places = np.arange(_SHORTEST, len(bins) - _SHORTEST + 1)
    early, before = bins.waves(np.zeros_like(places), places)
    late, after = bins.waves(places, np.full_like(places, len(bins)))
    best = int((early + late).argmax())
    gain = float(early[best] + late[best]) - bins.wave()[0]
    return _Split(bins, int(places[best]), gain, before[best] / bins.widths, after[best] / bins.widths)


def _without_holiday(bins: _Bins) -> tuple[float, _Bins]:
    """The gain in log likelihood if one wave has a holiday at the likeliest place, and the bins that are left."""
    whole, means = bins.wave()
    index = np.arange(len(bins))
    lengths = index - index[:, None]
    allowed = (lengths > 0) & (lengths <= _LONGEST_HOLIDAY * len(bins)) & (index[:, None] > 0)
    idle = bins.loglik(_HOLIDAY_RATES[:, None] * means)
    running = np.pad((idle - bins.loglik(means)).cumsum(axis=1)[:, :-1], [(0, 0), (1, 0)])
    gains = np.where(allowed, running[:, None] - running[..., None], -np.inf)
    rate, begin, stop = np.unravel_index(gains.argmax(), gains.shape)
    rest = bins[np.delete(index, slice(begin, stop))]
    # The wave may have run on through the holiday, or waited for its end.
    waited = replace(rest, opens=rest.opens - (rest.first >= bins.first[stop]) * bins.widths[begin:stop].sum())
    loglik, rest = max(((option.wave()[0], option) for option in (rest, waited)), key=lambda fit: fit[0])
    return float(loglik + idle[rate, begin:stop].sum() - whole), rest


def _stretches(bins: _Bins, penalty: float) -> list[_Bins]:
    """The history cut into stretches that one wave fits, with the holidays left out."""
    waiting = [bins]
    done = []
    cuts = 0
    while waiting:
        part = waiting.pop(0)
        split = _best_split(part) if cuts < _MOST_CUTS and len(part) >= 2 * _SHORTEST else None
        if split is None or split.gain < penalty:
            done.append(part)
            continue
        cuts += 1
        gain, rest = _without_holiday(part)
        # A holiday has half the parameters of a second wave: its start and its end.
        if gain > split.gain - penalty / 2:
            waiting.append(rest)
        else:
            waiting += [part[: split.at], part[split.at :]]
    return sorted(done, key=lambda part: int(part.first[0]))


def _inflation(stretches: list[_Bins]) -> float:
    """How much busy and quiet spells inflate a gain: the long-run variance of Pearson residuals taken as AR(1)."""
    pieces = []
    for part in stretches:
        means = part.wave()[1]
        pieces.append((part.counts - means) / np.sqrt(means + means**2 / part.size))
    residuals = np.concatenate(pieces)
    # Fitting a curve takes about one away from both sums for each of its parameters.
    fitted = (_SPLIT_PARAMETERS - 1) * len(stretches)
    variance = float(residuals @ residuals) / max(len(residuals) - fitted, 1)
    covariance = (residuals[:-1] @ residuals[1:] + fitted * variance) / len(residuals)
    correlation = float(np.clip(covariance / max(variance, _ROUNDING), 0, _MOST_CORRELATION))
    return max(variance * (1 + correlation) / (1 - correlation), 1.0)


def _confirmed(stretches: list[_Bins], penalty: float) -> list[_Split]:
    """Refit each cut between its neighbours, and drop the weakest until all beat the inflated penalty."""
    while len(stretches) > 1:
        splits = []
        for left in range(len(stretches) - 1):
            split = _best_split(stretches[left].joined(stretches[left + 1]))
            stretches[left : left + 2] = split.bins[: split.at], split.bins[split.at :]
            splits.append(split)
        weakest = int(np.argmin([split.gain for split in splits]))
        if splits[weakest].gain >= penalty * _inflation(stretches):
            return splits
        stretches[weakest : weakest + 2] = [stretches[weakest].joined(stretches[weakest + 1])]
    return []
