"""The Overview page."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.settings import LONGEST_OPINION
from srgm_app.results.data import newer_export, waves
from srgm_app.results.overview import levers, open_defects, outlook, record
from srgm_app.results.overview.answer import OverviewAnswer, overview_answer
from srgm_app.results.overview.outlook_chart import chance_by_date, outlook_chart
from srgm_app.text import _, markdown, moment, paragraph
from srgm_app.views.data import meanings, release_choice
from srgm_app.views.overview import criteria, first_criteria
from srgm_app.views.quiet import quiet_offer, silence_offer
from srgm_app.views.verdict import banner
from srgm_app.views.widgets import bind, captions, cautions, chart, headline, show_table
from srgm_core.messages import msg
from srgm_core.planning.readiness.assessment import Assessment


def show(project: Project) -> None:
    answer = overview_answer(project)
    assessment = answer.assessment
    banner(answer.title, answer.sentences, answer.look)
    meanings.confirm_offer(project, assessment.conditions)
    _what_moved(project, answer)
    release_choice.offer(project)
    meanings.label_offer(project)
    release_choice.replay(project)
    silence_offer(project, answer.sentences)
    quiet_offer(project)
    left, right = st.columns([4, 7], gap="medium")
    with left:
        criteria.card(project, assessment)
        _opinion(project)
    with right:
        _what_it_would_take(assessment)
        first_criteria.ask_for_dates(project)
        _wave_offer(project)
        if table := record.table(assessment.comparison):
            show_table(table)
        if by_date := chance_by_date(assessment.checklist):
            chart(by_date, "chance")
        chart(outlook_chart(project, answer), "outlook")
        basis = [outlook.basis(project), open_defects.assumed_pace(project)]
        captions([*filter(None, basis), msg("About 1 outcome in 10 falls outside the pale band.")])
    headline(outlook.figures(project, answer))
    cautions(outlook.overview_cautions(project, answer, offers=False))
    if table := record.table(assessment.checklist):
        with st.expander(markdown(table.title)):
            show_table(table)
    with st.expander(_("The forecast in numbers")):
        show_table(outlook.forecast_table(project))
        if changes := newer_export.comparison_table(project, answer):
            show_table(changes)


def _what_moved(project: Project, answer: OverviewAnswer) -> None:
    if sentences := newer_export.sentences(project, answer):
        with st.container(border=True, gap="xsmall"):
            st.markdown(f"**{_('Since the last export')}**")
            headline(newer_export.figures(project, answer), border=False)
            st.markdown(paragraph(sentences))


def _opinion(project: Project) -> None:
    with st.expander(
        _("Your opinion, for the report"), expanded=bool(project.settings.opinion), icon=":material/edit:"
    ):
        st.text_area(
            _("The QA lead's opinion"),
            max_chars=LONGEST_OPINION,
            height=140,
            label_visibility="collapsed",
            **bind(project.settings, "opinion"),
        )


def _what_it_would_take(assessment: Assessment) -> None:
    options = levers.options(assessment)
    what_if = levers.what_if(assessment)
    if not (options or what_if):
        return
    with st.container(border=True, gap="xxsmall"):
        if options:
            changes = [f"- {markdown(change)}" for change in options.changes]
            st.markdown("\n".join([f"**{markdown(options.question)}**", *changes]))
            captions(options.notes)
        if what_if:
            st.markdown(f":material/science: {paragraph(what_if)}")


def _wave_offer(project: Project) -> None:
    if (start := waves.falling_start(project)) is None or project.draft:
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(paragraph(waves.falling_sentences(project)))
        label = _("Analyse what came after {when}", when=moment(project.data, start))
        st.button(label, on_click=waves.analyse_from, args=(project, start))
        captions([waves.left_out_note(project, start)])
