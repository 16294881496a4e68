"""The Data page's controls for the clock: when testing began, what day it is, and which days count."""

import re
from datetime import date
from typing import Any

import streamlit as st
from babel import Locale

from srgm_app.text import _, language, markdown, plain
from srgm_app.views.data.option_form import OptionForm
from srgm_app.views.widgets import DATE_RANGE
from srgm_core.clock import Unit
from srgm_core.messages import msg
from srgm_core.reading.cells.date_text import parse_date
from srgm_core.reading.options import WEEKDAYS
from srgm_core.reading.public_holidays import countries, subdivisions, weekend_of


def dated(form: OptionForm, known: bool) -> None:
    data = form.project.data
    calendar = form.project.data.calendar if known else None
    left, right = st.columns(2, gap="xsmall")
    left.date_input(
        _("Start of testing"),
        None,
        help=_("By default, the day of the first defect. Earlier rows are left out."),
        **DATE_RANGE,
        **_date_binding(form, "start", calendar.start if calendar else None),
    )
    right.date_input(
        _("Observed until"),
        None,
        help=_("This is “today” on every page. If testing went on after the last defect, include those days."),
        **DATE_RANGE,
        **_date_binding(form, "end", calendar.date_at(data.end) if calendar else None),
    )
    if form.options.start or form.options.end:
        st.button(
            _("Use the file's dates"),
            type="tertiary",
            on_click=form.project.change,
            kwargs={"start": None, "end": None},
        )
    groups = {"day": msg("Day"), "week": msg("Week"), "month": msg("Month")}
    st.segmented_control(
        _("Group by"),
        list(groups),
        format_func=lambda group: markdown(groups[group]),
        required=True,
        help=_("Longer periods hide the weekly rhythm. Costs and lengths stay in days."),
        **form.option("group"),
    )

    def clock(on: bool) -> dict[str, Any]:
        if on:
            return {"working_days": True}
        return {"working_days": False, "holidays": (), "country": None, "year_end_break": False}

    help = _("Take weekends and holidays off the clock. Lengths and prices that you have typed are converted.")
    if st.checkbox(
        _("Count working days only"), help=help, **form.edit("working_days", form.options.working_days, clock)
    ):
        _holidays(form)
    if pauses := form.options.pauses:
        label = _("Put the pause from {first} to {last} back on the clock", first=min(pauses), last=max(pauses))
        st.button(label, type="tertiary", on_click=form.project.change, kwargs={"pauses": ()})
    if form.options.tested_through:
        label = _("Ask again about silences up to {when}", when=form.options.tested_through)
        st.button(label, type="tertiary", on_click=form.project.change, kwargs={"tested_through": None})


def _date_binding(form: OptionForm, name: str, default: date | None) -> dict[str, Any]:
    """Each release gets its own widget.

    The browser may send the old release's date once more after the choice, which would then pass for a typed one.
    """
    key = f"{name}.{form.options.release}" if form.options.release else name
    return form.edit(key, getattr(form.options, name) or default, lambda day: {name: day})


def _holidays(form: OptionForm) -> None:
    def changes(text: str) -> dict[str, Any]:
        spelled = {word: parse_date(word) for word in re.split(r"[\s,;、]+", text) if word}
        days = {word: parsed.days[0] for word, parsed in spelled.items() if parsed and not parsed.depends_on_order}
        st.session_state["holidays.typed"] = (text, [word for word in spelled if word not in days])
        return {"holidays": tuple(sorted({day for day in days.values() if day}))}

    locale = Locale(language.get())
    day_names = dict(zip(WEEKDAYS, (locale.days["format"]["abbreviated"][day] for day in range(7)), strict=True))
    weekend = form.edit("weekend", list(weekend_of(form.options)), lambda days: {"weekend": tuple(days)})
    st.pills(_("Weekend"), WEEKDAYS, selection_mode="multi", format_func=day_names.__getitem__, **weekend)
    names = locale.territories
    country, _dash, subdivision = (form.options.country or "").partition("-")
    country = country.upper()
    st.selectbox(
        _("Public holidays"),
        sorted(countries(), key=lambda code: (code != "JP", names.get(code, code))),
        index=None,
        format_func=lambda code: names.get(code, code),
        placeholder=plain(msg("Choose a country")),
        **form.edit("country", country or None, lambda new: {"country": new}),
    )
    parts = subdivisions(country) if country in countries() else {}
    if parts:
        chosen = next((code for code in parts if code.upper() == subdivision.upper()), None)
        st.selectbox(
            _("State or region"),
            list(parts),
            index=None,
            format_func=parts.__getitem__,
            placeholder=plain(msg("The whole country")),
            **form.edit(
                f"subdivision.{country}", chosen, lambda code: {"country": f"{country}-{code}" if code else country}
            ),
        )
    st.checkbox(_("Year-end break: 29 December to 3 January"), **form.option("year_end_break"))
    typed, unread = st.session_state.get("holidays.typed", ("", []))
    shown = typed if unread else "\n".join(map(str, form.options.holidays))
    st.text_area(_("Other days off"), placeholder="2026-12-31\n2027-01-01", **form.edit("holidays", shown, changes))
    if unread:
        st.error(_("These are not dates: {cells}. Write them as 2026-12-31.", cells=unread[:10]))


def undated(form: OptionForm, known: bool) -> None:
    data = form.project.data
    number = {"min_value": 0.0, "value": None, "step": 1.0, "format": "%.10g"}
    start = form.options.start_time or 0.0
    left, right = st.columns(2, gap="xsmall")
    help = _("On the file's own clock. Earlier rows are left out.")
    left.number_input(_("Start of testing"), help=help, **number, **form.option("start_time", 0.0))  # type: ignore[call-overload]
    help = _("This is “today” on every page. If testing went on after the last defect, include those days.")
    end = form.option("end_time", data.end + start if known else None)
    right.number_input(_("Observed until"), help=help, **number, **end)  # type: ignore[call-overload]
    st.selectbox(
        _("Time unit"),
        [unit.value for unit in Unit if unit is not Unit.EFFORT],
        format_func=lambda unit: plain(Unit(unit).plural),
        help=_("What the file's times are counted in. It changes the wording, not the figures."),
        **form.option("unit", data.unit.value if known else Unit.UNKNOWN.value),
    )
