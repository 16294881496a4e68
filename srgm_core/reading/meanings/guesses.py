"""The guesses that could hide a defect, and the answers that settle them. "Ready" must hold if all are wrong."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import Any

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.messages import Message
from srgm_core.reading.options import ReadOptions, Sense
from srgm_core.reading.table import Mask


class Effect(Enum):
    """What a guess does to its rows."""

    NOT_A_DEFECT = auto()
    """They are neither in the history nor among the open defects."""
    NOT_COUNTED = auto()
    """They are not among the open defects."""
    CLOSED = auto()
    NOT_SEVERE = auto()
    DATED = auto()
    """Their dates are taken for the days on which they were found."""


class Topic(StrEnum):
    """The guesses that are not about one value. Each is settled for all its rows at once."""

    NO_RELEASE = "no_release"
    SIMILAR_RELEASE = "similar_release"
    NO_DATE = "no_date"
    BEFORE_START = "before_start"
    REPEATED_ID = "repeated_id"
    STALE_RESOLUTION = "stale_resolution"
    SHIFTED_CELLS = "shifted_cells"
    ONE_DAY = "one_day"
    STATUS_COLUMN = "status_column"
    SEVERITY_COLUMN = "severity_column"
    CLOSING_COLUMN = "closing_column"


@dataclass(frozen=True)
class Answer:
    """One entry for the option `meanings`, `confirmed` or `also_count`."""

    option: str
    value: str
    sense: Sense | None = None


@dataclass(frozen=True, eq=False)
class Guess:
    statement: Message
    """What is taken to be so, as a clause that can follow "if"."""
    effect: Effect
    rows: Ints
    """The rows of the table that it bears on."""
    confirmation: tuple[Answer, ...]
    """The answers which say that it is right."""
    correction: tuple[Answer, ...] = ()
    """The answers which say that it is wrong, if any answer can."""

    @property
    def options(self) -> dict[str, Any]:
        """The options of `read` that confirm it."""
        return {name: value for name, value in answered(ReadOptions(), self.confirmation).items() if value}

    def __repr__(self) -> str:
        return f"Guess({self.statement})"


def answered(options: ReadOptions, answers: Iterable[Answer]) -> dict[str, Any]:
    """The options to change so that these answers join the earlier ones, or replace them."""
    meanings = {sense: list(values) for sense, values in options.meanings.items()}
    lists: dict[str, list[str]] = {"confirmed": list(options.confirmed), "also_count": list(options.also_count)}
    for answer in answers:
        if answer.sense is None:
            lists[answer.option].append(answer.value)
            continue
        for other in answer.sense.alternatives:
            meanings[other] = [value for value in meanings.get(other, ()) if value != answer.value]
        meanings.setdefault(answer.sense, []).append(answer.value)
    changes: dict[str, Any] = {name: tuple(dict.fromkeys(values)) for name, values in lists.items()}
    kept: Mapping[str, tuple[str, ...]] = {
        str(sense): tuple(dict.fromkeys(values)) for sense, values in meanings.items() if values
    }
    return changes | {"meanings": kept}


@dataclass(frozen=True, eq=False)
class Doubts:
    """A log's guesses, with what is needed to see it as it would be if they were wrong. Masks are over the table."""

    guesses: tuple[Guess, ...]
    counted: Mask
    """The rows that hold the outcome of a counted defect."""
    possible: Mask
    """The rows that only guesses keep out."""
    is_open: Mask | None
    is_severe: Mask | None
    severities: np.ndarray | None
    times: Floats
    """On the history's clock. A row without a date, or outside the days observed, has the nearest time."""

    def rows_if_wrong(self, wrong: Collection[Guess]) -> tuple[Mask, Mask]:
        """The rows that would be added to the history, and those that would be added to the open defects."""
        kept_out = self._rows([guess for guess in self.guesses if guess not in wrong], *_EXCLUDING)
        added = self.possible & ~kept_out
        not_in_history = self._rows(self.guesses, Effect.NOT_COUNTED)
        is_open = self.open_if_wrong(wrong)
        return added & ~not_in_history, added & (False if is_open is None else is_open)

    def open_if_wrong(self, wrong: Collection[Guess]) -> Mask | None:
        return None if self.is_open is None else self.is_open | self._rows(wrong, Effect.CLOSED)

    def severe_if_wrong(self, wrong: Collection[Guess]) -> Mask | None:
        more = self._rows(wrong, Effect.NOT_SEVERE)
        if self.is_severe is None:
            return more if more.any() else None
        return self.is_severe | more

    def telling_rows(self, guess: Guess) -> Ints:
        """The rows that make a guess matter most: those that could be open and severe, or else open."""
        rows = guess.rows
        for marked in (self.open_if_wrong(self.guesses), self.severe_if_wrong(self.guesses)):
            if marked is not None and marked[rows].any():
                rows = rows[marked[rows]]
        return rows

    def _rows(self, guesses: Iterable[Guess], *effects: Effect) -> Mask:
        rows = np.zeros(len(self.counted), bool)
        for guess in guesses:
            if guess.effect in effects:
                rows[guess.rows] = True
        return rows


_EXCLUDING = (Effect.NOT_A_DEFECT, Effect.NOT_COUNTED)
