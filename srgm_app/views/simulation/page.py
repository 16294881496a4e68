"""The Simulation page."""

import streamlit as st

from srgm_app.charts.simulation import finish_chart, grid_chart, paths_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.results.overview.outlook import weak_ground
from srgm_app.results.simulation import finishing, team_change
from srgm_app.results.simulation.finishing import BASES, CHANGES, NOISE_TITLES, PACES
from srgm_app.results.simulation.scenario import Scenario
from srgm_app.text import _, markdown, paragraph, plain
from srgm_app.views.overview.criteria import release_date
from srgm_app.views.release.release_controls import deadline_input, horizon_input
from srgm_app.views.sliders import amount
from srgm_app.views.widgets import (
    announce,
    bind,
    cautions,
    chart,
    choice,
    explained,
    headline,
    section,
    show_table,
)
from srgm_core.messages import msg

_GRID_PATHS = 200


def show(project: Project) -> None:
    scenario = Scenario(project)
    change = team_change.team_change(scenario)
    top = st.container()
    controls, results = st.columns([4, 7], gap="medium")
    tabs = {"paths": msg("Finishing date"), "cases": msg("The nine cases"), "fit": msg("Fit")}
    if change:
        tabs = {"release": msg("By release date")} | tabs
    with results:
        tab = section("simulation.tab", tabs)
    with top, explained():
        with controls:
            _controls(scenario, tab)
        project.settings.simulation.used = True
        if change:
            announce(*team_change.answer(change), icon="groups")
            headline(team_change.figures(change))
        with results, explained():
            if change and tab == "release":
                chart(team_change.chart(change), "by_date")
                cautions(weak_ground(project.data))
            else:
                _details(scenario, tab)


def _controls(scenario: Scenario, tab: str) -> None:
    """The controls that only the finishing date needs are hidden on the tab for the release date."""
    team = st.container(border=True, gap="xsmall")
    project = scenario.project
    if tab != "release":
        with st.container(border=True, gap="xsmall"):
            _target_controls(scenario)
    with team:
        _team_controls(scenario)
        if tab == "release":
            release_date(project)
    if tab != "release":
        with st.container(border=True, gap="xsmall"):
            _model_controls(scenario)


def _team_controls(scenario: Scenario) -> None:
    settings = scenario.project.settings.simulation
    unit = scenario.project.data.unit.plural
    span = scenario.default_learning * 2
    choice(_("Change"), settings, "change", {name: CHANGES[name] for name in ("step", "ramp")})
    help = _("2 is a team that finds defects twice as fast. Below 1, people leave.")
    amount(_("Testers, times today's"), settings, "factor", default=2, help=help)
    if candidate_of(scenario.project).backlog:
        help = _("2 is a team that fixes defects twice as fast.")
        amount(_("Fixers, times today's"), settings, "fix_factor", default=1, help=help)
    help = _("How long from today until the change begins.")
    amount(
        _("Starting after ({unit})", unit=unit),
        settings,
        "wait",
        default=scenario.default_wait,
        typical=span / 4,
        help=help,
    )
    if settings.change == "ramp":
        help = _("How long the pace takes to reach its new level.")
        amount(
            _("Learning takes ({unit})", unit=unit),
            settings,
            "learning",
            default=scenario.default_learning,
            typical=span / 2,
            help=help,
        )


def _target_controls(scenario: Scenario) -> None:
    data = scenario.project.data
    settings = scenario.project.settings.simulation
    choice(_("Total and pace"), settings, "basis", BASES, default=scenario.basis, hide_label=False)
    total, share = st.columns(2, vertical_alignment="bottom")
    with total:
        if scenario.basis == "known":
            help = _("The total at which testing finds no more. By default, the defects found plus the forecast.")
            binding = bind(settings, "capacity", scenario.default_capacity)
            st.number_input(_("Defects in all"), 1.0, 1e18, step=1.0, format="%.10g", help=help, **binding)
        else:
            horizon_input(scenario.project)
    share.number_input(_("Finished at (%)"), 1.0, 99.99, step=1.0, format="%.10g", **bind(settings, "share"))
    deadline_input(_("Deadline"), data, settings, scenario.default_deadline)


def _model_controls(scenario: Scenario) -> None:
    settings = scenario.project.settings.simulation
    known = scenario.basis == "known"
    default_noise = scenario.default_noise
    titles = {
        noise: msg("{shape} (best fit)", shape=title) if known and noise == default_noise else title
        for noise, title in NOISE_TITLES.items()
    }
    help = _("Whether the swings grow with the count, stay the same, or shrink.")
    st.selectbox(
        _("Noise"),
        list(titles),
        format_func=lambda noise: plain(titles[noise]),
        help=help,
        **bind(settings, "noise", default_noise),
    )
    help = _("A path finishes when it first touches the target, so more noise brings that sooner.")
    amount(_("Noise, times its usual size"), settings, "noise_size", default=1, typical=1, help=help)
    if not known:
        return
    choice(_("Starting pace"), settings, "pace", PACES, hide_label=False)
    help = _("In that form, a faster team also raises the number of defects that exist, and so does noise.")
    st.checkbox(_("Use the paper's form of the equation"), help=help, **bind(settings, "paper_form"))


def _details(scenario: Scenario, tab: str) -> None:
    data = scenario.project.data
    title, sentences = finishing.answer(scenario)
    match tab:
        case "paths":
            st.markdown(f"**{markdown(title)}**\n\n{paragraph(sentences)}")
            if not scenario.reached:
                figures = finishing.figures(scenario)
                headline(figures[:2])
                headline(figures[2:])
            cautions(finishing.cautions(scenario))
            changed = scenario.changed
            unchanged = scenario.unchanged
            until = scenario.drawn_until
            chart(paths_chart(data, changed.simulation, unchanged.simulation, scenario.target, until), "paths")
            if not scenario.reached:
                chart(finish_chart(data, changed.finishes, unchanged.finishes, scenario.deadline, until), "finishes")
        case "cases":
            cases = {
                (change_title, noise_title): scenario.run(change, noise, _GRID_PATHS).simulation
                for change, change_title in CHANGES.items()
                for noise, noise_title in NOISE_TITLES.items()
            }
            chart(grid_chart(data, cases, scenario.target), "cases")
            st.caption(_("Each case shows its median, five paths, and the target."))
        case _other:
            with explained():
                show_table(finishing.fits_table(scenario))
            if scenario.basis == "forecast":
                st.caption(
                    _("These fits are for comparison. Each path takes its total and its pace from the forecast.")
                )
                return
            model = scenario.known_model(scenario.noise)
            terms = {"start": model.start, "capacity": model.capacity, "rate": model.rate, "sigma": model.sigma}
            st.markdown(
                _(
                    "The simulation starts from {start}, with capacity {capacity}, rate {rate} and sigma {sigma}.",
                    **terms,
                )
            )
