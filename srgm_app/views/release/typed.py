"""The Release page for a typed model."""

import streamlit as st

from srgm_app.charts.release import typed_cost_chart
from srgm_app.project.typed import TypedModel
from srgm_app.results import typed as results
from srgm_app.text import markdown
from srgm_app.views.release import release_controls
from srgm_app.views.widgets import announce, chart, explained, headline, show_table


def show(typed: TypedModel) -> None:
    banner = st.container()
    controls, details = st.columns([5, 7], gap="medium")
    below = st.container()
    with banner, explained():
        scale = typed.scale
        with controls:
            release_controls.cost_controls(scale, typed.settings.costs)
            release_controls.limit_controls(scale, typed.settings.costs)
        plan = typed.plan()
        announce(*results.release_answer(typed, plan), icon="event_available")
        with details:
            chart(typed_cost_chart(scale, plan, typed.reach), "cost")
        with below:
            headline(results.release_figures(typed, plan))
            for table in results.warranty_tables(typed, plan):
                st.markdown(f"**{markdown(table.title)}**")
                show_table(table)
