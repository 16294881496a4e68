"""The Simulation page for a typed model."""

import streamlit as st

from srgm_app.charts.simulation import grid_chart
from srgm_app.project.typed import TypedModel
from srgm_app.results.simulation import typed_equation
from srgm_app.text import _, markdown
from srgm_app.views.models.typed import beside_the_paper, reach_input
from srgm_app.views.widgets import announce, bind, chart, explained, length_input, show_table
from srgm_core.messages import msg


def show(typed: TypedModel) -> None:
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
            reach_input(typed)
            help = _("Sigma is for the growing noise, and the other two are scaled to match it at half the capacity.")
            st.checkbox(_("Make the three noises alike in size"), help=help, **bind(settings, "matched_noise"))
            help = _("In that form, a faster team also raises the number of defects that exist, and so does noise.")
            st.checkbox(_("Use the paper's form of the equation"), help=help, **bind(settings, "paper_form"))
        cases = typed_equation.nine_cases(typed)
        explanation = msg(
            "The equation's N(t) from time 0. Unlike a count it can fall, so finishing is its first passage."
        )
        announce(msg("The nine cases of the logistic equation"), [explanation], icon="groups")
        with details:
            chart(grid_chart(typed.scale, cases, typed_equation.finishing_count(typed), from_today=False), "cases")
            table = typed_equation.finishes_table(typed, cases)
            st.caption(markdown(table.title))
            show_table(table)
        beside_the_paper(typed)
