"""Simulation: how could testing go, and with another team?"""

from srgm_app.frame import SIMULATION, body, frame
from srgm_app.project import Project
from srgm_app.project.typed import typed_model_of
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.views.simulation import equation, page
from srgm_app.views.widgets import open_view
from srgm_core.messages import msg


def content(project: Project) -> None:
    if model := typed_model_of(project):
        equation.show_typed(model)
    else:
        tabs = {
            "paths": (msg("SDE from today"), page.from_today),
            "fit": (msg("Fitted SDE from time 0"), page.fitted),
            "cases": (msg("The nine cases"), page.cases),
            "release": (msg("What-if on the exit criteria"), page.what_if),
        }
        view = open_view("simulation.tab", tabs)
        view(Scenario(project))


frame(SIMULATION)
body(content)
