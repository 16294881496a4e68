"""What to do about days without defects: count them, take them off the clock, or confirm that testing went on."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.results.data import account
from srgm_app.results.overview import silence
from srgm_app.text import _, markdown


def quiet_offer(project: Project) -> None:
    """Point out that the files go on after the default today, and offer their last day.

    That does not say that testing went on, so an abrupt silence up to that day is still asked about.
    """
    last = candidate_of(project).later_activity
    if last is None or project.draft:
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(markdown(account.stale_note(project.data, last)), width="stretch")
        st.button(_("Make {day} today", day=last), on_click=project.change, kwargs={"end": last})


def silence_offer(project: Project, *, in_full: bool = True) -> None:
    """Without `in_full`, the answer above has described the silence already."""
    quiet = silence.silence_of(project)
    if quiet is None or project.draft:
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        described = f":orange[:material/warning:] {markdown(quiet.described(project.data))}"
        st.markdown(described if in_full else _("Did testing go on in that time?"), width="stretch")
        if pause := silence.as_pause(project, quiet):
            st.button(_("Take it off the clock"), on_click=project.change, kwargs=pause)
        st.button(_("Testing went on"), on_click=project.change, kwargs=silence.as_testing(project, quiet))
