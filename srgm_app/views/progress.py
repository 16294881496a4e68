"""The Progress page."""

import streamlit as st

from srgm_app.charts.case_progress import weekly_chart, yield_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.project.source import Source
from srgm_app.results.progress import case_progress, weeks
from srgm_app.text import _
from srgm_app.views.data import case_controls
from srgm_app.views.widgets import announce, cautions, chart, headline, show_table
from srgm_core.samples import SAMPLES


def show(project: Project) -> None:
    candidate = candidate_of(project)
    if (progress := candidate.progress) is None:
        _without_cases(project)
        return
    announce(*case_progress.answer(candidate), icon="timeline", kind="warning" if progress.slowdown else "info")
    chart(case_progress.chart(project), "progress")
    headline(case_progress.figures(candidate))
    cautions(case_progress.cautions(project))
    left, right = st.columns([5, 6], gap="medium")
    with left:
        chart(yield_chart(progress), "defects-by-cases")
        st.caption(_("While this line runs straight, each case finds as many defects as ever."))
        if failed := case_progress.failed_table(progress):
            show_table(failed)
    with right:
        show_table(weeks.table(project))


def _without_cases(project: Project) -> None:
    announce(*weeks.answer(project), icon="timeline")
    chart(weekly_chart(project.data, *weeks.series(project)), "weeks")
    left, right = st.columns([5, 6], gap="medium")
    with left:
        case_controls.show(project, expanded=True)
        if project.source.sample:
            with_cases = Source.of(SAMPLES["simulated_tracker"])
            st.button(_("Open a sample with a plan of cases"), on_click=project.offer, args=(with_cases,))
    with right:
        show_table(weeks.table(project))
