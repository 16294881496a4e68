"""The Simulation page's tabs."""

import streamlit as st

from srgm_app.project.arguments import candidate_of
from srgm_app.project.settings import SimulationSettings
from srgm_app.results.overview.outlook import weak_ground
from srgm_app.results.simulation import finishing, from_start, team_change
from srgm_app.results.simulation.finishing import CHANGES, NOISE_TITLES, PACES
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.text import _, plain
from srgm_app.views.boxes import number_box
from srgm_app.views.overview.criteria import release_date
from srgm_app.views.release.release_controls import deadline_input, horizon_input
from srgm_app.views.simulation.equation import change_controls, finishing_times, nine_cases, paper_form_control
from srgm_app.views.sliders import amount
from srgm_app.views.widgets import announce, answer_over_controls, bind, cautions, chart, choice, headline, show_table
from srgm_core.messages import msg
from srgm_core.simulation.sde import Noise


def from_today(scenario: Scenario) -> None:
    with answer_over_controls() as (controls, results):
        with controls:
            _team_controls(scenario)
            noise = st.container(gap="xsmall")
            _target_controls(scenario)
        with noise:  # last, because its default needs a fit, which can fail
            _noise_controls(scenario.project.settings.simulation, scenario.default_noise)
        announce(*finishing.answer(scenario), icon="groups")
        with results:
            figures = finishing.figures(scenario)
            chart(finishing.chart(scenario), "paths")
            headline(figures[:2])
            cautions(finishing.cautions(scenario))
            headline(figures[2:])


def fitted(scenario: Scenario) -> None:
    settings = scenario.project.settings.simulation
    with answer_over_controls() as (controls, results):
        with controls:
            _noise_controls(settings, "constant")
            paper_form_control(settings)
            st.caption(_("The team is as it was. The nine cases change it."))
        sde = from_start.fitted_sde(scenario)
        announce(*from_start.fit_answer(sde, scenario), icon="function")
        with results:
            chart(from_start.fit_chart(sde), "fitted")
            show_table(from_start.fits_table(scenario))


def cases(scenario: Scenario) -> None:
    settings = scenario.project.settings.simulation
    with answer_over_controls() as (controls, results):
        sde = from_start.fitted_sde(scenario)
        with controls:
            change_controls(sde, settings)
            _noise_controls(settings, sde.noise)
            paper_form_control(settings)
        announce(*from_start.cases_answer(sde), icon="groups")
        with results:
            nine_cases(sde)
            if not sde.why_no_date:
                finishing_times(sde)


def what_if(scenario: Scenario) -> None:
    project = scenario.project
    with answer_over_controls() as (controls, results):
        with controls:
            _team_controls(scenario)
            if candidate_of(project).backlog:
                help = _("2 is a team that fixes defects twice as fast.")
                amount(_("Fixers, times today's"), project.settings.simulation, "fix_factor", default=1, help=help)
            else:
                st.caption(_("To change the fixers too, load a log that says when defects were closed."))
            release_date(project)
        change = team_change.team_change(scenario)
        if change is None:
            advice = msg("Give a later release date, or clear it, to see what another team would do.")
            announce(msg("The release date has passed, so there is no what-if"), [advice], icon="event_busy")
            return
        announce(*team_change.answer(change), icon="groups")
        with results:
            headline(team_change.figures(change))
            chart(team_change.chart(change), "by_date")
            cautions(weak_ground(candidate_of(project).data))


def _team_controls(scenario: Scenario) -> None:
    settings = scenario.project.settings.simulation
    unit = scenario.project.data.unit.plural
    choice(_("Change"), settings, "change", {name: CHANGES[name] for name in ("step", "ramp")})
    help = _("2 is a team that finds defects twice as fast. Below 1, people leave.")
    amount(_("Testers, times today's"), settings, "factor", default=2, help=help)
    help = _("How long from today until the change begins.")
    usual = scenario.default_wait
    amount(_("Starting after ({unit})", unit=unit), settings, "wait", default=usual, typical=usual, help=help)
    if settings.change == "ramp":
        help = _("How long the pace takes to reach its new level.")
        usual = scenario.default_learning
        amount(_("Learning takes ({unit})", unit=unit), settings, "learning", default=usual, typical=usual, help=help)


def _noise_controls(settings: SimulationSettings, default: Noise) -> None:
    st.selectbox(
        _("Noise"),
        list(NOISE_TITLES),
        format_func=lambda noise: plain(NOISE_TITLES[noise]),
        help=_("Whether the swings grow with the count, stay the same, or shrink."),
        **bind(settings, "noise", default),
    )
    help = _("A path finishes when it first touches the target, so more noise brings that sooner.")
    amount(_("Noise, times its usual size"), settings, "noise_size", default=1, typical=1, help=help)


def _target_controls(scenario: Scenario) -> None:
    settings = scenario.project.settings.simulation

    def take() -> None:
        settings.basis = "known" if st.session_state["total_is_known"] else "forecast"

    share, deadline = st.columns(2, vertical_alignment="bottom")
    with share:
        number_box(_("Finished at (%)"), settings, "share", (1.0, 99.99))
    with deadline:
        deadline_input(_("Deadline"), scenario.project.data, settings, scenario.release_time)
    if scenario.remaining is None:
        horizon_input(scenario.project)
    else:
        st.caption(_("This model has a total, so “Count ahead” does not apply."))
    st.session_state["total_is_known"] = scenario.total_is_known
    help = _("Every path then ends at the same total, and only the noise sets them apart.")
    if st.checkbox(_("I know the total"), help=help, key="total_is_known", on_change=take):
        number_box(_("Defects in all"), settings, "capacity", (1.0, 1e18), scenario.default_capacity)
        choice(_("Starting pace"), settings, "pace", PACES, hide_label=False)
