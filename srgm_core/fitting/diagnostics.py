"""How far a fit can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import fraction
from srgm_core.data import FaultData
from srgm_core.fitting.bands import expected_counts, pearson_dispersion
from srgm_core.fitting.engine import Fitter
from srgm_core.fitting.intervals import Interval, Profile
from srgm_core.fitting.result import Fit
from srgm_core.messages import InputError, msg

BOOTSTRAP_SAMPLES = 99
_TEST_INTERVALS = 60
_RESIDUAL_INTERVALS = 40


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """How far a fit can be trusted. Each figure is worked out when it is first asked for.

    Attributes:
        fit: The fit that is judged.
        confidence_level: The level of the intervals.
        rng: The seed of the bootstrap.
    """

    fit: Fit
    confidence_level: float
    rng: int

    @cached_property
    def total_interval(self) -> Interval | None:
        """The profile-likelihood interval for the expected total. Its upper end may be infinite."""
        fit = self.fit
        if fit.aic is None or not fit.model.finite or fit.model.scale.name in fit.fixed:
            return None
        return Profile(fit, self.confidence_level).total()

    @cached_property
    def intervals(self) -> dict[str, Interval]:
        """The profile-likelihood interval for each estimated parameter. Empty for a least-squares fit."""
        fit = self.fit
        if fit.aic is None or (fit.status == "unbounded" and fit.curve.model.finite):
            return {}
        intervals = {}
        if self.total_interval and fit.total:
            intervals[fit.model.scale.name] = self.total_interval
        return intervals | Profile(fit, self.confidence_level).parameters()

    @cached_property
    def residuals(self) -> tuple[Floats, Floats]:
        """The edges of at most 40 intervals, and each one's deviance residual, which is about standard normal."""
        data = self.fit.data.binned(_RESIDUAL_INTERVALS)
        expected = np.maximum(expected_counts(self.fit.curve, data), 1e-300)
        return data.edges, np.sign(data.counts - expected) * np.sqrt(2 * np.abs(special.kl_div(data.counts, expected)))

    @cached_property
    def dispersion(self) -> float | None:
        """Pearson's statistic per degree of freedom. Above 1, faults come in clumps. None with too few intervals."""
        return pearson_dispersion(self.fit.curve, self.fit.data, self.fit.estimated)

    @cached_property
    def p_value(self) -> float | None:
        """Goodness of fit: small if the curve misses the data by more than chance would. None for a trend curve.

        The statistic is Cramér and von Mises's, on counts. Its distribution comes from refitting histories drawn
        from the fit, so the test stays valid with estimated parameters, with ties and with few faults.
        """
        fit = self.fit
        data = self.fit.data.binned(_TEST_INTERVALS)
        if fit.model.trend_curve or len(data.points) <= fit.estimated:
            return None
        fitted = self._refit(data)
        if fitted is None:
            return None
        rng = np.random.default_rng(self.rng)
        scale_known = fit.model.scale.name in fit.fixed
        statistic = _cramer_von_mises(data.counts, fitted)
        worse = 0
        for _ in range(BOOTSTRAP_SAMPLES):
            counts = rng.poisson(fitted) if scale_known else rng.multinomial(data.total, fitted / fitted.sum())
            expected = self._refit(replace(data, counts=counts))
            if expected is None or _cramer_von_mises(counts, expected) >= statistic - 1e-9:
                worse += 1
        return (1 + worse) / (1 + BOOTSTRAP_SAMPLES)

    def _refit(self, data: FaultData) -> Floats | None:
        refit = Fitter(data).fit(self.fit.model, self.fit.method, self.fit.fixed)
        return None if refit.status == "failed" else refit.curve.between(data.edges[:-1], data.points)


def diagnose(fit: Fit, *, confidence_level: float = 0.95, rng: int = 0) -> Diagnostics:
    """Say how far a fit can be trusted. An interval holds the values θ with 2·(ln L(best) − ln L(θ)) ≤ χ²₁(level).

    Args:
        fit: A result of `fit`. A failed one raises its reason as an `InputError`.
        confidence_level: Of the intervals.
        rng: The seed of the bootstrap.

    Returns:
        `.intervals` by parameter and `.total_interval` (profile likelihood), `.p_value` (the Cramér-von Mises test,
        by parametric bootstrap), `.dispersion` (Pearson's) and `.residuals` (deviance).

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week")
    >>> low, high = srgm.diagnose(srgm.fit(data, "exponential")).total_interval
    >>> round(low), round(high)
    (91, 152)
    """
    if fit.status == "failed":
        raise InputError(fit.reason)
    return Diagnostics(fit, fraction(confidence_level, msg("confidence level")), rng)


def akaike_weights(fits: Sequence[Fit]) -> list[float | None]:
    """Each fit's share of the evidence, by Akaike's weights: exp(−AIC / 2), scaled to add up to 1.

    Args:
        fits: Fits to one history.

    Returns:
        A weight for each, in the same order. None for a fit that failed or used least squares.

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6], unit="week")
    >>> [round(weight, 2) for weight in srgm.akaike_weights(srgm.fit_all(data, ["exponential", "gamma"]))]
    [0.72, 0.28]
    """
    best = min((fit.aic for fit in fits if fit.aic is not None), default=0)
    odds = [None if fit.aic is None else float(np.exp((best - fit.aic) / 2)) for fit in fits]
    total_odds = sum(value for value in odds if value is not None)
    return [None if value is None else value / total_odds for value in odds]


def _cramer_von_mises(counts: np.ndarray, expected: Floats) -> float:
    return float(np.cumsum(counts - expected) ** 2 @ expected / expected.sum() ** 2)
