"""The Release page's costs and limits."""

from typing import Any

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of
from srgm_app.project.settings import LONGEST_CURRENCY, ReleaseSettings, SimulationSettings
from srgm_app.project.terms import deadline, defaults, given
from srgm_app.results import history
from srgm_app.results.release.warranty import GROWTH_GOES_ON, GROWTH_STOPS, RANDOM_LENGTH, usual_spread
from srgm_app.text import _, markdown, percent, plain
from srgm_app.views.boxes import number_box, reliability_target
from srgm_app.views.sliders import amount
from srgm_app.views.widgets import DATE_RANGE, bind, folded, length_input
from srgm_core.clock import round_length
from srgm_core.data import FaultData
from srgm_core.messages import msg
from srgm_core.planning import ranges
from srgm_core.planning.defaults import Defaults

_COST_MODELS = {"stops": GROWTH_STOPS, "goes_on": GROWTH_GOES_ON, "random": RANDOM_LENGTH, "life": msg("Life cycle")}


def cost_controls(data: FaultData, settings: ReleaseSettings) -> None:
    default = defaults(data, settings)
    with st.container(border=True, gap="xsmall"):
        _cost_model_control(settings, default)
        label = _("Testing cost per {unit}", unit=data.unit.singular)
        help = _("People, equipment and the price of delay. Use any currency, the same for all costs.")
        amount(label, settings, "per_time", default=default.per_time, help=help, example=True)
        label = _("Cost of a fix after release")
        help = _("All that one defect costs once customers meet it: support, patch and goodwill.")
        amount(label, settings, "fix_in_field", default=default.fix_in_field, help=help, example=True)
        if settings.scheme == "life":
            _life_controls(data, settings, default)
        else:
            _warranty_controls(data, settings, default)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(_("Currency"), width="stretch")
            options: dict[str, Any] = {"label_visibility": "collapsed", "width": 100} | bind(settings, "currency")
            st.text_input(_("Currency"), max_chars=LONGEST_CURRENCY, placeholder="JPY", **options)


def _cost_model_control(settings: ReleaseSettings, default: Defaults) -> None:
    """The warranty paper's three cases, and the life cycle."""

    def take() -> None:
        chosen = st.session_state["cost_model"]
        settings.scheme = "life" if chosen == "life" else "warranty"
        if chosen != "life":
            settings.growth_continues = chosen != "stops"
            spread = settings.warranty_sd or usual_spread(given(settings.warranty, default.warranty))
            settings.warranty_sd = spread if chosen == "random" else 0.0

    if settings.scheme == "life":
        st.session_state["cost_model"] = "life"
    elif not settings.growth_continues:
        st.session_state["cost_model"] = "stops"
    else:
        st.session_state["cost_model"] = "random" if settings.warranty_sd else "goes_on"
    help = _(
        "Growth stops if customers keep the version as shipped, so that it fails as often as at release. "
        "It goes on if fixes keep lowering the rate."
    )
    names = {name: plain(title) for name, title in _COST_MODELS.items()}
    st.selectbox(_("Cost model"), names, format_func=names.__getitem__, help=help, key="cost_model", on_change=take)


def _warranty_controls(data: FaultData, settings: ReleaseSettings, default: Defaults) -> None:
    unit = data.unit.plural
    help = _("How long after release you pay for fixes.")
    amount(_("Warranty length ({unit})", unit=unit), settings, "warranty", default=default.warranty, help=help)
    if settings.warranty_sd:
        help = _("The standard deviation of the length, which differs between customers.")
        amount(_("Warranty spread ({unit})", unit=unit), settings, "warranty_sd", default=0, help=help)
    help = _("What testing costs whenever you release. It never moves the date.")
    typical = round_length(given(settings.per_time, default.per_time) * data.end / 4 or 1)
    amount(_("Fixed cost"), settings, "fixed", default=0, typical=typical, help=help)


def _life_controls(data: FaultData, settings: ReleaseSettings, default: Defaults) -> None:
    label = _("Cost of a fix in testing")
    help = _("Finding the cause, fixing and retesting one defect before release.")
    amount(label, settings, "fix_in_test", default=default.fix_in_test, help=help, example=True)
    if not settings.endless_life:
        label = _("Product life ({unit})", unit=data.unit.plural)
        help = _("From the start of testing to the end of support.")
        amount(label, settings, "life", default=default.life, help=help)
    help = _("Count every defect that is ever found. It needs a curve with a total.")
    st.checkbox(_("No end of life"), help=help, **bind(settings, "endless_life"))


def field_controls(project: Project) -> None:
    """These controls are folded away, under a title that gives the ratio in force."""
    estimate = history.learnt_ratio(project)
    ratio = project.settings.release.field_ratio or estimate or 1.0
    if fold := folded(_("In the field: {ratio} × the rate of testing", ratio=ratio), "field"):
        with fold:
            _field_inputs(project, estimate)


def _field_inputs(project: Project, estimate: float | None) -> None:
    settings = project.settings.release
    open_defects = candidate_of(project).open_defects
    fix = given(settings.fix_in_field, defaults_of(project).fix_in_field)
    if open_defects.severe_share is not None:
        help = _("So far, {share} of the defects are severe.", share=percent(open_defects.severe_share))
        amount(_("Cost of a severe fix after release"), settings, "severe_fix_in_field", default=fix, help=help)
    if open_defects.count is not None:
        help = _("For each known defect that is still open at release: its workaround, support and later fix.")
        amount(_("Cost of a defect shipped open"), settings, "per_open_defect", default=0, typical=fix, help=help)
    help = _("At 0.5, customers meet half as many defects as continued testing would find in the same time.")
    label = _("Ratio of field to test")
    number_box(label, settings, "field_ratio", ranges.FIELD_RATIO, estimate or 1.0, step=0.1, help=help)
    if estimate and settings.field_ratio:
        label = _("Use the estimate from earlier releases, {ratio}", ratio=estimate)
        st.button(label, type="tertiary", on_click=setattr, args=(settings, "field_ratio", None))
    elif estimate:
        st.caption(_("Estimated from what the earlier releases let through."))


def limit_controls(data: FaultData, settings: ReleaseSettings) -> None:
    fold = folded(_("Limits on the date"), "limits", is_open=settings.use_deadline or settings.use_reliability)
    if fold is None:
        return
    default = defaults(data, settings)
    with fold:
        help = _("Today is the end of observation, which you can set on the Data page.")
        st.checkbox(_("Not before today"), help=help, **bind(settings, "from_today"))
        if st.checkbox(_("Deadline"), help=_("The latest acceptable release."), **bind(settings, "use_deadline")):
            deadline_input(_("Latest release"), data, settings, data.end + default.period)
        help = _("Wait until a stretch of use is likely to pass without failure.")
        reliability_target(_("Reliability target"), help, settings, data.unit.plural, default.mission)


def deadline_input(label: str, data: FaultData, settings: ReleaseSettings | SimulationSettings, default: float) -> None:
    time = deadline(data, settings, default)
    if data.calendar:
        day = settings.deadline_date or data.calendar.date_at(time)
        first = min(day, DATE_RANGE["min_value"])
        last = max(day, DATE_RANGE["max_value"])
        st.date_input(label, min_value=first, max_value=last, **bind(settings, "deadline_date", day))
    else:
        length_input(f"{label} ({markdown(data.unit.plural)})", settings, "deadline_time", time)


def horizon_input(project: Project) -> None:
    help = _(
        "The forecast has no total, so Effort and Simulation count the defects that testing would find in this time."
    )
    label = _("Count ahead ({unit})", unit=project.data.unit.plural)
    length_input(label, project.settings.simulation, "horizon", defaults_of(project).horizon, help)
