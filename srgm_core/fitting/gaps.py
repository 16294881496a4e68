"""Models of the gaps between failures, in which the failure rate steps down at each fix."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import whole
from srgm_core.data import FaultData, require_history
from srgm_core.messages import InputError, msg

_PARAMETERS = 2
_MOST_AHEAD = 1_000_000
_ROUNDING = 1e-12
"""Growth below this share is the rounding of evenly spaced times."""


@dataclass(frozen=True, eq=False, repr=False)
class GapFit:
    """A model of the gaps between failures, fitted to a history.

    Attributes:
        model: The model's name.
        params: By name. With no growth, Jelinski-Moranda's `faults` is infinite, and the geometric `ratio` is 1.
        loglik: The log-likelihood.
        remaining: Faults not yet found. None for the geometric model, and where there is no growth.
        intensity: The failure rate today.
    """

    model: str
    params: Mapping[str, float]
    loglik: float
    remaining: float | None
    intensity: float

    @property
    def aic(self) -> float:
        """Akaike's criterion; lower is better."""
        return 2 * _PARAMETERS - 2 * self.loglik

    def next_failures(self, count: int) -> Floats:
        """The expected time from today to each of the next `count` failures. Infinite once no fault is left."""
        fixed = np.arange(whole(count, msg("number of failures"), 0, _MOST_AHEAD), dtype=float)
        if self.remaining is None:
            rates = self.intensity * self.params.get("ratio", 1.0) ** fixed
        else:
            rates = self.params["rate"] * np.maximum(self.remaining - fixed, 0)
        with np.errstate(divide="ignore", over="ignore"):
            return np.cumsum(1 / rates)

    def to_frame(self) -> pd.DataFrame:
        """One row: the model, its parameters and its measures."""
        measures = {"loglik": self.loglik, "aic": self.aic, "remaining": self.remaining, "intensity": self.intensity}
        return pd.DataFrame([{"model": self.model, **self.params, **measures}]).astype({"remaining": float})

    def __repr__(self) -> str:
        params = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"GapFit({self.model!r}, {params}, loglik={self.loglik:.6g})"


def fit_gaps(data: FaultData, model: str = "jelinski_moranda") -> GapFit:
    """Fit a model of the gaps between failures by maximum likelihood.

    Args:
        data: At least two failure times. Ties are gaps of 0, and a failure-free tail up to `data.end` counts.
        model: "jelinski_moranda", where gap i is exponential with rate `rate * (faults - i + 1)`, or "geometric",
            where its rate is `rate * ratio ** (i - 1)`. `faults` need not be whole, and `ratio` is at most 1.

    Returns:
        A `GapFit`, with the parameters, the faults remaining, today's failure rate and `next_failures(count)`.

    Source:
        Jelinski and Moranda (1972), Software reliability research; Moranda (1975) for the geometric model.

    Example:
        >>> import srgm_core as srgm
        >>> data = srgm.FaultData.from_times([3, 8, 15, 21, 34, 50, 71, 110], end=120)
        >>> round(srgm.fit_gaps(data, "geometric").params["ratio"], 2)
        0.7
    """
    require_history(data)
    fitters = {"jelinski_moranda": _jelinski_moranda, "geometric": _geometric}
    if model not in fitters:
        raise InputError(msg("“{name}” is not a model of gaps. Choose from {known}.", name=model, known=list(fitters)))
    if data.grouped:
        raise InputError(
            msg("A model of gaps needs failure times, and these are counts. Give the times, or choose another model.")
        )
    if data.total < _PARAMETERS:
        raise InputError(msg("A model of gaps needs at least 2 failures. Add data."))
    return fitters[model](np.repeat(data.points, data.counts), data.end)


def _jelinski_moranda(times: Floats, end: float) -> GapFit:
    found = len(times)
    ranks = np.arange(1.0, found + 1)
    exposure = float((times / end).sum())  # of the faults found, in lengths of the whole test
    growth = (found + 1) / 2 - exposure
    if growth <= _ROUNDING * found:
        steady = found / end
        return GapFit(
            "jelinski_moranda", {"faults": np.inf, "rate": 0.0}, _loglik(np.full(found, steady)), None, steady
        )
    squares = (ranks - exposure) ** 2

    def score(left: float) -> float:
        """The slope of the profile likelihood, times a positive factor that makes it fall throughout."""
        return float((squares / (left + ranks)).mean()) - growth

    remaining = float(scipy.optimize.brentq(score, 0, 2 * squares.mean() / growth)) if score(0) > 0 else 0.0
    rate = found / (remaining + exposure) / end
    params = {"faults": found + remaining, "rate": rate}
    return GapFit("jelinski_moranda", params, _loglik(rate * (remaining + ranks)), remaining, rate * remaining)


def _geometric(times: Floats, end: float) -> GapFit:
    found = len(times)
    gaps = np.diff(times, prepend=0, append=end)
    fixed = np.flatnonzero(gaps)
    log_gaps = np.log(gaps[fixed])

    def score(log_ratio: float) -> float:
        """The slope of the profile likelihood for each failure. It falls throughout."""
        return (found - 1) / 2 - float(special.softmax(log_gaps + log_ratio * fixed) @ fixed)

    log_ratio = 0.0
    if score(0) < -_ROUNDING * found:
        # Here the first gap outweighs all the others together, so the slope is positive.
        lowest = log_gaps[0] - np.log(end) - np.log(4 * found)
        log_ratio = scipy.optimize.brentq(score, lowest, 0, xtol=1e-15)
    log_first = np.log(found) - special.logsumexp(log_gaps + log_ratio * fixed)
    rates = np.exp(log_first + log_ratio * np.arange(found + 1))
    params = {"rate": float(rates[0]), "ratio": float(np.exp(log_ratio))}
    return GapFit("geometric", params, _loglik(rates[:-1]), None, float(rates[-1]))


def _loglik(rates: Floats) -> float:
    """From the rate before each failure. At the best scale, the rate integrates to the number of failures."""
    return float(np.log(rates).sum()) - len(rates)
