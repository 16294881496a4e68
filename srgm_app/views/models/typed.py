"""The Models page for a typed model."""

import streamlit as st

from srgm_app.project.typed import TypedModel
from srgm_app.results import typed as results
from srgm_app.results.models.chosen import MEASURES, as_latex
from srgm_app.text import _, markdown
from srgm_app.views.boxes import missions_input, number_box, percent_input
from srgm_app.views.widgets import announce, chart, choice, explained, headline, length_input, show_table


def show(typed: TypedModel) -> None:
    settings = typed.settings
    with explained():
        unit = typed.scale.unit.plural
        announce(typed.title, [typed.curve.model.summary, results.EXACT], icon="function")
        st.latex(as_latex(typed.curve.model))
        headline(results.figures(typed))
        with st.container(horizontal=True):
            number_box(_("Today ({unit})", unit=unit), settings, "today", (0.0, 1e12))
            reach_input(typed)
            missions_input(settings, results.missions(typed), unit)
            percent_input(_("Reliability target"), settings, "target")
        measure = choice(_("Measure"), settings, "measure", MEASURES)
        chart(results.chart(typed, measure), "curves")
        beside_the_paper(typed)
        show_table(results.measures(typed))


def reach_input(typed: TypedModel) -> None:
    length_input(_("Draw up to ({unit})", unit=typed.scale.unit.plural), typed.settings, "reach", typed.default_reach)


def beside_the_paper(typed: TypedModel) -> None:
    if published := results.published(typed):
        table, note = published
        show_table(table)
        st.caption(markdown(note))
