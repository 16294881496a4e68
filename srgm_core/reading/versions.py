"""The releases in one log, told apart by its version or milestone column."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Set
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from srgm_core.clock import Calendar
from srgm_core.data import FaultData
from srgm_core.messages import InputError, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.table import NOTHING, Mask, Table, split_list

_UNSET = {word.casefold() for word in NOTHING} | {"unspecified", "unknown", "no milestone", "未設定", "なし", "不明"}
_SPRINT = re.compile(r"\b(sprint|iteration)s?(?![a-z])|スプリント|イテレーション|迭代|冲刺|스프린트")
_RELEASE = re.compile(r"(?i)release|version|リリース|\bv?\d+\.\d|\b[vr]\d")
_MOST_CELLS = 20_000  # a column with more distinct cells holds builds or commits
_MAIN_SHARE = 0.95  # a release that nearly every defect names is the log's only one
_MISTYPED_GAP = np.timedelta64(365, "D")
# A defect's weight as a recent one fades over the defects' median age divided by this, or over these days if longer.
_MEMORY_DIVISOR = 8
_LEAST_MEMORY_DAYS = 14


def is_sprint(name: str, column: str) -> bool:
    """Whether it is a stretch of time and no release, so that what is left open in one goes on into the next."""
    own = vocabulary.words(name.rpartition("\\")[2])
    if _SPRINT.search(own):
        return True
    return bool(_SPRINT.search(vocabulary.words(column))) and not _RELEASE.search(name.rpartition("\\")[2])


def named_in(cell: str) -> list[str]:
    """The releases that a cell names."""
    return list(dict.fromkeys(name for name in split_list(cell) if name.casefold() not in _UNSET))


@dataclass(frozen=True, eq=False)
class Versions:
    table: Table
    column: str
    days: Days
    """For each row of the table."""
    defects: Mask
    """The rows that count, whatever their release, up to today."""

    @cached_property
    def found(self) -> dict[str, Days]:
        """The days of each release's defects, in order. A defect counts in every release that it names."""
        codes, cells = self.table.distinct(self.column)
        if len(cells) > _MOST_CELLS:
            return {}
        codes = codes[self.defects]
        cell_ends = np.bincount(codes, minlength=len(cells)).cumsum()
        by_cell = np.split(self.days[self.defects][np.argsort(codes)], cell_ends)
        parts = defaultdict(list)
        for cell, days in zip(cells, by_cell, strict=False):
            if len(days):
                for name in named_in(cell):
                    parts[name].append(days)
        return {name: np.sort(np.concatenate(days)) for name, days in parts.items()}

    @cached_property
    def unnamed(self) -> int:
        """How many defects name no release."""
        return int((self.defects & ~self.naming(None)).sum())

    @property
    def several(self) -> bool:
        sizes = sorted(map(len, self.found.values()))
        return len(sizes) > 1 and sizes[-2] > 1 and sizes[-1] < _MAIN_SHARE * (self.defects.sum() - self.unnamed)

    @cached_property
    def last_day(self) -> date:
        """The last day on which any defect was found, but for a stray date a year beyond all the rest."""
        last_days = np.unique(self.days[self.defects])[-4:]
        strays = np.flatnonzero(np.diff(last_days) > _MISTYPED_GAP)
        return last_days[strays[0] if len(strays) else -1].item()  # type: ignore[no-any-return]

    @cached_property
    def likeliest_first(self) -> list[str]:
        """The releases, with the likeliest to be under test first: it has many recent defects, and few old ones."""
        if not self.found:
            return []
        today = np.datetime64(self.last_day)
        median_age = float(np.median((today - self.days[self.defects]).astype(int)))
        memory = max(median_age / _MEMORY_DIVISOR, _LEAST_MEMORY_DAYS)

        def likelihood(name: str) -> float:
            recent = np.exp(-(today - self.found[name]).astype(int).clip(0) / memory).sum()
            return float(recent**2 / (len(self.found[name]) + 10))

        return sorted(self.found, key=likelihood, reverse=True)

    def naming(self, release: str | None) -> Mask:
        """The rows that name this release. With None, the rows that name any release."""
        if release:
            return self.table.where(self.column, lambda cell: release in named_in(cell))
        return self.table.where(self.column, lambda cell: bool(named_in(cell)))

    def naming_any(self, releases: Set[str]) -> Mask:
        return self.table.where(self.column, lambda cell: not releases.isdisjoint(named_in(cell)))

    def may_mean(self, release: str) -> Mask:
        """The rows that name a build of this release, such as "2.0-rc1", or a placeholder, such as "Backlog"."""
        own = _number_of(release)

        def is_vague(cell: str) -> bool:
            numbers = [_number_of(name) for name in named_in(cell)]
            return own in numbers or (bool(numbers) and not any(numbers))

        return self.table.where(self.column, is_vague) if own else np.zeros(len(self.table), bool)

    def spelled(self, name: str) -> str:
        """The release that a user means. Raises `InputError` if no defect names it."""
        if (match := matching(name, list(self.found))) is None:
            raise InputError(
                msg(
                    "No defect has the release “{name}” in “{column}”. Choose from {names}, or move the dates.",
                    name=name,
                    column=self.column,
                    names=self.likeliest_first[:20],
                )
            )
        return match

    def history(self, name: str, like: Calendar, today: date) -> FaultData | None:
        """A release's daily counts from its first defect up to today, with the same days off as `like`."""
        days = self.found[name]
        last = np.datetime64(today)
        days = days[(days <= last) & (last - days < np.timedelta64(limits.INTERVALS, "D"))]
        if not len(days):
            return None
        calendar = replace(like, start=days[0].item())
        end = max(int(calendar.time_by(today)), 1)
        counts = np.bincount(calendar.times_at(days).clip(max=end).astype(int), minlength=end + 1)
        return FaultData.from_counts(counts[1:], calendar=calendar)


def _number_of(name: str) -> str:
    """The version number in a name, without trailing zeros, or "" if it has none."""
    number = re.search(r"\d+(\.\d+)*", name)
    return re.sub(r"(\.0)+$", "", name[: number.end()].casefold().lstrip("v")) if number else ""


def matching(name: str, known: list[str]) -> str | None:
    """The known name that is meant, whatever the case, the width, and a leading "v" or "Version"."""

    def key(text: str) -> str:
        plain = unicodedata.normalize("NFKC", text).casefold().strip()
        return re.sub(r"^(version|release|rel|ver|v)[-_. ]*(?=\d)", "", plain)

    return name if name in known else next((other for other in known if key(other) == key(name)), None)
