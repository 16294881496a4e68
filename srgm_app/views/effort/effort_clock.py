"""The Effort page's growth against effort."""

import pandas as pd
import streamlit as st

from srgm_app.charts.curves import measure_chart
from srgm_app.charts.effort import schedule_chart
from srgm_app.charts.forecast import fan_chart
from srgm_app.project import Project
from srgm_app.project.arguments import data_with_effort
from srgm_app.results.effort import effort_clock
from srgm_app.results.effort.effort_clock import EffortOutlook
from srgm_app.results.models.ranking import ranking_table
from srgm_app.text import _, plain
from srgm_app.views.effort.allocation import cost_controls
from srgm_app.views.widgets import announce, answer_over_controls, bind, chart, choice, editor, headline, show_table
from srgm_core.forecasting.effort import SHAPES
from srgm_core.messages import msg
from srgm_core.models.catalogue import MODELS


def show(project: Project) -> None:
    data = data_with_effort(project)
    if data.effort is None or not data.effort.any():
        advice = msg(
            "Load a table with the defects and the hours or test cases of each period, or try a sample with test cases "
            "on the Data page."
        )
        announce(msg("These data have no test effort"), [advice], icon="help")
        return
    outlook = EffortOutlook(project)
    with answer_over_controls() as (controls, results):
        with controls:
            _controls(outlook)
        title, reason = effort_clock.answer(outlook)
        announce(title, [reason, *outlook.caveats], icon="schedule", kind="info" if outlook.release else "warning")
        headline(effort_clock.figures(outlook))
        fan = outlook.fan()
        shape = outlook.shape
        with results:
            chart(fan_chart(data, fan.times, fan.quantiles, outlook.marks), "effort_fan")
            chart(schedule_chart(data, outlook.schedule, shape.fitted if shape else None, fan.times[-1]), "schedule")
    st.subheader(_("Models against effort"), anchor=False)
    usable = [fit for fit in outlook.fits if fit.status != "failed"]
    drawn = sorted(usable, key=lambda fit: fit.model.name != outlook.model)[:3]
    chart(measure_chart(outlook.worked, drawn), "effort_models")
    with st.expander(_("All models, best first")):
        show_table(ranking_table(outlook.fits))


def _controls(outlook: EffortOutlook) -> None:
    project = outlook.project
    settings = project.settings.effort
    unit = project.data.unit
    best = next(iter(outlook.shapes))
    titles = {"recent": msg("The usual pace")}
    titles |= {name: SHAPES[name][0] for name in outlook.shapes}
    titles["plan"] = msg("My own plan")
    titles[best] = msg("{shape} (best fit)", shape=titles[best])
    if settings.shape not in titles:
        settings.shape = None
    help = _("The mean pace without outages, a curve fitted to the effort so far, or your plan.")
    st.selectbox(
        _("Effort to come"),
        list(titles),
        format_func=lambda name: plain(titles[name]),
        help=help,
        **bind(settings, "shape", "recent"),
    )
    if settings.shape == "plan":
        config = {
            "effort": st.column_config.NumberColumn(plain(msg("Effort per {unit}", unit=unit.singular)), min_value=0)
        }
        rows = pd.DataFrame({"effort": settings.plan or [float(f"{outlook.usual_pace:.2g}")]}, dtype=float)
        settings.plan = editor(f"plan.{project.serial}", rows, column_config=config)["effort"].dropna().tolist()
        st.caption(_("One row for each coming {unit}. The last row carries on.", unit=unit.singular))
    if settings.model:
        st.caption(_("This project was saved with {model} for this tab.", model=MODELS[settings.model].title))
        st.button(_("Follow the basis"), on_click=setattr, args=(settings, "model", ""))
    choice(
        _("Testing is priced"),
        settings,
        "priced",
        {"effort": msg("By effort"), "time": msg("By time")},
        hide_label=False,
    )
    help = _("People, equipment and the price of delay. Use any currency, the same for all costs.")
    cost_controls(outlook.prices, help)
