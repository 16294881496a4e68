"""Parameters, and the coordinates in which a fit searches for them.

Coordinates are unbounded and relative to where the faults lie, so a change of time unit changes nothing. They are
chosen so that the way to a model's limit is a straight line, which Newton's method follows in a few steps.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np
from scipy import special

from srgm_core import checks
from srgm_core.arrays import Floats
from srgm_core.messages import Message, msg
from srgm_core.models.shapes import Shape


@dataclass(frozen=True)
class Spread:
    """Where a history's faults lie: the mean and deviation of their times and log times."""

    mean: float
    sd: float
    log_mean: float
    log_sd: float
    end: float


class Kind(Enum):
    POSITIVE = auto()
    SHARE = auto()
    RATE = auto()
    DURATION = auto()
    TIME = auto()
    LOG_TIME = auto()


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Kind
    meaning: Message

    def checked(self, value: float) -> float:
        rules = {Kind.SHARE: checks.share, Kind.TIME: checks.finite, Kind.LOG_TIME: checks.finite}
        return rules.get(self.kind, checks.positive)(value, msg("parameter {name}", name=self.name))

    def at(self, x: Floats, spread: Spread) -> Floats:
        """The value at coordinate `x`."""
        match self.kind:
            case Kind.POSITIVE:
                return np.exp(x)
            case Kind.SHARE:
                return np.asarray(special.expit(x))
            case Kind.RATE:
                return np.exp(x) / spread.mean
            case Kind.DURATION:
                return np.exp(x) * spread.mean
            case Kind.TIME:
                return spread.mean + spread.sd * np.sinh(x)
            case Kind.LOG_TIME:
                return spread.log_mean + spread.log_sd * np.sinh(x)


@dataclass(frozen=True, eq=False)
class Search:
    """Coordinates for a fit. `locate(spread, *coordinates)` gives the parameters; `axes` span the starting grid."""

    locate: Callable[..., Sequence[Floats | float]]
    axes: tuple[Sequence[float], ...]
    starts: int = 2
    """How many of the grid's peaks to climb."""

    @cached_property
    def grid(self) -> Floats:
        """One row a starting point."""
        return np.stack(np.meshgrid(*self.axes, indexing="ij"), axis=-1).reshape(-1, len(self.axes)).astype(float)

    def parameters(self, spread: Spread, x: Floats) -> Sequence[Floats | float]:
        """A column for each parameter, from one row of coordinates a candidate."""
        return self.locate(spread, *x.T[:, :, None])


_WIDE = (-9, -6, -4, -3, -2, -1.4, -0.8, -0.4, 0, 0.4, 0.8, 1.4, 2, 3, 4, 6, 9)


def one_by_one(parameters: Sequence[Parameter], fixed: Mapping[str, float]) -> Search:
    """A coordinate for each parameter that is not fixed."""
    free = [parameter for parameter in parameters if parameter.name not in fixed]

    def locate(spread: Spread, *x: Floats) -> list[Floats | float]:
        free_values = {parameter.name: parameter.at(value, spread) for parameter, value in zip(free, x, strict=True)}
        return [fixed[p.name] if p.name in fixed else free_values[p.name] for p in parameters]

    return Search(locate, (_WIDE,) * len(free), starts=2 * len(free))


def location_scale(*, log_time: bool, normal: bool = False) -> Search:
    """The standard variable at the faults' centre, and the log of its slope there.

    A normal tail's log density steepens without end, so there the first coordinate is that density's slope.
    """

    def locate(spread: Spread, x: Floats, log_slope: Floats) -> tuple[Floats, Floats]:
        centre, width = (spread.log_mean, spread.log_sd) if log_time else (spread.mean, spread.sd)
        stretch = np.exp(-log_slope)
        scale = width * stretch
        z = x * stretch if normal else x
        return centre - z * scale, scale

    first = (-1.2, -0.9, -0.6, -0.3, 0, 0.3, 0.6, 0.9) if normal else (-4, -2.5, -1.5, -0.7, 0, 0.7, 1.5, 3)
    return Search(locate, (first, (-2.5, -1.6, -1, -0.5, -0.1, 0.3, 0.7)))


def trend() -> Search:
    def locate(spread: Spread, z: Floats, log_slope: Floats) -> tuple[Floats, Floats]:
        rate = np.exp(log_slope) / spread.sd
        return np.exp(rate * spread.mean - z), rate

    return Search(locate, (np.linspace(-4, 4, 17).tolist(), np.linspace(-3, 2, 16).tolist()), starts=3)


def shape_and_rate() -> Search:
    """Log shape and log rate, around the gamma distribution that has the faults' mean and deviation."""

    def locate(spread: Spread, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        rate = spread.mean / spread.sd**2
        return np.exp(x) * (rate * spread.mean), np.exp(y) * rate

    return Search(locate, ((-1.5, -1.1, -0.7, -0.3, 0.1), (-4.5, -3, -2, -1.2, -0.5, 0.1)))


def shape_and_scale() -> Search:
    """Lomax's log shape, and the log of how fast the rate falls at first, which settles toward both limits."""

    def locate(spread: Spread, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        shape = np.exp(x)
        return shape, (shape + 1) * np.exp(-y) * spread.mean

    return Search(locate, ((-4, -2, -1, 0, 1, 2, 4), (-4, -2.5, -1.5, -0.7, 0, 0.7, 1.5, 2.5, 4, 6, 9)))


def two_classes(easy: Shape, hard: Shape) -> Search:
    """The log odds that a fault found so far is hard, and the two log rates. Such a likelihood has several peaks."""

    def locate(spread: Spread, odds: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        if easy is hard:  # only their order tells the classes apart: the hard faults are the slower ones
            odds = np.where(x < y, -odds, odds)
            x, y = np.maximum(x, y), np.minimum(x, y)
        b1 = np.exp(x) / spread.mean
        b2 = np.exp(y) / spread.mean
        span = np.array([0, spread.end])
        return special.expit(odds + easy.log_steps(span, b1) - hard.log_steps(span, b2)), b1, b2

    rates = (-3, -1.2, -0.4, 0.2, 0.8, 1.5, 2.3, 3.3, 4.5, 6, 8)
    slower = tuple(rate - 0.3 for rate in rates[:6]) if easy is hard else rates
    return Search(locate, ((-4.5, -3, -1.7, -0.6, 0.6, 1.7, 3, 4.5), rates, slower), starts=4)
