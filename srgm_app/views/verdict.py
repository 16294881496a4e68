"""An answer to "can we ship?", as the Overview shows it."""

from srgm_app.views.widgets import announce
from srgm_core.messages import Message

_LOOKS = {
    "ready": ("success", "check_circle"),
    "ready_if": ("warning", "help"),
    "not_ready": ("error", "do_not_disturb_on"),
    "keep_testing": ("warning", "schedule"),
    "plain": ("info", "trending_down"),
    "not_converging": ("warning", "trending_up"),
    "too_little_data": ("warning", "help"),
    "compared": ("info", "compare_arrows"),
    "shipped": ("info", "rocket_launch"),
}


def banner(title: Message, sentences: list[Message], state: str) -> None:
    kind, icon = _LOOKS[state]
    announce(title, sentences, icon=icon, kind=kind)
