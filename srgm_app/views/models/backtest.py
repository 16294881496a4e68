"""The Models page's backtest."""

import numpy as np
import streamlit as st

from srgm_app.charts.forecast import replay_chart, totals_chart, u_plot
from srgm_app.project import Project
from srgm_app.results.models import backtest
from srgm_app.results.models.fits import full_backtest, usable_fits
from srgm_app.text import _, duration, markdown, plain
from srgm_app.views.widgets import bind, chart, notes, show_table
from srgm_core.forecasting.backtest import ENSEMBLE, TOO_SHORT

_TOTALS_DRAWN = 3


def show(project: Project) -> None:
    data = project.data
    settings = project.settings.models
    bar = st.empty()
    replay = full_backtest(project, lambda done: bar.progress(done, _("Replaying the history…")))
    bar.empty()
    if replay is None:
        notes([TOO_SHORT])
        return
    st.markdown(f"**{markdown(backtest.summary(replay))}**")
    if settings.replayed not in replay.records:
        settings.replayed = ENSEMBLE
    name = st.selectbox(
        _("Forecaster"),
        list(replay.records),
        format_func=lambda name: plain(backtest.forecaster_title(name)),
        width=360,
        **bind(settings, "replayed"),
    )
    left, right = st.columns([3, 2], gap="medium")
    with left:
        chart(replay_chart(data, replay.origins, replay.records[name]), "replay")
        length = duration(data, replay.horizons[0] - replay.origins[0])
        st.caption(_("Each forecast used only what was known then, and looked up to {length} ahead.", length=length))
    with right:
        chart(u_plot(replay.records[name].u), "u_plot")
        st.caption(_("The u-plot. Above the diagonal, forecasts ran too high; below it, too low."))
    show_table(backtest.record_table(replay))
    fits = usable_fits(project)
    with_totals = [
        other for other in fits if other in replay.records and np.isfinite(replay.records[other].totals).any()
    ]
    drawn = with_totals[:_TOTALS_DRAWN]
    if name in with_totals:
        drawn = list(dict.fromkeys([name, *drawn]))
    totals = {
        fits[other].model.title: np.append(replay.records[other].totals, fits[other].total or np.nan) for other in drawn
    }
    if totals:
        st.subheader(_("How the estimate of the total moved"), anchor=False)
        chart(totals_chart(data, np.append(replay.origins, data.end), totals), "totals")
        st.caption(
            _(
                "If the estimated total keeps rising as defects are found, do not trust it yet. Gaps are dates on"
                " which the model gave no total."
            )
        )
