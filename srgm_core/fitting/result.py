"""The result of fitting one model."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Literal, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.checks import fraction, positive
from srgm_core.data import FaultData
from srgm_core.fitting.bands import CLUMPED, delta_band, pearson_dispersion
from srgm_core.fitting.criteria import observations
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.curves import ModelCurve
from srgm_core.models.model import Model

if TYPE_CHECKING:
    import pandas as pd

Method = Literal["ml", "ls"]
Status = Literal["ok", "unbounded", "failed"]

MEASURES = ("mean", "intensity", "mtbf", "cumulative_mtbf", "remaining", "reliability")
NO_BAND = msg("A least-squares fit has no confidence band. Fit a Poisson model by maximum likelihood to get one.")
_FIGURES = ("total", "remaining", "loglik", "aic", "aicc", "bic", "sse")


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A model fitted to a history. A fit at the model's edge has the `curve` and `params` of the simpler model there.

    Attributes:
        model: The model asked for.
        data: The history.
        method: "ml" or "ls".
        fixed: The parameters that were held.
        status: "ok", "unbounded" (the curve is usable, but the data set no limit to the total) or "failed".
        reason: The status in plain words.
        loglik: The log-likelihood. None for a failed fit and for a trend curve.
    """

    model: Model
    data: FaultData
    method: Method
    fixed: Mapping[str, float]
    status: Status
    reason: Message
    loglik: float | None = None
    _curve: ModelCurve | None = None

    @property
    def curve(self) -> ModelCurve:
        """The fitted curve. A failed fit raises `InputError` with its reason."""
        if self._curve is None:
            raise InputError(self.reason)
        return self._curve

    @property
    def params(self) -> dict[str, float]:
        """The curve's parameters by name. Empty for a failed fit."""
        return dict(self._curve.params) if self._curve else {}

    @property
    def total(self) -> float | None:
        """The expected number of faults in all, found or not. None where there is no such number."""
        if self.status != "ok" or not self.model.finite:
            return None
        return self.params[self.curve.model.scale.name]

    @property
    def remaining(self) -> float | None:
        """The expected number of faults not yet found. None where there is no total."""
        return None if self.total is None else float(self.curve.remaining(self.data.end))

    @property
    def estimated(self) -> int:
        """How many parameters were estimated."""
        return len(self.model.parameters) - len(self.fixed)

    @property
    def aic(self) -> float | None:
        """Akaike's criterion; lower is better. It compares maximum-likelihood fits only, and is None for others."""
        return None if self.loglik is None or self.method != "ml" else 2 * self.estimated - 2 * self.loglik

    @property
    def aicc(self) -> float | None:
        """AIC corrected for small samples. None if the sample is too small even for that."""
        k = self.estimated
        spare = self._sample_size - self.estimated - 1
        return None if self.aic is None or spare <= 0 else self.aic + 2 * k * (k + 1) / spare

    @property
    def bic(self) -> float | None:
        """Schwarz's criterion, k·ln N − 2·ln L, for k parameters and N faults."""
        return None if self.aic is None else self.aic + self.estimated * (float(np.log(self._sample_size)) - 2)

    @cached_property
    def sse(self) -> float | None:
        """The sum of squared differences between the cumulative counts and the curve."""
        if self._curve is None:
            return None
        times, found = observations(self.data)
        return float(((found - self._curve.mean(times)) ** 2).sum())

    @property
    def _sample_size(self) -> int:
        """The number of faults, which does not change with how they are grouped."""
        return self.data.total

    @cached_property
    def band_dispersion(self) -> float:
        """The dispersion that `band` allows for: Pearson's where it is clearly above 1, and otherwise 1."""
        dispersion = pearson_dispersion(self.curve, self.data, self.estimated)
        return dispersion if dispersion and dispersion > CLUMPED else 1.0

    def band(
        self, measure: str, t: ArrayLike, *, mission: float = 1, confidence_level: float = 0.95
    ) -> tuple[Floats, Floats]:
        """The lower and upper confidence limits of a measure at each time, if this model is right.

        They come from the delta method on the measure's log, and are widened by the square root of
        `band_dispersion`. A fit at its model's edge has the simpler model's band. A least-squares fit has none, and
        raises `InputError`.

        Args:
            measure: "mean", "intensity", "mtbf", "cumulative_mtbf", "remaining" or "reliability".
            t: A time, or an array of times.
            mission: The length that the reliability is over.
            confidence_level: At each time, and not for all of them at once.

        >>> import srgm_core as srgm
        >>> fit = srgm.fit(srgm.FaultData.from_counts([30, 24, 17, 12, 9, 6]), "exponential")
        >>> [round(float(end)) for end in fit.band("mean", 6)]
        [80, 119]
        """
        if measure not in MEASURES:
            raise InputError(msg("There is no measure “{name}”. Choose from {names}.", name=measure, names=MEASURES))
        curve = self.curve
        if self.aic is None:
            raise InputError(NO_BAND)
        held = {*self.fixed, *self.model.limits.get(curve.model, ())}
        estimated = [parameter for parameter in curve.model.parameters if parameter.name not in held]
        level = fraction(confidence_level, msg("confidence level"))
        if measure != "reliability":
            return delta_band(curve, self.data, estimated, methodcaller(measure, t), level, self.band_dispersion)
        failures = methodcaller("faults_in", positive(mission, msg("mission length")), t)
        fewest, most = delta_band(curve, self.data, estimated, failures, level, self.band_dispersion)
        return np.exp(-most), np.exp(-fewest)

    def to_frame(self) -> "pd.DataFrame":
        """One row, with the columns of `Fits.to_frame` but for the weight."""
        return Fits([self]).to_frame().drop(columns="weight")

    def __repr__(self) -> str:
        shown = self.params
        if self.loglik is not None:
            shown["loglik"] = self.loglik
        figures = "".join(f", {name}={value:.6g}" for name, value in shown.items())
        return f"Fit({self.model.name!r}, status={self.status!r}{figures})"


class Fits(list[Fit]):
    """A list of fits that prints as a ranking and gives a DataFrame. So does a slice of it."""

    def to_frame(self) -> "pd.DataFrame":
        """A row for each fit, indexed by model, with NaN where a figure does not apply.

        The columns are `status`, `method`, `total`, `remaining`, `loglik`, `aic`, `aicc`, `bic`, `sse`, the Akaike
        `weight` among these fits, `curve` (the model that the parameters belong to), and one for each parameter.
        """
        import pandas as pd

        frame = pd.DataFrame({name: [getattr(fit, name) for fit in self] for name in ("status", "method", *_FIGURES)})
        frame = frame.astype(dict.fromkeys(_FIGURES, float))
        odds = np.exp((frame["aic"].min() - frame["aic"]) / 2)
        frame["weight"] = odds / odds.sum()
        frame["curve"] = [None if fit.status == "failed" else fit.curve.model.name for fit in self]
        frame = frame.join(pd.DataFrame([fit.params for fit in self]))
        return frame.set_axis(pd.Index([fit.model.name for fit in self], name="model"))

    @overload
    def __getitem__(self, index: SupportsIndex) -> Fit: ...
    @overload
    def __getitem__(self, index: slice) -> "Fits": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Fit | Fits":
        return Fits(super().__getitem__(index)) if isinstance(index, slice) else super().__getitem__(index)

    def __repr__(self) -> str:
        if not self or not all(isinstance(fit, Fit) for fit in self):
            return super().__repr__()
        ranking = self.to_frame()[["status", "total", "aic", "weight"]].rename_axis(None)
        return ranking.to_string(na_rep="-", float_format="{:.2f}".format)
