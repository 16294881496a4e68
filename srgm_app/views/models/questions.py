"""The questions that people ask of one curve."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import defaults_of
from srgm_app.results.models.chosen import ChosenModel
from srgm_app.results.models.ranking import is_plausible, reached
from srgm_app.results.tables import few
from srgm_app.text import _, duration, markdown, percent
from srgm_app.views.boxes import number_box, percent_input
from srgm_app.views.widgets import bind, length_input
from srgm_core.clock import round_length
from srgm_core.messages import msg


def show(project: Project) -> None:
    fit = ChosenModel(project).fit
    if fit.status == "failed":
        st.caption(markdown(fit.reason))
        return
    st.caption(_("These are one curve's best guesses. The Overview gives forecasts with intervals."))
    data = project.data
    settings = project.settings.models
    curve = fit.curve
    defaults = defaults_of(project)
    unit = data.unit.plural
    cells = [cell for _row in range(2) for cell in st.columns(3, border=True)]

    def answer(value: object) -> None:
        st.markdown(f"**{markdown(value)}**")

    with cells[0]:
        period = length_input(_("Defects in the next … {unit}", unit=unit), settings, "period", defaults.period)
        expected = float(curve.faults_in(period, data.end))
        about = msg("About {count} expected", count=few(expected))
        answer(about if is_plausible(data, expected) else msg("Too far ahead to say"))
    with cells[1]:
        count = st.number_input(_("When will … more defects be found?"), 1, 10**9, **bind(settings, "next_faults"))
        answer(reached(data, data.end + curve.time_to_faults(count, data.end)))
    with cells[2]:
        left = number_box(_("When will only … remain?"), settings, "target_remaining", (0.01, 1e9))
        answer(msg("This fit has no total") if fit.total is None else reached(data, curve.time_to_remaining(left)))
    with cells[3]:
        label = _("Chance of no failure in the next … {unit}", unit=unit)
        mission = length_input(label, settings, "mission", defaults.mission)
        answer(percent(float(curve.reliability(mission, data.end))))
    with cells[4]:
        help = _("The chance of no failure in {mission}", mission=duration(data, mission))
        target = percent_input(_("When will that chance reach …?"), settings, "target_reliability", help)
        answer(reached(data, curve.time_to_reliability(target, mission)))
    with cells[5]:
        label = _("When will the MTBF reach … {unit}?", unit=unit)
        help = _("MTBF is the mean time between failures.")
        mtbf = length_input(label, settings, "target_mtbf", round_length(10 * data.end / data.total), help)
        answer(reached(data, curve.time_to_mtbf(mtbf)))
