"""The shapes of growth curves, in logarithms so that far tails keep their precision.

A shape is a mean value function without its scale. Its functions broadcast: times run along the last axis, and each
parameter may be a column of candidates. They may overflow or divide by zero; callers silence NumPy's warnings.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.arrays import Floats

Formula = Callable[..., Floats]


@dataclass(frozen=True)
class Shape:
    log_rate: Formula
    """(times, *parameters) -> ln of the intensity."""
    log_steps: Formula
    """(edges, *parameters) -> ln of the rise between each two neighbouring edges."""


def from_log_survival(log_rate: Formula, log_survival: Formula) -> Shape:
    """A shape from ln(1 - F), which holds both tails of F as long as it is exact near 0."""

    def log_steps(edges: Floats, *parameters: Floats) -> Floats:
        tail = log_survival(edges, *parameters)
        before = tail[..., :-1]
        return before + np.log(-np.expm1(tail[..., 1:] - before))

    return Shape(log_rate, log_steps)


def from_log_mean(log_rate: Formula, log_mean: Formula) -> Shape:
    """A shape from ln F, for a curve that has no total or whose left tail is the thin one."""

    def log_steps(edges: Floats, *parameters: Floats) -> Floats:
        level = log_mean(edges, *parameters)
        after = level[..., 1:]
        return after + np.log(-np.expm1(level[..., :-1] - after))

    return Shape(log_rate, log_steps)


def on_time(standard: Shape) -> Shape:
    """A standard distribution of (t - location) / scale."""
    return Shape(
        lambda t, location, scale: standard.log_rate((t - location) / scale) - np.log(scale),
        lambda t, location, scale: standard.log_steps((t - location) / scale),
    )


def on_log_time(standard: Shape) -> Shape:
    """A standard distribution of (ln t - location) / scale."""

    def log_rate(t: Floats, location: Floats, scale: Floats) -> Floats:
        log_t = np.log(t)
        return standard.log_rate((log_t - location) / scale) - np.log(scale) - log_t

    return Shape(log_rate, lambda t, location, scale: standard.log_steps((np.log(t) - location) / scale))


def as_trend(standard: Shape) -> Shape:
    """A standard distribution of r t - ln m."""
    return Shape(
        lambda t, m, r: standard.log_rate(r * t - np.log(m)) + np.log(r),
        lambda t, m, r: standard.log_steps(r * t - np.log(m)),
    )


def mixture(easy: Shape, hard: Shape) -> Shape:
    """Two classes of fault: (1 − p)·easy(t; b1) + p·hard(t; b2), as in Kimura, Yamada and Osaki (1992)."""

    def mix(first: Formula, second: Formula) -> Formula:
        def formula(t: Floats, p: Floats, b1: Floats, b2: Floats) -> Floats:
            log_easy = np.log1p(-p) + first(t, b1)
            log_hard = np.log(p) + second(t, b2)
            return np.maximum(log_easy, log_hard) + np.log1p(np.exp(np.fmin(-np.abs(log_easy - log_hard), 0)))

        return formula

    return Shape(mix(easy.log_rate, hard.log_rate), mix(easy.log_steps, hard.log_steps))


def _softplus(z: Floats) -> Floats:
    return np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))


def _delayed_log_survival(t: Floats, b: Floats) -> Floats:
    x = np.minimum(b * t, 1e300)
    return np.where(x < 1e-5, x * x * (x / 3 - 0.5), np.log1p(x) - x)


def _gamma_log_rate(t: Floats, shape: Floats, rate: Floats) -> Floats:
    return np.asarray((shape - 1) * np.log(t) - rate * t + (shape * np.log(rate) - special.gammaln(shape)))


def _gamma_log_survival(t: Floats, shape: Floats, rate: Floats) -> Floats:
    x = rate * t
    lower = special.gammainc(shape, x)
    tail: Floats = np.log1p(-lower)
    far = lower > 0.9999
    if far.any():
        tail[far] = np.log(special.gammaincc(*(part[far] for part in np.broadcast_arrays(shape, x))))
    return tail


NORMAL = from_log_survival(lambda z: -0.5 * z * z - 0.5 * np.log(2 * np.pi), lambda z: special.log_ndtr(-z))
LOGISTIC = from_log_survival(lambda z: z - 2 * _softplus(z), lambda z: -_softplus(z))
GUMBEL_MAX = from_log_mean(lambda z: -z - np.exp(-z), lambda z: -np.exp(-z))
GUMBEL_MIN = from_log_survival(lambda z: z - np.exp(z), lambda z: -np.exp(z))

EXPONENTIAL = from_log_survival(lambda t, b: np.log(b) - b * t, lambda t, b: -b * t)
DELAYED_S = from_log_survival(lambda t, b: 2 * np.log(b) + np.log(t) - b * t, _delayed_log_survival)
GAMMA = from_log_survival(_gamma_log_rate, _gamma_log_survival)
LOMAX = from_log_survival(
    lambda t, shape, scale: np.log(shape / scale) - (shape + 1) * np.log1p(t / scale),
    lambda t, shape, scale: -shape * np.log1p(t / scale),
)

LOGARITHMIC = from_log_mean(lambda t, b: np.log(b) - np.log1p(b * t), lambda t, b: np.log(np.log1p(b * t)))
POWER = from_log_mean(lambda t, b: np.log(b) + (b - 1) * np.log(t), lambda t, b: b * np.log(t))
LINEAR = from_log_mean(np.zeros_like, np.log)
RISING = from_log_mean(lambda t, c: c * t, lambda t, c: c * t + np.log(-np.expm1(-c * t) / c))
