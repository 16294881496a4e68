"""A model with typed parameters, which the Models, Release and Simulation pages can use in place of a log."""

import math
from dataclasses import dataclass
from functools import cached_property

from srgm_app.project.settings import TypedSettings
from srgm_app.project.state import Project
from srgm_app.project.terms import cost_terms, given
from srgm_core.clock import round_length
from srgm_core.data import FaultData
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.curves import ModelCurve, curve
from srgm_core.planning.costs import CostTerms
from srgm_core.planning.release.optimum import ReleasePlan, plan_on_terms
from srgm_core.simulation.sde import POWERS, LogisticSDE, Noise

_MOST_FOUND = 0.8  # a typed curve's time scale is when it has found this share
_MOST_FAULTS = 1e9


@dataclass(frozen=True, eq=False)
class TypedModel:
    """Its properties raise `InputError` for bad input."""

    settings: TypedSettings

    @cached_property
    def curve(self) -> ModelCurve:
        return curve(self.settings.model, **self.settings.params)

    @property
    def title(self) -> Message:
        params = [f"{name} = {value:.10g}" for name, value in self.curve.params.items()]
        return msg("{model}: {params}", model=self.curve.model.title, params=params)

    @property
    def total(self) -> float | None:
        return self.curve.params[self.curve.model.scale.name] if self.curve.model.finite else None

    @cached_property
    def scale(self) -> FaultData:
        """A stand-in history of the curve's own size and unit, for axes and for defaults that scale with the data."""
        wanted = _MOST_FOUND * float(self.curve.remaining(0)) if self.total else 100.0
        length = self.settings.today or (self.curve.time_to_faults(wanted) if wanted > 0 else math.inf)
        if not (1e-9 < length < 1e12 and float(self.curve.mean(length)) < _MOST_FAULTS):
            raise InputError(msg("These parameters give no curve of a usable size. Check them and the time unit."))
        return FaultData.from_counts([max(round(float(self.curve.mean(length))), 1)], [length], unit=self.settings.unit)

    @property
    def reach(self) -> float:
        return given(self.settings.reach, self.default_reach)

    @property
    def default_reach(self) -> float:
        return round_length(2.5 * self.scale.end)

    @property
    def terms(self) -> CostTerms:
        return cost_terms(self.scale, self.settings.costs)

    def plan(self, under: CostTerms | None = None) -> ReleasePlan:
        """The search starts at the rate's peak, since before the peak testing only seems to buy nothing."""
        given_terms = under or self.terms
        if math.isinf(self.curve.peak):
            raise InputError(msg("Under this model, the rate of defects never falls. Choose another model."))
        earliest = max(self.curve.peak, self.settings.today if given_terms.from_today else 0)
        return plan_on_terms(self.curve, given_terms, earliest)

    @cached_property
    def default_equation(self) -> dict[str, float]:
        """The logistic equation nearest to the curve: the same total, and half of what is left by the same time."""
        capacity = self.total or float(self.curve.mean(self.default_reach))
        start = float(self.curve.mean(0)) or capacity / 50
        half = self.curve.time_to_faults((capacity - start) / 2) if capacity > start * (1 + 1e-9) else self.scale.end
        rate = math.log(1 + capacity / start) / max(half, 1e-12)
        terms = {"start": start, "capacity": capacity, "rate": rate, "sigma": 0.15 * math.sqrt(rate)}
        return {name: float(f"{value:.4g}") for name, value in terms.items()}

    def equation(self, noise: Noise) -> LogisticSDE:
        settings = self.settings.equation
        start, capacity, rate, sigma = (
            given(getattr(settings, name), default) for name, default in self.default_equation.items()
        )
        if settings.matched_noise:
            sigma *= (capacity / 2) ** (1 - POWERS[noise])
        return LogisticSDE(
            start=start, capacity=capacity, rate=rate, sigma=sigma, noise=noise, paper_form=settings.paper_form
        )


def typed_model_of(project: Project) -> TypedModel | None:
    """The model that takes the log's place, if one does."""
    return TypedModel(project.settings.typed) if project.settings.typed.active else None
