"""The controls for the files of test cases."""

from dataclasses import replace
from typing import Any

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import cases_of, results_of
from srgm_app.project.criteria import add_cases, remove_cases, use_cases
from srgm_app.results.progress import case_progress
from srgm_app.text import _, markdown, plain
from srgm_app.views.widgets import bind, captions, explained, show_table, uploader
from srgm_core.messages import InputError, msg
from srgm_core.planning.readiness.progress import ReadCases
from srgm_core.reading.options import AmbiguityError, File, Role


def show(project: Project, *, expanded: bool = False) -> None:
    def take(files: tuple[File, ...], **answers: Any) -> None:
        try:
            add_cases(project, *files, **answers)
        except InputError as error:
            st.session_state["cases.problem"] = files, error

    added = project.source.cases
    has_problem = bool(_problem_with(project)) or "cases.problem" in st.session_state
    with st.expander(_("Test cases"), expanded=expanded or has_problem):
        for index, name in enumerate(one.file.name for one in added):
            label = _("Remove {name}", name=name)
            st.button(
                label, f"cases.remove.{index}", icon=":material/close:", on_click=remove_cases, args=(project, name)
            )
        help = _("JUnit XML, TRX, or a row for each case with its result. Or a row a day, with the cases run or left.")
        uploader(_("Test results, or a daily tally"), help, take, "cases")
        if problem := st.session_state.pop("cases.problem", None) or _problem_with(project):
            files, error = problem
            st.error(markdown(error.message), icon=":material/error:")
            for choice in error.choices if isinstance(error, AmbiguityError) else ():
                st.button(markdown(choice.label), on_click=take, args=(files,), kwargs=dict(choice.options))
            return
        with explained():
            if cases := cases_of(project):
                _read_cases(project, cases)


def _read_cases(project: Project, cases: ReadCases) -> None:
    default_total = min(round(cases.default_total or 0), 10**9) or None
    st.number_input(_("Cases in all"), 1, 10**9, None, **bind(project.settings.criteria, "total_cases", default_total))
    st.caption(
        _("Cases run so far: {count}. With a total, the Progress page shows how they stand.", count=round(cases.done))
    )
    if cases.results and len(cases.results.sheets) == len(project.source.cases):
        for index, sheet in enumerate(cases.results.sheets):
            _result_column(project, index, sheet.table.columns)
    if account := case_progress.account_table(project):
        show_table(account)
    captions(cases.notes)


def _result_column(project: Project, index: int, columns: list[str]) -> None:
    files = list(project.source.cases)
    added = files[index]
    key = f"cases.column.{index}"

    def take() -> None:
        chosen = st.session_state[key]
        files[index] = replace(added, options=replace(added.options, columns={Role.RESULT: chosen} if chosen else {}))
        try:
            use_cases(project, files)
        except InputError as error:
            st.session_state["cases.problem"] = (added.file,), error

    st.session_state[key] = added.options.column_for(Role.RESULT)
    label = _("Column of results in {name}", name=added.file.name)
    st.selectbox(
        label, columns, None, placeholder=plain(msg("Found by its name or its values")), key=key, on_change=take
    )


def _problem_with(project: Project) -> tuple[tuple[File, ...], InputError] | None:
    """A file that came with the log has not been read yet, and may have a question."""
    for added in () if results_of(project) else project.source.cases:
        try:
            cases_of(project, (added,))
        except InputError as error:
            return (added.file,), error
    return None
