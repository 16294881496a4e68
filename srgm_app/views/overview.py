"""The Overview page."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.results import levers, newer_export, open_defects, outlook
from srgm_app.results.outlook_chart import outlook_chart
from srgm_app.results.overview import overview_answer
from srgm_app.text import _, markdown, paragraph
from srgm_app.views import case_progress, criteria, meanings, release_choice
from srgm_app.views.quiet import quiet_offer, silence_offer
from srgm_app.views.verdict import banner
from srgm_app.views.widgets import captions, cautions, chart, headline, show_table
from srgm_core.planning.readiness import Assessment


def show(project: Project) -> None:
    answer = overview_answer(project)
    banner(answer.title, answer.sentences, answer.state)
    _what_it_would_take(answer.assessment)
    meanings.confirm_offer(project, answer.assessment.conditions)
    release_choice.offer(project)
    meanings.label_offer(project)
    release_choice.replay(project)
    silence_offer(project, answer.sentences)
    quiet_offer(project)
    headline(outlook.figures(project, answer))
    cautions(outlook.overview_cautions(project, answer, offers=False))
    left, right = st.columns([4, 7], gap="medium")
    with left:
        criteria.card(project, answer.assessment.checklist)
    with right:
        chart(outlook_chart(project, answer), "outlook")
        basis = [outlook.basis(project, answer), open_defects.assumed_pace(project)]
        st.caption(
            " ".join([*map(markdown, filter(None, basis)), _("About 1 outcome in 10 falls outside the pale band.")])
        )
    case_progress.show(project)
    if changes := newer_export.comparison_table(project, answer):
        with st.container(border=True, gap="xsmall"):
            sentences = newer_export.sentences(project, answer)
            st.markdown(" ".join([f"**{markdown(changes.title)}**\n\n", *map(markdown, sentences)]))
            show_table(changes)
    with st.expander(_("The forecast in numbers")):
        show_table(outlook.forecast_table(project, answer=answer))


def _what_it_would_take(assessment: Assessment) -> None:
    options = levers.options(assessment)
    what_if = levers.what_if(assessment)
    if not (options or what_if):
        return
    with st.container(gap="xxsmall"):
        if options:
            changes = [f"- {markdown(change)}" for change in options.changes]
            st.markdown("\n".join([f"**{markdown(options.question)}**", *changes]))
            captions(options.notes)
        if what_if:
            st.markdown(f":material/science: {paragraph(what_if)}")
