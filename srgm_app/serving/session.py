"""The visitor behind a run of a page: their project, their language, and whether they have saved."""

import threading
from dataclasses import dataclass, field, replace

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.source import Draft
from srgm_app.serving import team, visitors
from srgm_app.serving.garbage import collect_in_background
from srgm_app.serving.team import TeamState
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
    up_to_date: threading.Event = field(default_factory=threading.Event)
    """Set once the rerun of a click on a download has applied what was typed."""
    saving: threading.Event = field(default_factory=threading.Event)
    """Set once a download has taken its copy of the work."""
    team: TeamState | None = None
    """The team's project as it was when this tab opened, or last went back to it."""
    follows_team: bool = False
    """Whether the visitor's copy is still the same as that."""
    put_aside: Work | None = None
    """The visitor's own work, while a paper's example is open."""
    has_loaded: bool = False
    """Whether a file has just taken the place of the work that was shown."""
    draft: tuple[int, Draft] | None = None
    """A refused upload, with the project's serial number then. It waits here while another page is open."""


def resume() -> tuple[Visitor, Project]:
    """Find the visitor's work, after a reload too."""
    state = st.session_state
    if "visitor" not in state:
        state["visitor"] = _arrive()
    visitor = state["visitor"]
    project = state["project"]
    spoken = str(st.context.locale).partition("-")[0].lower()
    language.set(visitor.language or (spoken if spoken in LANGUAGES else "en"))
    return visitor, project


def _arrive() -> Visitor:
    """A visitor who has changed nothing starts from the team's project as it is now, where there is one."""
    state = st.session_state
    collect_in_background()
    if team.FILES and not team.FILES.key.is_in(st.context.cookies):  # the guard has refused this already
        st.stop()
    visitor = Visitor(visitors.token_from(st.context.cookies.get(visitors.COOKIE)))
    visitor.team = team.FILES.current() if team.FILES else None
    work = visitors.SHELF.find(visitor.token)
    if work:
        visitor.language = work.language
        visitor.shown = work
        visitor.saved = None if work.unsaved else work
    if "project" in state:
        return visitor
    if visitor.team and not (work and work.worth):
        state["project"] = visitor.team.copy()
    else:
        state["project"] = work.reopened() if work else Project()
    return visitor


def back_to_team() -> None:
    assert team.FILES
    visitor: Visitor = st.session_state["visitor"]
    visitor.team = team.FILES.current()
    st.session_state["project"] = visitor.team.copy()


def keep() -> Work:
    """Keep the work as it is now, for the next reload."""
    visitor: Visitor = st.session_state["visitor"]
    project: Project = st.session_state["project"]
    if visitor.put_aside and project.settings.example:  # a reload then returns to the visitor's own work
        return visitor.put_aside
    visitor.put_aside = None
    before = visitor.shown
    is_saved = visitor.saved is not None and visitor.saved.matches(project)
    unsaved = not is_saved and not is_untouched_sample(project.source, project.settings)
    visitor.follows_team = visitor.team is not None and visitor.team.work.matches(project)
    if visitor.follows_team:
        work = Work.nothing(visitor.language)
    elif before and (before.source, before.settings) == (project.source, project.settings):
        work = replace(before, source=project.source, language=visitor.language, unsaved=unsaved)
    else:
        work = Work.of(project, visitor.language, unsaved)
    visitors.SHELF.keep(visitor.token, work, before)
    if before and before.worth and (visitor.has_loaded or before.source.files != project.source.files):
        visitors.SHELF.keep_replaced(visitor.token, before)
    visitor.has_loaded = False
    visitor.shown = work
    return work


def switch_to(project: Project) -> None:
    """Go on with a project that was just opened, and so has nothing to save."""
    if project is not st.session_state["project"]:
        st.session_state["project"] = project
        st.session_state["visitor"].saved = Work.of(project)
        st.session_state["visitor"].has_loaded = True


def visit_example(example: Project) -> None:
    """Put the visitor's work aside, until `go_back`."""
    visitor: Visitor = st.session_state["visitor"]
    project: Project = st.session_state["project"]
    if not (visitor.put_aside and project.settings.example):
        visitor.put_aside = Work.of(project, visitor.language, keep().unsaved)
    st.session_state["project"] = example


def go_back() -> None:
    visitor: Visitor = st.session_state["visitor"]
    if visitor.put_aside:
        st.session_state["project"] = visitor.put_aside.reopened()
        visitor.put_aside = None


def replaced_work() -> Work | None:
    return visitors.SHELF.replaced(st.session_state["visitor"].token)


def undo_loading() -> None:
    """Swap the work for what it replaced."""
    if work := replaced_work():
        st.session_state["project"] = work.reopened()
        st.session_state["visitor"].has_loaded = True


def park_draft(visitor: Visitor, project: Project, *, on_data_page: bool) -> None:
    """A refused upload is the Data page's business, so the other pages see the project without it."""
    if not on_data_page and project.draft:
        visitor.draft = project.serial, project.draft
        project.draft = None
    elif on_data_page and visitor.draft:
        serial, draft = visitor.draft
        project.draft = draft if serial == project.serial else None
        visitor.draft = None


def browser_script(visitor: Visitor) -> str:
    """Set the cookie, and the language that picks the page's fonts."""
    cookie = f"{visitors.COOKIE}={visitor.token}; Path=/; SameSite=Strict; Max-Age={30 * MAX_AGE}"
    return (
        f"<script>document.cookie = '{cookie}' + (location.protocol == 'https:' ? '; Secure' : '');"
        f"document.documentElement.lang = '{language.get()}'</script>"
    )
