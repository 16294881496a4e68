"""A growth curve, and the questions that people ask of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import fraction, non_negative, positive, times
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.catalogue import model_named
from srgm_core.models.model import Model

_ALL_SCALES = np.geomspace(1e-15, 1e18, 33 * 16 + 1)
_HARD_CLASS_MODELS = {"exp_s_shaped": "delayed_s", "modified_exponential": "exponential"}
"""For each two-class model, the model that its hard faults follow."""


class Curve(ABC):
    """Expected faults against test time. Measures take a time or an array of times, and answer in kind.

    Each `time_to_...` gives the time from which the target holds for good, or infinity if that never comes.
    """

    @abstractmethod
    def _between(self, start: Floats, stop: Floats) -> Floats:
        """Expected faults in (start, stop], for arrays of one shape."""

    @abstractmethod
    def _intensity(self, t: Floats) -> Floats: ...

    def between(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        """Expected faults after `start` and up to `stop`."""
        first, last = np.broadcast_arrays(times(start), times(stop))
        with np.errstate(all="ignore"):
            return np.where(last > first, self._between(first, last), 0.0)[()]

    def mean(self, t: ArrayLike) -> Floats:
        """Expected faults found by time t: H(t)."""
        return self.between(0, t)

    def intensity(self, t: ArrayLike) -> Floats:
        """Expected faults per time unit at t: h(t)."""
        with np.errstate(all="ignore"):
            return self._intensity(times(t))[()]

    def remaining(self, t: ArrayLike) -> Floats:
        """Expected faults still unfound at t. Infinite for a curve with no total."""
        return self.between(t, np.inf)

    def faults_in(self, period: ArrayLike, t: ArrayLike) -> Floats:
        """Expected faults in the period that follows t."""
        return self.between(t, times(t) + times(period))

    def reliability(self, mission: ArrayLike, t: ArrayLike) -> Floats:
        """The chance of no failure in a mission of length x that starts at t: exp(H(t) − H(t + x))."""
        return np.exp(-self.faults_in(mission, t))

    def mtbf(self, t: ArrayLike) -> Floats:
        """The instantaneous mean time between failures, 1 / h(t)."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.intensity(t)

    def cumulative_mtbf(self, t: ArrayLike) -> Floats:
        """Time so far for each fault so far, t / H(t)."""
        clock = times(t)
        found = self.mean(t)
        with np.errstate(all="ignore"):
            return np.where((clock == 0) & (found == 0), self.mtbf(0), clock / found)[()]

    def time_to_faults(self, n: float, t: float = 0) -> float:
        """How long after t it takes until n more faults are expected."""
        wanted = positive(n, msg("number of defects"))
        return max(self._settles(lambda stop: wanted - self.between(t, stop)) - t, 0.0)

    def time_to_reliability(self, target: float, mission: float) -> float:
        allowed = -np.log(fraction(target, msg("reliability target")))
        length = positive(mission, msg("mission length"))
        return self._settles(lambda t: self.faults_in(length, t) - allowed, reach=1e10 * length)

    def time_to_mtbf(self, target: float) -> float:
        """When 1 / h(t) reaches the target for good."""
        allowed = 1 / positive(target, msg("MTBF target"))
        return self._settles(lambda t: self.intensity(t) - allowed)

    def time_to_remaining(self, target: float) -> float:
        allowed = non_negative(target, msg("number of remaining defects"))
        return self._settles(lambda t: self.remaining(t) - allowed) if allowed else np.inf

    @cached_property
    def knots(self) -> Floats:
        """Rising times from 0, close enough together that the curve has no feature between two of them."""
        whole = float(self.remaining(0))
        if np.isinf(whole):
            return np.append(0, _ALL_SCALES)
        wanted = whole / (1 + np.exp(np.sinh(np.linspace(-3.5, 3.5, 160))))
        low, high = np.full((2, len(wanted)), np.log(_ALL_SCALES[[0, -1], None]))
        for _ in range(36):
            middle = (low + high) / 2
            early = self.remaining(np.exp(middle)) > wanted
            low = np.where(early, middle, low)
            high = np.where(early, high, middle)
        inside = np.exp(high[high < np.log(_ALL_SCALES[-1])])  # a very long tail runs past the last scale
        return np.unique(np.concatenate(([0], _ALL_SCALES, inside)))

    @cached_property
    def peak(self) -> float:
        """The time from which the intensity only falls. Infinite if it never starts to."""
        rate = self.intensity(self.knots)
        if rate[-1] >= rate[-2] > 0:
            return np.inf
        rising = np.flatnonzero(rate[1:] > rate[:-1] * (1 + 1e-9))
        if not len(rising):
            return 0.0
        low = self.knots[rising[-1]]
        high = self.knots[min(rising[-1] + 2, len(rate) - 1)]
        options = {"xatol": 1e-10 * high}
        return float(
            scipy.optimize.minimize_scalar(lambda t: -self.intensity(t), bounds=(low, high), options=options).x
        )

    def _settles(self, excess: Callable[[Floats], Floats], reach: float = np.inf) -> float:
        """The time after which `excess` stays at or below 0, as far as `reach`."""
        grid = self.knots[self.knots <= reach]
        over = np.flatnonzero(excess(grid) > 0)
        if not len(over):
            return 0.0
        if over[-1] == len(grid) - 1:
            return np.inf
        low, high = grid[over[-1] : over[-1] + 2]
        return float(scipy.optimize.brentq(lambda t: min(float(excess(t)), 1e300), low, high, xtol=1e-13 * high))


@dataclass(frozen=True)
class ModelCurve(Curve):
    """A model at given parameter values.

    Attributes:
        model: The model, whose `formula` is H(t).
        params: Its parameters by name.
    """

    model: Model
    params: Mapping[str, float]

    def mean(self, t: ArrayLike) -> Floats:
        if not self.model.trend_curve:
            return super().mean(t)
        with np.errstate(all="ignore"):
            return self._between(*np.broadcast_arrays(-np.inf, times(t)))[()]

    @cached_property
    def _shape(self) -> list[np.float64]:
        return [np.float64(self.params[parameter.name]) for parameter in self.model.shape_parameters]

    @cached_property
    def _log_scale(self) -> float:
        return float(np.log(self.params[self.model.scale.name]) - self.model.log_whole(*self._shape))

    def _between(self, start: Floats, stop: Floats) -> Floats:
        steps = self.model.shape.log_steps(np.stack([start, stop], axis=-1), *self._shape)[..., 0]
        # Where both ends lie beyond a tail's last digit, the step is inf - inf.
        faults = np.fmax(np.exp(self._log_scale + steps), 0)
        return faults if self.model.finite else np.where(np.isinf(stop), np.inf, faults)

    def _intensity(self, t: Floats) -> Floats:
        log_rate = self.model.shape.log_rate(t, *self._shape)
        if (t == 0).any():  # formulas in ln t have only a limit there
            nearer, near = self.model.shape.log_rate(np.array([1e-200, 1e-100]), *self._shape)
            at_zero = near if abs(nearer - near) < 1e-9 else (nearer - near) * np.inf
            log_rate = np.where(t > 0, log_rate, at_zero)
        return np.asarray(np.fmax(np.exp(self._log_scale + log_rate), 0))


def measure_of(curve: Curve, measure: str, t: ArrayLike, mission: float) -> Floats:
    """A measure by the name of its method. Only the reliability uses the mission."""
    return curve.reliability(mission, t) if measure == "reliability" else getattr(curve, measure)(t)


def classes(whole: ModelCurve) -> dict[Message, ModelCurve]:
    """The easy and the hard faults of a two-class model, each as a curve of its own. Empty for other models."""
    hard = _HARD_CLASS_MODELS.get(whole.model.name)
    if hard is None:
        return {}
    a, p, b1, b2 = whole.params.values()
    parts = {msg("Easy defects"): ("exponential", a * (1 - p), b1), msg("Hard defects"): (hard, a * p, b2)}
    return {title: curve(name, a=total, b=rate) for title, (name, total, rate) in parts.items() if total > 0}


def curve(model: str, /, **params: float) -> ModelCurve:
    """The curve of a model with known parameters: the mean H(t) of a non-homogeneous Poisson process.

    Args:
        model: A model's name. The result's `.model.formula` gives its H(t).
        **params: A value for each of its parameters.

    Returns:
        At times t: `.mean(t)`, `.intensity(t)`, `.remaining(t)`, `.mtbf(t)`, `.reliability(mission, t)` and
        `.faults_in(period, t)`. For a target: `.time_to_faults(n)`, `.time_to_reliability(target, mission)`,
        `.time_to_mtbf(target)` and `.time_to_remaining(target)`.

    The example is the two-class curve of Kimura, Yamada and Osaki (1992), in which the share p of faults is hard:
    H(t) = a·(1 − (1 − p)·exp(−b1·t) − p·(1 + b2·t)·exp(−b2·t)).

    >>> import srgm_core as srgm
    >>> curve = srgm.curve("exp_s_shaped", a=4583.1, p=0.28, b1=0.09744, b2=0.057816)
    >>> round(curve.time_to_reliability(0.8, mission=0.1), 1)
    89.4
    """
    declared = model_named(model)
    values = declared.checked(params)
    if missing := [parameter.name for parameter in declared.parameters if parameter.name not in values]:
        raise InputError(msg("The model {model} also needs a value for {missing}.", model=model, missing=missing))
    return ModelCurve(declared, values)
