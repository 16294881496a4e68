"""The Overview page."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.settings import LONGEST_OPINION
from srgm_app.results.assessment import assessment_of
from srgm_app.results.data import newer_export
from srgm_app.results.overview import answer, levers, open_defects, outlook, record, silence
from srgm_app.results.overview.outlook_chart import chance_by_date, outlook_chart
from srgm_app.text import _, _n, markdown, paragraph
from srgm_app.views.data import meanings, release_choice
from srgm_app.views.overview import criteria, first_criteria
from srgm_app.views.quiet import silence_offer
from srgm_app.views.widgets import announce, bind, captions, cautions, chart, folded, headline, show_table
from srgm_core.planning.readiness.assessment import Assessment

_LOOKS = {
    "ready": ("success", "check_circle"),
    "on_track": ("success", "trending_down"),
    "at_risk": ("warning", "warning"),
    "off_track": ("error", "do_not_disturb_on"),
    "shipped": ("info", "rocket_launch"),
    "unknown": ("info", "help"),
}


def show(project: Project) -> None:
    assessment = assessment_of(project)
    kind, icon = _LOOKS[assessment.status]
    announce(*answer.headline(project, assessment), icon=icon, kind=kind)
    _questions(project, assessment)
    left, right = st.columns([5, 6], gap="medium")
    with left:
        criteria.card(project, assessment)
    with right:
        chart(outlook_chart(project, assessment), "outlook")
    if lines := levers.way_forward(assessment):
        st.markdown("\n".join([f"**{_('The way forward')}**", *(f"- {markdown(line)}" for line in lines)]))
    if what_if := levers.what_if(assessment):
        st.markdown(f":material/science: {paragraph(what_if)}")
    first_criteria.ask_for_dates(project)
    with st.container(gap="xsmall"):
        _what_moved(project)
        criteria.severe_defects(project)
        _numbers(project, assessment)
        if doubts := outlook.overview_cautions(project, assessment):
            with st.expander(_n("{n} caution", "{n} cautions", len(doubts)), icon=":material/warning:"):
                cautions(doubts)
        _opinion(project)


def _questions(project: Project, assessment: Assessment) -> None:
    """A question that alone withholds the answer has its buttons here. Each other one is a link."""
    asked = outlook.questions(project)
    if assessment.status != "shipped":
        meanings.confirm_offer(project, assessment.conditions)
    if assessment.status == "unknown" and assessment.basis and silence.silence_of(project):
        silence_offer(project, in_full=False)
        del asked[outlook.PAUSE]
    if asked:
        with st.container(gap=None):
            for question in asked:
                st.page_link("pages/data.py", label=markdown(question), icon=":material/help:")
    release_choice.replay(project)


def _what_moved(project: Project) -> None:
    if sentences := newer_export.sentences(project):
        with st.expander(markdown(sentences[0]), icon=":material/update:"):
            headline(newer_export.figures(project), border=False)
            st.markdown(paragraph(sentences[1:]))


def _numbers(project: Project, assessment: Assessment) -> None:
    if fold := folded(_("The forecast in numbers"), "forecast", icon="query_stats"):
        with fold:
            headline(outlook.figures(project))
            captions([*filter(None, [outlook.basis(project), open_defects.assumed_pace(project)])])
            if by_date := chance_by_date(assessment.checklist):
                chart(by_date, "chance")
            show_table(outlook.forecast_table(project))
            if table := record.table(assessment.checklist or assessment.comparison):
                show_table(table)


def _opinion(project: Project) -> None:
    with st.expander(_("Your opinion, for the report"), icon=":material/edit:"):
        binding = bind(project.settings, "opinion")
        st.text_area(_("The QA lead's opinion"), max_chars=LONGEST_OPINION, label_visibility="collapsed", **binding)
