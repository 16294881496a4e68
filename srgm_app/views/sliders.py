"""A slider on a ratio scale, with a box to type in."""

import math

import streamlit as st

from srgm_app.text import _
from srgm_app.views.widgets import bind

LARGEST = 1e15
_REACH = 10  # the scale runs from a tenth of its centre to ten times that
_ROUND_STEPS = (10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 33, 36, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90)
_TOO_CLOSE = 1.04  # a round step within this ratio of the centre is left out


def ratio_scale(centre: float) -> list[float]:
    """The centre, and round values on both sides of it. Each is about a tenth above the one before."""
    decade = math.floor(math.log10(centre))
    steps = [float(f"{step}e{power}") for power in range(decade - 2, decade + 1) for step in _ROUND_STEPS]
    below = [step for step in steps if centre / _REACH <= step < centre / _TOO_CLOSE]
    above = [step for step in steps if centre * _TOO_CLOSE < step <= min(centre * _REACH, LARGEST)]
    return [*below, centre, *above]


def amount(
    label: str,
    settings: object,
    name: str,
    *,
    default: float,
    help: str,
    typical: float | None = None,
    example: bool = False,
) -> float:
    """A slider and a box that both edit `settings.name`. While that is None, they show `default`.

    The scale is centred on the starting or last typed value, and holds still while the slider is dragged.

    Args:
        typical: For an amount that is often 0. The scale then starts at 0, and lies around this while it is 0.
        example: Whether `default` is only an example, which a badge says until the user sets the amount.
    """
    chosen = getattr(settings, name)
    value = float(default if chosen is None else chosen)
    state = st.session_state
    key = bind(settings, name, value)["key"]
    scale, dragged_to = state.get(f"{key}.scale", (None, None))
    is_outgrown = scale and typical and value == 0 and typical > scale[-1]
    if value != dragged_to or is_outgrown:  # it was typed, came with another project, or the other amounts have grown
        scale = ratio_scale(value or typical or default or 1)
        if typical or value == 0:
            scale.insert(0, 0.0)
        state[f"{key}.scale"] = scale, value

    def drag() -> None:
        setattr(settings, name, state[key])
        state[f"{key}.scale"] = scale, state[key]

    badge = f" :orange-badge[{_('Example')}]" if example and chosen is None else ""
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    row.select_slider(label + badge, scale, format_func="{:,.10g}".format, key=key, help=help, on_change=drag)
    typed = bind(settings, name, value, role=".typed")
    row.number_input(label, 0.0, LARGEST, format="%.10g", label_visibility="collapsed", width=100, **typed)
    return value
