"""Models: which curve, and has it predicted well?"""

from srgm_app.frame import MODELS, body, frame
from srgm_app.project import Project
from srgm_app.project.typed import typed_model_of
from srgm_app.views.models import backtest, fit_controls, fitted, other_models, questions, typed
from srgm_app.views.widgets import open_view
from srgm_core.messages import msg


def content(project: Project) -> None:
    if model := typed_model_of(project):
        typed.show(model)
        return
    fitted.summary(project)
    tabs = {
        "curves": (msg("Curves"), fitted.curves),
        "compare": (msg("Compare models"), fitted.comparison),
        "questions": (msg("Questions"), questions.show),
        "checks": (msg("Fit and trend"), fitted.checks),
        "backtest": (msg("Backtest"), backtest.show),
        "other": (msg("Other models"), other_models.show),
        "method": (msg("Fitting method"), fit_controls.method_controls),
    }
    view = open_view("models.tab", tabs)
    view(project)


frame(MODELS)
body(content)
