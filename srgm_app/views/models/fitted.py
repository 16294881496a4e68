"""The Models page's ranking and curves."""

import streamlit as st

from srgm_app.charts.curves import banded_chart, measure_chart
from srgm_app.charts.diagnostics import laplace_chart, residual_chart, running_mean_chart
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.results.models import chosen, ranking
from srgm_app.results.models.chosen import MEASURES, ChosenModel
from srgm_app.results.models.fits import diagnostics_of, ranked_fits, usable_fits
from srgm_app.text import _, markdown, plain
from srgm_app.views.boxes import missions_input
from srgm_app.views.models import fit_controls
from srgm_app.views.widgets import announce, bind, captions, chart, choice, folded, headline, length_input, show_table
from srgm_core.fitting.result import Fit
from srgm_core.forecasting.trend import trend, trend_caution
from srgm_core.messages import msg
from srgm_core.models.catalogue import MODELS

_DRAWN = 3
_LISTED = 5


def summary(project: Project) -> None:
    model = ChosenModel(project)
    announce(*chosen.answer(model), icon="show_chart", kind="warning" if model.fit.status == "failed" else "info")


def curves(project: Project) -> None:
    """The chosen model's formula and parameters, and its mean value, MTBF and reliability."""
    model = ChosenModel(project)
    fit = model.fit
    settings = project.settings.models
    if fit.status != "failed":
        left, right = st.columns([4, 5], gap="medium")
        left.latex(chosen.as_latex(fit.curve.model))
        left.caption(markdown(fit.curve.model.summary), text_alignment="center")
        if (parameters := ranking.parameter_table(diagnostics_of(fit))).rows:
            with right:
                show_table(parameters)
        for column, measure in zip(st.columns(3), chosen.MAIN_MEASURES, strict=True):
            with column:
                st.markdown(f"**{markdown(MEASURES[measure])}**")
                chart(banded_chart(fit, measure, model.mission, model.reach).update_layout(height=330), measure)
        captions(chosen.band_note(fit))
        with st.container(horizontal=True):
            unit = project.data.unit.plural
            length_input(_("Reliability over ({unit})", unit=unit), settings, "mission", model.mission)
            _reach_input(model)
        if fold := folded(_("The curves in numbers"), "numbers"):
            with fold:
                show_table(chosen.measures_table(model, chosen.every_time(model)))
    with st.expander(_("Fix parameters"), expanded=bool(settings.fixed.get(fit.model.name))):
        fit_controls.fixed_controls(settings, fit.model)


def _reach_input(model: ChosenModel) -> float:
    label = _("Draw up to ({unit})", unit=model.project.data.unit.plural)
    return length_input(label, model.project.settings.models, "reach", model.reach, _("From the start of testing."))


def comparison(project: Project) -> None:
    data = project.data
    settings = project.settings.models
    usable = usable_fits(project)
    missions = settings.missions or [ChosenModel(project).mission]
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
            drawn = st.multiselect(_("Models drawn"), list(MODELS), format_func=_title, **binding)
            reach = _reach_input(ChosenModel(project))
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


def _title(name: str) -> str:
    return plain(MODELS[name].title)


def _best_distinct(usable: dict[str, Fit], pinned: str) -> list[str]:
    """The best few, without those that reduce to a curve already drawn."""
    distinct = {fit.curve.model: name for name, fit in reversed(usable.items())}
    best = [name for name in usable if name in distinct.values()][:_DRAWN]
    return list(dict.fromkeys([pinned, *best])) if pinned in usable else best


def checks(project: Project) -> None:
    """Whether the chosen model fits, and whether there is any trend to fit."""
    fit = ChosenModel(project).fit
    if fit.status != "failed":
        diagnostics = diagnostics_of(fit)
        with st.spinner(_("Checking the fit…")):
            figures = ranking.check_figures(diagnostics)
        headline(figures)
        chart(residual_chart(diagnostics), "residuals")
        st.caption(
            _("Found minus expected in each period, scaled. About 19 in 20 should lie in the band, in no pattern.")
        )
    _trend_tests(project)


def _trend_tests(project: Project) -> None:
    data = project.data
    tested = trend(data)
    factors = _(
        "The Laplace factor is {whole} for the whole history and {later} for its later half.",
        whole=round(tested.whole, 2),
        later=round(tested.later_half, 2),
    )
    st.markdown(f"**{markdown(trend_caution(candidate_of(project).data) or tested.reason)}** {factors}")
    left, right = st.columns(2, gap="medium")
    with left:
        chart(laplace_chart(data), "laplace")
        st.caption(_("Below the band the rate has fallen, and above it the rate has risen. No model is assumed."))
    with right:
        chart(running_mean_chart(data), "running_mean")
        st.caption(_("As reliability grows, the mean count falls and the mean gap between failures rises."))
