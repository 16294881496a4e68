"""The release time from smoothed rates, with no growth model (Dohi, Yatsunami, Nishio and Osaki)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import whole
from srgm_core.data import FaultData
from srgm_core.forecasting.predictors import REACH, Prediction, Predictor, predict
from srgm_core.forecasting.trend import trend
from srgm_core.messages import InputError, msg
from srgm_core.planning.costs import LifeCycleCosts
from srgm_core.planning.release.smoothing import MAX_BINS, smooth_rate
from srgm_core.printing import in_brief

_RISE = 2.0  # under a constant rate, none of the three Laplace factors tested is likely to exceed this


@dataclass(frozen=True, eq=False)
class ModelFreeEstimate:
    """Where testing stops paying, by the smoothed rate.

    Attributes:
        edges: The edges of the bins.
        raw: The observed or predicted rate in each bin.
        smoothed: Those rates after `smooth_rate`.
        threshold: The rate at which testing just pays.
        rises: Whether the history rises in whole or in either half, against the method's assumption.
    """

    edges: Floats
    raw: Floats
    smoothed: Floats
    threshold: float
    rises: bool

    @property
    def middles(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def time(self) -> float | None:
        """Where the smoothed rate crosses the threshold. None if it stays above, or starts below."""
        last = int((self.smoothed > self.threshold).sum())
        if last in (0, len(self.smoothed)):
            return None
        pair = [last, last - 1]
        return float(np.interp(self.threshold, self.smoothed[pair], self.middles[pair]))

    __repr__ = in_brief


def model_free_release(
    data: FaultData,
    costs: LifeCycleCosts,
    predictor: Predictor | Prediction = "ensemble",
    *,
    bins: int = 100,
    order: int = 2,
    weights: ArrayLike | Literal["random"] | None = None,
    rng: int = 0,
) -> ModelFreeEstimate:
    """Find where the smoothed rate λ reaches the break-even rate, λ(T) = c3 / (c2 − c1), with no growth model.

    Source: Dohi, Yatsunami, Nishio and Osaki, “ソフトウェア最適リリース問題に対する平滑化手法の適用について”.

    Args:
        data: The history.
        costs: `LifeCycleCosts`, which give c1, c2 and c3.
        predictor: What carries the history on to the end of life: "ensemble", "series" (a time-series model of the
            gaps) or "network" (a recurrent neural network).
        bins: How many rates there are.
        order: As for `smooth_rate`.
        weights: As for `smooth_rate`, or "random".
        rng: The seed.

    Returns:
        A `ModelFreeEstimate`, whose `.time` is None without a crossing.

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week")
    >>> costs = srgm.LifeCycleCosts(fix_in_test=1, fix_in_field=2, per_time=15, life=12)
    >>> round(srgm.model_free_release(data, costs, bins=12).time)
    3
    """
    if not isinstance(costs, LifeCycleCosts):
        raise InputError(msg("The model-free estimate knows no warranty. Give it LifeCycleCosts."))
    bins = whole(bins, msg("number of bins"), 2, MAX_BINS)
    predicted = predictor if isinstance(predictor, Prediction) else predict(data, predictor, rng=rng)
    edges = np.linspace(0, min(costs.life, predicted.times[-1], (1 + REACH) * data.end), bins + 1)
    raw = np.diff(np.interp(edges, predicted.times, predicted.counts)) / edges[1]
    if isinstance(weights, str) and weights == "random":
        weights = 1 - np.random.default_rng(rng).random(bins)
    whole_trend = trend(data)
    early_trend = trend(data.until(max(data.end / 2, data.points[0])))
    rises = max(whole_trend.whole, whole_trend.later_half, early_trend.whole) > _RISE
    return ModelFreeEstimate(edges, raw, smooth_rate(raw, order, weights), costs.break_even_rate, rises)
