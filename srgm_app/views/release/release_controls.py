"""The Release page's costs and limits."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of
from srgm_app.project.settings import LONGEST_CURRENCY, ReleaseSettings, SimulationSettings
from srgm_app.project.terms import deadline, defaults
from srgm_app.results import history
from srgm_app.results.models.backtest import forecaster_title
from srgm_app.text import _, markdown, percent, plain
from srgm_app.views.sliders import amount
from srgm_app.views.widgets import DATE_RANGE, bind, choice, length_input
from srgm_core.data import FaultData
from srgm_core.forecasting.backtest import ENSEMBLE
from srgm_core.messages import msg
from srgm_core.models.catalogue import MODELS
from srgm_core.planning import ranges


def basis_control(settings: object, name: str) -> None:
    st.selectbox(
        _("Plan on"),
        ["", *MODELS],
        format_func=lambda model: plain(forecaster_title(model or ENSEMBLE)),
        help=_(
            "The ensemble forecast allows for not knowing which model is right. A single model does not, so "
            "its ranges are too narrow."
        ),
        **bind(settings, name),
    )


def ask_for_costs(data: FaultData, settings: ReleaseSettings) -> None:
    """The two costs that decide the date, and their currency."""
    labels = {
        "per_time": _("Your testing cost per {unit}", unit=data.unit.singular),
        "fix_in_field": _("Your cost of a fix after release"),
    }

    def take() -> None:
        for name in (*labels, "currency"):
            if (value := st.session_state[f"own.{name}"]) is not None:
                setattr(settings, name, value)

    with st.form("own.costs"), st.container(horizontal=True, vertical_alignment="bottom"):
        for name, label in labels.items():
            st.number_input(label, 0.0, 1e15, None, step=100.0, format="%.10g", key=f"own.{name}")
        st.text_input(_("Currency"), settings.currency, LONGEST_CURRENCY, "own.currency", placeholder="JPY", width=120)
        st.form_submit_button(_("Use my costs"), type="primary", on_click=take)


def currency_control(settings: ReleaseSettings) -> None:
    st.text_input(_("Currency"), max_chars=LONGEST_CURRENCY, placeholder="JPY", **bind(settings, "currency"))


def cost_controls(data: FaultData, settings: ReleaseSettings) -> None:
    default = defaults(data, settings)
    unit = data.unit
    choice(_("Cost model"), settings, "scheme", {"warranty": msg("Under warranty"), "life": msg("Over the life cycle")})
    amount(
        _("Testing cost per {unit}", unit=unit.singular),
        settings,
        "per_time",
        default=default.per_time,
        help=_("People, equipment and the price of delay. Use any currency, the same for all costs."),
    )
    amount(
        _("Cost of a fix after release"),
        settings,
        "fix_in_field",
        default=default.fix_in_field,
        help=_("All that one defect costs once customers meet it: support, patch and goodwill."),
    )
    if settings.scheme == "life":
        amount(
            _("Cost of a fix in testing"),
            settings,
            "fix_in_test",
            default=default.fix_in_test,
            help=_("Finding the cause, fixing and retesting one defect before release."),
        )
        if not settings.endless_life:
            amount(
                _("Product life ({unit})", unit=unit.plural),
                settings,
                "life",
                default=default.life,
                help=_("From the start of testing to the end of support."),
            )
        st.checkbox(
            _("No end of life"),
            help=_("Count every defect that is ever found. It needs a curve with a total."),
            **bind(settings, "endless_life"),
        )
        return
    amount(
        _("Warranty length ({unit})", unit=unit.plural),
        settings,
        "warranty",
        default=default.warranty,
        help=_("How long after release you pay for fixes."),
    )
    amount(
        _("Warranty spread ({unit})", unit=unit.plural),
        settings,
        "warranty_sd",
        default=0,
        typical=default.warranty / 3,
        help=_("The standard deviation of the length, if it differs between customers. 0 is a fixed length."),
    )
    amount(
        _("Fixed cost"),
        settings,
        "fixed",
        default=0,
        typical=default.per_time * data.end / 4,
        help=_("What testing costs whenever you release. It never moves the date."),
    )
    st.checkbox(
        _("Fixes keep lowering the rate after release"),
        help=_("Turn this off if customers keep the version as shipped, so that it fails as often as at release."),
        **bind(settings, "growth_continues"),
    )


def field_controls(project: Project) -> None:
    """These controls are folded away, under a title that gives the ratio in force."""
    estimate = history.learnt_ratio(project)
    ratio = project.settings.release.field_ratio or estimate or 1.0
    title = _("In the field: {ratio} × the rate of testing", ratio=ratio)

    def remember() -> None:  # a new title makes a new widget, which would start closed
        st.session_state["field.open"] = st.session_state["field"]

    is_open = st.session_state.get("field.open", False)
    st.session_state["field"] = is_open
    with st.expander(title, key="field", on_change=remember):
        if is_open:
            _field_inputs(project, estimate)


def _field_inputs(project: Project, estimate: float | None) -> None:
    settings = project.settings.release
    severe_share = candidate_of(project).open_defects.severe_share
    if severe_share is not None:
        st.number_input(
            _("Cost of a severe fix after release"),
            0.0,
            1e15,
            None,
            step=100.0,
            format="%.10g",
            placeholder=plain(msg("The same as any other")),
            help=_(
                "So far, {share} of the defects are severe.",
                share=percent(severe_share),
            ),
            **bind(settings, "severe_fix_in_field"),
        )
    if candidate_of(project).open_defects.count is not None:
        st.number_input(
            _("Cost of a defect shipped open"),
            0.0,
            1e15,
            step=100.0,
            format="%.10g",
            help=_("For each known defect that is still open at release: its workaround, support and later fix."),
            **bind(settings, "per_open_defect"),
        )
    st.number_input(
        _("Ratio of field to test"),
        *ranges.FIELD_RATIO,
        step=0.1,
        format="%.10g",
        help=_("At 0.5, customers meet half as many defects as continued testing would find in the same time."),
        **bind(settings, "field_ratio", estimate or 1.0),
    )
    if estimate and settings.field_ratio:
        label = _("Use the estimate from earlier releases, {ratio}", ratio=estimate)
        st.button(label, type="tertiary", on_click=setattr, args=(settings, "field_ratio", None))
    elif estimate:
        st.caption(_("Estimated from what the earlier releases let through."))


def limit_controls(data: FaultData, settings: ReleaseSettings) -> None:
    st.checkbox(
        _("Not before today"),
        help=_("Today is the end of observation, which you can set on the Data page."),
        **bind(settings, "from_today"),
    )
    if st.checkbox(_("Deadline"), help=_("The latest acceptable release."), **bind(settings, "use_deadline")):
        deadline_input(_("Latest release"), data, settings, data.end + defaults(data, settings).period)
    target = _("Reliability target")
    if st.checkbox(
        target,
        help=_("Wait until a stretch of use is likely to pass without failure."),
        **bind(settings, "use_reliability"),
    ):
        chance, mission = st.columns(2)
        chance.number_input(
            _("Chance of no failure"), 0.01, 0.9999, step=0.01, format="%.10g", **bind(settings, "reliability")
        )
        with mission:
            length_input(
                _("Over ({unit})", unit=data.unit.plural), settings, "mission", defaults(data, settings).mission
            )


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
