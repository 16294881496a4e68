"""Severe defects that were open in an earlier export, and that this one no longer has."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from srgm_core.messages import msg_n
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.logs.marks import Marks
from srgm_core.reading.meanings.guesses import Answer, Effect, Guess, Topic
from srgm_core.reading.meanings.record import typed
from srgm_core.reading.options import Role

LONGEST_NAME = 200


def entry_for(found: date, name: str) -> str:
    """A defect as the option `open_before` lists it. The date tells it from another that has taken over its number."""
    return f"{found} {name}".strip()


def name_in(entry: str) -> str:
    return entry.partition(" ")[2] or entry


def about_missing(marks: Marks, days: Days) -> Iterator[Guess]:
    """One guess for all that are missing, and that the user has not answered for."""
    confirmed = set(marks.options.confirmed)
    if not marks.options.open_before or Topic.MISSING in confirmed:
        return
    present = _entries_in(marks, days)
    missing = [entry for entry in marks.options.open_before if entry not in present]
    answers = {entry: f"{Topic.MISSING}:{typed(name_in(entry))}" for entry in missing}
    missing = [entry for entry in missing if answers[entry] not in confirmed]
    if not missing:
        return
    statement = msg_n(
        "the open severe defect that is missing from this export needs no fix",
        "the {n} open severe defects that are missing from this export need no fix",
        len(missing),
    )
    confirmation = tuple(dict.fromkeys(Answer("confirmed", answers[entry]) for entry in missing))
    yield Guess(statement, Effect.GONE, np.zeros(0, np.int64), confirmation, names=tuple(missing))


def _entries_in(marks: Marks, days: Days) -> set[str]:
    """The entries that the table's rows answer to. One that cannot say what is open and severe has none."""
    if marks.is_open is None or marks.is_severe is None:
        return set()
    wanted_days = {entry.partition(" ")[0] for entry in marks.options.open_before}
    rows = np.flatnonzero(np.isin(days.astype(str), list(wanted_days)))
    found = days[rows].tolist()
    entries = {entry_for(day, "") for day, severe in zip(found, marks.is_severe[rows], strict=True) if severe}
    for role in (Role.ID, Role.TITLE):
        if column := marks.layout.columns.get(role):
            names = marks.table.cells[column].iloc[rows].str.slice(0, LONGEST_NAME)
            entries |= {entry_for(day, name) for day, name in zip(found, names, strict=True) if name}
    return entries
