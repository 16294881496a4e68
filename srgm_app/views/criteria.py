"""The Overview's exit criteria: how they stand, their controls, and the severe defects that hold the release."""

from typing import Any

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.settings import CRITERIA, Criterion
from srgm_app.project.standing import SevereDefect
from srgm_app.results import criteria
from srgm_app.results.criteria import Assessment
from srgm_app.text import _, _n, markdown, moment, plain
from srgm_app.views.widgets import DATE_RANGE, bind, length_input
from srgm_core.messages import msg

_LABELS = {
    "open_defects": msg("Open defects, at most"),
    "open_severe": msg("Open severe defects, at most"),
    "new_defects": msg("New defects after release, at most"),
    "new_severe": msg("New severe defects after release, at most"),
    "cases_run": msg("Test cases run, at least (%)"),
    "reliability": msg("Chance of no failure, at least"),
    "mtbf": msg("MTBF, at least"),
    "falling": msg("The rate of defects is falling"),
    "paid_off": msg("More testing no longer pays"),
}
_LISTED = 50


def card(project: Project, assessed: Assessment | None) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _date(project)
            if not project.lineage.shipped:
                with st.popover(_("Exit criteria"), icon=":material/checklist:", key="criteria.editor"):
                    _controls(project)
        if assessed:
            _checks(project, assessed)
        elif not project.lineage.shipped:
            st.caption(_("Enter your date and what must hold by then, to see the chance of making it."))
            st.button(_("Start with the usual criteria"), type="primary", on_click=criteria.start, args=(project,))
    _severe_defects(project)


def _date(project: Project) -> None:
    own, settings = project.lineage.own, project.settings.history
    kept = settings.dates if project.data.calendar else settings.times

    def take() -> None:
        kept.pop(own.name, None)
        if (value := st.session_state["planned"]) is not None:
            kept[own.name] = value

    st.session_state["planned"] = own.day or kept.get(own.name)
    if project.data.calendar:
        st.date_input(_("Release date"), None, **DATE_RANGE, key="planned", on_change=take)
    else:
        label = _("Release time ({unit})", unit=project.data.unit.plural)
        help = _("From the start of testing. Today is {when}.", when=moment(project.data, project.data.end))
        st.number_input(label, 0.0, 1e15, None, 1.0, "%.10g", "planned", help, take)


def _checks(project: Project, assessed: Assessment) -> None:
    planned = project.lineage.own.released_at or 0
    for check in assessed.checks:
        mark = ":green[:material/check_circle:]" if check.met else ":orange[:material/cancel:]"
        stands = (
            _("Met today: {stands}", stands=check.today)
            if check.met
            else _("Not met today: {stands}", stands=check.today)
        )
        if check.chance is not None and planned > project.data.end:
            chance = criteria.chance_text(check.chance, project.settings.criteria.confidence)
            stands += " · " + _("{chance} on the date", chance=chance)
        st.markdown(f"{mark} {markdown(check.title)}  \n:small[:gray[{stands}]]")


def _controls(project: Project) -> None:
    settings, unit, possible = project.settings.criteria, project.data.unit.plural, criteria.available(project)
    with st.container(gap="xsmall", width=430):
        for name in (name for name in CRITERIA if name in possible or name in settings.ticked):
            _criterion(project, name)
        with st.container(horizontal=True):
            st.number_input(
                _("Confidence"),
                0.5,
                0.99,
                step=0.05,
                format="%.10g",
                help=_("The chance that a forecast must give for a criterion to count as met."),
                **bind(settings, "confidence"),
            )
            if {"new_defects", "new_severe"} & set(settings.ticked):
                length_input(_("After release ({unit})", unit=unit), settings, "period", project.usual.period)
            if "reliability" in settings.ticked:
                length_input(_("Over ({unit})", unit=unit), settings, "mission", project.usual.mission)
        if "open_severe" in possible and "open_severe" not in settings.ticked:
            st.caption(_("Unless you set a limit, any open severe defect holds the release."))


def _criterion(project: Project, name: Criterion) -> None:
    settings, key, label = project.settings.criteria, f"criterion.{name}", markdown(_LABELS[name])
    label += f" ({markdown(project.data.unit.plural)})" * (name == "mtbf")
    st.session_state[key] = name in settings.ticked
    row = st.container(horizontal=True, vertical_alignment="center")
    on = row.checkbox(
        label, key=key, on_change=lambda: criteria.tick(project, name, st.session_state[key]), width="stretch"
    )
    if not hasattr(settings, name):
        return
    bounds: Any = {"reliability": (0.01, 0.9999), "cases_run": (1.0, 100.0), "mtbf": (1e-12, 1e15)}.get(
        name, (0, 10**9)
    )
    usual = criteria.usual_limit(project, name)
    shown: dict[str, Any] = {} if name in criteria.COUNTS else {"format": "%.10g"}
    binding = bind(settings, name, usual if name in criteria.COUNTS else float(usual)) | shown
    row.number_input(label, *bounds, disabled=not on, label_visibility="collapsed", width=90, **binding)


def _severe_defects(project: Project) -> None:
    standing, settings = project.standing, project.settings.criteria
    if not standing.severe_open:
        return
    label = _n("{n} open severe defect", "{n} open severe defects", len(standing.severe_open))
    with st.expander(label, expanded=len(standing.severe_open) <= 3, icon=":material/block:"):
        st.caption(_("Tick one to accept it as a known issue. The report lists those."))

        def take(defect: SevereDefect) -> None:
            settings.accepted = sorted(set(settings.accepted) ^ {defect.key})

        page, pages = 0, range(0, len(standing.severe_open), _LISTED)
        if len(pages) > 1:
            page = st.selectbox(_("Show from"), pages, format_func=lambda first: plain(first + 1))
        for index, defect in enumerate(standing.severe_open[page : page + _LISTED]):
            st.session_state[key := f"accept.{index}"] = defect.accepted
            title = "" if defect.title in defect.key else markdown(defect.title)
            text = f"**{markdown(defect.key)}** {title} :gray[({markdown(defect.severity)})]"
            st.checkbox(text, key=key, on_change=take, args=(defect,))
