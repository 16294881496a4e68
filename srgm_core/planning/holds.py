"""What withholds "ready" although its basis is met. A hold has a reason and a remedy, and no chance or date."""

from dataclasses import dataclass
from enum import StrEnum

from srgm_core.data import FaultData
from srgm_core.forecasting.trend import misleading_silence
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.verdict import GET_MORE_DATA, TOO_LITTLE_DATA, has_enough_data


class Cause(StrEnum):
    """The kinds of hold, by their names among the gate's criteria."""

    DATA = "enough_data"
    SEVERE = "open_severe"
    GUESS = "no_guess"


@dataclass(frozen=True)
class Hold:
    name: Cause
    reason: Message
    remedy: Message

    @property
    def explanation(self) -> Message:
        return msg("{first} {second}", first=self.reason, second=self.remedy)


def too_little_data(data: FaultData) -> Hold | None:
    return None if has_enough_data(data) else Hold(Cause.DATA, TOO_LITTLE_DATA, GET_MORE_DATA)


def unexplained_silence(data: FaultData) -> Hold | None:
    quiet = misleading_silence(data)
    if quiet is None:
        return None
    return Hold(Cause.DATA, quiet.described(data), msg("Say whether testing paused or went on."))


def open_severe(count: int) -> Hold:
    reason = msg_n("{n} severe defect is open.", "{n} severe defects are open.", count)
    return Hold(Cause.SEVERE, reason, msg("Fix each one, or accept it as a known issue."))


ON_A_GUESS = Hold(
    Cause.GUESS,
    msg("A guess about the log could hide open defects."),
    msg("Confirm or correct each guess."),
)
