"""The Models, Release and Simulation pages for a typed model."""

import streamlit as st

from srgm_app.charts.curves import curves_chart
from srgm_app.charts.simulation import grid_chart
from srgm_app.charts.typed import typed_cost_chart
from srgm_app.project.typed import TypedModel
from srgm_app.results import typed as results
from srgm_app.text import _, markdown
from srgm_app.views.models.measures import MEASURES, missions_input
from srgm_app.views.release import release_controls
from srgm_app.views.widgets import announce, bind, chart, choice, explained, headline, length_input, section, show_table
from srgm_core.messages import msg
from srgm_core.planning.costs import WarrantyCosts


def models(typed: TypedModel) -> None:
    settings = typed.settings
    with explained():
        unit = typed.scale.unit.plural
        announce(results.title(typed), [typed.curve.model.summary, results.EXACT], icon="function")
        headline(results.figures(typed))
        with st.container(horizontal=True):
            st.number_input(
                _("Today ({unit})", unit=unit), 0.0, 1e12, step=1.0, format="%.10g", **bind(settings, "today")
            )
            _reach(typed)
            missions_input(settings, results.missions(typed), unit)
            st.number_input(
                _("Reliability target"), 0.01, 0.9999, step=0.01, format="%.10g", **bind(settings, "target")
            )
        measure = choice(_("Measure"), settings, "measure", MEASURES)
        drawn = curves_chart(
            typed.scale, results.curves(typed), measure, results.missions(typed), typed.reach, settings.today
        )
        chart(drawn, "curves")
        _published(typed)
        show_table(results.measures(typed))


def release(typed: TypedModel) -> None:
    top = st.container()
    controls, details = st.columns([4, 7], gap="medium")
    below = st.container()
    with top, explained():
        scale = typed.scale
        with controls:
            with st.container(border=True, gap="xsmall"):
                release_controls.cost_controls(scale, typed.settings.costs)
            with st.container(border=True, gap="xsmall"):
                release_controls.limit_controls(scale, typed.settings.costs)
        plan = typed.plan()
        announce(*results.release_answer(typed, plan), icon="event_available")
        headline(results.release_figures(typed, plan))
        with details:
            tabs = {"cost": msg("Cost")}
            if isinstance(plan.costs, WarrantyCosts):
                tabs["table"] = msg("By cost and warranty")
            if section("typed.tab", tabs) == "table" and isinstance(plan.costs, WarrantyCosts):
                table = results.optimum_table(typed, plan.costs)
                st.caption(markdown(table.title))
                show_table(table)
                return
            chart(typed_cost_chart(scale, plan, typed.reach), "cost")
        if isinstance(plan.costs, WarrantyCosts):
            with below:
                show_table(results.cases_table(typed, plan.costs))


def simulation(typed: TypedModel) -> None:
    top = st.container()
    controls, details = st.columns([4, 7], gap="medium")
    with top, explained():
        defaults = typed.default_equation
        settings = typed.settings.equation
        unit = typed.scale.unit.plural
        with controls, st.container(border=True, gap="xsmall"):
            labels = {"start": msg("N(0)"), "capacity": msg("Capacity"), "rate": msg("Alpha"), "sigma": msg("Sigma")}
            for cell, (name, label) in zip([*st.columns(2), *st.columns(2)], labels.items(), strict=True):
                least = 0.0 if name == "sigma" else 1e-12
                cell.number_input(markdown(label), least, 1e15, format="%.10g", **bind(settings, name, defaults[name]))
            st.number_input(
                _("Alpha rises to, times its first value"), 0.0, 1e3, format="%.10g", **bind(settings, "factor")
            )
            length_input(_("People join at ({unit})", unit=unit), settings, "change_at", typed.default_change_at)
            _reach(typed)
            help = _("Sigma is for the growing noise, and the other two are scaled to match it at half the capacity.")
            st.checkbox(_("Make the three noises alike in size"), help=help, **bind(settings, "matched_noise"))
            help = _("In that form, a faster team also raises the number of defects that exist, and so does noise.")
            st.checkbox(_("Use the paper's form of the equation"), help=help, **bind(settings, "paper_form"))
        cases = results.nine_cases(typed)
        explanation = msg(
            "The equation's N(t) from time 0. Unlike a count it can fall, so finishing is its first passage."
        )
        announce(msg("The nine cases of the logistic equation"), [explanation], icon="groups")
        with details:
            chart(grid_chart(typed.scale, cases, results.finishing_count(typed), from_today=False), "cases")
            table = results.finishes_table(typed, cases)
            st.caption(markdown(table.title))
            show_table(table)
        _published(typed)


def _reach(typed: TypedModel) -> None:
    length_input(_("Draw up to ({unit})", unit=typed.scale.unit.plural), typed.settings, "reach", typed.default_reach)


def _published(typed: TypedModel) -> None:
    if published := results.published(typed):
        table, note = published
        show_table(table)
        st.caption(markdown(note))
