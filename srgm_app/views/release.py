"""The Release page's answer and its details."""

import streamlit as st

from srgm_app.charts.observed import add_rate_bars
from srgm_app.charts.release import cost_chart, sensitivity_chart
from srgm_app.charts.style import time_figure
from srgm_app.project import Project
from srgm_app.results import outlook, release, release_figures
from srgm_app.results.assessment import assessment_of
from srgm_app.text import _, markdown
from srgm_app.views import meanings, release_choice, second_opinion
from srgm_app.views.quiet import silence_offer
from srgm_app.views.verdict import banner
from srgm_app.views.widgets import cautions, chart, headline, section, show_table
from srgm_core.messages import msg
from srgm_core.planning.cost_decision import CostDecision
from srgm_core.planning.costs import WarrantyCosts
from srgm_core.planning.release import ReleasePlan


def summary(project: Project, decided: CostDecision) -> None:
    said = release.explanation(decided)
    if project.settings.criteria.ticked and decided.verdict.plan and decided.verdict.state != "ready":
        said.append(msg("This date is on costs alone. The Overview judges your exit criteria."))
    assessment = assessment_of(project)
    banner(release.title(assessment), said, release.state(assessment))
    meanings.confirm_offer(project, decided.conditions)
    release_choice.offer(project)
    release_choice.replay(project)
    silence_offer(project, said)
    if plan := decided.verdict.plan:
        headline(release_figures.plan_figures(decided, plan))
    cautions(outlook.cautions(project, decided, offers=False))


def details(project: Project, decided: CostDecision) -> None:
    data, plan = decided.data, decided.verdict.plan
    if plan is None:
        rates = time_figure(data, msg("Defects per {unit}", unit=data.unit.singular))
        add_rate_bars(rates, data)
        chart(rates, "rates")
        st.caption(markdown(release.why_no_date(decided)))
        return
    tabs = {"cost": msg("Cost"), "sensitivity": msg("What moves the date")}
    if isinstance(plan.costs, WarrantyCosts):
        tabs["cases"] = msg("Warranty cases")
    tabs["second"] = msg("Second opinion")
    match section("release.tab", tabs), plan.costs:
        case "second", _costs:
            second_opinion.show(project, plan.time)
        case "sensitivity", _costs:
            _sensitivity(decided, plan)
        case "cases", WarrantyCosts() as costs:
            show_table(release_figures.cases_table(decided, costs))
            st.caption(
                _("An uncertain length with a rate that stays as at release is the first case at the mean length.")
            )
        case _other:
            chart(cost_chart(data, plan, release_figures.marked_limits(decided)), "cost")
            show_table(release_figures.timing_table(decided, plan))


def _sensitivity(decided: CostDecision, plan: ReleasePlan) -> None:
    unit = decided.data.unit
    inputs = {
        "warranty": msg("Warranty length ({unit})", unit=unit.plural),
        "life": msg("Product life ({unit})", unit=unit.plural),
        "fix_in_field": msg("Cost of a fix after release"),
        "per_time": msg("Testing cost per {unit}", unit=unit.singular),
    }
    st.caption(_("Each chart changes one input and keeps the rest. The dot is your present setting."))
    for name, title in inputs.items():
        value = getattr(plan.costs, name, 0)
        if 0 < value < float("inf"):
            chart(
                sensitivity_chart(decided.data, title, *release_figures.sweep(decided, name), (value, plan.time)), name
            )
