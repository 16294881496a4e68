"""The guesses that could hide a defect, and the answers that settle them. "Ready" must hold if all are wrong."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from functools import cached_property
from typing import Any, get_args

import numpy as np

from srgm_core.arrays import Floats, Ints
from srgm_core.messages import Message, msg
from srgm_core.reading.meanings.record import Meaning, typed
from srgm_core.reading.options import Countable, ReadOptions, Sense
from srgm_core.reading.table import Mask

_SCALE_FROM = 3  # values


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
    UNCHECKED = auto()
    """Nothing shows what the guess could hide, so every "ready" depends on it."""
    GONE = auto()
    """They have left the log, and are not among the open defects."""
    NOT_FAILED = auto()
    """These test results are no failures."""
    SAME_CASE = auto()
    """These test results are of one case, so a later pass clears a failure."""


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
    OTHER_SPRINT = "other_sprint"
    PUT_OFF = "put_off"
    UNSET_SEVERITY = "unset_severity"
    LOST_ROWS = "lost_rows"
    CHANGED_ISSUE = "changed_issue"
    AFTER_TODAY = "after_today"
    PERIODS = "periods"
    MISSING = "missing"
    SAME_NAME = "same_name"
    SAME_ID = "same_id"
    LATER_ROW = "later_row"

    @property
    def correction(self) -> "tuple[Answer, ...]":
        """The answer which says that a guess on this topic is wrong, if one can."""
        return (Answer("also_count", self.value),) if self in get_args(Countable) else ()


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
    """The rows that it bears on: of the log's table, or of the test results."""
    confirmation: tuple[Answer, ...]
    """The answers which say that it is right."""
    correction: tuple[Answer, ...] = ()
    """The answers which say that it is wrong, if any answer can."""
    names: tuple[str, ...] = ()
    """What its rows are called, where they are not in the log's table."""
    meaning: Meaning | None = None
    """For a guess about one value, how that value is taken."""

    @classmethod
    def about(cls, meaning: Meaning, effect: Effect, rows: Ints, correction: Sense) -> "Guess":
        if meaning.value:
            statement = msg(
                "“{value}” in “{column}” means {sense}",
                value=meaning.value[:60],
                column=meaning.column,
                sense=meaning.sense.phrase,
            )
        else:
            statement = msg("an empty “{column}” means {sense}", column=meaning.column, sense=meaning.sense.phrase)
        if_right = Answer("meanings", meaning.value, meaning.sense)
        if_wrong = Answer("meanings", meaning.value, correction)
        return cls(statement, effect, rows, (if_right,), (if_wrong,), meaning=meaning)

    @property
    def options(self) -> dict[str, Any]:
        """The options of `read` that confirm it."""
        return {name: value for name, value in answered(ReadOptions(), self.confirmation).items() if value}

    def __repr__(self) -> str:
        return f"Guess({self.statement})"


def whole_scales(guesses: Sequence[Guess]) -> list[Guess]:
    """The same guesses, with many about the values of one column joined into one question."""
    by_scale: dict[object, list[Guess]] = defaultdict(list)
    for guess in guesses:
        meaning = guess.meaning
        by_scale[(meaning.column, meaning.sense, guess.effect) if meaning else guess].append(guess)
    return [one for scale in by_scale.values() for one in ([_joined(scale)] if len(scale) >= _SCALE_FROM else scale)]


def _joined(scale: Sequence[Guess]) -> Guess:
    meanings = [guess.meaning for guess in scale if guess.meaning]
    statement = msg(
        "{count} values in “{column}”, such as {values}, all mean {sense}",
        count=len(meanings),
        column=meanings[0].column,
        values=[msg("“{value}”", value=meaning.value[:30]) for meaning in meanings[:_SCALE_FROM]],
        sense=meanings[0].sense.phrase,
    )
    rows = np.concatenate([guess.rows for guess in scale])
    confirmation = tuple(answer for guess in scale for answer in guess.confirmation)
    return Guess(
        statement, scale[0].effect, rows, confirmation, names=tuple(name for one in scale for name in one.names)
    )


def answered(options: ReadOptions, answers: Iterable[Answer]) -> dict[str, Any]:
    """The options to change so that these answers join the earlier ones, or replace them."""
    lists: dict[str, list[str]] = {"confirmed": list(options.confirmed), "also_count": list(options.also_count)}
    # Each sense's values, by the spelling that they are compared in.
    meanings = {sense: {typed(value): value for value in values} for sense, values in options.meanings.items()}
    for answer in answers:
        if answer.sense is None:
            lists[answer.option].append(answer.value)
            continue
        for other in answer.sense.alternatives:
            meanings.get(other, {}).pop(typed(answer.value), None)
        meanings.setdefault(answer.sense, {})[typed(answer.value)] = answer.value
    changes: dict[str, Any] = {name: tuple(dict.fromkeys(values)) for name, values in lists.items()}
    kept: Mapping[str, tuple[str, ...]] = {
        str(sense): tuple(values.values()) for sense, values in meanings.items() if values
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
        kept_out = self._rows(set(self.guesses).difference(wrong), *_EXCLUDING)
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
        for marked in self._at_worst:
            if marked is not None and marked[rows].any():
                rows = rows[marked[rows]]
        return rows

    @cached_property
    def _at_worst(self) -> tuple[Mask | None, Mask | None]:
        return self.open_if_wrong(self.guesses), self.severe_if_wrong(self.guesses)

    def _rows(self, guesses: Iterable[Guess], *effects: Effect) -> Mask:
        rows = np.zeros(len(self.counted), bool)
        for guess in guesses:
            if guess.effect in effects:
                rows[guess.rows] = True
        return rows


_EXCLUDING = (Effect.NOT_A_DEFECT, Effect.NOT_COUNTED)
