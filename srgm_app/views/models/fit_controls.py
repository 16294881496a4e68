"""How the models are fitted: the method, the hard share, and fixed parameters."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.settings import ModelSettings
from srgm_app.text import _, markdown, percent
from srgm_app.views.widgets import bind, choice, show_problem
from srgm_core.messages import InputError, msg
from srgm_core.models.model import Model


def method_controls(project: Project) -> None:
    settings = project.settings.models
    share = project.reading.hard_share
    left, right = st.columns(2, gap="medium")
    with left:
        choice(
            _("Method"),
            settings,
            "method",
            {"ml": msg("Maximum likelihood"), "ls": msg("Least squares")},
            hide_label=False,
        )
        st.caption(
            _("Likelihood weighs each period's defects. Least squares fits the running total, and ranks by SSE.")
        )
    with right:
        sources = {"estimate": msg("Estimate it"), "typed": msg("Type it"), "log": msg("From the log")}
        match choice(_("Share of hard defects"), settings, "hard_share_from", sources, hide_label=False):
            case "typed":
                st.number_input(_("Hard share, from 0 to 1"), 0.0, 1.0, step=0.01, **bind(settings, "hard_share"))
            case "log" if share is None:
                st.warning(
                    _("No column marks the hard defects, so the share is estimated. Choose one on the Data page.")
                )
            case "log" if share is not None:
                st.markdown(_("{share} of the defects found are marked as hard.", share=percent(share)))
        st.caption(_("The exponential S-shaped and modified exponential models split defects into easy and hard."))


def fixed_controls(settings: ModelSettings, model: Model) -> None:
    """A box for each parameter. An empty one is estimated."""
    fixed = settings.fixed.get(model.name, {})

    def take(name: str, key: str) -> None:
        entered = fixed | {name: st.session_state[key]}
        values = {other: value for other, value in entered.items() if value is not None}
        try:
            settings.fixed[model.name] = model.checked(values)
        except InputError as error:
            st.session_state["fixed.problem"] = error.message

    for column, parameter in zip(st.columns(4), model.parameters, strict=False):
        key = f"fixed.{model.name}.{parameter.name}"
        st.session_state[key] = fixed.get(parameter.name)
        column.number_input(
            f"{markdown(parameter.meaning)} ({parameter.name})",
            value=None,
            format="%.10g",
            placeholder=_("estimated"),
            key=key,
            on_change=take,
            args=(parameter.name, key),
        )
    show_problem(st.session_state.pop("fixed.problem", None))
