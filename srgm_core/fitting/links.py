"""The links of the covariate models, with the derivatives that Newton's method needs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from srgm_core.arrays import Floats

# Probit nears its limit only as 1 / log(total), so its scan goes on, in steps that are about even on that scale.
_FAR_HIDDEN = (1e5, 1e6, 1e8, 1e11, 1e16, 1e30, 1e100)
MAX_PREDICTOR = 100.0  # Keeps exp() finite in trial steps.


class Terms(NamedTuple):
    """log p and the hazard -log(1 - p), each with its first two derivatives in the linear predictor."""

    log_chance: tuple[Floats, Floats, Floats]
    hazard: tuple[Floats, Floats, Floats]


def _logit(predictor: Floats) -> Terms:
    log_chance = special.log_expit(predictor)
    chance = np.exp(log_chance)
    miss = 1 - chance
    variance = chance * miss
    return Terms((log_chance, miss, -variance), (-special.log_expit(-predictor), chance, variance))


def _probit(predictor: Floats) -> Terms:
    log_chance = special.log_ndtr(predictor)
    hazard = -special.log_ndtr(-predictor)
    log_density = -(predictor**2 + np.log(2 * np.pi)) / 2
    # Each ratio is below |predictor| + 1; the cap only stops rounding from overflowing far out in the tails.
    lower = np.exp(np.minimum(log_density - log_chance, MAX_PREDICTOR))
    upper = np.exp(np.minimum(log_density + hazard, MAX_PREDICTOR))
    return Terms(
        (log_chance, lower, -np.abs(lower * (lower + predictor))), (hazard, upper, np.abs(upper * (upper - predictor)))
    )


def _cloglog(predictor: Floats) -> Terms:
    capped = np.minimum(predictor, MAX_PREDICTOR)
    hazard = np.exp(capped)
    ratio = special.exprel(-hazard)
    slope = np.exp(-hazard) / ratio
    return Terms((capped + np.log(ratio), slope, slope * (1 - slope - hazard)), (hazard, hazard, hazard))


def log_terms(predictor: Floats) -> Terms:
    """The Poisson regression that every link tends to as the total grows, with its mean in the hazard's place."""
    capped = np.minimum(predictor, MAX_PREDICTOR)
    mean = np.exp(capped)
    return Terms((capped, np.ones_like(mean), np.zeros_like(mean)), (mean, mean, mean))


class Link(NamedTuple):
    terms: Callable[[Floats], Terms]
    of_chance: Callable[[Floats], Floats]
    far_hidden: tuple[float, ...] = ()


BY_NAME = {
    "logit": Link(_logit, special.logit),
    "probit": Link(_probit, special.ndtri, _FAR_HIDDEN),
    "cloglog": Link(_cloglog, lambda chance: np.log(-np.log1p(-chance))),
}
