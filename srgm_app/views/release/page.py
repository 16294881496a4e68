"""The Release page's answer and its details."""

import math

import streamlit as st

from srgm_app.charts.observed import add_rate_bars
from srgm_app.charts.release import bill_chart, cost_chart, sensitivity_chart
from srgm_app.charts.style import time_figure
from srgm_app.project import Project
from srgm_app.results.assessment import on_basis
from srgm_app.results.overview import outlook
from srgm_app.results.release import prices, release_figures
from srgm_app.text import _, estimate, markdown
from srgm_app.views.data import meanings, release_choice
from srgm_app.views.quiet import silence_offer
from srgm_app.views.release import model_free, release_controls
from srgm_app.views.verdict import banner
from srgm_app.views.widgets import cautions, chart, headline, section, show_table
from srgm_core.messages import msg
from srgm_core.planning.costs import WarrantyCosts
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.prices import Pricing


def summary(project: Project, decided: CostDecision) -> None:
    assessment = on_basis(project)
    answer = prices.headline(assessment)
    banner(answer.title, answer.sentences, answer.state)
    if answer.state == "example":
        release_controls.ask_for_costs(project.data, project.settings.release)
    meanings.confirm_offer(project, assessment.verdict_conditions)
    release_choice.offer(project)
    release_choice.replay(project)
    silence_offer(project, answer.sentences)
    if assessment.pricing:
        headline(prices.figures(assessment.pricing))
    cautions(caution for caution in outlook.cautions(project, decided, offers=False) if caution not in answer.sentences)


def details(project: Project, decided: CostDecision) -> None:
    pricing = on_basis(project).pricing
    if pricing is None:
        rates = time_figure(decided.data, msg("Defects per {unit}", unit=decided.data.unit.singular))
        add_rate_bars(rates, decided.data)
        chart(rates, "rates")
        st.caption(markdown(prices.why_none(decided)))
        return
    tabs = {"cost": msg("Cost")}
    if isinstance(pricing.plan.costs, WarrantyCosts):
        tabs["cases"] = msg("Warranty")
    if pricing.cheapest_time is not None:
        tabs["sensitivity"] = msg("What moves the date")
    if pricing.is_firm:
        tabs["second"] = msg("Second opinion")
    match section("release.tab", tabs), pricing.plan.costs:
        case "second", _costs:
            model_free.show(project, pricing.plan.time)
        case "sensitivity", _costs:
            _sensitivity(pricing)
        case "cases", WarrantyCosts() as costs:
            _warranty(pricing, costs)
        case _other:
            chart(cost_chart(pricing, prices.cheapest_name(pricing), prices.marks(pricing)), "cost")
            show_table(prices.table(pricing))


def _warranty(pricing: Pricing, costs: WarrantyCosts) -> None:
    if (bills := pricing.bills_by_length) and (table := prices.lengths_table(pricing)):
        st.caption(_("For a release on {when}.", when=estimate(pricing.data, pricing.headline_time)))
        chart(bill_chart(pricing.data, *bills), "bill")
        show_table(table)
    if cases := release_figures.cases_table(pricing, costs):
        st.markdown(f"**{markdown(cases.title)}**")
        show_table(cases)
        st.caption(
            _("If the length is uncertain and the rate stays as at release, use the first row with the mean length.")
        )


def _sensitivity(pricing: Pricing) -> None:
    data = pricing.data
    inputs = {
        "warranty": msg("Warranty length ({unit})", unit=data.unit.plural),
        "life": msg("Product life ({unit})", unit=data.unit.plural),
        "fix_in_field": msg("Cost of a fix after release"),
        "per_time": msg("Testing cost per {unit}", unit=data.unit.singular),
    }
    st.caption(_("Each chart changes one input and keeps the rest. The dot is your present setting."))
    for name, title in inputs.items():
        value = getattr(pricing.plan.costs, name, 0)
        if 0 < value < math.inf:
            chart(sensitivity_chart(data, title, *prices.sweep(pricing, name), (value, pricing.plan.time)), name)
