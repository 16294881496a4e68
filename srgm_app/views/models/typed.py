"""The Models page for a typed model."""

import streamlit as st

from srgm_app.charts.curves import curves_chart
from srgm_app.project.typed import TypedModel
from srgm_app.results import typed as results
from srgm_app.results.models.chosen import MEASURES, as_latex
from srgm_app.text import _, markdown
from srgm_app.views.models.measures import missions_input
from srgm_app.views.widgets import announce, bind, chart, choice, explained, headline, length_input, show_table


def show(typed: TypedModel) -> None:
    settings = typed.settings
    with explained():
        unit = typed.scale.unit.plural
        announce(results.title(typed), [typed.curve.model.summary, results.EXACT], icon="function")
        st.latex(as_latex(typed.curve.model))
        headline(results.figures(typed))
        with st.container(horizontal=True):
            st.number_input(
                _("Today ({unit})", unit=unit), 0.0, 1e12, step=1.0, format="%.10g", **bind(settings, "today")
            )
            reach_input(typed)
            missions_input(settings, results.missions(typed), unit)
            st.number_input(
                _("Reliability target"), 0.01, 0.9999, step=0.01, format="%.10g", **bind(settings, "target")
            )
        measure = choice(_("Measure"), settings, "measure", MEASURES)
        drawn = curves_chart(
            typed.scale, results.curves(typed), measure, results.missions(typed), typed.reach, settings.today
        )
        chart(drawn, "curves")
        beside_the_paper(typed)
        show_table(results.measures(typed))


def reach_input(typed: TypedModel) -> None:
    length_input(_("Draw up to ({unit})", unit=typed.scale.unit.plural), typed.settings, "reach", typed.default_reach)


def beside_the_paper(typed: TypedModel) -> None:
    if published := results.published(typed):
        table, note = published
        show_table(table)
        st.caption(markdown(note))
