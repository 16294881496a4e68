"""Test cases: their controls on the Data page, and their progress on the Overview."""

from typing import Any

import streamlit as st

from srgm_app.charts.case_progress import progress_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, cases_of
from srgm_app.project.criteria import add_cases, remove_cases
from srgm_app.project.source import AddedFile
from srgm_app.results import case_progress, open_defects
from srgm_app.text import _, markdown
from srgm_app.views.widgets import bind, captions, chart, explained, headline, uploader
from srgm_core.messages import InputError
from srgm_core.reading.options import AmbiguityError, File


def show(project: Project) -> None:
    if progress := candidate_of(project).progress:
        st.subheader(_("Test progress"), anchor=False)
        headline(case_progress.figures(progress))
        chart(progress_chart(project.data, progress.cases, progress.total, open_defects.history(project)), "progress")


def controls(project: Project) -> None:
    def take(file: File, **answers: Any) -> None:
        try:
            add_cases(project, file, **answers)
        except InputError as error:
            st.session_state["cases.problem"] = file, answers, error

    added = project.source.cases
    with st.expander(_("Test cases"), expanded=bool(added and _problem_with(project, added))):
        if added:
            st.button(
                _("Remove {name}", name=added.file.name),
                icon=":material/close:",
                on_click=remove_cases,
                args=(project,),
            )
        help = _("A row for each case, with its result and date. Or a row a day, with the cases run or left.")
        uploader(_("Test results, or a daily tally"), help, lambda files: take(files[0]), "cases")
        problem = st.session_state.pop("cases.problem", None)
        if problem is None and added:
            problem = _problem_with(project, added)
        if problem:
            file, answers, error = problem
            st.error(markdown(error.message), icon=":material/error:")
            choices = error.choices if isinstance(error, AmbiguityError) else ()
            for choice in choices:
                st.button(markdown(choice.label), on_click=take, args=(file,), kwargs=answers | dict(choice.options))
            return
        with explained():
            if cases := cases_of(project):
                default_total = min(round(cases.default_total or 0), 10**9) or None
                binding = bind(project.settings.criteria, "total_cases", default_total)
                st.number_input(_("Cases in all"), 1, 10**9, None, **binding)
                run = round(cases.done)
                st.caption(_("Cases run so far: {count}. With a total, the Overview shows the progress.", count=run))
                captions(cases.notes)


def _problem_with(project: Project, added: AddedFile) -> tuple[File, dict[str, Any], InputError] | None:
    """A file that came with the log has not been read yet, and may have a question."""
    try:
        cases_of(project)
    except InputError as error:
        return added.file, vars(added.options), error
    return None
