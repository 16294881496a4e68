"""Models: which curve, and has it predicted well?"""

import streamlit as st

from srgm_app.frame import MODELS, frame, keep_work
from srgm_app.project.typed import typed_model_of
from srgm_app.views.models import backtest, fit_controls, fitted, other_models, questions, typed
from srgm_app.views.widgets import open_view
from srgm_core.messages import msg

project = frame(MODELS)
if model := typed_model_of(project):
    typed.show(model)
    st.stop()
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
keep_work()
