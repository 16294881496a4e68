"""The sidebar's downloads: the report, the workbook and the project, and the format of saved charts."""

from collections.abc import Callable

import streamlit as st

from srgm_app.project import Project, project_file
from srgm_app.serving.session import Visitor
from srgm_app.serving.work import Work
from srgm_app.text import _
from srgm_app.views.widgets import bind, download_button

_PATIENCE = 2  # seconds


def downloads(visitor: Visitor, project: Project) -> None:
    data = project.data
    stem = f"srgm-{data.calendar.date_at(data.end)}" if data.calendar else "srgm"

    def button(label: str, make: Callable[[Project], bytes], name: str, icon: str, help: str) -> bool:
        """A click asks for the file and for a rerun at once. Only that rerun brings in what was just typed."""

        def after_the_rerun() -> bytes:
            visitor.up_to_date.wait(_PATIENCE)
            visitor.up_to_date.clear()
            return make(project)

        if clicked := download_button(label, after_the_rerun, name, icon, help=help, on_click="rerun", width="stretch"):
            visitor.up_to_date.set()
        return clicked

    def save(project: Project) -> bytes:
        before = visitor.saved
        work = Work.of(project)
        visitor.saved = work
        visitor.saving.set()
        try:
            return project_file.as_bytes(work.source, work.settings)
        except Exception:
            visitor.saved = before
            raise

    with st.container(gap="xsmall"):
        help = _("One HTML file that opens offline and prints on A4.")
        button(_("Report"), _report, f"{stem}-report.html", "description", help)
        help = _("Adds the history, the data and all four growth-model pages. Otherwise only those that you set up.")
        st.checkbox(_("Full report"), help=help, **bind(project.settings, "full_report"))
        button(
            _("Workbook"),
            _workbook,
            f"{stem}.xlsx",
            "table_view",
            _("The daily figures with charts, and the report's tables, for Excel."),
        )
        help = _("The data, the way they are read and all settings. Open it again on the Data page.")
        if button(_("Save project"), save, f"{stem}-project.json", "save", help):
            visitor.saving.wait(_PATIENCE)  # the page must know what went into the file
            visitor.saving.clear()


def picture_format(project: Project) -> None:
    st.radio(
        _("Charts save as"),
        ["png", "svg"],
        format_func=str.upper,
        horizontal=True,
        help=_("Point at a chart, and click its camera."),
        **bind(project.settings, "picture_format"),
    )


def _report(project: Project) -> bytes:
    from srgm_app.report.page import as_html  # slow to import, so it waits for a click

    return as_html(project)


def _workbook(project: Project) -> bytes:
    from srgm_app.report.workbook import as_workbook  # likewise

    return as_workbook(project)
