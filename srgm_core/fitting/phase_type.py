"""Fit a phase-type curve, one phase longer at a time. The search measures time in lengths of the whole test."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import whole
from srgm_core.data import FaultData, require_history
from srgm_core.fitting.criteria import History
from srgm_core.messages import InputError, msg
from srgm_core.models.phase_type import PhaseTypeCurve, found_between, generator_of, propagate

_MOST_CHOSEN = 10
_MOST_PHASES = 20
_PATIENCE = 2
"""The choice stops after this many more phases without a better AIC."""
_SEARCH_POINTS = 200
_POLISH_POINTS = 2000
"""Longer histories are searched, and then polished, on summaries of about these sizes."""
_SEARCH_STEPS = 40
_POLISH_STEPS = 300
_FINALISTS = 3
_SLOWEST = 1e-6
"""A phase this slow gives a straight line over the test, and stands for a rate of 0."""
_NO_PEAK = 1e-3
"""A phase slower than this has given up too few of its faults to tell how many it holds."""
_FASTEST = 100
"""A phase this many times shorter than the first observation is as good as instant."""
_SHORTEST = 1e-12
"""An earlier first observation allows no faster phase, which keeps the number of squarings small."""
_NEGLIGIBLE = 1e-4
"""An entry that accounts for fewer of the faults found is the optimiser's residue of 0."""
_LEAST_SHARE = 1e-200
_LEAST_CHANCE = 1e-300
"""Floors that keep the logarithms and the gradient finite at a trial step."""


@dataclass(frozen=True, eq=False, repr=False)
class PhaseTypeFit:
    """A phase-type curve fitted to a history.

    Attributes:
        curve: The fitted curve.
        loglik: The log-likelihood.
        tried: The AIC for each number of phases that was a candidate.
        total: The expected number of faults in all. None where the likelihood has no peak at a finite total.
        remaining: The expected number not yet found. None where there is no total.
    """

    curve: PhaseTypeCurve
    loglik: float
    tried: Mapping[int, float]
    total: float | None
    remaining: float | None

    @property
    def phases(self) -> int:
        return len(self.rates)

    @property
    def entry(self) -> Floats:
        """The chance that a fault enters at each phase."""
        return np.asarray(self.curve.faults / self.curve.faults.sum())

    @property
    def rates(self) -> Floats:
        """The rate of leaving each phase, in rising order."""
        return self.curve.rates

    @property
    def aic(self) -> float:
        """Akaike's criterion; lower is better."""
        return _aic(self.phases, self.loglik)

    def to_frame(self) -> pd.DataFrame:
        """One row for each phase, with its chance of entry and its rate."""
        return pd.DataFrame({"phase": np.arange(1, self.phases + 1), "entry": self.entry, "rate": self.rates})

    def __repr__(self) -> str:
        total = "None" if self.total is None else f"{self.total:.6g}"
        return f"PhaseTypeFit(phases={self.phases}, total={total}, loglik={self.loglik:.6g})"


def fit_phase_type(data: FaultData, phases: int | None = None) -> PhaseTypeFit:
    """Fit H(t) = total * F(t) by maximum likelihood, where F is a phase-type distribution in canonical form 1.

    Args:
        data: Counts or failure times, with at least two faults.
        phases: From 1, the exponential model, to 20. None chooses by AIC: it stops once two more phases have not
            improved on the best, and at 10.

    Returns:
        A `PhaseTypeFit`, with the curve, the total, the phases' entry chances and rates, and each AIC tried.

    Source:
        Okamura and Dohi (2016), Phase-type software reliability model. Quasi-Newton steps replace their EM.

    Example:
        >>> import srgm_core as srgm
        >>> fit = srgm.fit_phase_type(srgm.FaultData.from_counts([9, 18, 19, 16, 12, 9, 6, 4, 3, 2]))
        >>> fit.phases, round(fit.total)
        (2, 102)
    """
    require_history(data)
    most = _MOST_CHOSEN if phases is None else whole(phases, msg("number of phases"), 1, _MOST_PHASES)
    if data.total < 2:
        raise InputError(msg("A phase-type model needs at least 2 defects. Add data."))
    if data.grouped and len(data.points) < 2:
        raise InputError(
            msg("This model needs at least {needed} intervals. Add data, or use shorter intervals.", needed=2)
        )
    fits: dict[int, tuple[PhaseTypeCurve, float]] = {}
    tried: dict[int, float] = {}
    for size, (curve, loglik) in zip(range(1, most + 1), _ever_longer(data), strict=False):
        fits[size] = (curve, loglik)
        tried[size] = _aic(size, loglik)
        if phases is None and size - min(tried, key=tried.__getitem__) >= _PATIENCE:
            break
    if phases is not None:
        tried = {most: tried[most]}
    curve, loglik = fits[min(tried, key=tried.__getitem__)]
    for array in (curve.faults, curve.rates):
        array.setflags(write=False)
    if not curve.finite:
        return PhaseTypeFit(curve, loglik, tried, None, None)
    return PhaseTypeFit(curve, loglik, tried, float(curve.faults.sum()), float(curve.remaining(data.end)))


def _aic(phases: int, loglik: float) -> float:
    """Each phase has two parameters: its rate, and the faults that enter there."""
    return 4 * phases - 2 * loglik


class _Chain(NamedTuple):
    """A candidate. `shares` are roughly the shares of the faults found so far that entered at each phase."""

    shares: Floats
    rates: Floats

    @property
    def faults(self) -> Floats:
        return self.shares / _reach(self.rates)

    def canonical(self) -> "_Chain":
        """The same curve with rising rates. A slow stay is a mixture of a fast one and of both in turn."""
        faults = self.faults
        rates = self.rates.copy()
        for unsorted in range(len(rates) - 1, 0, -1):
            for i in range(unsorted):
                if rates[i] > rates[i + 1]:
                    kept = rates[i + 1] / rates[i]
                    faults[i : i + 2] = faults[i] + (1 - kept) * faults[i + 1], kept * faults[i + 1]
                    rates[i : i + 2] = rates[i + 1], rates[i]
        shares = faults * _reach(rates)
        return _Chain(shares / shares.sum(), rates)

    def opened(self, spare: float) -> "_Chain":
        """With a share spread over all the entries, since the search cannot move one from exactly 0."""
        return _Chain((1 - spare) * self.shares + spare / len(self.shares), self.rates)


def _reach(rates: Floats) -> Floats:
    """The chance from each phase of being found within an exponential time as long as the test, on average."""
    return np.cumprod((rates / (1 + rates))[::-1], dtype=np.float64)[::-1]


class _Search:
    """The likelihood of a history with the total at its best, and the climb to a peak of it.

    The coordinates are the roots of the shares and ln(1 + rate). In them an infinite total is an ordinary bound, and
    rare entries are as well scaled as common ones.
    """

    def __init__(self, data: FaultData) -> None:
        seen = data.counts > 0
        self._total = data.total
        self._grouped = data.grouped
        self._weights = data.counts[seen] / data.total
        self._fastest = _FASTEST / max(data.points[0] / data.end, _SHORTEST)
        opens = data.edges[:-1][seen] if data.grouped else data.points[:0]
        self._times = np.unique(np.concatenate([opens, data.points[seen], [data.end]]))
        self._opens = np.searchsorted(self._times, opens)
        self._closes = np.searchsorted(self._times, data.points[seen])
        self._times /= data.end

    def climb(self, start: _Chain, steps: int) -> tuple[float, _Chain]:
        """The cost at the peak, or as near as these steps get, and the chain there."""
        size = len(start.rates)
        point = np.concatenate([np.sqrt(start.shares), np.log1p(np.clip(start.rates, _SLOWEST, self._fastest))])
        bounds = [(None, None)] * size + [(np.log1p(_SLOWEST), np.log1p(self._fastest))] * size
        options = {"maxiter": steps, "maxfun": 2 * steps, "maxcor": 25, "ftol": 1e-13, "gtol": 1e-4 / self._total}
        result = scipy.optimize.minimize(self._cost, point, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        shares = result.x[:size] ** 2 + _LEAST_SHARE
        rates = np.expm1(result.x[size:])
        return float(result.fun), _Chain(shares, rates).canonical()

    def _cost(self, point: Floats) -> tuple[float, Floats]:
        """Minus the log-likelihood for each fault, up to a constant, and its gradient.

        A passage's derivative by ln(rate j) is itself less the same passage with phase j taken twice. So one added
        state for each phase, which leads into the entries up to it, gives the gradient from the same exponential.
        """
        size = len(point) // 2
        roots = point[:size]
        rates = np.expm1(point[size:])
        reach = _reach(rates)
        faults = (roots**2 + _LEAST_SHARE) / reach
        generator = np.zeros((2 * size + 1, 2 * size + 1))
        generator[size:, size:] = generator_of(rates)
        generator[:size, :size] = np.diag(-rates)
        generator[:size, size:-1] = np.tri(size) * np.outer(rates, faults)
        targets = np.zeros((2, 2 * size + 1))
        targets[0, -1] = 1
        if self._grouped:
            targets[1, :size] = np.cumsum(faults)
            targets[1, size:-1] = 1
            found, unfound = propagate(generator, targets, self._times)
            seen = found_between(found[self._opens], found[self._closes], unfound[self._opens], unfound[self._closes])
        else:
            targets[1, -2] = rates[-1]
            found, density = propagate(generator, targets, self._times)
            seen = density[self._closes]
        expected = np.maximum(seen[:, size:-1] @ faults, _LEAST_CHANCE)
        by_end = found[-1, size:-1] @ faults
        slopes = (self._weights / expected) @ seen - found[-1] / by_end
        by_faults = slopes[size:-1]
        repeated = slopes[:size]
        by_log_rates = np.cumsum(by_faults * faults) * rates / (1 + rates) - repeated
        # The likelihood ignores the scale of the shares, so a penalty holds their sum at 1.
        excess = roots @ roots - 1
        cost = np.log(by_end) - self._weights @ np.log(expected) + excess**2 / 2
        return float(cost), np.concatenate([2 * roots * (excess - by_faults / reach), -by_log_rates * (1 + 1 / rates)])


def _ever_longer(data: FaultData) -> Iterator[tuple[PhaseTypeCurve, float]]:
    """The best curve and its log-likelihood for 1, 2, ... phases. None is worse than the one before."""
    history = History(data)

    def search_on(size: int) -> _Search:
        is_long = np.count_nonzero(data.counts) > 1.5 * size
        return _Search(history.summary(size) if is_long else data)

    rough = search_on(_SEARCH_POINTS)
    fine = search_on(_POLISH_POINTS)
    pace = data.end / history.spread.mean
    chain = fine.climb(_Chain(np.ones(1), np.array([pace])), _POLISH_STEPS)[1]
    curve, loglik = _scaled(chain, data)
    while True:
        yield curve, loglik
        # Every start is climbed a little way. The best few are climbed on, and the best of those is polished.
        first_round = [rough.climb(start, _SEARCH_STEPS) for start in _starts(chain, pace)]
        first_round.sort(key=lambda end: end[0])
        finals = [rough.climb(end.opened(1e-3), _POLISH_STEPS) for _, end in first_round[:_FINALISTS]]
        _, winner = min(first_round[:1] + finals, key=lambda end: end[0])
        _, polished = fine.climb(winner, _POLISH_STEPS)
        unused_phase = _Chain(np.append(0, chain.shares), np.append(chain.rates[0], chain.rates))
        rivals = [(*_scaled(rival, data), rival) for rival in (unused_phase, polished)]
        curve, loglik, chain = max(rivals, key=lambda rival: rival[1])


def _starts(shorter: _Chain, pace: float) -> Iterator[_Chain]:
    """Chains one phase longer: the best so far with a phase added, and fresh ones at the pace of the faults found."""
    size = len(shorter.rates) + 1
    for rate in (pace / 10, size * pace, 4 * max(shorter.rates[-1], size * pace)):
        place = int(np.searchsorted(shorter.rates, rate))
        yield _Chain(np.insert(shorter.shares, place, 0), np.insert(shorter.rates, place, rate)).opened(0.1)
    even = np.full(size, 1 / size)
    for speed in (0.5, 1, 2):
        yield _Chain(even, speed * size * pace * np.geomspace(0.8, 1.25, size))
    yield _Chain(even, pace * np.geomspace(1, 10 * size, size))
    yield _Chain(even, pace * np.append(0.3, np.full(size - 1, 3 * size)))


def _scaled(chain: _Chain, data: FaultData) -> tuple[PhaseTypeCurve, float]:
    """The curve in the data's own units that expects the faults found, and its exact log-likelihood."""
    faults = np.where(chain.shares * data.total < _NEGLIGIBLE, 0, chain.faults)
    rates = chain.rates / data.end
    finite = bool(chain.rates[np.flatnonzero(faults)[0]] > _NO_PEAK)
    curve = PhaseTypeCurve(faults * data.total / PhaseTypeCurve(faults, rates).mean(data.end), rates, finite)
    seen = data.counts > 0
    counts = data.counts[seen]
    closes = data.points[seen]
    expected = curve.between(data.edges[:-1][seen], closes) if data.grouped else curve.intensity(closes)
    orderings = special.gammaln(counts + 1).sum() if data.grouped else 0
    return curve, float(special.xlogy(counts, expected).sum() - orderings - data.total)
