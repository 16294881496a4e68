"""What it takes to declare a model."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.parameters import Kind, Parameter, Search, one_by_one
from srgm_core.models.shapes import Shape

TOTAL = Parameter("a", Kind.POSITIVE, msg("Defects in all"))


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A family of mean value functions: a scale times a shape."""

    name: str
    title: Message
    summary: Message
    formula: str
    """H(t) in plain text, in the parameters' names. The pages typeset it."""
    shape: Shape
    shape_parameters: tuple[Parameter, ...]
    search: Search | None = None
    """Better coordinates than one for each parameter."""
    limits: Mapping["Model", Mapping[str, float]] = field(default_factory=dict)
    """The simpler models at this one's edges, each with the parameters that the edge fixes."""
    scale: Parameter = TOTAL
    finite: bool = True
    """Whether the curve levels off. The scale is then the total."""
    trend_curve: bool = False
    """A curve that starts above 0. It is no Poisson process, so it has no likelihood."""

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return (self.scale, *self.shape_parameters)

    @property
    def origin(self) -> float:
        """The time at which the mean is 0."""
        return -np.inf if self.trend_curve else 0.0

    def coordinates(self, fixed: Mapping[str, float]) -> Search:
        """Where a fit searches while these parameters are held."""
        if fixed.keys() - {self.scale.name}:
            return one_by_one(self.shape_parameters, fixed)
        return self._coordinates

    @cached_property
    def _coordinates(self) -> Search:
        return self.search or one_by_one(self.shape_parameters, {})

    def log_whole(self, *parameters: Floats | float) -> Floats | float:
        """ln of the shape's whole rise, which the scale is divided by. Below 0 for a truncated distribution."""
        return self.shape.log_steps(np.array([self.origin, np.inf]), *parameters)[..., 0] if self.finite else 0.0

    def checked(self, values: Mapping[str, float]) -> dict[str, float]:
        """These parameter values, in the model's order, if all are valid."""
        names = [parameter.name for parameter in self.parameters]
        if unknown := [name for name in values if name not in names]:
            raise InputError(
                msg(
                    "The model {model} has no parameter {unknown}. Its parameters are {names}.",
                    model=self.name,
                    unknown=unknown,
                    names=names,
                )
            )
        return {p.name: p.checked(values[p.name]) for p in self.parameters if p.name in values}

    def __repr__(self) -> str:
        return f"Model({self.name!r})"
