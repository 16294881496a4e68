"""What a value is taken to mean, and on what ground."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import cast

import numpy as np
import pandas as pd

from srgm_core.arrays import Ints
from srgm_core.messages import Message, msg
from srgm_core.reading.options import SENSES, ReadOptions, Role, Sense
from srgm_core.reading.table import NOTHING, Mask, Table

_MOST_VALUES = 2000  # a column with more holds sentences, and its rarest ones are not looked up
_THE_REST = "…"


class Ground(StrEnum):
    """Why a value is taken to mean what it does. Each ground outranks those below it."""

    USER = "user"
    TRACKER = "tracker"
    WORD = "known_word"
    GUESS = "guess"

    @property
    def phrase(self) -> Message:
        return _GROUNDS[self]


_GROUNDS = {
    Ground.USER: msg("You said so"),
    Ground.TRACKER: msg("The tracker says so"),
    Ground.WORD: msg("A known word"),
    Ground.GUESS: msg("A guess"),
}

Taken = tuple[Sense, Ground]


@dataclass(frozen=True)
class Meaning:
    role: Role
    column: str
    value: str
    """Empty for an empty cell."""
    sense: Sense
    ground: Ground
    rows: int = 0
    """How many of the log's reports have it."""


@dataclass(frozen=True, eq=False)
class Interpretation:
    """One role's meaning in each row of the table."""

    meanings: tuple[Meaning, ...]
    codes: Ints
    """For each row, its place in `meanings`."""

    def means(self, *senses: Sense) -> Mask:
        return self.where(lambda meaning: meaning.sense in senses)

    @property
    def guessed(self) -> Mask:
        return self.where(lambda meaning: meaning.ground is Ground.GUESS)

    @property
    def values(self) -> np.ndarray:
        return np.array([meaning.value for meaning in self.meanings], object)[self.codes]

    def where(self, test: Callable[[Meaning], bool]) -> Mask:
        return np.fromiter(map(test, self.meanings), bool, len(self.meanings))[self.codes]

    def rows_by_meaning(self, rows: Mask) -> dict[Meaning, Ints]:
        """These rows, grouped by their meaning, commonest first."""
        places = np.flatnonzero(rows)
        groups: dict[Meaning, list[Ints]] = {}
        for code, within in pd.Series(places).groupby(self.codes[places]).indices.items():
            groups.setdefault(self.meanings[cast(int, code)], []).append(places[within])
        joined = {meaning: np.sort(np.concatenate(parts)) for meaning, parts in groups.items()}
        return dict(sorted(joined.items(), key=lambda item: -len(item[1])))

    def overruled(self, rows: Mask, other: "Interpretation") -> "Interpretation":
        """With the other's meaning in these rows."""
        codes = np.where(rows, other.codes + len(self.meanings), self.codes)
        return Interpretation(self.meanings + other.meanings, codes)

    def retaken(self, rows: Mask, sense: Sense, ground: Ground) -> "Interpretation":
        """With another sense and ground for the values in these rows."""
        meanings = tuple(replace(meaning, sense=sense, ground=ground) for meaning in self.meanings)
        return self.overruled(rows, Interpretation(meanings, self.codes)) if rows.any() else self

    def among(self, rows: Mask) -> list[Meaning]:
        """The meanings that these rows have, commonest first."""
        counts = np.bincount(self.codes[rows], minlength=len(self.meanings))
        totals: dict[Meaning, int] = {}
        for code in np.flatnonzero(counts):
            totals[self.meanings[code]] = totals.get(self.meanings[code], 0) + int(counts[code])
        counted = [replace(meaning, rows=count) for meaning, count in totals.items()]
        return sorted(counted, key=lambda meaning: -meaning.rows)


@dataclass(frozen=True, eq=False)
class Values:
    """A column's distinct values. A placeholder such as "N/A" is the empty one."""

    column: str
    distinct: list[str]
    codes: Ints

    @classmethod
    def of(cls, table: Table, column: str, pick: Callable[[str], str] = str) -> "Values":
        """`pick` chooses the part of a cell that matters."""
        codes, cells = table.distinct(column)
        commonest_first = np.argsort(-np.bincount(codes, minlength=len(cells)), kind="stable")
        looked_up = set(commonest_first[:_MOST_VALUES].tolist())
        places: dict[str, int] = {}
        merged = []
        for code, cell in enumerate(cells):
            if cell in NOTHING or cell == column:
                value = ""
            elif code in looked_up or pick is not str:
                value = pick(cell)
            else:
                value = _THE_REST
            merged.append(places.setdefault(value, len(places)))
        return cls(column, list(places), np.array(merged, int)[codes])

    def share_of(self, rows: Mask) -> dict[str, float]:
        """For each value, the share of its rows that are among these."""
        counts = np.bincount(self.codes, minlength=len(self.distinct))
        shares = np.bincount(self.codes, rows, len(self.distinct)) / np.maximum(counts, 1)
        return dict(zip(self.distinct, shares.tolist(), strict=True))

    def interpreted(self, role: Role, options: ReadOptions, take: Callable[[str], Taken]) -> Interpretation:
        """Give each value the sense that the user chose for it, or else the one that `take` returns."""
        user_senses = {typed(value): sense for sense in SENSES[role] for value in options.meanings.get(sense, ())}
        meanings = []
        for value in self.distinct:
            told = user_senses.get(typed(value)) if user_senses else None
            sense, ground = (told, Ground.USER) if told else take(value)
            meanings.append(Meaning(role, self.column, value, sense, ground))
        return Interpretation(tuple(meanings), self.codes)


def typed(value: str) -> str:
    """A value as it can be typed in a flag: on one line, in ordinary width, and with a plain hyphen."""
    one_line = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", unicodedata.normalize("NFKC", value))
    return one_line.replace("–", "-").strip()


def unused_answers(options: ReadOptions, roles: Iterable[Role], found: Iterable[Meaning]) -> list[Message]:
    """A note on the values that the user has explained for these roles, and that no row has."""
    seen = {typed(meaning.value) for meaning in found}
    senses = {sense for role in roles for sense in SENSES[role]}
    told = [value for sense, values in options.meanings.items() if sense in senses for value in values]
    unused = [msg("“{value}”", value=value[:60]) for value in told if typed(value) not in seen]
    if not unused:
        return []
    return [msg("A meaning is given for {values}, which no row has. Check the spelling.", values=unused[:10])]


def is_listed(value: str, listed: tuple[str, ...] | None, options: ReadOptions) -> bool | None:
    """Whether the user's complete list has this value. None without a list, and for a value that came after it."""
    if listed is None:
        return None
    if value in listed:
        return True
    if options.values_seen and value not in options.values_seen:
        return None
    return False
