"""The History page's release dates and added files."""

from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import releases_of
from srgm_app.project.releases import add_release, as_earlier_release, remove_release, set_release_dates
from srgm_app.project.settings import HistorySettings
from srgm_app.project.source import AddedFile
from srgm_app.results import history
from srgm_app.text import _, markdown, plain
from srgm_app.views.widgets import DATE_RANGE, editor, notes, show_problem, uploader
from srgm_core.messages import InputError, msg
from srgm_core.planning.readiness.lineage import Release
from srgm_core.planning.release.verdict import MIN_FAULTS
from srgm_core.reading.options import AmbiguityError, File


def dates(project: Project) -> None:
    table, paste = st.columns([3, 2], gap="medium")
    with table:
        _date_table(project)
    if project.data.calendar and releases_of(project).others:
        with paste:
            _pasted_dates(project)


def _date_table(project: Project) -> None:
    lineage = releases_of(project)
    settings = project.settings.history

    def place(release: Release) -> tuple[bool, date]:
        """Sizeable and recent ones first. No edit changes this, so the rows stay where they are."""
        return release.data.total >= MIN_FAULTS, release.middle_day

    others = sorted(sorted(lineage.others, key=lambda release: release.name), key=place, reverse=True)
    releases = [lineage.own, *others]
    rows = pd.DataFrame(
        {
            "name": [plain(history.title(release)) for release in releases],
            "defects": [release.data.total for release in releases],
            "date": pd.Series([release.day for release in releases], dtype="datetime64[s]"),
            "time": pd.array(
                [None if release.data.calendar else release.released_at for release in releases], "float64"
            ),
            "used": [release.name not in settings.left_out for release in releases],
        }
    )
    dated = [release.data.calendar is not None for release in releases]
    time_help = _("For a history without dates: the time from its own start.")
    date_column = st.column_config.DateColumn(plain(msg("Release date")), format="YYYY-MM-DD", **DATE_RANGE)
    time_column = st.column_config.NumberColumn(plain(msg("Release time")), help=time_help, min_value=0, max_value=1e15)
    config = {
        "name": st.column_config.TextColumn(plain(msg("Release")), disabled=True),
        "defects": st.column_config.NumberColumn(plain(msg("Defects")), disabled=True),
        "date": date_column if any(dated) else None,
        "time": None if all(dated) else time_column,
        "used": st.column_config.CheckboxColumn(plain(msg("Use"))) if others else None,
    }
    edition = st.session_state.get("dates.edition", 0)
    key = f"dates.{project.serial}.{edition}.{hash(tuple(release.name for release in releases))}"
    edited = editor(key, rows, column_config=config, num_rows="fixed")
    for release, row in zip(releases, edited.to_dict("records"), strict=True):
        _keep(settings, release, row)
    emptied = {release.name for release, day in zip(releases, edited["date"], strict=True) if pd.isna(day)}
    updated = releases_of(project)
    if any(release.day and release.name in emptied for release in (updated.own, *updated.others)):
        st.session_state["dates.edition"] = edition + 1  # show the tracker's date, which then applies again
        st.rerun()
    st.caption(
        _("The first row is this release, whose date may be a plan. Those with a date after today are not used.")
    )


def _keep(settings: HistorySettings, release: Release, row: dict[Any, Any]) -> None:
    name = release.name
    dated = release.data.calendar is not None
    value = row["date" if dated else "time"]
    if pd.isna(value):
        kept = settings.dates if dated else settings.times
        kept.pop(name, None)
    elif not dated:
        settings.times[name] = float(value)
    elif (day := pd.Timestamp(value).date()) != release.day:  # a tracker's date stays the tracker's, and moves with it
        settings.dates[name] = day
    others = set(settings.left_out) - {name}
    settings.left_out = sorted(others if row["used"] else others | {name})


def _pasted_dates(project: Project) -> None:
    def take(file: File) -> None:
        try:
            st.session_state["dates.notes"] = set_release_dates(project, file)
            st.session_state["dates.edition"] = st.session_state.get("dates.edition", 0) + 1
        except InputError as error:
            st.session_state["dates.problem"] = error.message

    name = plain(msg("The pasted table"))
    with st.form("dates.form", border=False):
        st.text_area(_("Or paste releases and dates"), placeholder="2.1, 2026-03-31\n2.2, 2026-07-15", key="dates.text")
        st.form_submit_button(
            _("Use these dates"), on_click=lambda: take(File(name, st.session_state["dates.text"].encode()))
        )
    notes(st.session_state.pop("dates.notes", ()))
    show_problem(st.session_state.pop("dates.problem", None))
    uploader(
        _("Or upload them as a table"),
        _("CSV or a workbook, with a name and a date in each row."),
        lambda files: take(files[0]),
    )


def files(project: Project) -> None:
    waiting: list[tuple[AddedFile, InputError]] = st.session_state.setdefault("added.waiting", [])

    def add(added: AddedFile) -> None:
        waiting[:] = [entry for entry in waiting if entry[0].file.name != added.file.name]
        try:
            add_release(project, added)
        except InputError as error:
            waiting.append((added, error))

    def take(uploaded: tuple[File, ...]) -> None:
        waiting.clear()
        for file in uploaded:
            add(as_earlier_release(project, file))

    help = _("It is named after its file. A log of several releases adds them all.")
    uploader(_("An earlier release's log, counts or failure times"), help, take)
    for index, (added, error) in enumerate(waiting):
        st.error(_("{name}: {problem}", name=added.file.name, problem=error.message), icon=":material/error:")
        with st.container(horizontal=True):
            choices = error.choices if isinstance(error, AmbiguityError) else ()
            for number, answer in enumerate(choices):
                answered = replace(added, options=replace(added.options, **answer.options))  # type: ignore[arg-type]
                st.button(markdown(answer.label), f"added.{index}.{number}", on_click=add, args=(answered,))
    for index, added in enumerate(project.source.added):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(markdown(added.file.name), width="content")
            st.button(
                _("Remove"),
                f"remove.{index}",
                type="tertiary",
                on_click=remove_release,
                args=(project, added.file.name),
            )
