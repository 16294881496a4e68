"""The Models page's ranking and curves."""

import streamlit as st

from srgm_app.charts.curves import measure_chart
from srgm_app.charts.diagnostics import laplace_chart, residual_chart, running_mean_chart
from srgm_app.project import Project
from srgm_app.project.arguments import defaults_of
from srgm_app.project.terms import given
from srgm_app.results.models import ranking
from srgm_app.results.models.fits import diagnostics_of, ranked_fits, usable_fits
from srgm_app.text import _, markdown, paragraph, plain
from srgm_app.views.models import fit_controls, questions
from srgm_app.views.models.measures import MEASURES, missions_input
from srgm_app.views.widgets import bind, captions, chart, choice, headline, length_input, show_table
from srgm_core.fitting.result import Fit
from srgm_core.forecasting.trend import trend
from srgm_core.messages import msg
from srgm_core.models.catalogue import MODELS

_DRAWN = 3
_LISTED = 5


def title_of(name: str) -> str:
    return plain(MODELS[name].title)


def summary(project: Project) -> None:
    best = ranked_fits(project)[0]
    with st.container(gap="xsmall"):
        if best.status == "failed":
            st.header(_("No model can be fitted"), anchor=False)
        else:
            st.header(_("Best fit so far: {model}", model=best.model.title), anchor=False)
        st.markdown(_described(project, best))
        captions(ranking.against_forecast(project, best))


def comparison(project: Project) -> None:
    data = project.data
    settings = project.settings.models
    usable = usable_fits(project)
    missions = settings.missions or [given(settings.mission, defaults_of(project).mission)]
    explanations = {
        "mean": msg("The mean value curve: how many defects each model expects by each date."),
        "intensity": msg("The intensity: how fast new defects turn up. Converging means that this falls."),
        "mtbf": msg("The mean time between failures at each moment, on a log scale."),
        "cumulative_mtbf": msg("All test time so far, divided by all defects so far."),
        "reliability": msg(
            "The chance that a mission passes without a failure. With several, the first model is drawn."
        ),
        "remaining": msg("Defects not yet found. Models without a total are not drawn."),
    }
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        choice(_("Measure"), settings, "measure", MEASURES)
        with st.popover(_("What is drawn")):
            binding = bind(settings, "drawn", _best_distinct(usable, settings.pinned))
            drawn = st.multiselect(_("Models drawn"), list(MODELS), format_func=title_of, **binding)
            label = _("Draw up to ({unit})", unit=data.unit.plural)
            default_reach = float(f"{1.5 * data.end:.3g}")
            reach = length_input(label, settings, "reach", default_reach, _("From the start of testing."))
            missions_input(settings, missions, data.unit.plural)
            st.checkbox(_("Draw easy and hard defects apart"), **bind(settings, "show_classes"))
    shown = [usable[name] for name in drawn if name in usable]
    chart(measure_chart(data, shown, settings.measure, missions, reach, with_classes=settings.show_classes), "curves")
    st.caption(markdown(explanations[settings.measure]))
    fits = ranked_fits(project)
    show_table(ranking.ranking_table(fits, None if settings.show_all else _LISTED))
    st.toggle(_("Show all {count} models", count=len(fits)), **bind(settings, "show_all"))
    with st.expander(_("More statistics")):
        show_table(ranking.criteria_table(fits))
    with st.expander(_("What the models assume")):
        st.markdown("\n".join(f"- **{markdown(model.title)}** {markdown(model.summary)}" for model in MODELS.values()))


def _best_distinct(usable: dict[str, Fit], pinned: str) -> list[str]:
    """The best few, without those that reduce to a curve already drawn."""
    distinct = {fit.curve.model: name for name, fit in reversed(usable.items())}
    best = [name for name in usable if name in distinct.values()][:_DRAWN]
    return list(dict.fromkeys([pinned, *best])) if pinned in usable else best


def one_model(project: Project) -> None:
    settings = project.settings.models
    fits = {fit.model.name: fit for fit in ranked_fits(project)}
    name = settings.pinned or next(iter(fits))
    fit = fits[name]
    st.markdown(f"{markdown(fit.model.summary)} {_described(project, fit)}")
    if fit.status != "failed":
        questions.show(project, fit)
        st.caption(_("These are one curve's best guesses. The Overview gives forecasts with intervals."))
        diagnostics = diagnostics_of(fit)
        with st.spinner(_("Checking the fit…")):
            parameters = ranking.parameter_table(diagnostics)
            checks = ranking.check_figures(diagnostics)
        if parameters.rows:
            show_table(parameters)
        headline(checks)
        chart(residual_chart(diagnostics), "residuals")
        st.caption(
            _("Found minus expected in each period, scaled. About 19 in 20 should lie in the band, in no pattern.")
        )
    with st.expander(_("Fix parameters"), expanded=bool(settings.fixed.get(name))):
        fit_controls.fixed_controls(settings, fit.model)


def trend_tests(project: Project) -> None:
    data = project.data
    tested = trend(data)
    factors = _(
        "The Laplace factor is {whole} for the whole history and {later} for its later half.",
        whole=round(tested.whole, 2),
        later=round(tested.later_half, 2),
    )
    st.markdown(f"**{markdown(tested.reason)}** {factors}")
    left, right = st.columns(2, gap="medium")
    with left:
        chart(laplace_chart(data), "laplace")
        st.caption(_("Below the band the rate has fallen, and above it the rate has risen. No model is assumed."))
    with right:
        chart(running_mean_chart(data), "running_mean")
        st.caption(_("As reliability grows, the mean count falls and the mean gap between failures rises."))


def _described(project: Project, fit: Fit) -> str:
    sentences = [fit.reason] if fit.status == "failed" else ranking.summary(diagnostics_of(fit))
    return paragraph(sentences)
