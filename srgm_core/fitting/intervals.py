"""Confidence intervals by profile likelihood. They follow the likelihood's skew, and may be open at an end."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
import scipy
from scipy import special

from srgm_core.fitting.engine import MAX_TOTAL_RATIO, Fitter
from srgm_core.fitting.result import Fit
from srgm_core.models.model import Model
from srgm_core.models.parameters import Kind

Interval = tuple[float, float]

_MAX_POINTS = 1000  # longer histories are profiled on a summary
_REACH = 9.0  # an end that is not found within this many log units of the estimate is open
_FIRST_STEP = 0.3  # of the search for an end, in log units; each further step is three times as long


class Profile:
    def __init__(self, fit: Fit, confidence_level: float) -> None:
        self._fit = fit
        self._drop = float(special.chdtri(1, 1 - confidence_level)) / 2
        self._fitter = Fitter(Fitter(fit.data).history.summary(_MAX_POINTS))

    def total(self) -> Interval:
        """The expected total. An unbounded fit still has a lower end."""
        model = self._fit.model
        most = MAX_TOTAL_RATIO * self._fit.data.total
        shortfall = self._shortfall(model, model.scale.name, math.exp)
        start = math.log(self._fit.total or most)
        low = _crossing(shortfall, start, -1, 2 * _REACH) if shortfall(start) < 0 else start
        high = _crossing(shortfall, start, 1, math.log(most) - start) if self._fit.total else math.inf
        return math.exp(low), math.exp(high)

    def parameters(self) -> dict[str, Interval]:
        """Each estimated parameter of the fitted curve, but for a total."""
        model = self._fit.curve.model
        intervals = {}
        parameters = model.shape_parameters if model.finite else model.parameters
        for parameter in parameters:
            if parameter.name not in self._fit.fixed:
                to_value, start = self._link(parameter.kind, self._fit.params[parameter.name])
                shortfall = self._shortfall(model, parameter.name, to_value)
                low = to_value(_crossing(shortfall, start, -1, _REACH))
                high = to_value(_crossing(shortfall, start, 1, _REACH))
                intervals[parameter.name] = (low, high)
        return intervals

    def _link(self, kind: Kind, estimate: float) -> tuple[Callable[[float], float], float]:
        """A map from the whole line to the parameter's range, and the estimate's place on that line."""
        if kind is Kind.SHARE:
            return lambda x: float(special.expit(x)), float(special.logit(np.clip(estimate, 1e-12, 1 - 1e-12)))
        if kind in (Kind.TIME, Kind.LOG_TIME):
            spread = self._fitter.history.spread
            width = spread.sd if kind is Kind.TIME else spread.log_sd
            return lambda x: estimate + width * math.sinh(x / 2), 0.0
        return lambda x: float(np.exp(x)), math.log(estimate)

    def _shortfall(self, model: Model, name: str, to_value: Callable[[float], float]) -> Callable[[float], float]:
        """Negative inside the interval. It is the root of the likelihood's drop, which is nearly a straight line."""
        top = self._score(model, {})

        @cache
        def shortfall(x: float) -> float:
            drop = top - self._score(model, {name: to_value(x)})
            return math.sqrt(min(max(drop, 0), 1e6)) - math.sqrt(self._drop)

        return shortfall

    def _score(self, model: Model, more: dict[str, float]) -> float:
        with np.errstate(all="ignore"):
            best = self._fitter.optimum(model, "ml", {**self._fit.fixed, **more})
        return best.score if best else -math.inf


def _crossing(shortfall: Callable[[float], float], start: float, side: int, reach: float) -> float:
    """Where the interval ends on one side of `start`."""
    inside = start
    step = _FIRST_STEP
    while abs(inside - start) < reach * (1 - 1e-9):
        outside = start + side * min(step, reach)
        if shortfall(outside) > 0:
            return (
                float(scipy.optimize.brentq(shortfall, inside, outside, xtol=2e-4)) if shortfall(inside) < 0 else inside
            )
        inside = outside
        step = 3 * step
    return side * math.inf
