"""A small recurrent neural network that predicts the next value of a series."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy

from srgm_core.arrays import Floats

_HIDDEN = 4
_INPUTS = 3  # the last value, the clock, and 1
_DECAY = 2.0  # the penalty on the hidden units' weights, which keeps the network from learning the noise
_SIZES = np.cumsum([_INPUTS * _HIDDEN, _HIDDEN**2, _HIDDEN, _INPUTS])


@dataclass(frozen=True, eq=False)
class Network:
    """An Elman network, with a direct path from input to output so that it can carry a trend beyond its training."""

    weights: Floats

    @classmethod
    def trained(cls, inputs: Floats, targets: Floats, rng: np.random.Generator) -> Self:
        """By L-BFGS on back-propagation through time, from seeded random weights."""
        start = 0.3 * rng.standard_normal(_SIZES[-1])
        result = scipy.optimize.minimize(
            lambda weights: cls(weights).loss(inputs, targets),
            start,
            jac=True,
            method="L-BFGS-B",
            options={"maxiter": 60},
        )
        return cls(result.x)

    @property
    def _layers(self) -> tuple[Floats, Floats, Floats, Floats]:
        input_weights, recurrent_weights, output_weights, direct_weights = np.split(self.weights, _SIZES[:-1])
        return (
            input_weights.reshape(_INPUTS, _HIDDEN),
            recurrent_weights.reshape(_HIDDEN, _HIDDEN),
            output_weights,
            direct_weights,
        )

    def run(self, inputs: Floats, state: Floats | None = None) -> tuple[Floats, Floats]:
        """The outputs, and the hidden states with the first one in front."""
        input_weights, recurrent_weights, output_weights, direct_weights = self._layers
        states = np.zeros((len(inputs) + 1, _HIDDEN))
        states[0] = 0 if state is None else state
        for step, drive in enumerate(inputs @ input_weights):
            states[step + 1] = np.tanh(drive + states[step] @ recurrent_weights)
        return states[1:] @ output_weights + inputs @ direct_weights, states

    def loss(self, inputs: Floats, targets: Floats) -> tuple[float, Floats]:
        """Half the penalised squared error, and its gradient."""
        _, recurrent_weights, output_weights, _ = self._layers
        outputs, states = self.run(inputs)
        errors = outputs - targets
        slopes = 1 - states[1:] ** 2
        deltas = np.zeros((len(inputs) + 1, _HIDDEN))
        for step in range(len(inputs) - 1, -1, -1):
            deltas[step] = (errors[step] * output_weights + recurrent_weights @ deltas[step + 1]) * slopes[step]
        gradient = np.concatenate(
            [
                (inputs.T @ deltas[:-1]).ravel(),
                (states[:-1].T @ deltas[:-1]).ravel(),
                errors @ states[1:],
                errors @ inputs,
            ]
        )
        penalised = self.weights * (np.arange(_SIZES[-1]) < _SIZES[-1] - 2)
        return float(errors @ errors + _DECAY * penalised @ penalised) / 2, gradient + _DECAY * penalised
