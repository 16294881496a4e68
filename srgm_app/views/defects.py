"""The Defects page."""

from typing import Literal

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.settings import LONGEST_UNIT
from srgm_app.results.defects import breakdowns, defect_charts, densities
from srgm_app.results.tables import Table
from srgm_app.text import _, markdown, plain
from srgm_app.views.widgets import (
    announce,
    bind,
    captions,
    chart,
    csv_button,
    section,
    show_table,
    uploader,
)
from srgm_core.messages import InputError, msg
from srgm_core.planning.quality.breakdown import groupings
from srgm_core.reading.options import File
from srgm_core.reading.sizes import read_sizes

_MOST_ROWS_AT_ONCE = 20


def show(project: Project) -> None:
    column = breakdowns.group_column(project)
    if column is None:
        advice = msg("Export a column such as the component, the severity or the cause, and load the log again.")
        announce(msg("No column says where the defects are"), [advice], icon="help")
        _open_defects(project)
        return
    announce(*breakdowns.answer(project, column), icon="bug_report")
    tabs = {"counts": msg("Counts and causes"), "open": msg("Open defects"), "density": msg("Densities and zones")}
    tab = section("defects.tab", tabs)
    if tab == "counts":
        _counts(project, column)
        _cross(project)
    elif tab == "open":
        _open_defects(project)
    else:
        _densities(project)


def _column_choice(project: Project, label: str, name: str, shown: str) -> None:
    binding = bind(project.settings.defects, name)
    st.session_state[binding["key"]] = shown  # the saved column may be another log's
    st.selectbox(label, groupings(project.reading), width=220, **binding)


def _counts(project: Project, column: str) -> None:
    _column_choice(project, _("Group by"), "group_by", column)
    left, right = st.columns(2, gap="medium")
    with left:
        chart(defect_charts.pareto(project, column), "pareto")
    with right:
        show_table(breakdowns.counts_table(project, column))


def _cross(project: Project) -> None:
    if (columns := breakdowns.cross_columns(project)) is None:
        return
    st.subheader(_("Cross table"), anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _column_choice(project, _("Down"), "cross_down", columns[0])
        _column_choice(project, _("Across"), "cross_across", columns[1])
        csv_button(msg("Cross table"), lambda: breakdowns.cross_table(project, *columns))
    chart(defect_charts.crossed(project, *columns), "cross")


def _open_defects(project: Project) -> None:
    listed = breakdowns.open_list(project)
    if listed is None:
        st.caption(_("The data do not say which defects are open. Export their status or their closing date."))
        return
    if listed.empty:
        st.caption(_("No defect is open."))
        return

    def as_table() -> Table:
        table = breakdowns.open_table(project)
        assert table
        return table

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{markdown(breakdowns.open_title(listed))}**", width="content")
        st.caption(_("The severe ones come first. Click a heading to sort."), width="stretch")
        csv_button(msg("Open defects"), as_table)
    titles = {name: plain(column.title) for name, column in breakdowns.open_columns(project, listed).items()}
    height: Literal["content"] | int = "content" if len(listed) <= _MOST_ROWS_AT_ONCE else 700
    st.dataframe(listed[list(titles)], column_config=titles, hide_index=True, height=height)


def _densities(project: Project) -> None:
    components = densities.densities(project)
    left, right = st.columns([4, 7], gap="medium")
    with left, st.container(border=True, gap="xsmall"):
        _targets(project)
        _sizes(project)
    with right:
        if zones := defect_charts.zones(project, components):
            chart(zones, "zones")
            st.markdown("\n".join(f"- {markdown(sentence)}" for sentence in densities.zone_sentences(components)))
        if not project.settings.defects.sizes:
            st.info(_("Give each component's size, to see where defects are dense and where tests are thin."))
        captions(densities.notes(project, components))
    if components:
        with st.container() if zones else right:
            show_table(densities.table(project, components))


def _targets(project: Project) -> None:
    settings = project.settings.defects
    if not settings.sizes:
        return
    st.text_input(_("Unit of size"), placeholder="KLOC", max_chars=LONGEST_UNIT, **bind(settings, "unit"))
    for name, title in (("defects", densities.defect_title(project)), ("tests", densities.test_title(project))):
        st.markdown(":small[" + _("{density}: your target range", density=title) + "]")
        row = st.container(horizontal=True, gap="xsmall")
        for end, word in (("from", msg("Lowest")), ("to", msg("Highest"))):
            options = bind(settings, f"{name}_{end}")
            options |= {"placeholder": plain(word), "label_visibility": "collapsed"}
            row.number_input(f"{markdown(title)} {markdown(word)}", 0.0, 1e15, None, format="%.10g", **options)


def _sizes(project: Project) -> None:
    def take(files: tuple[File, ...]) -> None:
        try:
            project.settings.defects.take(read_sizes(files[0]))
        except InputError as error:
            st.session_state["sizes.problem"] = error.message

    name = plain(msg("The pasted table"))
    help = _("A row for each component: its name, its size, and if you like its test cases.")
    with st.form("sizes.form", border=False):
        st.text_area(_("Paste the sizes"), placeholder="checkout, 3.6\nsearch, 5.2", help=help, key="sizes.text")
        st.form_submit_button(
            _("Use these sizes"), on_click=lambda: take((File(name, st.session_state["sizes.text"].encode()),))
        )
    if problem := st.session_state.pop("sizes.problem", None):
        st.error(markdown(problem), icon=":material/error:")
    uploader(_("Or drop a table of sizes"), help, take, "sizes")
