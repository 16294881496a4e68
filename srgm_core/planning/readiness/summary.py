"""An assessment as a notebook shows it: the answer, its reason, and the criteria as a table."""

import html
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from srgm_core.planning.readiness.assessment import Assessment

_MOST_GUESSES = 5


def as_text(answer: "Assessment") -> str:
    table = [_table(answer).to_string()] if answer.checks else []
    return "\n".join([*_sentences(answer), *table])


def as_html(answer: "Assessment") -> str:
    table = _table(answer).to_html() if answer.checks else ""
    return "<p>" + "<br>".join(map(html.escape, _sentences(answer))) + "</p>" + table


def _sentences(answer: "Assessment") -> list[str]:
    sentences = [f"{answer.status.replace('_', ' ').capitalize()}. {_reason(answer)}"]
    sentences += [f"{hold.reason} {hold.remedy}" for hold in answer.holds]
    sentences += [f"Check that {guess.statement}." for guess in answer.conditions[:_MOST_GUESSES]]
    if answer.chance is not None:
        sentences.append(f"The chance of staying within the limits on the planned date is {_shown(answer.chance)}.")
    if answer.likely_time is not None:
        sentences.append(f"The criteria are likely to be met from {answer.likely_date or _shown(answer.likely_time)}.")
    return [*sentences, *(f"Caution: {caution}" for caution in answer.cautions)]


def _reason(answer: "Assessment") -> str:
    if unmet := [check.name for check in answer.checks if not check.met]:
        return f"Not met today: {', '.join(unmet)}."
    if answer.checks:
        return "Every exit criterion is met today."
    if answer.basis == "costs" and answer.verdict:
        return str(answer.verdict.reason)
    return str(answer.conflict or "Give exit criteria, or costs of your own, to decide on.")


def _table(answer: "Assessment") -> pd.DataFrame:
    rows = {
        check.name: (_shown(check.limit), _shown(check.value), check.met, _shown(check.chance))
        for check in answer.checks
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=["limit", "value", "met", "chance"])


def _shown(value: float | None) -> str:
    return "-" if value is None else f"{round(value, 4):g}"
