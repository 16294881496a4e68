"""The Data page's controls for what is read and what counts."""

from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from srgm_app.project import Project
from srgm_app.results import history
from srgm_app.results.data.account import FORMS
from srgm_app.text import _, markdown, plain
from srgm_app.views.data import period_controls, release_choice
from srgm_app.views.data.option_form import OptionForm
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.account import Reason, value_counts
from srgm_core.reading.formats.encoding import LEGACY_ENCODINGS
from srgm_core.reading.forms.layout import ROLES, Layout, find_layout
from srgm_core.reading.options import Role
from srgm_core.reading.table import Table

_ZONES = sorted(available_timezones())


def show(project: Project) -> None:
    table = project.editing_table
    form = OptionForm(project)
    if table is None:
        if project.draft:
            _file_options(form, None)
        return
    try:
        layout = find_layout(table, form.options)
    except InputError:
        layout = Layout(form.options.form or "log", {})
    same_file = project.editing.has_table_of(project.source)
    if layout.columns:
        with st.container(border=True, gap="xsmall"):
            if project.draft or not history.pooled_note(project):
                release_choice.picker(project)
            _filters(form, table)
        with st.container(border=True, gap="xsmall"):
            dated = project.data.calendar is not None if same_file else layout.form == "log"
            if dated:
                period_controls.dated(form, same_file)
            else:
                period_controls.undated(form, same_file)
    if layout.form == "log" and same_file:
        with st.expander(_("What counts as a defect")):
            _rules(form)
    with st.expander(_("Columns"), expanded=not layout.columns):
        _columns(form, table, layout, same_file)
    with st.expander(_("File format")):
        _file_options(form, table)


def _filters(form: OptionForm, table: Table) -> None:
    filters = dict(form.options.filters)
    st.multiselect(
        _("Filter by"),
        list(dict.fromkeys([*table.columns, *filters])),
        placeholder=plain(msg("Component, severity, label…")),
        help=_("Count only the rows with the values that you pick."),
        **form.edit("filters", list(filters), lambda new: {"filters": {name: filters.get(name, ()) for name in new}}),
    )
    for column, wanted in filters.items():

        def changes(new: list[str], column: str = column) -> dict[str, Any]:
            return {"filters": {**filters, column: tuple(new)}}

        counts = value_counts(table, column) if column in table.columns else {}
        form.values(markdown(column), counts, form.edit(f"filter.{column}", list(wanted), changes))


def _rules(form: OptionForm) -> None:
    affected = form.reading.affected

    def counted(rule: Message, reason: Reason) -> str:
        return _("{rule} (rows: {rows})", rule=rule, rows=affected.get(reason, 0))

    for name, rule, reason in (
        ("keep_repeats", msg("Count an id once, at its earliest date"), Reason.REPEAT),
        ("keep_pull_requests", msg("Leave out pull requests"), Reason.PULL_REQUEST),
    ):
        if reason in affected:

            def changes(on: bool, name: str = name) -> dict[str, Any]:
                return {name: not on}

            st.checkbox(counted(rule, reason), **form.edit(name, not getattr(form.options, name), changes))
    keep = form.edit("keep", form.options.keep == "defects", lambda on: {"keep": "defects" if on else "all"})
    rows = affected.get(Reason.TYPE, 0) + affected.get(Reason.REJECTED, 0)
    st.checkbox(_("{rule} (rows: {rows})", rule=msg("Leave out what is not a defect"), rows=rows), **keep)


def _columns(form: OptionForm, table: Table, layout: Layout, known: bool) -> None:
    form.select(_("The table holds"), "form", dict(FORMS.items()))
    for role in ROLES[layout.form]:

        def changes(column: str, role: Role = role) -> dict[str, Any]:
            own_option = {Role.FOUND: "date_column", Role.COUNT: "count_column"}.get(role)
            if own_option:
                return {own_option: column or None}
            dependent_option = {
                Role.HARD: "hard_values",
                Role.VERSION: "release",
                Role.STATUS: "open_values",
                Role.SEVERITY: "severe_values",
            }.get(role)
            options: dict[str, Any] = {"columns": {**form.options.columns, role.value: column}}
            if dependent_option:
                options[dependent_option] = None
            return options

        current = layout.columns.get(role) or form.options.column_for(role) or ""
        st.selectbox(
            markdown(role.meaning),
            ["", *table.columns],
            format_func=lambda column: column or plain(msg("(none)")),
            **form.edit(f"role.{role}", current if current in table.columns else "", changes),
        )
        if role is Role.HARD and role in layout.columns and known:
            binding = form.edit("hard", list(form.reading.hard_values), lambda new: {"hard_values": tuple(new)})
            form.values(_("Values that mean hard"), value_counts(table, layout.columns[role]), binding)
    totals = {False: msg("Amounts for each period"), True: msg("Running totals")}
    if layout.form == "times":
        form.select(
            _("The times are"), "cumulative", {False: msg("Times between failures"), True: msg("Failure times")}
        )
    elif layout.form == "counts":
        form.select(_("The counts are"), "cumulative", dict(totals.items()))
        if Role.EFFORT in layout.columns:
            form.select(_("The effort figures are"), "effort_cumulative", dict(totals.items()))
        form.select(_("A period's date is its"), "dates_mark", {"start": msg("First day"), "end": msg("Last day")})


def _file_options(form: OptionForm, table: Table | None) -> None:
    if table is not None and len(table.parts[0].sheets) > 1:
        form.select(_("Sheet"), "sheet", {name: name for name in table.parts[0].sheets})
    form.select(_("Encoding"), "encoding", {name: name for name in ("utf-8", "utf-16", *LEGACY_ENCODINGS)})
    orders = [(None, None), (True, None), (False, None), (None, True)]
    titles = [msg("Automatic"), msg("Day first"), msg("Month first"), msg("Year first")]
    current = 3 if form.options.year_first else orders.index((form.options.day_first, None))
    binding = form.edit(
        "order", current, lambda index: dict(zip(("day_first", "year_first"), orders[index], strict=True))
    )
    st.selectbox(_("Order of dates"), range(4), format_func=lambda index: plain(titles[index]), **binding)
    st.number_input(
        _("Year of the earliest date"),
        1901,
        2999,
        None,
        help=_("For dates written without a year."),
        **form.option("year"),
    )
    st.checkbox(markdown(msg("An empty date means the one above")), **form.option("fill_down"))
    form.select(_("Decimal mark"), "decimal", {".": "1,234.5", ",": "1.234,5"})
    help = _(
        "For times that carry an offset. Automatic keeps a single offset's own clock, and takes mixed ones to UTC."
    )
    form.select(_("Time zone"), "timezone", {name: name for name in _ZONES}, help)
