"""Test cases: their controls on the Data page, and their progress on the Overview."""

from typing import Any

import streamlit as st

from srgm_app.charts.cases import progress_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, cases_of
from srgm_app.project.criteria import add_cases, remove_cases
from srgm_app.results import cases, open_defects
from srgm_app.text import _, markdown
from srgm_app.views.widgets import bind, chart, explained, headline, uploader
from srgm_core.messages import InputError
from srgm_core.reading.options import AmbiguityError, File


def show(project: Project) -> None:
    if found := candidate_of(project).progress:
        st.subheader(_("Test progress"), anchor=False)
        headline(cases.figures(found))
        chart(progress_chart(project.data, found.cases, found.total, open_defects.history(project)), "progress")


def controls(project: Project) -> None:
    def take(file: File, **answers: Any) -> None:
        try:
            add_cases(project, file, **answers)
        except InputError as error:
            st.session_state["cases.problem"] = file, answers, error

    with st.expander(_("Test cases")):
        if added := project.source.cases:
            st.button(
                _("Remove {name}", name=added.file.name),
                icon=":material/close:",
                on_click=remove_cases,
                args=(project,),
            )
        help = _("One row a day, with columns such as Date, Cases planned and Cases run. The days may also run across.")
        uploader(_("Cases planned and run"), help, lambda files: take(files[0]), "cases")
        if problem := st.session_state.pop("cases.problem", None):
            file, answers, error = problem
            st.error(markdown(error.message), icon=":material/error:")
            for choice in error.choices if isinstance(error, AmbiguityError) else ():
                st.button(markdown(choice.label), on_click=take, args=(file,), kwargs=answers | dict(choice.options))
        with explained():
            if known := cases_of(project):
                planned = None if known.planned is None else min(round(known.planned.sum()), 10**9) or None
                binding = bind(project.settings.criteria, "total_cases", planned)
                st.number_input(_("Cases in all"), 1, 10**9, None, **binding)
                st.caption(
                    _(
                        "Cases run so far: {count}. With a total, the Overview shows the progress.",
                        count=round(known.done),
                    )
                )
