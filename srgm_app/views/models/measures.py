"""The control for a curve's missions, which fitted and typed models share."""

import re

import streamlit as st

from srgm_app.project.settings import MOST_MISSIONS, ModelSettings, TypedSettings
from srgm_app.text import _
from srgm_core.messages import Message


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
