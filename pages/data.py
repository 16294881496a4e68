"""Data: was the file read right?"""

import streamlit as st

from srgm_app.frame import DATA, frame
from srgm_app.views.data import account, case_controls, meanings, reading_controls, release_choice, source
from srgm_app.views.widgets import section
from srgm_core.messages import msg

project = frame(DATA)
source.picker(project)
source.problem(project)
source.sorted_out(project)
account.summary(project)
release_choice.offer(project)
meanings.label_offer(project)
meanings.guesses_notice(project)
controls, results = st.columns([4, 7], gap="medium")
with controls:
    reading_controls.show(project)
    case_controls.show(project)
with results:
    tabs = {
        "chart": (msg("Defects over time"), account.chart_and_account),
        "meanings": (msg("Meanings"), meanings.show),
        "left_out": (msg("Rows left out"), account.left_out),
        "preview": (msg("Preview"), account.preview),
    }
    titles = {name: title for name, (title, _view) in tabs.items()}
    _title, view = tabs[section("data.tab", titles)]
    view(project)
