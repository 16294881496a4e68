"""Where the data come from: a file, a sample or a typed table; and what to do when they cannot be read."""

from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from srgm_app.project import Project
from srgm_app.project.criteria import add_cases
from srgm_app.project.loading import sorted_source, with_sheets
from srgm_app.project.project_file import is_project, restore
from srgm_app.project.source import Source
from srgm_app.project.typed import typed_model_of
from srgm_app.serving import session
from srgm_app.text import _, markdown, paragraph, plain
from srgm_app.updating import load_newer
from srgm_app.views.data import fetch_line, typed_source
from srgm_app.views.widgets import bind, editor, section, uploader
from srgm_core.clock import Unit
from srgm_core.messages import InputError, msg
from srgm_core.planning.release.verdict import MIN_FAULTS
from srgm_core.reading.options import AmbiguityError, File, ReadOptions
from srgm_core.reading.sorting import are_test_results
from srgm_core.samples import SAMPLES


@dataclass
class Typed:
    rows: pd.DataFrame = field(default_factory=lambda: pd.DataFrame({"count": [None] * 6, "effort": None}, dtype=float))
    unit: str = Unit.WEEK.value
    cumulative: bool = False


def picker(project: Project) -> None:
    tabs = {
        "upload": (msg("Upload a file"), _upload),
        "newer": (msg("Load a newer export"), _newer),
        "project": (msg("Open a project"), _project),
        "sample": (msg("Try a sample"), _sample),
        "typed": (msg("Type or paste counts"), _typed),
        "more": (msg("More"), _more),
    }
    titles = {name: title for name, (title, _view) in tabs.items()}
    default_tab = "more" if typed_model_of(project) else None
    _title, view = tabs[section("source.tab", titles, default_tab)]
    view(project)
    if refusal := st.session_state.pop("upload.problem", None):
        st.error(markdown(refusal), icon=":material/error:")
    if replaced := session.replaced_work():
        label = _("Undo: back to {name}, with its settings", name=replaced.source.title)
        st.button(label, icon=":material/undo:", on_click=session.undo_loading)


def sorted_out(project: Project) -> None:
    """Whether there is enough to judge, which file or sheet was taken for what, and which settings were kept."""
    if project.data.total < MIN_FAULTS and not project.draft:
        few = _(
            "Forecasts and the release decision need {needed} defects. Widen the filters, or add data.",
            needed=MIN_FAULTS,
        )
        st.warning(few, icon=":material/warning:")
    if project.source.sorting_notes and not project.draft:
        sheets = [part.sheet for part in project.reading.table.parts[:1] if part.sheet]
        log = msg("The defects come from {name}.", name=with_sheets(project.source.title, sheets))
        st.info(paragraph([log, *project.source.sorting_notes]), icon=":material/folder_open:")


def problem(project: Project) -> None:
    """The reason why the last file or change was not taken, with its answers where it is a question."""
    if project.draft is None:
        return
    error = project.draft.problem
    choices = error.choices if isinstance(error, AmbiguityError) else ()
    with st.container(border=True):
        if choices:
            st.warning(markdown(error.message), icon=":material/help:")
        else:
            st.error(markdown(error.message), icon=":material/error:")
        with st.container(horizontal=True, vertical_alignment="center"):
            for index, choice in enumerate(choices):
                label = markdown(choice.label)
                st.button(
                    label, f"answer.{index}", type="primary", on_click=project.change, kwargs=dict(choice.options)
                )
            st.button(_("Discard"), on_click=setattr, args=(project, "draft", None))
            st.caption(_("The data loaded before are still in use: {name}.", name=project.source.title))


def _upload(project: Project) -> None:
    help = _(
        "CSV, TSV, Excel, ODS, JSON or XML, as it was saved. Drop all the pages of an export at once, "
        "with any test results and release dates."
    )
    label = _("A tracker export, a defect ledger, or a table of counts or failure times")

    def take(files: tuple[File, ...]) -> None:
        if is_project(files[0]):
            _open(files)
        elif not project.source.sample and are_test_results(files):
            _join(project, files)
        else:
            project.offer(sorted_source(files, ReadOptions()))
            st.session_state["visitor"].has_loaded = project.draft is None

    uploader(label, help, take)


def _join(project: Project, files: tuple[File, ...]) -> None:
    try:
        add_cases(project, *files)
    except InputError as error:
        st.session_state["upload.problem"] = error.message
    else:
        note = msg("The test cases come from {name}.", name=[one.file.name for one in project.source.cases])
        project.source = replace(project.source, sorting_notes=(note,))


def _newer(project: Project) -> None:
    help = _("It is read with the same columns and filters, and all settings stay. The Overview then shows what moved.")
    uploader(_("The same log, exported later"), help, lambda files: load_newer(project, files))


def _project(_unused: Project) -> None:
    uploader(_("A file from “Save project”"), _("It replaces the data and the settings."), _open)


def _more(project: Project) -> None:
    with st.expander(_("Fetch from a tracker"), expanded=not typed_model_of(project)):
        fetch_line.show()
    with st.expander(_("Type a model"), expanded=bool(typed_model_of(project))):
        typed_source.show(project)


def _open(files: tuple[File, ...]) -> None:
    try:
        session.switch_to(restore(files[0]))
    except InputError as error:
        st.session_state["upload.problem"] = error.message


def _sample(project: Project) -> None:
    def take() -> None:
        if name := st.session_state["sample"]:
            project.offer(Source.of(SAMPLES[name]))

    st.session_state["sample"] = project.source.sample
    st.selectbox(
        _("Sample"),
        list(SAMPLES),
        index=None,
        format_func=lambda name: plain(SAMPLES[name].title),
        placeholder=plain(msg("Choose a sample")),
        help=_("It replaces the data now loaded."),
        key="sample",
        on_change=take,
    )


def _typed(project: Project) -> None:
    typed: Typed = st.session_state.setdefault("typed", Typed())
    table, options = st.columns([1, 1], gap="medium")
    with table:
        columns = {
            "count": st.column_config.NumberColumn(plain(msg("Defects"))),
            "effort": st.column_config.NumberColumn(plain(msg("Test effort (optional)"))),
        }
        typed.rows = editor("typed.rows", typed.rows, column_config=columns, height=260)

    name = plain(msg("Typed counts"))

    def take() -> None:
        rows = typed.rows.dropna(axis="columns", how="all").reset_index(drop=True)
        content = rows.set_axis(rows.index + 1).to_csv(index_label="period", float_format="%.15g").encode()
        how = ReadOptions(
            form="counts", cumulative=typed.cumulative, effort_cumulative=typed.cumulative, unit=typed.unit
        )
        project.offer(Source((File(name, content),), how))

    with options:
        st.caption(_("One row a period, oldest first. You can paste columns from a spreadsheet."))
        units = [unit.value for unit in (Unit.DAY, Unit.WORKING_DAY, Unit.WEEK, Unit.MONTH, Unit.INTERVAL)]
        st.selectbox(
            _("Each row is one"), units, format_func=lambda unit: plain(Unit(unit).singular), **bind(typed, "unit")
        )
        st.checkbox(_("These are running totals"), **bind(typed, "cumulative"))
        st.button(_("Use these counts"), type="primary", on_click=take, disabled=bool(typed.rows["count"].isna().all()))
