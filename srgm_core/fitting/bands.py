"""Confidence bands for a fitted curve, by the delta method.

With the expected information I in the estimated parameters θ, a measure m has

    Var(ln m) = dispersion · gᵀ I⁻¹ g,   where g = ∂ ln m / ∂θ and I = Σ ΔH (∂ ln ΔH / ∂θ)(∂ ln ΔH / ∂θ)ᵀ

and the band is m · exp(± z √Var(ln m)). The sum runs over the intervals of the history.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.models.curves import ModelCurve
from srgm_core.models.parameters import Kind, Parameter

CLUMPED = 1.5
"""A dispersion above this is clearly above 1: the faults come in clumps."""

_DISPERSION_INTERVALS = 40
_INFORMATION_INTERVALS = 500
_LEAST_EXPECTED = 2  # faults in a cell of Pearson's statistic
_STEP = 1e-5  # of the numerical derivatives


def delta_band(
    curve: ModelCurve,
    data: FaultData,
    estimated: Sequence[Parameter],
    measure: Callable[[ModelCurve], Floats],
    confidence_level: float,
    dispersion: float,
) -> tuple[Floats, Floats]:
    """The band of a positive measure of the curve. Where the measure is 0 or infinite, so are both ends."""
    value = measure(curve)
    if not estimated:
        return value, value
    edges = _intervals(data)

    def expected(other: ModelCurve) -> Floats:
        return other.between(edges[:-1], edges[1:])

    root_of_information = np.sqrt(expected(curve))[:, None] * _log_gradient(curve, data, estimated, expected)
    spread = _log_gradient(curve, data, estimated, measure) @ np.linalg.pinv(root_of_information, rcond=1e-9)
    log_sd = np.sqrt(dispersion * (spread**2).sum(axis=-1))
    factor = np.exp(np.minimum(special.ndtri((1 + confidence_level) / 2) * log_sd, 700))
    with np.errstate(over="ignore"):
        return value / factor, value * factor


def _intervals(data: FaultData) -> Floats:
    """Failure times carry as much information as counts in very short intervals."""
    if not data.grouped:
        return data.end * np.linspace(0, 1, _INFORMATION_INTERVALS + 1) ** 3
    return data.binned(_INFORMATION_INTERVALS).edges


def _log_gradient(
    curve: ModelCurve, data: FaultData, estimated: Sequence[Parameter], measure: Callable[[ModelCurve], Floats]
) -> Floats:
    """By central differences, with one parameter after another along the last axis."""
    columns = []
    for parameter in estimated:
        above, below = (measure(_nudged(curve, data, parameter, step)) for step in (_STEP, -_STEP))
        with np.errstate(all="ignore"):
            columns.append(np.log(above / below) / (2 * _STEP))
    return np.nan_to_num(np.stack(columns, axis=-1), nan=0, posinf=0, neginf=0)


def _nudged(curve: ModelCurve, data: FaultData, parameter: Parameter, step: float) -> ModelCurve:
    """The curve with one parameter moved, on a scale that suits its range."""
    value = curve.params[parameter.name]
    match parameter.kind:
        case Kind.SHARE:
            value = float(special.expit(special.logit(value) + step))
        case Kind.TIME:
            value += step * data.end
        case Kind.LOG_TIME:
            value += step
        case _positive:
            value *= float(np.exp(step))
    return replace(curve, params={**curve.params, parameter.name: value})


def expected_counts(curve: ModelCurve, data: FaultData) -> Floats:
    expected = curve.between(data.edges[:-1], data.points)
    expected[0] += curve.mean(0)  # a trend curve starts above 0
    return expected


def pearson_dispersion(curve: ModelCurve, data: FaultData, estimated: int) -> float | None:
    """Σ (observed − expected)² / expected, per degree of freedom. None with too few intervals."""
    data = data.binned(_DISPERSION_INTERVALS)
    expected = expected_counts(curve, data)
    # Thin intervals are pooled, or a single fault in one of them would decide the figure.
    before = np.minimum(np.cumsum(expected) - expected, max(expected.sum() - _LEAST_EXPECTED, 0))
    cell = np.unique(before // _LEAST_EXPECTED, return_inverse=True)[1]
    observed = np.bincount(cell, data.counts)
    cell_expected = np.bincount(cell, expected)
    freedom = len(observed) - estimated
    return float(((observed - cell_expected) ** 2 / cell_expected).sum() / freedom) if freedom > 0 else None
