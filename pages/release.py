"""Release: when, and at what cost?"""

import streamlit as st

from srgm_app.frame import RELEASE, frame, keep_work
from srgm_app.project.typed import typed_model_of
from srgm_app.results.assessment import cost_decision
from srgm_app.text import _
from srgm_app.views.release import page, release_controls, typed
from srgm_app.views.widgets import explained

project = frame(RELEASE)
if model := typed_model_of(project):
    typed.show(model)
    st.stop()
top = st.container()
controls, middle = st.columns([4, 7], gap="medium")
with controls:
    with st.container(border=True, gap="xsmall"):
        release_controls.cost_controls(project.data, project.settings.release)
        release_controls.currency_control(project.settings.release)
    release_controls.field_controls(project)
    with st.container(border=True, gap="xsmall"):
        st.markdown("**" + _("Limits") + "**")
        release_controls.limit_controls(project.data, project.settings.release)
with top, explained():
    decided = cost_decision(project)
    page.summary(project, decided)
    with middle:
        page.details(project, decided)
keep_work()
