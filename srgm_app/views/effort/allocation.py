"""The Effort page's budget and its split."""

import math

import streamlit as st

from srgm_app.charts.effort import budget_chart
from srgm_app.project import Project
from srgm_app.results.effort import allocation, modules
from srgm_app.results.effort.allocation import Budgeting
from srgm_app.results.effort.prices import Price
from srgm_app.text import _, markdown
from srgm_app.views.boxes import reliability_target
from srgm_app.views.effort import module_controls
from srgm_app.views.sliders import amount
from srgm_app.views.widgets import announce, captions, chart, choice, explained, headline, length_input, show_table
from srgm_core.messages import msg
from srgm_core.planning.allocation.split import InfeasibleError


def show(project: Project) -> None:
    settings = project.settings.effort
    top = st.container()
    body = st.container()
    if modules.from_log(project) and not modules.log_has_modules(project):
        module_controls.offer_splits(project)
        return
    module_controls.show(project)
    with top, explained():
        if not modules.from_log(project) and not settings.rows:
            announce(msg("No modules yet"), [msg("Enter your own estimates below.")], icon="help")
            return
        plan = Budgeting(modules.module_set(project), settings, project.settings.release)
        controls, results = body.columns([4, 7], gap="medium")
        with controls:
            _controls(plan)
        try:
            announce(allocation.answer(plan), allocation.outcome(plan), icon="pie_chart")
        except InfeasibleError as error:
            st.error(markdown(error.message), icon=":material/error:")
            if math.isfinite(needed := error.budget_needed):
                st.button(
                    _("Raise the budget to that"), on_click=setattr, args=(settings, "budget", _rounded_up(needed))
                )
            return
        settings.used = True
        with results:
            if plan.has_choice:
                chart(allocation.chart(plan), "split")
            captions(plan.given.notes)
        with body if plan.has_choice else results:
            headline(allocation.figures(plan))
            show_table(allocation.split_table(plan))
            captions(allocation.remarks(plan))
        with body:
            _other_budgets(plan)


def cost_controls(prices: tuple[Price, Price, Price], testing_help: str) -> None:
    in_test, later, testing = prices
    helps = (
        testing_help,
        _("Finding the cause, fixing and retesting one defect before release."),
        _("All that one defect costs once customers meet it: support, patch and goodwill."),
    )
    for price, help in zip((testing, in_test, later), helps, strict=True):
        is_example = price.on_release is None
        amount(markdown(price.label), price.settings, price.name, default=price.start, help=help, example=is_example)


def _controls(plan: Budgeting) -> None:
    settings = plan.settings
    unit = plan.given.unit
    with st.container(border=True, gap="xsmall"):
        help = _("The test effort that is left to spend, over all modules.")
        amount(_("Budget ({unit})", unit=unit), settings, "budget", default=plan.default_budget, help=help)
        if choice(_("Goal"), settings, "goal", {"faults": msg("Fewest defects"), "cost": msg("Least cost")}) == "cost":
            help = _(
                "Effort that saves less than it costs is left unspent. A cost of time on the Release page is divided "
                "by the effort that all modules take in that time."
            )
            cost_controls(plan.prices, help)
        help = _("Every module first gets the effort that it needs to pass a stretch of use without failure.")
        reliability_target(_("Reliability target in every module"), help, settings, unit, plan.default_mission)


def _other_budgets(plan: Budgeting) -> None:
    best = plan.best
    settings = plan.settings
    st.subheader(_("What more budget buys"), anchor=False)
    question, curve = st.columns([4, 7], gap="medium")
    with question, st.container(border=True), explained():
        target = length_input(_("What budget leaves only … defects?"), settings, "target", plan.default_target)
        needed = plan.at_any_cost.reach(target).budget
        st.markdown(f"**{markdown(plan.amount(needed))}**")
    with curve:
        now = (best.budget - best.unspent, best.weighted_remaining)
        chart(budget_chart(*plan.curve(), now, plan.given.unit, plan.left_label), "budget")


def _rounded_up(value: float) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.ceil(value / step) * step:.3g}")
