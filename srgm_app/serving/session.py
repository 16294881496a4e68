"""The visitor behind a run of a page: their project, their language, and whether they have saved."""

import threading
from dataclasses import dataclass, field, replace

import streamlit as st

from srgm_app.project import Project
from srgm_app.serving import visitors
from srgm_app.serving.work import MAX_AGE, Work, is_untouched_sample
from srgm_app.text import LANGUAGES, language


@dataclass
class Visitor:
    """One tab of a visitor."""

    token: str
    language: str | None = None
    """None follows the browser."""
    shown: Work | None = None
    """The work as this tab last showed it."""
    saved: Work | None = None
    """The work as it was last saved or opened."""
    saving: threading.Event = field(default_factory=threading.Event)
    """Set once a download has taken its copy of the work."""


def resume() -> tuple[Visitor, Project]:
    """Find the visitor's work, after a reload too."""
    state = st.session_state
    if "visitor" not in state:
        token = visitors.token_from(st.context.cookies.get(visitors.COOKIE))
        work = visitors.SHELF.find(token)
        if "project" not in state:
            state["project"] = work.reopened() if work else Project()
        state["visitor"] = (
            Visitor(token, work.language, work, None if work.unsaved else work) if work else Visitor(token)
        )
    visitor, project = state["visitor"], state["project"]
    spoken = str(st.context.locale).partition("-")[0].lower()
    language.set(visitor.language or (spoken if spoken in LANGUAGES else "en"))
    return visitor, project


def keep() -> Work:
    """Keep the work as it is now, for the next reload."""
    visitor: Visitor = st.session_state["visitor"]
    project: Project = st.session_state["project"]
    saved, before = visitor.saved, visitor.shown
    unsaved = not (saved and saved.matches(project)) and not is_untouched_sample(project.source, project.settings)
    if before and (before.source, before.settings) == (project.source, project.settings):
        work = replace(before, source=project.source, language=visitor.language, unsaved=unsaved)
    else:
        work = Work.of(project, visitor.language, unsaved)
    visitors.SHELF.keep(visitor.token, work, before)
    visitor.shown = work
    return work


def switch_to(project: Project) -> None:
    """Go on with a project that was just opened, and so has nothing to save."""
    if project is not st.session_state["project"]:
        st.session_state["project"] = project
        st.session_state["visitor"].saved = Work.of(project)


def browser_script(visitor: Visitor) -> str:
    """Set the cookie, and the language that picks the page's fonts."""
    cookie = f"{visitors.COOKIE}={visitor.token}; Path=/; SameSite=Strict; Max-Age={30 * MAX_AGE}"
    return (
        f"<script>document.cookie = '{cookie}' + (location.protocol == 'https:' ? '; Secure' : '');"
        f"document.documentElement.lang = '{language.get()}'</script>"
    )
