"""Models: which curve, and has it predicted well?"""

import streamlit as st

from srgm_app.frame import MODELS, frame, keep_work
from srgm_app.project.typed import typed_model_of
from srgm_app.views.models import backtest, fit_controls, fitted, other_models, typed
from srgm_app.views.widgets import section
from srgm_core.messages import msg

project = frame(MODELS)
if model := typed_model_of(project):
    typed.show(model)
    st.stop()
fitted.summary(project)
tabs = {
    "compare": (msg("Compare"), fitted.comparison),
    "one": (msg("One model"), fitted.one_model),
    "backtest": (msg("Backtest"), backtest.show),
    "trend": (msg("Trend"), fitted.trend_tests),
    "other": (msg("Other models"), other_models.show),
    "method": (msg("Fitting method"), fit_controls.method_controls),
}
titles = {name: title for name, (title, _view) in tabs.items()}
_title, view = tabs[section("models.tab", titles)]
view(project)
keep_work()
