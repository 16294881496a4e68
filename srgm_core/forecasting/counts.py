"""The distribution of a count whose mean is itself uncertain."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.arrays import Floats, Ints
from srgm_core.messages import InputError, msg
from srgm_core.printing import in_brief

_CUTS = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2  # finer in the tails
_WEIGHTS = np.diff(_CUTS)
MAX_MEAN = 1e14
MIN_DISPERSION = 1.001
_NEARLY_NORMAL = 15  # a count with at least this mean is treated as nearly normal
_CERTAIN = 1e-3  # a count whose variance over its mean is below this is taken to equal its mean


@dataclass(frozen=True, eq=False)
class CountDistribution:
    """A mixture of negative binomials, each with variance `dispersion` times its mean. Means lie on the last axis."""

    means: Floats
    weights: Floats
    dispersion: float

    @classmethod
    def from_draws(cls, means: Floats, dispersion: float) -> Self:
        """From equally likely means on the first axis, summarised by their quantiles."""
        ranks = ((_CUTS[:-1] + _WEIGHTS / 2) * len(means)).astype(int)
        return cls(np.moveaxis(np.sort(means, axis=0)[ranks], 0, -1).clip(0, MAX_MEAN), _WEIGHTS, dispersion)

    @classmethod
    def poisson(cls, mean: ArrayLike) -> Self:
        return cls(np.asarray(mean, float)[..., None].clip(0, MAX_MEAN), np.ones(1), 1.0)

    def at_most(self, n: ArrayLike) -> Floats:
        """The chance of at most n."""
        if np.isnan(np.asarray(n, float)).any():
            raise InputError(msg("The number of defects is missing. Give a whole number."))
        return self._at_most(self.means, np.floor(np.asarray(n, float)))[()]

    def log_chance(self, n: ArrayLike) -> Floats:
        """ln of the chance of exactly n."""
        count = np.asarray(n, float)[..., None]
        means = np.maximum(self.means, 1e-300)
        if self.dispersion == 1:
            terms = special.xlogy(count, means) - means
        else:
            size = means / (self.dispersion - 1)
            terms = special.gammaln(size + count) - special.gammaln(size) - size * np.log(self.dispersion)
            terms = terms + count * np.log1p(-1 / self.dispersion)
        return np.asarray(special.logsumexp(terms - special.gammaln(count + 1), b=self.weights, axis=-1))[()]

    def quantiles(self, levels: ArrayLike) -> Floats:
        """The smallest counts that are not exceeded with these chances. Levels make the last axis."""
        chances = checked_levels(levels)
        means = self.means[..., None, :] if chances.ndim else self.means
        near = np.searchsorted(np.cumsum(self.weights), chances).clip(max=len(self.weights) - 1)
        high = np.ceil(self.means[..., near] * 1.2) + 1
        low = np.full_like(high, -1)
        # Double the upper bound until it is high enough, and then bisect.
        while (short := (self._at_most(means, high) < chances) & (high < 10 * MAX_MEAN)).any():
            low = np.where(short, high, low)
            high = np.where(short, 2 * high, high)
        while (high - low > 1).any():
            middle = np.ceil((low + high) / 2)
            short = self._at_most(means, middle) < chances
            low = np.where(short, middle, low)
            high = np.where(short, high, middle)
        return np.asarray(np.abs(high))[()]  # not -0

    def _at_most(self, means: Floats, n: Floats) -> Floats:
        above = np.maximum(n, 0)[..., None] + 1
        means = np.maximum(means, 1e-300)
        if self.dispersion == 1:
            each = special.gammaincc(above, means)
        else:
            each = special.betainc(means / (self.dispersion - 1), above, 1 / self.dispersion)
        return np.where(n < 0, 0, np.minimum(each @ self.weights, 1))

    __repr__ = in_brief


def draw_counts(means: Floats, dispersion: float, rng: np.random.Generator) -> Ints:
    """Negative binomial counts whose variance is the mean times `dispersion`, which must be above 1."""
    excess = dispersion - 1
    return rng.poisson(rng.gamma(means / excess, excess))


def counts_at(chances: Floats, mean: Floats, variance: Floats) -> Ints:
    """Quantiles of counts with this mean and variance: binomial, Poisson or negative binomial, as the variance asks."""
    mean = np.broadcast_to(mean, chances.shape).clip(0, MAX_MEAN)
    ratio = np.maximum(variance, 0) / np.maximum(mean, 1e-300)
    # A large count is nearly normal. The second term is Cornish and Fisher's, for its skew.
    normal = special.ndtri(chances)
    large = mean + np.sqrt(mean * ratio) * normal + (ratio > _CERTAIN) * (2 * ratio - 1) * (normal**2 - 1) / 6
    counts: Ints = np.round(large).clip(min=0).astype(np.int64)
    small = (mean < _NEARLY_NORMAL * np.maximum(ratio, 1).clip(max=5)) & (ratio > _CERTAIN)
    counts[small] = _small_counts_at(chances[small], mean[small], ratio[small])
    return counts


def _small_counts_at(chances: Floats, mean: Floats, ratio: Floats) -> Ints:
    """By Panjer's recursion: the chance of k + 1 is that of k times (first + slope * k) / (k + 1)."""
    ratio = np.where(np.abs(ratio - 1) < 1e-6, 1 + 1e-6, ratio)
    first = mean / ratio
    slope = 1 - 1 / ratio
    chance = np.exp(-mean * np.log(ratio) / (ratio - 1))
    left = chances - chance
    counts = np.zeros(len(chances), np.int64)
    rising: Ints = np.arange(len(chances))
    count = 0
    while (going := (left > 0) & (chance > 0) & (first + slope * count > 0)).any():
        rising = rising[going]
        first, slope, chance, left = (values[going] for values in (first, slope, chance, left))
        chance = chance * (first + slope * count) / (count + 1)
        left = left - chance
        count += 1
        counts[rising] = count
    return counts


def checked_levels(levels: ArrayLike) -> Floats:
    chances = np.asarray(levels, float)
    if chances.ndim > 1 or not ((chances > 0) & (chances < 1)).all():
        raise InputError(msg("Give quantile levels above 0 and below 1, such as 0.05."))
    return chances
