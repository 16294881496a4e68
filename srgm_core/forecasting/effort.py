"""Test effort as the clock, and the schedule that turns effort back into dates."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import times
from srgm_core.clock import Unit
from srgm_core.data import FaultData
from srgm_core.fitting.engine import Fitter
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.models.catalogue import CONSTANT_RATE, MODELS
from srgm_core.models.model import Model
from srgm_core.printing import in_brief

SHAPES: dict[str, tuple[Message, Model, dict[str, float]]] = {
    "constant": (msg("Constant"), CONSTANT_RATE, {}),
    "exponential": (msg("Exponential"), MODELS["exponential"], {}),
    "rayleigh": (msg("Rayleigh"), MODELS["weibull"], {"scale": 0.5}),
    "weibull": (msg("Weibull"), MODELS["weibull"], {}),
    "logistic": (msg("Logistic"), MODELS["inflection_s"], {}),
}
_AHEAD = np.append(0, np.geomspace(0.002, 20, 400))  # in lengths of the history
_TICKS = 10**6  # the engine fits whole counts, so effort is counted in millionths of its total


def on_effort(data: FaultData) -> FaultData:
    """The same faults against cumulative effort W, so that any model becomes a testing-effort model, H(W(t)).

    Source: Yamada, Ohtera and Narihisa, “A testing-effort dependent software reliability model…” (1987).

    Args:
        data: Counts with `effort`. The faults of an interval without effort join the one before, if any.

    Returns:
        A `FaultData` whose clock is effort, for `fit`, `forecast` and `trend`.

    >>> import srgm_core as srgm
    >>> by_effort = srgm.on_effort(srgm.FaultData.from_counts([9, 1, 4], effort=[40, 0, 60]))
    >>> by_effort.points.tolist(), by_effort.counts.tolist()
    ([40.0, 100.0], [10, 4])
    """
    effort = _effort(data)
    worked = np.flatnonzero(effort > 1e-12 * effort.sum())
    counts = np.add.reduceat(data.counts, np.append(0, worked[1:]))
    notes: tuple[Message, ...] = ()
    if idle := data.total - int(data.counts[worked].sum()):
        notes = (
            msg_n(
                "{n} defect was logged in a period without effort. It counts with the work before it.",
                "{n} defects were logged in periods without effort. They count with the work before them.",
                idle,
            ),
        )
    return replace(FaultData.from_counts(counts, np.cumsum(effort)[worked], unit=Unit.EFFORT), notes=notes)


@dataclass(frozen=True, eq=False)
class EffortSchedule:
    """Cumulative effort W(t): as recorded up to today, and then as fitted or planned, for 20 lengths of the history.

    Build it with `planned(data, effort)`, from the effort in each coming unit of time, or take it from `fit_effort`.
    `effort_at(t)` gives the effort spent by a time, and `time_at(effort)` the time by which it is spent.

    Attributes:
        nodes: Rising times, between which W is linear.
        totals: W at each of them.
        today: The end of the recorded effort.

    >>> import srgm_core as srgm
    >>> data = srgm.FaultData.from_counts([9, 6, 4], effort=[40, 40, 20])
    >>> schedule = srgm.EffortSchedule.planned(data, [30, 50])  # the last value carries on
    >>> round(float(schedule.effort_at(5))), round(schedule.time_at(280))
    (180, 7)
    """

    nodes: Floats
    totals: Floats
    today: float

    @classmethod
    def planned(cls, data: FaultData, effort: ArrayLike) -> Self:
        """From the effort in each coming unit of time. The last value carries on."""
        plan = np.atleast_1d(np.asarray(effort, float))
        if plan.ndim > 1 or not len(plan) or not (np.isfinite(plan) & (plan >= 0)).all():
            raise InputError(msg("The effort plan needs a number for each period, and none below 0."))
        ahead = np.union1d(_AHEAD * data.end, np.arange(len(plan) + 1))
        within = np.interp(ahead, np.arange(len(plan) + 1), np.append(0, np.cumsum(plan)))
        return cls.continued(data, ahead, within + plan[-1] * (ahead - len(plan)).clip(0))

    @classmethod
    def continued(cls, data: FaultData, ahead: Floats, added: Floats) -> Self:
        past = np.append(0, np.cumsum(_effort(data)))
        return cls(np.append(data.edges, data.end + ahead[1:]), np.append(past, past[-1] + added[1:]), data.end)

    def effort_at(self, t: ArrayLike) -> Floats:
        return np.asarray(np.interp(times(t), self.nodes, self.totals))[()]

    def time_at(self, effort: float) -> float:
        """When this much effort will have been spent. Infinite if the schedule never gets there."""
        node = int(np.searchsorted(self.totals, effort))
        if node == len(self.nodes):
            return np.inf
        around = slice(max(node - 1, 0), node + 1)
        return float(np.interp(effort, self.totals[around], self.nodes[around]))


@dataclass(frozen=True, eq=False)
class EffortFit:
    """A curve W(t) fitted to the effort so far.

    Attributes:
        shape: The curve's name.
        fitted: Its values at the history's edges.
        aic: n·ln(mean squared error) + 2k, over the n intervals' efforts, for k parameters.
        schedule: The effort so far, carried on along the curve.
    """

    shape: str
    fitted: Floats
    aic: float
    schedule: EffortSchedule

    __repr__ = in_brief


def fit_effort(data: FaultData) -> list[EffortFit]:
    """Fit the constant, exponential, Rayleigh, Weibull and logistic effort curves by least squares.

    They are W(t) = c·t; a·(1 − exp(−b·t^m)) with m = 1, 2 or free; and a logistic curve less its value at 0.

    Args:
        data: Counts with `effort`.

    Returns:
        An `EffortFit` for each that can be fitted, lowest AIC first.

    >>> import srgm_core as srgm
    >>> best = srgm.fit_effort(srgm.FaultData.from_counts([9, 6, 4, 2], effort=[40, 40, 40, 40]))[0]
    >>> best.shape, round(float(best.schedule.effort_at(6)))
    ('constant', 240)
    """
    effort = _effort(data)
    fits = []
    tick = effort.sum() / _TICKS
    fitter = Fitter(FaultData.from_counts(np.round(effort / tick), data.points))
    for name, (_, model, fixed) in SHAPES.items():
        fit = fitter.fit(model, "ls", fixed)
        if fit.status == "failed":
            continue
        fitted = tick * fit.curve.mean(data.edges)
        error = max(float(np.mean((np.diff(fitted) - effort) ** 2)), (1e-3 * effort.mean()) ** 2)
        # A team does not grow without limit: the pace stays within that of its busiest period.
        max_steps = (effort / np.diff(data.edges)).max() * np.diff(_AHEAD) * data.end
        steps = np.fmin(tick * fit.curve.between(data.end * (1 + _AHEAD[:-1]), data.end * (1 + _AHEAD[1:])), max_steps)
        schedule = EffortSchedule.continued(data, _AHEAD * data.end, np.append(0, np.cumsum(steps)))
        aic = len(effort) * float(np.log(error)) + 2 * fit.estimated
        fits.append(EffortFit(name, fitted, aic, schedule))
    return sorted(fits, key=lambda fit: fit.aic)


def _effort(data: FaultData) -> Floats:
    if data.effort is None or not data.effort.any():
        raise InputError(msg("The data have no test effort. Add a column of hours or test cases run in each period."))
    return data.effort
