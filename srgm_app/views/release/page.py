"""The Release page's answer and its details."""

import math

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_app.charts.observed import add_rate_bars
from srgm_app.charts.release import bill_chart, cost_chart, sensitivity_chart
from srgm_app.charts.style import time_figure
from srgm_app.project import Project
from srgm_app.results.assessment import cost_decision, on_basis
from srgm_app.results.overview import outlook
from srgm_app.results.release import prices, warranty
from srgm_app.text import _, _n, estimate
from srgm_app.views.data import release_choice
from srgm_app.views.quiet import silence_offer
from srgm_app.views.release import model_free, release_controls
from srgm_app.views.widgets import announce, cautions, chart, explained, headline, section, show_table
from srgm_core.messages import Message, msg
from srgm_core.planning.costs import WarrantyCosts
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.prices import Pricing

_TABS = {
    "cost": msg("Cost"),
    "cases": msg("Warranty cases"),
    "sensitivity": msg("What moves the date"),
    "model_free": msg("Model-free estimate"),
}


def show(project: Project) -> None:
    banner = st.container()
    controls, details = st.columns([5, 7], gap="medium")
    below = st.container()
    with banner, explained():  # before the controls, so that a slider's new chart is the first thing to be sent
        _answer(project, banner, details, below)
    with controls:
        release_controls.cost_controls(project.data, project.settings.release)
        release_controls.field_controls(project)
        release_controls.limit_controls(project.data, project.settings.release)


def _answer(project: Project, banner: DeltaGenerator, details: DeltaGenerator, below: DeltaGenerator) -> None:
    decided = cost_decision(project)
    assessment = on_basis(project)
    pricing = assessment.pricing
    with details:
        tab = section("release.tab", _TABS, "model_free" if project.settings.example == "model_free" else "cost")
        if tab == "model_free":
            model_free.show(project, pricing.cheapest_time if pricing else None, banner)
            return
        _details(tab, decided, pricing)
    title, sentences = prices.answer(assessment)
    announce(title, sentences, icon="event_available", kind="info" if pricing and pricing.is_firm else "warning")
    with below:
        if pricing:
            headline(prices.figures(pricing))
        if pricing and tab == "cost":
            show_table(prices.table(pricing))
        _doubts(project, decided, sentences)


def _doubts(project: Project, decided: CostDecision, said: list[Message]) -> None:
    release_choice.offer(project)
    release_choice.replay(project)
    silence_offer(project)
    said = [*said, prices.example_costs(decided)]  # the sliders' badges say that
    doubts = [caution for caution in outlook.cautions(project, decided) if caution not in said]
    if doubts:
        title = _n("{n} caution", "{n} cautions", len(doubts))
        with st.expander(title, icon=":material/warning:"):
            cautions(doubts)


def _details(tab: str, decided: CostDecision, pricing: Pricing | None) -> None:
    if pricing is None:
        rates = time_figure(decided.data, msg("Defects per {unit}", unit=decided.data.unit.singular))
        add_rate_bars(rates, decided.data)
        chart(rates, "rates")
    elif tab == "sensitivity":
        _sensitivity(pricing)
    elif tab == "cases":
        _warranty(pricing)
    else:
        chart(cost_chart(pricing, prices.cheapest_name(pricing), prices.marks(pricing)), "cost")


def _warranty(pricing: Pricing) -> None:
    costs = pricing.plan.costs
    if not isinstance(costs, WarrantyCosts):
        st.caption(_("The life-cycle costs have no warranty. Choose a warranty case under “Cost model”."))
        return
    if cases := warranty.cases_table(pricing, costs):
        show_table(cases)
    if (bills := pricing.bills_by_length) and (table := prices.lengths_table(pricing)):
        st.caption(_("The bill for a release on {when}.", when=estimate(pricing.data, pricing.headline_time)))
        chart(bill_chart(pricing.data, *bills), "bill")
        show_table(table)


def _sensitivity(pricing: Pricing) -> None:
    data = pricing.data
    if pricing.cheapest_time is None:
        st.caption(_("There is no cheapest date to move. Try a higher cost of testing."))
        return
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
