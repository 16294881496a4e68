"""Where a visitor stands against the team's project."""

import streamlit as st

from srgm_app.serving import session
from srgm_app.serving.session import Visitor
from srgm_app.serving.team import TeamState
from srgm_app.text import _, markdown
from srgm_core.messages import msg


def _data_time(state: TeamState) -> object:
    return msg("{date} {time}", date=state.data_time.date(), time=state.data_time.strftime("%H:%M %Z").strip())


def data_time(visitor: Visitor) -> None:
    """For the sidebar."""
    if visitor.team and visitor.team.project.source.files == st.session_state["project"].source.files:
        st.caption(_("The team's data, as of {when}", when=_data_time(visitor.team)))


def notices(visitor: Visitor) -> None:
    if visitor.team and visitor.team.problem:
        notice = _(
            "The team's newest file cannot be used, so the data are those of {when}.", when=_data_time(visitor.team)
        )
        st.warning(f"{notice} {markdown(visitor.team.problem)}", icon=":material/sync_problem:")
    if visitor.team and not visitor.follows_team:
        with st.container(horizontal=True, vertical_alignment="center"):
            own_copy = _("This is your own copy. It differs from the team's, and nobody else sees it.")
            st.markdown(f":material/edit: {own_copy}", width="content")
            st.button(_("Back to the team's"), on_click=session.back_to_team)
