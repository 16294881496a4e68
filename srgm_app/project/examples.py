"""One worked example for each of the five papers."""

from collections.abc import Callable
from dataclasses import dataclass

from srgm_app.project.settings import EffortSettings, ModuleRow, ReleaseSettings, TypedSettings
from srgm_app.project.source import Source
from srgm_app.project.state import Project
from srgm_core.messages import Message, msg
from srgm_core.samples import SAMPLES

OURS = msg("The values and results in this example are our own, because our copy of the paper has no worked example.")
TWO_CLASSES = {"a": 4583.1, "p": 0.28, "b1": 0.09744, "b2": 0.057816}
NTDS_LOGISTIC = {"K": 24.64, "m": 22.90, "r": 0.04093}
WARRANTY = {"a": 1000.0, "b": 0.05}


@dataclass(frozen=True)
class Example:
    title: Message
    page: str
    open: Callable[[Project], Project]
    """Returns the project to go on with. That is a new project only if `replaces_data` is set."""
    replaces_data: bool = False


def _typed(make: Callable[[], TypedSettings]) -> Callable[[Project], Project]:
    def use(project: Project) -> Project:
        project.settings.typed = make()
        return project

    return use


def _warranty() -> TypedSettings:
    costs = ReleaseSettings(per_time=10, fix_in_field=20, fixed=100, warranty=30, warranty_sd=0)
    return TypedSettings(True, "exponential", dict(WARRANTY), "day", reach=150, costs=costs)


def _model_free(_present: Project) -> Project:
    project = Project(Source.of(SAMPLES["musa_system1"]))
    project.settings.release = ReleaseSettings("life", per_time=0.25, fix_in_field=1000, fix_in_test=100, life=300_000)
    project.settings.model_free.predictor = "network"
    project.settings.example = "model_free"
    return project


def _allocation(_present: Project) -> Project:
    project = Project()
    rows = (("A", 80, 0.004, 3), ("B", 40, 0.002, 1), ("C", 25, 0.006, 1), ("D", 10, 0.001, 1))
    modules = [ModuleRow(*row, gamma=0.01) for row in rows]
    project.settings.effort = EffortSettings(source="table", rows=modules, budget=1000, mission=1)
    project.settings.example = "allocation"
    return project


EXAMPLES = {
    "warranty": Example(msg("Release under warranty"), "pages/release.py", _typed(_warranty)),
    "two_classes": Example(
        msg("Exponential S-shaped"),
        "pages/models.py",
        _typed(
            lambda: TypedSettings(True, "exp_s_shaped", dict(TWO_CLASSES), "month", 42, 120, [0.01, 0.05, 0.1], 0.8)
        ),
    ),
    "sde": Example(
        msg("Logistic SDE on NTDS"),
        "pages/simulation.py",
        _typed(lambda: TypedSettings(True, "logistic_curve", dict(NTDS_LOGISTIC), "day", reach=250)),
    ),
    "model_free": Example(msg("Model-free release"), "pages/release.py", _model_free, True),
    "allocation": Example(msg("Effort allocation"), "pages/effort.py", _allocation, True),
}
