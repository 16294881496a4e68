"""The range of each input to a release decision. The pages, the command, a saved project and `assess` all go by these.

The criteria's own limits have theirs as `bounds`.
"""

from typing import NamedTuple

from srgm_core.messages import Message, msg


class Range(NamedTuple):
    low: float
    high: float

    def cautions(self, value: float | None, what: Message) -> list[Message]:
        """A caution if the value is out of range. `assess` accepts such a value; the pages and the command do not."""
        if value is None or self.low <= value <= self.high:
            return []
        caution = msg(
            "The {what} is {value}, which is outside the usual range of {low} to {high}. Check it.",
            what=what,
            value=value,
            low=self.low,
            high=self.high,
        )
        return [caution]


CONFIDENCE = Range(0.5, 0.99)
PACE = Range(0.01, 100.0)
FIELD_RATIO = Range(0.001, 1000.0)
TOTAL_CASES = Range(1, 10**9)
