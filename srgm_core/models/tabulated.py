"""A curve given by its intensity at a set of times."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.models.curves import Curve
from srgm_core.printing import in_brief


@dataclass(frozen=True, eq=False)
class TabulatedCurve(Curve):
    """The intensity runs straight from node to node, and is 0 outside them. It makes no claim to a total.

    With one row of `rates` for each of many curves, every measure gains that leading axis.
    """

    nodes: Floats
    rates: Floats

    @cached_property
    def knots(self) -> Floats:
        return self.nodes

    @cached_property
    def peak(self) -> float:
        rising = np.flatnonzero(np.diff(self.rates) > 1e-9 * self.rates[1:])
        return float(self.nodes[rising[-1] + 1 if len(rising) else 0])

    @cached_property
    def _totals(self) -> Floats:
        steps = np.diff(self.nodes) * (self.rates[..., :-1] + self.rates[..., 1:]) / 2
        return np.cumsum(steps, axis=-1) - steps

    def _locate(self, t: Floats) -> tuple[np.ndarray, Floats, Floats, Floats]:
        """The cell that holds t, the way into it, and the intensity at the cell's start and at t."""
        t = np.minimum(np.maximum(t, self.nodes[0]), self.nodes[-1])
        cell = self.nodes[1:-1].searchsorted(t, side="right")
        into = t - self.nodes[cell]
        first = self.rates[..., cell]
        share = into / (self.nodes[cell + 1] - self.nodes[cell])
        return cell, into, first, first + (self.rates[..., cell + 1] - first) * share

    def _total(self, t: Floats) -> Floats:
        cell, into, first, rate = self._locate(t)
        return self._totals[..., cell] + into * (first + rate) / 2

    def _between(self, start: Floats, stop: Floats) -> Floats:
        totals = self._total(np.stack([start, stop], axis=-1))
        return np.where(np.isinf(stop), np.inf, np.maximum(totals[..., 1] - totals[..., 0], 0))

    def _intensity(self, t: Floats) -> Floats:
        return np.asarray(self._locate(t)[3])

    __repr__ = in_brief
