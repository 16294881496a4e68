"""The Effort page's table of modules."""

from dataclasses import asdict

import pandas as pd
import streamlit as st

from srgm_app.project import Project
from srgm_app.project.settings import Adjustment, EffortSettings
from srgm_app.results.effort import allocation, modules
from srgm_app.results.effort.prices import per_effort
from srgm_app.text import _, markdown, plain
from srgm_app.views.release.release_controls import horizon_input
from srgm_app.views.widgets import announce, bind, choice, editor, explained, notes, show_problem, show_table
from srgm_core.messages import InputError, msg
from srgm_core.planning.allocation.modules import MEANINGS
from srgm_core.reading.files import load
from srgm_core.reading.module_table import read_modules
from srgm_core.reading.options import File, ReadOptions, Role

_HELP = {
    "a": msg("The defects that remain in the module today."),
    "r": msg("The share of what remains that one unit of effort finds."),
    "weight": msg("How much a defect here matters. Empty is 1."),
    "gamma": msg("How often one defect causes a failure in use. Empty is the detection rate."),
}
_MOST_ROWS = 2000
_SHOWN_VALUES = 6


def offer_splits(project: Project) -> None:
    """For a log without a component column."""
    settings = project.settings.effort
    splits = modules.possible_splits(project.reading)
    if splits:
        advice = msg("The log has no component column. Choose another whose values can be tested apart.")
        announce(msg("What are the modules?"), [advice], icon="help")
    else:
        announce(msg("There is nothing to split yet"), [modules.NO_MODULES], icon="help")
    for column, values in splits.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                markdown(column),
                key=f"split.{column}",
                width=200,
                on_click=setattr,
                args=(settings, "split_by", column),
            )
            st.caption(
                markdown(values[:_SHOWN_VALUES]) + (" …" if len(values) > _SHOWN_VALUES else ""), width="stretch"
            )
    st.button(
        _("Enter estimates of your own"),
        type="tertiary",
        icon=":material/edit:",
        on_click=setattr,
        args=(settings, "source", "table"),
    )


def show(project: Project) -> None:
    settings = project.settings.effort
    in_log = modules.from_log(project)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader(_("Modules"), anchor=False, width="content")
        sources = {"log": msg("Estimated from the log"), "table": msg("Typed or uploaded")}
        choice(_("Modules"), settings, "source", sources, default="log" if in_log else "table")
        if in_log and (column := modules.split_by(project)):
            columns = dict.fromkeys([column, *modules.possible_splits(project.reading)])
            st.selectbox(_("Split by"), columns, width=180, **bind(settings, "split_by"))
        if in_log:
            with st.container(width=220):
                horizon_input(project)
        _unit_input(settings, in_log)
    with explained():
        if in_log:
            _estimated(project)
        else:
            _given(project)


def _unit_input(settings: EffortSettings, in_log: bool) -> None:
    binding = bind(settings, "unit")
    copied_unit = modules.MODULE_UNITS.get(settings.unit)
    if copied_unit:  # it belongs to the typed table, and not to the effort so far
        st.session_state[binding["key"]] = "" if in_log else plain(copied_unit)
        binding["disabled"] = in_log
    st.text_input(_("Unit of effort"), placeholder=plain(msg("hours")), max_chars=30, width=160, **binding)


def _estimated(project: Project) -> None:
    settings = project.settings.effort
    counts = modules.by_module(project).groupby("component")["count"].sum()
    names = list(counts.sort_values(ascending=False, kind="stable").index)
    estimates = st.container()
    with st.expander(_("Effort so far, weights and limits"), expanded=True):
        rows = pd.DataFrame([asdict(settings.adjustments.get(name, Adjustment())) for name in names], dtype=float)
        config = _numbers("weight", "minimum", "maximum") | {
            "name": st.column_config.TextColumn(plain(msg("Module")), disabled=True),
            "spent": st.column_config.NumberColumn(plain(msg("Effort so far"))),
        }
        rows.insert(0, "name", names)
        edited = editor(f"adjustments.{project.serial}", rows, column_config=config, num_rows="fixed")
        for name, (_index, row) in zip(names, edited.drop(columns="name").iterrows(), strict=True):
            settings.adjustments[name] = Adjustment(**{str(key): float(cell) for key, cell in row.dropna().items()})
        st.caption(_("These cells are yours to fill in, and all are optional."))
        if column := project.reading.layout.columns.get(Role.EFFORT):
            binding = bind(settings, "spent_from_log", modules.uses_logged_effort(project))
            st.checkbox(_("Take the effort so far from “{column}”", column=column), **binding)
    with estimates:
        module_set = modules.module_set(project)
        show_table(allocation.estimates_table(module_set))
        unit = str(module_set.unit) if str(module_set.unit) in modules.MODULE_UNITS else settings.unit
        price = per_effort(project.settings.release, module_set.pace)  # a typed table has no pace to work it out from
        label = _("Edit these estimates")
        place = st.popover(label, icon=":material/edit:") if settings.rows else st.container()
        if settings.rows:
            place.markdown(_("They would replace the table that you typed or uploaded. Save the project to keep it."))
            label = _("Replace my table")
        place.button(label, icon=":material/edit:", on_click=_replace, args=(settings, module_set.table, unit, price))


def _given(project: Project) -> None:
    settings = project.settings.effort
    edition = st.session_state.setdefault("modules.edition", 0)
    config = _numbers(*MEANINGS) | {"name": st.column_config.TextColumn(plain(msg("Module")))}
    key = f"modules.{project.serial}.{edition}"
    edited = editor(key, modules.rows_as_table(settings.rows), column_config=config)
    settings.rows = modules.table_as_rows(edited)

    def take() -> None:
        try:
            if file := st.session_state[f"{key}.file"]:
                table, unused = read_modules(load([File(file.name, file.getvalue())], ReadOptions()))
                if len(table) > _MOST_ROWS:
                    raise InputError(
                        msg("The page takes up to {limit} modules. For more, use srgm allocate.", limit=_MOST_ROWS)
                    )
                _replace(settings, table, "" if settings.unit in modules.MODULE_UNITS else settings.unit)
                st.session_state["modules.notes"] = unused
        except InputError as error:
            st.session_state["modules.problem"] = error.message

    label = _("Or upload a table with the columns name, a and r, and any of weight, gamma, minimum and maximum")
    st.file_uploader(label, key=f"{key}.file", on_change=take)
    notes(st.session_state.pop("modules.notes", ()))
    show_problem(st.session_state.pop("modules.problem", None))


def _replace(settings: EffortSettings, table: pd.DataFrame, unit: str, price: float | None = None) -> None:
    settings.source = "table"
    settings.per_effort = settings.per_effort or price
    settings.rows = modules.table_as_rows(table)
    settings.unit = unit
    st.session_state["modules.edition"] = st.session_state.get("modules.edition", 0) + 1


def _numbers(*names: str) -> dict[str, object]:
    return {
        name: st.column_config.NumberColumn(
            plain(MEANINGS[name]), help=markdown(_HELP[name]) if name in _HELP else None, format="%.6g"
        )
        for name in names
    }
