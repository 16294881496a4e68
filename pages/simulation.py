"""Simulation: how could testing go, and with another team?"""

from srgm_app.frame import SIMULATION, frame, keep_work
from srgm_app.project.typed import typed_model_of
from srgm_app.views.simulation import equation, page

project = frame(SIMULATION)
if model := typed_model_of(project):
    equation.show_typed(model)
else:
    page.show(project)
keep_work()
