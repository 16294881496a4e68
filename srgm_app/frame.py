"""What surrounds every page: the sidebar, the title, and the visitor's project."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.typed import typed_model_of
from srgm_app.serving import session
from srgm_app.text import LANGUAGES, _, _n, language, markdown, moment
from srgm_app.views import papers, team
from srgm_app.views.saving import downloads, picture_format
from srgm_app.views.widgets import bind
from srgm_core.messages import Message, msg
from srgm_core.models.catalogue import MODELS as CATALOGUE


@dataclass(frozen=True)
class Page:
    script: str
    title: Message
    question: Message
    icon: str


OVERVIEW = Page("app.py", msg("Overview"), msg("Can we ship?"), ":material/speed:")
DATA = Page("pages/data.py", msg("Data"), msg("Was the file read right?"), ":material/table:")
PROGRESS = Page("pages/progress.py", msg("Progress"), msg("Are we on plan?"), ":material/timeline:")
DEFECTS = Page("pages/defects.py", msg("Defects"), msg("Where are they, and why?"), ":material/bug_report:")
HISTORY = Page("pages/history.py", msg("History"), msg("How does this release compare?"), ":material/history:")
MODELS = Page("pages/models.py", msg("Models"), msg("Which curve, and has it predicted well?"), ":material/show_chart:")
RELEASE = Page("pages/release.py", msg("Release"), msg("When, and at what cost?"), ":material/event_available:")
EFFORT = Page("pages/effort.py", msg("Effort"), msg("Where do the hours go?"), ":material/pie_chart:")
SIMULATION = Page("pages/simulation.py", msg("Simulation"), msg("How could testing go?"), ":material/groups:")
GROWTH_MODELS = (MODELS, RELEASE, EFFORT, SIMULATION)
THIS_RELEASE = (PROGRESS, DEFECTS, HISTORY)
PAGES = (OVERVIEW, DATA, *GROWTH_MODELS, *THIS_RELEASE)
_HEADINGS = {GROWTH_MODELS[0]: msg("Growth models"), THIS_RELEASE[0]: msg("This release")}

_STYLE = """<style>
[data-testid=stMainBlockContainer] {padding: 2.4rem 2.5rem 4rem; max-width: 88rem}
@media (max-width: 640px) {[data-testid=stMainBlockContainer] {padding-inline: 1rem}}
[data-testid=stHeader], [data-testid=stToolbar] {background: transparent; pointer-events: none}
[data-testid=stHeader] button {pointer-events: auto}
[data-testid=stMetricValue] {font-size: 1.65rem}
[data-testid=stMetricLabel] *, [data-testid=stMetricValue] * {white-space: normal !important}
[data-testid=stHeaderActionElements] {display: none}
[data-testid=stCaptionContainer] {opacity: 0.8}
[data-testid^=stBaseButton-primary]:enabled {background: #0b6bb0; border-color: #0b6bb0}
h1 {padding: 0 !important}
[data-testid=stAlert] h2 {padding: 0 0 0.4rem !important}
</style>"""
# Streamlit has no translations of its own, so its words are swapped in the style sheet. A range error keeps its limits.
_OWN_WORDS = """<style>
[data-testid=stFileUploaderDropzone] button p, [data-testid=stFileUploaderDropzoneInstructions] span,
[data-testid=InputInstructions] span:first-child, [data-testid=stTooltipErrorContent] :is(p, strong)
{font-size: 0 !important}
[data-testid=stFileUploaderDropzone] button p::after {content: "%s"; font-size: 0.9rem}
[data-testid=stFileUploaderDropzoneInstructions] span::after {content: "%s"; font-size: 0.875rem}
[data-testid=stTooltipErrorContent] p::after {content: "%s " attr(data-limits); font-size: 0.875rem}
</style><script>
window.srgmLimits ??= new MutationObserver(() => {
  for (const error of document.querySelectorAll("[data-testid=stTooltipErrorContent] p"))
    error.dataset.limits = (error.textContent.match(/-?\\d(\\S*\\d)?/g) ?? []).join(" – ");
});
srgmLimits.observe(document.body, {childList: true, subtree: true});
</script>"""


def frame(page: Page) -> Project:
    """Draw the surroundings. Every page calls this first."""
    visitor, project = session.resume()
    session.park_draft(visitor, project, on_data_page=page is DATA)
    st.set_page_config(f"{markdown(page.title)} · SRGM Planner", "📈", layout="wide", initial_sidebar_state=232)
    st.html(_STYLE)
    with st.sidebar:
        st.subheader("SRGM Planner", anchor=False)
        with st.container(gap="xxsmall"):
            for other in PAGES:
                if heading := _HEADINGS.get(other):
                    st.caption(markdown(heading))
                st.page_link(other.script, label=markdown(other.title), icon=other.icon)
        _data_card(visitor, project)
        downloads(visitor, project)
        shown = st.session_state["framed"] = _keep_work()  # after a click on Save has had its effect
        if shown.unsaved:
            st.caption(f":material/edit: {_('Unsaved changes')}", text_alignment="center")
        picture_format(project)
        options = {"required": True, "label_visibility": "collapsed", "width": "stretch"} | bind(
            visitor, "language", language.get()
        )
        st.segmented_control("Language", list(LANGUAGES), format_func=LANGUAGES.__getitem__, **options)  # type: ignore[call-overload]
        own_words = _OWN_WORDS % (_("Upload"), _("Up to 200 MB a file"), _("Enter a value within this range:"))
        html = session.browser_script(visitor) + (own_words if language.get() != "en" else "")
        st.html(html, unsafe_allow_javascript=True)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(markdown(page.title), anchor=False, width="content")
        st.markdown(f":gray[{markdown(page.question)}]", width="content")
        if typed_model_of(project) and page in (MODELS, RELEASE, SIMULATION):
            st.badge(_("Typed model"), color="violet", icon=":material/function:")
            st.page_link(DATA.script, label=_("Change it"), icon=":material/edit:")
        elif project.source.sample:
            st.badge(_("Sample data"), color="orange", icon=":material/science:")
            if page is not DATA:
                st.page_link(DATA.script, label=_("Load your own log"), icon=":material/upload:")
    if typed_model_of(project) and page not in (MODELS, RELEASE, SIMULATION):
        st.caption(_("Models, Release, Simulation and the report use the typed model. This page shows the data."))
    if page in GROWTH_MODELS:
        papers.toolbar(project, page.script)
    papers.example_notice(visitor, project)
    team.notices(visitor)
    return project


class _Shown(NamedTuple):
    """What the frame shows of the work."""

    serial: int
    unsaved: bool
    follows_team: bool


def _keep_work() -> _Shown:
    visitor, project = session.resume()
    unsaved = session.keep().unsaved
    return _Shown(project.serial, unsaved, visitor.follows_team)


@st.fragment
def body(view: Callable[[Project], None]) -> None:
    """Draw a page's content, so that its controls rerun it alone. The frame is drawn again only once it is outdated."""
    _visitor, project = session.resume()
    view(project)
    if _keep_work() != st.session_state["framed"]:
        st.rerun()


def _data_card(visitor: session.Visitor, project: Project) -> None:
    data = project.data
    typed = project.settings.typed
    if typed.active:
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{markdown(CATALOGUE[typed.model].title)}**")
            if not (project.settings.example and visitor.put_aside):  # the page then has the way back
                st.button(_("Back to the data"), type="tertiary", on_click=setattr, args=(typed, "active", False))
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{markdown(project.source.title)}**")
        st.caption(_n("{n} defect up to {end}", "{n} defects up to {end}", data.total, end=moment(data, data.end)))
        team.data_time(visitor)
        if project.reading.release:
            st.caption(_("Release: {name}", name=project.reading.release))
        for column, values in project.source.options.filters.items():
            if values:
                st.caption(f"{markdown(column)}: {markdown(values)}")
