"""Choosing one release of several, and going back to the day that it shipped."""

from typing import Literal

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import releases_of
from srgm_app.project.releases import choose_release, is_replay
from srgm_app.results import history
from srgm_app.text import _, markdown, plain
from srgm_core.messages import msg

_OFFERED = 4


def picker(project: Project, width: int | Literal["stretch"] = "stretch", label: bool = True) -> None:
    """A select box, where the log has several releases."""
    names = history.choices(project)
    versions = project.reading.versions
    chosen = project.reading.release
    if not names or versions is None or (project.draft and not project.editing.has_table_of(project.source)):
        return

    def take() -> None:
        if (name := st.session_state["release"]) is not None:
            choose_release(project, name)

    st.session_state["release"] = chosen or project.source.options.release
    st.selectbox(
        _("Release"),
        list(dict.fromkeys([*names, chosen or "", ""])),
        index=None if project.source.options.release is None else 0,
        format_func=lambda name: name or plain(msg("All together")),
        placeholder=plain(msg("Choose a release")),
        help=_("From “{column}”. Those that shipped before it sharpen its forecast.", column=versions.column),
        label_visibility="visible" if label else "collapsed",
        width=width,
        key="release",
        on_change=take,
    )


def offer(project: Project) -> None:
    """Say that several releases are counted as one, and offer each in one click."""
    if (note := history.pooled_note(project)) is None or project.draft:
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(f":orange[:material/warning:] {markdown(note)}")
        with st.container(horizontal=True, vertical_alignment="center"):
            names = history.choices(project)
            for index, name in enumerate(names[:_OFFERED]):
                kind: Literal["primary", "secondary"] = "secondary" if index else "primary"
                st.button(markdown(name), f"release.{index}", type=kind, on_click=choose_release, args=(project, name))
            if len(names) > _OFFERED:
                picker(project, width=200, label=False)
            st.button(_("Count them together"), type="tertiary", on_click=choose_release, args=(project, ""))


def replay(project: Project) -> None:
    own = releases_of(project).own
    if history.can_replay(project):
        back: dict[str, object]
        if own.day:
            back = {"end": own.day}
        else:
            back = {"end_time": (own.released_at or 0) + (project.source.options.start_time or 0)}
        label = _("Replay the decision as of release day")
        st.button(label, icon=":material/history:", on_click=project.change, kwargs=back)
    elif is_replay(project):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(_("This is a replay: nothing after the release day is used."), width="content")
            st.button(_("Back to today"), on_click=project.change, kwargs={"end": None, "end_time": None})
