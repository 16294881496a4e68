"""Predicted failure times, joined to the observed ones as one piecewise-linear count (Dohi et al.)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.data import FaultData
from srgm_core.forecasting.ensemble import forecast
from srgm_core.forecasting.recurrent import Network
from srgm_core.messages import InputError, msg

Predictor = Literal["ensemble", "series", "network"]

MIN_FAULTS = 5
MAX_PREDICTIONS = 2000
REACH = 20
"""How many lengths of the history a prediction extends."""

_MOST_GAPS = 120
_RECENT_GAPS = 5  # the gap now running is compared with the mean of this many
_MOST_AUTOCORRELATION = 0.8


@dataclass(frozen=True, eq=False)
class Prediction:
    """The count of faults at rising times from 0. Up to `today` it is observed."""

    times: Floats
    counts: Floats
    today: float


def predict(data: FaultData, predictor: Predictor = "ensemble", *, rng: int = 0) -> Prediction:
    if data.total < MIN_FAULTS:
        raise InputError(msg("The model-free estimate needs at least {count} defects. Add data.", count=MIN_FAULTS))
    times = data.edges
    counts = np.append(0.0, data.cumulative)
    if times[-1] < data.end:  # a failure-free stretch at the end counts as half a fault
        times = np.append(times, data.end)
        counts = np.append(counts, data.total + 0.5)
    if predictor == "ensemble":
        ahead = data.end * (1 + np.geomspace(1e-3, REACH, 400))
        more = forecast(data, rng=rng).curve.between(data.end, ahead)
    elif predictor in _GAP_MODELS:
        ahead, more = _gap_by_gap(data, _GAP_MODELS[predictor], np.random.default_rng(rng))
    else:
        raise InputError(
            msg(
                "There is no predictor “{name}”. Choose from {names}.", name=predictor, names=["ensemble", *_GAP_MODELS]
            )
        )
    return Prediction(np.append(times, ahead), np.append(counts, counts[-1] + more), data.end)


Step = Callable[[float, float], float]
"""From the last standardised log gap and the clock, to the next."""


def _gap_by_gap(data: FaultData, model: "GapModel", rng: np.random.Generator) -> tuple[Floats, Floats]:
    """A long history is taken several faults at a time. Faults counted in an interval are spread evenly over it."""
    block = int(np.ceil(data.total / _MOST_GAPS))
    ranks = np.arange(data.total, 0, -block)[::-1]
    cell = np.searchsorted(data.cumulative, ranks)
    behind = (data.cumulative[cell] - ranks + 0.5 * data.grouped) / data.counts[cell]
    times = np.append(0, data.points[cell] - behind * np.diff(data.edges)[cell]) / data.end
    if ranks[0] < block:  # the first gap would hold fewer faults than the others
        times = times[1:]
    quiet = 1 - times[-1]
    if quiet > np.diff(times)[-_RECENT_GAPS:].mean():  # the gap now running is already a long one
        times = np.append(times, 1 + quiet)
    gaps = np.diff(times)
    logs = np.log(np.maximum(gaps, 0.02 * np.median(gaps) + 1e-12))
    centre = logs.mean()
    spread = max(logs.std(), 1e-3)
    values = (logs - centre) / spread
    inputs = np.column_stack([np.append(0, values[:-1]), times[:-1] - 0.5, np.ones(len(values))])
    fitted, step = model(inputs, values, rng)
    to_mean = np.mean(
        np.exp(spread * (values - fitted))
    )  # the smearing estimate, which turns a mean log gap into a mean gap
    ahead = [1.0]
    value = float(values[-1])
    while len(ahead) <= MAX_PREDICTIONS and ahead[-1] < 1 + REACH:
        value = float(np.clip(step(value, ahead[-1] - 0.5), -15 / spread, 30 / spread))
        ahead.append(ahead[-1] + to_mean * np.exp(centre + spread * value))
    return data.end * np.array(ahead[1:]), block * np.arange(1.0, len(ahead))


def _series(inputs: Floats, values: Floats, _rng: np.random.Generator) -> tuple[Floats, Step]:
    """A first-order autoregression with a trend in time."""
    memory = np.clip(np.linalg.lstsq(inputs, values)[0][0], 0, _MOST_AUTOCORRELATION)
    slope, level = np.linalg.lstsq(inputs[:, 1:], values - memory * inputs[:, 0])[0]
    return inputs @ [memory, slope, level], lambda last, clock: float(memory * last + slope * clock + level)


def _network(inputs: Floats, values: Floats, rng: np.random.Generator) -> tuple[Floats, Step]:
    network = Network.trained(inputs, values, rng)
    fitted, states = network.run(inputs)

    def step(last: float, clock: float) -> float:
        nonlocal states
        output, states = network.run(np.array([[last, clock, 1]]), states[-1])
        return float(output[0])

    return fitted, step


GapModel = Callable[[Floats, Floats, np.random.Generator], tuple[Floats, Step]]
_GAP_MODELS: dict[str, GapModel] = {"series": _series, "network": _network}
