"""The Release page's model-free estimate."""

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_app.charts.release import smoothed_chart
from srgm_app.project import Project
from srgm_app.results.release import model_free
from srgm_app.text import _, plain
from srgm_app.views.widgets import announce, bind, chart, choice, editor, explained
from srgm_core.messages import msg
from srgm_core.planning.release.smoothing import MAX_ORDER


def show(project: Project, planned: float | None, banner: DeltaGenerator) -> None:
    """While this tab is open, its estimate leads the page."""
    data = project.data
    settings = project.settings.model_free
    top = st.container()
    choice(_("Future defects come from"), settings, "predictor", model_free.PREDICTORS, hide_label=False)
    left, right = st.columns(2, gap="medium")
    help = _(
        "At order 1 the smoothed rate only falls. At 2 it also falls ever more slowly. Higher orders are "
        "smoother still."
    )
    left.slider(_("Order of smoothing"), 1, MAX_ORDER, help=help, **bind(settings, "order"))
    right.slider(_("Bins"), 10, 500, step=10, help=_("Equal parts of the product's life."), **bind(settings, "bins"))
    if choice(_("Weights of the bins"), settings, "weighting", model_free.WEIGHTINGS, hide_label=False) == "own":
        config = {"weight": st.column_config.NumberColumn(plain(msg("Weight")), min_value=0)}
        rows = pd.DataFrame({"weight": settings.weights}, dtype=float)
        settings.weights = editor(f"weights.{project.serial}", rows, column_config=config)["weight"].dropna().tolist()
        st.caption(_("The rows are spread evenly from the start of testing to the end of life."))
    with banner, explained():
        found = model_free.estimate(project)
        announce(*model_free.answer(project, found, planned), icon="event_available")
        with top:
            chart(smoothed_chart(data, found, planned), "smoothed")
            st.caption(_("Testing pays while defects come faster than the break-even rate."))
