"""The Data page's typed model."""

import streamlit as st

from srgm_app.project import Project
from srgm_app.project.typed import TypedModel
from srgm_app.text import _, markdown, plain
from srgm_app.views.widgets import bind, explained
from srgm_core.clock import Unit
from srgm_core.models.catalogue import MODELS


def show(project: Project) -> None:
    settings = project.settings.typed
    with st.container(horizontal=True):
        chosen = st.selectbox(
            _("Model"), list(MODELS), format_func=lambda name: plain(MODELS[name].title), **bind(settings, "model")
        )
        model = MODELS[chosen]
        units = [unit.value for unit in Unit if unit is not Unit.EFFORT]
        st.selectbox(_("Time unit"), units, format_func=lambda unit: plain(Unit(unit).plural), **bind(settings, "unit"))
    settings.params = {p.name: settings.params[p.name] for p in model.parameters if p.name in settings.params}

    def take(name: str) -> None:
        settings.params.pop(name, None)
        if (value := st.session_state[f"typed.{name}"]) is not None:
            settings.params[name] = value

    for column, parameter in zip(st.columns(4), model.parameters, strict=False):
        key = f"typed.{parameter.name}"
        st.session_state[key] = settings.params.get(parameter.name)
        label = f"{markdown(parameter.meaning)} ({parameter.name})"
        column.number_input(label, value=None, format="%.10g", key=key, on_change=take, args=(parameter.name,))
    if st.button(_("Use this model"), type="primary"):
        with explained():
            TypedModel(settings).scale  # noqa: B018 - refuses parameters that give no curve
            settings.active = True
            st.switch_page("pages/models.py")
