"""An assessment as a notebook shows it: the answer, its reason, and the criteria as a table."""

import html
from dataclasses import dataclass
from datetime import date

import pandas as pd

from srgm_core.messages import InputError, Message
from srgm_core.planning.readiness.checklist import Check
from srgm_core.planning.readiness.holds import Hold
from srgm_core.reading.meanings.guesses import Guess

_MOST_GUESSES = 5


@dataclass(frozen=True)
class Summary:
    status: str
    checks: list[Check]
    on_costs: Message | InputError | None
    holds: list[Hold]
    conditions: tuple[Guess, ...]
    chance: float | None
    likely: date | float | None
    cautions: list[Message]

    def as_text(self) -> str:
        table = [self._table().to_string()] if self.checks else []
        return "\n".join([*self._sentences(), *table])

    def as_html(self) -> str:
        table = self._table().to_html() if self.checks else ""
        return "<p>" + "<br>".join(map(html.escape, self._sentences())) + "</p>" + table

    def _sentences(self) -> list[str]:
        sentences = [f"{self.status.replace('_', ' ').capitalize()}. {self._reason()}"]
        sentences += [f"{hold.reason} {hold.remedy}" for hold in self.holds]
        sentences += [f"Check that {guess.statement}." for guess in self.conditions[:_MOST_GUESSES]]
        if self.chance is not None:
            sentences.append(f"The chance of staying within the limits on the planned date is {_shown(self.chance)}.")
        if self.likely is not None:
            when = self.likely if isinstance(self.likely, date) else _shown(self.likely)
            sentences.append(f"The criteria are likely to be met from {when}.")
        return [*sentences, *(f"Caution: {caution}" for caution in self.cautions)]

    def _reason(self) -> str:
        if unmet := [check.name for check in self.checks if not check.met]:
            return f"Not met today: {', '.join(unmet)}."
        if self.checks:
            return "Every exit criterion is met today."
        return str(self.on_costs or "Give exit criteria, or costs of your own, to decide on.")

    def _table(self) -> pd.DataFrame:
        rows = {
            check.name: (_shown(check.limit), _shown(check.value), check.met, _shown(check.chance))
            for check in self.checks
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=["limit", "value", "met", "chance"])


def _shown(value: float | None) -> str:
    return "-" if value is None else f"{round(value, 4):g}"
