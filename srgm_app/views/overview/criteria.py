"""The Overview's exit criteria: how they stand, their controls, and the severe defects that hold the release."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of, releases_of
from srgm_app.project.criteria import available_criteria, set_criterion, set_like_earlier, suggested_period
from srgm_app.results.overview import criteria, record
from srgm_app.text import _, _n, markdown, moment, plain
from srgm_app.views.boxes import percent_input
from srgm_app.views.overview import first_criteria
from srgm_app.views.widgets import DATE_RANGE, bind, length_input, page_start
from srgm_core.messages import msg
from srgm_core.planning import ranges
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.criteria import CRITERIA
from srgm_core.planning.readiness.open_defects import SevereDefect

_LISTED = 50
_NO_BREAK = "\u00a0"


def card(project: Project, assessment: Assessment) -> None:
    checklist = assessment.checklist
    with st.container(gap="small"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            release_date(project)
            if not releases_of(project).shipped:
                with st.popover(_("Exit criteria"), icon=":material/checklist:", key="criteria.editor"):
                    _controls(project, checklist)
        if checklist:
            _checks(checklist)
        elif not releases_of(project).shipped:
            first_criteria.suggest(project, assessment)


def release_date(project: Project) -> None:
    own = releases_of(project).own
    settings = project.settings.history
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
        st.number_input(
            label, 0.0, 1e15, value=None, step=1.0, format="%.10g", key="planned", help=help, on_change=take
        )


def _checks(checklist: Checklist) -> None:
    """A table in Markdown, whose cells wrap in a narrow column."""
    table = criteria.table(checklist)
    rows = [[column.title for column in table.columns], *table.rows]
    lines = [" | ".join("–" if cell is None else _coloured(markdown(cell)) for cell in row) for row in rows]
    lines.insert(1, " | ".join("---" for _column in table.columns))
    with st.container(gap=None):
        st.markdown("\n".join(lines))
        if checklist.record and checklist.from_record:
            st.caption(_("The limits come from {releases}.", releases=record.last_releases(checklist.record)))


def _coloured(cell: str) -> str:
    colour = {"✓": "green", "✗": "red"}.get(cell[:1])
    return f":{colour}[{cell.replace(' ', _NO_BREAK, 1)}]" if colour else cell


def _controls(project: Project, checklist: Checklist | None) -> None:
    settings = project.settings.criteria
    unit = project.data.unit.plural
    possible = available_criteria(project)
    with st.container(gap="xsmall", width=430):
        if releases_of(project).earlier or settings.like_earlier:
            _like_earlier(project)
        for name in CRITERIA:
            if name in possible or name in settings.ticked:
                _criterion(project, name, checklist.limits.get(name) if checklist else None)
        with st.container(horizontal=True):
            help = _("The chance that a forecast must give for a criterion to count as met.")
            percent_input(_("Confidence"), settings, "confidence", help, ranges.CONFIDENCE)
            if settings.needs_length("after"):
                length_input(_("After release ({unit})", unit=unit), settings, "period", suggested_period(project))
            if settings.needs_length("mission"):
                length_input(_("Over ({unit})", unit=unit), settings, "mission", defaults_of(project).mission)
        if "open_severe" in possible and "open_severe" not in settings.ticked and not settings.like_earlier:
            st.caption(_("Unless you set a limit, any open severe defect holds the release."))
        if settings.are_set:
            _what_if_controls(project)


def _what_if_controls(project: Project) -> None:
    paces = {"test_pace": _("What-if: testing pace")}
    if candidate_of(project).backlog:
        paces["fix_pace"] = _("What-if: fixing pace")
    help = _("A multiple of the recent pace. It adds a line under the chart, and changes no answer.")
    with st.container(horizontal=True):
        for name, label in paces.items():
            st.number_input(
                label, *ranges.PACE, step=0.1, format="%.10g", help=help, **bind(project.settings.criteria, name)
            )


def _like_earlier(project: Project) -> None:
    key = "criteria.like_earlier"
    st.session_state[key] = project.settings.criteria.like_earlier
    st.checkbox(
        _("No worse than the earlier releases"),
        key=key,
        help=_("The last five set the limits on open, open severe and new defects that you leave empty."),
        on_change=lambda: set_like_earlier(project, st.session_state[key]),
    )


def _criterion(project: Project, name: str, limit_in_force: float | None) -> None:
    """A box for its limit, which is empty while none is typed. One without a limit has a tick box."""
    settings = project.settings.criteria
    bounds = CRITERIA[name].bounds
    label = markdown(criteria.label(name, project.data))
    key = f"criterion.{name}"
    scale = 100 if name == "reliability" else 1  # a chance is typed in percent

    def take() -> None:
        if CRITERIA[name].judged_over == "after":
            settings.period = suggested_period(project)
        typed = st.session_state[key]
        set_criterion(project, name, round(typed / scale, 10) if typed and scale > 1 else typed)

    if bounds is None:
        st.session_state[key] = name in settings.ticked
        st.checkbox(label, key=key, on_change=take)
        return
    st.session_state[key] = round(scale * getattr(settings, name), 8) if name in settings.ticked else None
    row = st.container(horizontal=True, vertical_alignment="center")
    row.markdown(label, width="stretch")
    row.number_input(
        label,
        scale * bounds[0],
        scale * bounds[1],
        value=None,
        format="%d" if isinstance(bounds[0], int) else "%.10g",
        placeholder=plain(msg("No limit") if limit_in_force is None else limit_in_force),
        label_visibility="collapsed",
        width=110,
        key=key,
        on_change=take,
    )


def severe_defects(project: Project) -> None:
    still_open = candidate_of(project).open_defects
    settings = project.settings.criteria
    if not still_open.severe:
        return
    label = _n("{n} open severe defect", "{n} open severe defects", len(still_open.severe))
    with st.expander(label, icon=":material/block:"):
        st.caption(_("Tick one to accept it as a known issue. The report lists those."))

        def take(defect: SevereDefect) -> None:
            settings.accepted = sorted(set(settings.accepted) ^ {defect.key})

        page = page_start(len(still_open.severe), _LISTED, "severe.page")
        for index, defect in enumerate(still_open.severe[page : page + _LISTED]):
            key = f"accept.{index}"
            st.session_state[key] = defect.accepted
            title = "" if defect.title in defect.key else markdown(defect.title)
            text = f"**{markdown(defect.key)}** {title} :gray[({markdown(defect.severity)})]"
            st.checkbox(text, key=key, on_change=take, args=(defect,))
