"""The equation and its nine cases."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.checks import non_negative, positive
from srgm_core.messages import InputError, msg

Noise = Literal["proportional", "constant", "inverse"]
NOISES: tuple[Noise, ...] = get_args(Noise)
POWERS = {"proportional": 1, "constant": 0, "inverse": -1}
"""The power of the count by which each kind of noise is multiplied."""


def checked_noise(noise: Noise) -> Noise:
    if noise not in NOISES:
        raise InputError(msg("There is no noise “{name}”. Choose from {names}.", name=noise, names=NOISES))
    return noise


@dataclass(frozen=True, kw_only=True)
class LogisticSDE:
    """dN = α(t)·N·(1 − N / capacity) dt + noise, in Itô's sense.

    Source: Honda, Washizaki and Fukazawa, “A Generalized Software Reliability Model Including Uncertainty and
    Dynamics in Development”, IPSJ SIG Technical Report.

    Args:
        start: N(0).
        capacity: The count at which growth stops.
        rate: α at first.
        later_rate: α after a change in the team.
        change_at: When α starts to move.
        change_over: How long that takes: a step if 0, and otherwise a ramp.
        sigma: σ, the size of the noise.
        noise: "proportional" is σ·N dW, with σ²/2·N added to the drift; "constant" σ dW; "inverse" σ/N dW.
        paper_form: The coefficient of N² stays at its first value, so that the plateau rises with α, and every kind
            of noise adds the σ²/2 term.

    >>> import srgm_core as srgm
    >>> model = srgm.LogisticSDE(start=5, capacity=100, rate=0.5)  # without noise, the logistic curve
    >>> round(float(srgm.simulate(model, horizon=10, paths=10).paths[0, -1]))
    89
    """

    start: float
    capacity: float
    rate: float
    sigma: float = 0
    noise: Noise = "proportional"
    later_rate: float | None = None
    change_at: float = 0
    change_over: float = 0
    paper_form: bool = False

    def __post_init__(self) -> None:
        positive(self.start, msg("starting count"))
        positive(self.capacity, msg("capacity"))
        non_negative(self.rate, msg("growth rate"))
        non_negative(self.later_rate or 0, msg("growth rate"))
        non_negative(self.sigma, msg("size of the noise"))
        non_negative(self.change_at, msg("time of the change"))
        non_negative(self.change_over, msg("length of the change"))
        if max(self.start, self.capacity, self.sigma, self.rate, self.later_rate or 0) > 1e40:
            raise InputError(msg("A parameter of the equation is above 1e40. Check its unit."))
        checked_noise(self.noise)

    def growth(self, t: Floats) -> Floats:
        """The integral of α from 0 to t."""
        since = np.maximum(t - self.change_at, 0)
        ramping = np.minimum(since, self.change_over)
        time_at_later_rate = since - ramping
        if self.change_over:
            time_at_later_rate = time_at_later_rate + ramping**2 / (2 * self.change_over)
        rate_change = 0 if self.later_rate is None else self.later_rate - self.rate
        return np.asarray(self.rate * t + rate_change * time_at_later_rate)

    def drift(self, t: Floats) -> tuple[Floats, Floats]:
        """Between each pair of times, the integrals of A and B in dN/dt = A·N − B·N².

        The σ²/2 term of proportional noise is not in A: it cancels in the noise's exact solution.
        """
        linear = np.diff(self.growth(t))
        lengths = np.diff(t)
        if not self.paper_form:
            return linear, linear / self.capacity
        lift = 0 if self.noise == "proportional" else self.sigma**2 / 2
        return linear + lift * lengths, (self.rate or self.later_rate or 0) / self.capacity * lengths
