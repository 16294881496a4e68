"""The Release page for a typed model."""

import streamlit as st

from srgm_app.charts.typed import typed_cost_chart
from srgm_app.project.typed import TypedModel
from srgm_app.results import typed as results
from srgm_app.text import markdown
from srgm_app.views.release import release_controls
from srgm_app.views.widgets import announce, chart, explained, headline, section, show_table
from srgm_core.messages import msg
from srgm_core.planning.costs import WarrantyCosts


def show(typed: TypedModel) -> None:
    top = st.container()
    controls, details = st.columns([4, 7], gap="medium")
    below = st.container()
    with top, explained():
        scale = typed.scale
        with controls:
            with st.container(border=True, gap="xsmall"):
                release_controls.cost_controls(scale, typed.settings.costs)
            with st.container(border=True, gap="xsmall"):
                release_controls.limit_controls(scale, typed.settings.costs)
        plan = typed.plan()
        announce(*results.release_answer(typed, plan), icon="event_available")
        headline(results.release_figures(typed, plan))
        with details:
            tabs = {"cost": msg("Cost")}
            if isinstance(plan.costs, WarrantyCosts):
                tabs["table"] = msg("By cost and warranty")
            if section("typed.tab", tabs) == "table" and isinstance(plan.costs, WarrantyCosts):
                table = results.optimum_table(typed, plan.costs)
                st.caption(markdown(table.title))
                show_table(table)
                return
            chart(typed_cost_chart(scale, plan, typed.reach), "cost")
        if isinstance(plan.costs, WarrantyCosts):
            with below:
                show_table(results.cases_table(typed, plan.costs))
