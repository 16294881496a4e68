"""Data: was the file read right?"""

import streamlit as st

from srgm_app.frame import DATA, frame
from srgm_app.views import account, cases, reading_controls, release_choice, source
from srgm_app.views.widgets import section
from srgm_core.messages import msg

project = frame(DATA)
source.picker(project)
source.problem(project)
account.summary(project)
release_choice.offer(project)
controls, results = st.columns([4, 7], gap="medium")
with controls:
    reading_controls.show(project)
    cases.controls(project)
with results:
    tabs = {"chart": msg("Defects over time"), "left_out": msg("Rows left out"), "preview": msg("Preview")}
    {"chart": account.chart_and_account, "left_out": account.left_out, "preview": account.preview}[
        section("data.tab", tabs)
    ](project)
