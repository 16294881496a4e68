"""The nine cases from time 0, and the Simulation page for a typed model."""

import streamlit as st

from srgm_app.project.settings import EquationSettings, SimulationSettings
from srgm_app.project.typed import TypedModel
from srgm_app.results.simulation import from_start
from srgm_app.results.simulation.from_start import FromStart
from srgm_app.text import _, markdown
from srgm_app.views.models.typed import beside_the_paper, reach_input
from srgm_app.views.sliders import amount
from srgm_app.views.widgets import announce, answer_over_controls, bind, chart, show_table


def show_typed(typed: TypedModel) -> None:
    settings = typed.settings.equation
    with answer_over_controls() as (controls, results):
        with controls:
            _parameter_controls(typed)
        sde = from_start.typed_sde(typed)
        announce(*from_start.cases_answer(sde), icon="groups")
        with controls:
            change_controls(sde, settings)
            paper_form_control(settings)
            help = _("Sigma is for the growing noise, and the other two are scaled to match it at half the capacity.")
            st.checkbox(_("Make the three noises alike in size"), help=help, **bind(settings, "matched_noise"))
            reach_input(typed)
        with results:
            nine_cases(sde)
            if sde.observed:
                st.caption(_("The count is the paper's NTDS data. Sigma and the time of the change are our own."))
            beside_the_paper(typed)
            finishing_times(sde)
            st.caption(_("The SDE from today, its fit and the what-if need a log. Go back to the data for those."))


def _parameter_controls(typed: TypedModel) -> None:
    settings = typed.settings.equation
    defaults = typed.default_equation
    for name, label, help in (
        ("start", _("N(0)"), _("The count at time 0.")),
        ("capacity", _("Capacity"), _("The count at which growth stops.")),
        ("rate", _("Alpha"), _("The growth rate, before any change in the team.")),
    ):
        amount(label, settings, name, default=defaults[name], help=help)
    sigma = defaults["sigma"]
    amount(_("Sigma"), settings, "sigma", default=sigma, typical=sigma, help=_("The size of the noise."))


def change_controls(sde: FromStart, settings: EquationSettings | SimulationSettings) -> None:
    help = _("People who join raise it at once. A team that learns gets there at the end of the chart.")
    amount(_("Alpha rises to, times its first value"), settings, "factor", default=2, help=help)
    label = _("People join at ({unit})", unit=sde.scale.unit.plural)
    usual = sde.default_change_at
    amount(label, settings, "change_at", default=usual, typical=usual, help=_("Counted from the start of testing."))


def paper_form_control(settings: EquationSettings | SimulationSettings) -> None:
    help = _("In that form, a faster team also raises the number of defects that exist, and so does noise.")
    st.checkbox(_("Use the paper's form of the equation"), help=help, **bind(settings, "paper_form"))


def nine_cases(sde: FromStart) -> None:
    chart(from_start.cases_chart(sde), "cases")
    st.caption(_("Each case has its median in red, five paths, a dotted target, and any observed count in blue."))


def finishing_times(sde: FromStart) -> None:
    table = from_start.finishes_table(sde)
    st.markdown(f"**{markdown(table.title)}** ({markdown(sde.scale.unit.plural)})")
    show_table(table)
