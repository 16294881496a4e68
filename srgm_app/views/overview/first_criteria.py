"""What the Overview suggests while no exit criteria are set. It invents no limit."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, releases_of
from srgm_app.project.criteria import available_criteria, set_criterion, set_like_earlier, suggested_period
from srgm_app.results.overview import criteria, record
from srgm_app.text import _, duration, markdown, moment
from srgm_app.views.widgets import DATE_RANGE
from srgm_core.messages import msg
from srgm_core.planning.readiness.assessment import Assessment
from srgm_core.planning.readiness.checklist import Checklist
from srgm_core.planning.readiness.criteria import MOST_COUNT
from srgm_core.planning.readiness.lineage import MOST_RELEASES
from srgm_core.planning.readiness.record import record_of

# The criteria that most teams use, each with its usual limit.
_CUSTOMARY = {
    "open_severe": (0, msg("No severe defect is open")),
    "cases_run": (100.0, msg("All test cases are run")),
    "pass_rate": (95.0, msg("The pass rate is 95% or more")),
}


def suggest(project: Project, assessment: Assessment) -> None:
    if assessment.comparison:
        _from_the_record(project, assessment.comparison)
    else:
        _one_question(project, assessment)


def _from_the_record(project: Project, checklist: Checklist) -> None:
    assert checklist.record
    st.markdown("**" + _("Suggested: no worse than {releases}", releases=record.last_releases(checklist.record)) + "**")
    st.markdown("\n".join(f"- {markdown(criteria.title(checklist, check))}" for check in checklist.checks))
    customary = _customary(project, but="open_severe")

    def take() -> None:
        set_like_earlier(project, True)
        _set_ticked(project, customary)

    st.button(_("Use these criteria"), type="primary", on_click=take)


def _one_question(project: Project, assessment: Assessment) -> None:
    candidate = assessment.candidate
    data = candidate.data
    length = suggested_period(project)
    low, middle, high = map(int, candidate.outcomes.new(candidate.decision_time, length).quantiles([0.05, 0.5, 0.95]))
    question = _("How many new defects can you live with in the {length} after release?", length=duration(data, length))
    with st.form("first.criteria", border=False):
        st.number_input(f"**{question}**", 0, MOST_COUNT, value=None, key="first.new")
        st.caption(
            _(
                "For a release on {when}, the forecast is {middle} (90% interval: {low} to {high}).",
                when=moment(data, candidate.decision_time),
                low=low,
                middle=middle,
                high=high,
            )
        )
        customary = _customary(project)
        st.checkbox(markdown(criteria.label("falling", data)), key="first.falling")

        def take() -> None:
            if (limit := st.session_state["first.new"]) is not None:
                project.settings.criteria.period = length
                set_criterion(project, "new_defects", limit)
            set_criterion(project, "falling", st.session_state["first.falling"])
            _set_ticked(project, customary)

        if st.form_submit_button(_("Use these criteria"), type="primary", on_click=take):
            st.error(_("Enter a number, or tick a criterion."), icon=":material/error:")


def _customary(project: Project, but: str = "") -> list[str]:
    """Draw a tick box for each customary criterion that the files can show, and return their names."""
    names = [name for name in available_criteria(project) if name in _CUSTOMARY and name != but]
    progress = candidate_of(project).progress
    if progress and progress.cases.is_first_run:  # no fix can raise such a rate
        names = [name for name in names if name != "pass_rate"]
    for name in names:
        _limit, label = _CUSTOMARY[name]
        st.checkbox(markdown(label), value=True, key=f"first.{name}")
    return names


def _set_ticked(project: Project, names: list[str]) -> None:
    for name in names:
        if st.session_state[f"first.{name}"]:
            limit, _label = _CUSTOMARY[name]
            set_criterion(project, name, limit)


def ask_for_dates(project: Project) -> None:
    """Where only their dates keep the earlier releases from giving limits."""
    settings = project.settings
    lineage = releases_of(project)
    if lineage.shipped or (settings.criteria.are_set and not settings.criteria.like_earlier):
        return
    so_far = record_of(lineage, suggested_period(project))
    names = [release.name for release in so_far.undated if release.data.calendar][-MOST_RELEASES:]
    if so_far.is_enough or not names:
        return

    def take() -> None:
        days = {name: st.session_state[f"shipped.{name}"] for name in names}
        settings.history.dates |= {name: day for name, day in days.items() if day}

    with st.form("first.dates"):
        st.markdown("**" + _("When did the earlier releases ship?") + "**")
        st.caption(_("Three dates give you limits from your own record, and a sharper forecast."))
        if so_far.hold and any(release.day for release in lineage.before):
            st.caption(markdown(so_far.hold.reason))
        row = st.container(horizontal=True)
        for name in names:
            row.date_input(markdown(name), None, **DATE_RANGE, key=f"shipped.{name}", width=136)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button(_("Use these dates"), on_click=take)
            st.page_link("pages/history.py", label=_("Or paste them on the History page"))
