"""The Models page's other models, which are fitted on request."""

import pandas as pd
import streamlit as st

from srgm_app.project import Project
from srgm_app.project.settings import OtherModel
from srgm_app.results.models import covariates, other_models
from srgm_app.text import _, markdown, paragraph, plain
from srgm_app.views.widgets import bind, chart, editor, explained, show_table
from srgm_core.fitting.covariates import LINKS
from srgm_core.messages import msg


def show(project: Project) -> None:
    st.caption(_("Models from SRATS, SFRAT and C-SFRAT. Those switched on go in the report, and not the verdict."))
    settings = project.settings.other_models
    offered = {
        "covariates": (msg("Covariates: several measures of testing at once"), _covariates),
        "phase_type": (msg("Phase-type: a flexible curve"), _phase_type),
        "gaps": (msg("Jelinski-Moranda and geometric, for failure times"), _gaps),
    }

    def switch(name: OtherModel) -> None:
        settings.asked = sorted(set(settings.asked) ^ {name})

    for name, (title, view) in offered.items():
        key = f"other.{name}"
        st.session_state[key] = name in settings.asked
        with st.container(border=True), explained():
            if st.toggle(markdown(title), key=key, on_change=switch, args=(name,)):
                with st.spinner(_("Fitting…")):
                    view(project)


def _covariates(project: Project) -> None:
    settings = project.settings.other_models
    by_aic = plain(msg("Chosen by AIC"))
    if names := list(covariates.measures(project).columns):
        left, right = st.columns([2, 1])
        st.session_state["other.names"] = settings.covariates or []

        def take() -> None:
            settings.covariates = st.session_state["other.names"] or None

        options = list(dict.fromkeys([*names, *(settings.covariates or ())]))
        left.multiselect(
            _("Measures"), options, format_func=_title, key="other.names", on_change=take, placeholder=by_aic
        )
        right.selectbox(_("Link"), LINKS, None, placeholder=by_aic, **bind(settings, "link"))
    fitted = covariates.Explained(project)
    used = fitted.best.names
    top = st.empty()
    left, right = st.columns([4, 7], gap="medium")
    if used:
        with left:
            st.caption(_("Your plan: one row for each coming period."))
            config = {str(n): st.column_config.NumberColumn(_title(name)) for n, name in enumerate(used)}
            rows = fitted.profile.set_axis(list(config), axis=1)
            edited = editor(f"profile.{project.serial}.{hash(used)}", rows, column_config=config)
            _keep(project, used, rows, edited.dropna())
    top.markdown(paragraph(covariates.sentences(fitted)))
    with right if used else st.container():
        chart(covariates.chart(fitted), "covariates")
    show_table(covariates.ranking_table(fitted))


def _title(name: str) -> str:
    return plain(covariates.title(name))


def _keep(project: Project, names: tuple[str, ...], before: pd.DataFrame, edited: pd.DataFrame) -> None:
    if len(edited) and not edited.equals(before):
        columns = (edited[column].head(1000).tolist() for column in edited.columns)
        project.settings.other_models.profile |= dict(zip(names, columns, strict=True))


def _phase_type(project: Project) -> None:
    binding = bind(project.settings.other_models, "phases")
    st.selectbox(_("Phases"), range(1, 11), None, placeholder=plain(msg("Chosen by AIC")), width=240, **binding)
    st.markdown(paragraph(other_models.phase_sentences(project)))
    left, right = st.columns([4, 7], gap="medium")
    with left:
        show_table(other_models.phase_table(project))
    with right:
        chart(other_models.phase_chart(project), "phases")


def _gaps(project: Project) -> None:
    show_table(other_models.gap_table(project))
