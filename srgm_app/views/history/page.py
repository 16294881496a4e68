"""The History page."""

import streamlit as st

from srgm_app.charts.releases import overlay_chart
from srgm_app.project import Project
from srgm_app.project.arguments import releases_of
from srgm_app.results import history
from srgm_app.text import _, markdown
from srgm_app.views.data import release_choice
from srgm_app.views.history import history_controls
from srgm_app.views.widgets import announce, chart, choice, section, show_table
from srgm_core.messages import msg


def show(project: Project) -> None:
    top = st.container()  # drawn last, so that it shows what the tables below have just changed
    lineage = releases_of(project)
    tabs = {}
    if lineage.earlier:
        tabs = {"table": msg("Before and after release"), "hindcast": msg("Forecasts on release day")}
    tabs |= {"dates": msg("Release dates"), "files": msg("Add files")}
    if history.can_align_at_release(lineage):
        default_tab = "table"
    elif lineage.others:
        default_tab = "dates"
    else:
        default_tab = "files"
    match section("history.tab", tabs, default_tab):
        case "table":
            show_table(history.releases_table(project))
        case "hindcast":
            st.markdown(markdown(history.hindcast_summary(project)))
            if history.hindcasts(project):
                show_table(history.hindcast_table(project))
                st.caption(
                    _("Each forecast used only that release's defects up to the day, and the releases before it.")
                )
        case "dates":
            st.session_state["history.tab.open"] = "dates"  # it stays open once the dates are in
            history_controls.dates(project)
        case _files:
            history_controls.files(project)
    with top:
        _comparison(project)


def _comparison(project: Project) -> None:
    lineage = releases_of(project)
    settings = project.settings.history
    announce(*history.comparison(project), icon="history")
    at_release = history.can_align_at_release(lineage)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        release_choice.picker(project, width=220)
        if at_release:
            options = {"release": msg("Align at release"), "start": msg("Align at the start")}
            at_release = choice(_("Alignment"), settings, "align", options) == "release"
    earlier = history.compared(lineage, at_release=at_release)
    chart(overlay_chart(lineage.own, history.title(lineage.own), earlier, at_release=at_release), "releases")
