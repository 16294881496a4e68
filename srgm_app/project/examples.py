"""One worked example for each of the five papers."""

from collections.abc import Callable
from dataclasses import dataclass

from srgm_app.project.settings import EffortSettings, ExampleName, ModuleRow, ReleaseSettings, TypedSettings
from srgm_app.project.source import Source
from srgm_app.project.state import Project
from srgm_core.messages import msg
from srgm_core.samples import SAMPLES

OURS = msg("Its values are our own, because our copy of the paper works none out.")
TWO_CLASSES = {"a": 4583.1, "p": 0.28, "b1": 0.09744, "b2": 0.057816}
NTDS_LOGISTIC = {"K": 24.64, "m": 22.90, "r": 0.04093}


@dataclass(frozen=True)
class Example:
    page: str
    make: Callable[[], Project]


def _typed(model: TypedSettings) -> Project:
    project = Project()
    project.settings.typed = model
    return project


def _two_classes() -> Project:
    return _typed(TypedSettings(True, "exp_s_shaped", dict(TWO_CLASSES), "month", 42, 120, [0.01, 0.05, 0.1], 0.8))


def _sde() -> Project:
    return _typed(TypedSettings(True, "logistic_curve", dict(NTDS_LOGISTIC), "day", reach=250))


def _warranty() -> Project:
    costs = ReleaseSettings(per_time=10, fix_in_field=20, fixed=100, warranty=30, warranty_sd=0)
    return _typed(TypedSettings(True, "exponential", {"a": 1000.0, "b": 0.05}, "day", reach=150, costs=costs))


def _model_free() -> Project:
    project = Project(Source.of(SAMPLES["musa_system1"]))
    project.settings.release = ReleaseSettings("life", per_time=0.25, fix_in_field=1000, fix_in_test=100, life=300_000)
    project.settings.model_free.predictor = "network"
    return project


def _allocation() -> Project:
    project = Project()
    rows = (("A", 80, 0.004, 3), ("B", 40, 0.002, 1), ("C", 25, 0.006, 1), ("D", 10, 0.001, 1))
    modules = [ModuleRow(*row, gamma=0.01) for row in rows]
    project.settings.effort = EffortSettings(source="table", rows=modules, budget=1000, mission=1)
    return project


EXAMPLES: dict[ExampleName, Example] = {
    "two_classes": Example("pages/models.py", _two_classes),
    "warranty": Example("pages/release.py", _warranty),
    "model_free": Example("pages/release.py", _model_free),
    "allocation": Example("pages/effort.py", _allocation),
    "sde": Example("pages/simulation.py", _sde),
}


def example_project(name: ExampleName) -> Project:
    project = EXAMPLES[name].make()
    project.settings.example = name
    return project
