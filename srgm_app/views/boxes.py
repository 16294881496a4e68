"""Boxes for typing a setting's number, chance or missions."""

import re
from typing import Any

import streamlit as st

from srgm_app.project.settings import MOST_MISSIONS, ModelSettings, TypedSettings
from srgm_app.text import _
from srgm_app.views.widgets import bind, length_input
from srgm_core.messages import Message


def number_box(
    label: str, settings: object, name: str, bounds: tuple[float, float], default: float | None = None, **options: Any
) -> float:
    """A box that edits `settings.name`, and shows it with no trailing zeros."""
    low, high = bounds
    options.setdefault("step", 1.0)
    return float(st.number_input(label, low, high, format="%.10g", **options, **bind(settings, name, default)))


def percent_input(
    label: str, settings: object, name: str, help: str | None = None, bounds: tuple[float, float] = (0.01, 0.9999)
) -> float:
    """A box in percent for a chance, which is kept and returned as a fraction."""
    key = f"{type(settings).__name__}.{name}"
    st.session_state[key] = round(100.0 * getattr(settings, name), 8)
    low, high = (round(100.0 * bound, 8) for bound in bounds)

    def take() -> None:
        setattr(settings, name, round(st.session_state[key] / 100, 10))

    st.number_input(f"{label} (%)", low, high, step=1.0, format="%.10g", help=help, key=key, on_change=take)
    return float(getattr(settings, name))


def reliability_target(label: str, help: str, settings: object, unit: object, default_mission: float) -> None:
    """A checkbox, and while it is ticked, the chance and the length that it is over."""
    if st.checkbox(label, help=help, **bind(settings, "use_reliability")):
        chance, mission = st.columns(2)
        with chance:
            percent_input(_("Chance of no failure"), settings, "reliability")
        with mission:
            length_input(_("Over ({unit})", unit=unit), settings, "mission", default_mission)


def missions_input(settings: ModelSettings | TypedSettings, shown: list[float], unit: Message) -> None:
    def take() -> None:
        try:
            lengths = sorted({float(word) for word in re.split(r"[\s,;、]+", st.session_state["missions"]) if word})
        except ValueError:
            lengths = [0]  # refused below, like any length out of range
        if all(1e-12 <= length <= 1e15 for length in lengths) and len(lengths) <= MOST_MISSIONS:
            settings.missions = lengths
        else:
            st.toast(
                _("Give up to {most} lengths above 0, such as 0.1, 0.5, 1.", most=MOST_MISSIONS),
                icon=":material/error:",
            )

    st.session_state["missions"] = ", ".join(f"{length:.10g}" for length in shown)
    help = _("The lengths of use that reliability is judged over, separated by commas.")
    st.text_input(_("Missions ({unit})", unit=unit), key="missions", on_change=take, help=help)
