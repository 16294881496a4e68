"""The choices that steer reading, and the error that asks for one."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import Literal, get_args

from srgm_core.messages import InputError, Message, msg

Form = Literal["log", "counts", "times"]
Countable = Literal[
    "no_release", "similar_release", "other_sprint", "stale_resolution", "put_off", "same_name", "same_id", "later_row"
]
Grouping = Literal["day", "week", "month"]

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


class Role(StrEnum):
    """What a column can mean."""

    FOUND = "found"
    CLOSED = "closed"
    ID = "id"
    TITLE = "title"
    TYPE = "type"
    STATUS = "status"
    STATUS_CATEGORY = "status_category"
    RESOLUTION = "resolution"
    COMPONENT = "component"
    SEVERITY = "severity"
    VERSION = "version"
    LABELS = "labels"
    PULL_REQUEST = "pull_request"
    HARD = "hard"
    EFFORT = "effort"
    COUNT = "count"
    CLOSED_COUNT = "closed_count"
    OPEN_COUNT = "open_count"
    PERIOD = "period"
    TIME = "time"
    INDICATOR = "indicator"
    RESULT = "result"

    @property
    def meaning(self) -> Message:
        return _MEANINGS[self]


_MEANINGS = {
    Role.FOUND: msg("Date found"),
    Role.CLOSED: msg("Date closed"),
    Role.ID: msg("Id"),
    Role.TITLE: msg("Title"),
    Role.TYPE: msg("Type"),
    Role.STATUS: msg("Status"),
    Role.STATUS_CATEGORY: msg("Status category"),
    Role.RESOLUTION: msg("Resolution"),
    Role.COMPONENT: msg("Component"),
    Role.SEVERITY: msg("Severity"),
    Role.VERSION: msg("Version"),
    Role.LABELS: msg("Labels"),
    Role.PULL_REQUEST: msg("Pull request mark"),
    Role.HARD: msg("Hard defect mark"),
    Role.EFFORT: msg("Test effort"),
    Role.COUNT: msg("Number of defects"),
    Role.CLOSED_COUNT: msg("Defects closed"),
    Role.OPEN_COUNT: msg("Defects open"),
    Role.PERIOD: msg("Period"),
    Role.TIME: msg("Failure time or gap"),
    Role.INDICATOR: msg("Failure indicator"),
    Role.RESULT: msg("Test result"),
}


class Sense(StrEnum):
    """What a status, a severity, a type, a resolution or a test result can mean."""

    OPEN = "open"
    CLOSED = "closed"
    REJECTED = "rejected"
    STANDS = "not_rejected"
    SEVERE = "severe"
    NOT_SEVERE = "not_severe"
    WISH = "wish"
    DEFECT = "defect"
    NOT_A_DEFECT = "not_a_defect"
    PASSED = "passed"
    FAILED = "failed"
    NOT_RUN = "not_run"
    NOT_APPLICABLE = "not_applicable"

    @property
    def phrase(self) -> Message:
        return _PHRASES[self]

    @property
    def alternatives(self) -> set["Sense"]:
        """The senses that a value cannot have together with this one."""
        return {other for senses in SENSES.values() if self in senses for other in senses} - {self}


SENSES: dict[Role, tuple[Sense, ...]] = {
    Role.STATUS: (Sense.OPEN, Sense.CLOSED, Sense.REJECTED),
    Role.SEVERITY: (Sense.SEVERE, Sense.NOT_SEVERE, Sense.WISH),
    Role.TYPE: (Sense.DEFECT, Sense.NOT_A_DEFECT),
    Role.RESOLUTION: (Sense.STANDS, Sense.REJECTED),
    Role.RESULT: (Sense.PASSED, Sense.FAILED, Sense.NOT_RUN, Sense.NOT_APPLICABLE),
}
"""What the values of each role can mean."""

_PHRASES = {
    Sense.OPEN: msg("open"),
    Sense.CLOSED: msg("closed"),
    Sense.REJECTED: msg("rejected"),
    Sense.STANDS: msg("not rejected"),
    Sense.SEVERE: msg("severe"),
    Sense.NOT_SEVERE: msg("not severe"),
    Sense.WISH: msg("a wish"),
    Sense.DEFECT: msg("a defect"),
    Sense.NOT_A_DEFECT: msg("not a defect"),
    Sense.PASSED: msg("passed"),
    Sense.FAILED: msg("failed"),
    Sense.NOT_RUN: msg("not run"),
    Sense.NOT_APPLICABLE: msg("not applicable"),
}


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)

    @cached_property
    def cache_key(self) -> tuple[str, bytes]:
        """What a cache knows the file by, so that it does not keep the content alive."""
        return self.name, hashlib.sha256(self.content).digest()


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Every choice about reading. None means "work it out from the file". docs/reference/input.md describes each."""

    sheet: str | None = None
    tally_sheet: str | None = None
    encoding: str | None = None
    form: Form | None = None
    date_column: str | None = None
    count_column: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """A role's name -> its column, or "" for none."""
    day_first: bool | None = None
    year_first: bool | None = None
    year: int | None = None
    """The year of the earliest date, where dates have none."""
    fill_down: bool = False
    """Whether an empty date means the one above."""
    timezone: str | None = None
    decimal: Literal[".", ","] | None = None
    cumulative: bool | None = None
    effort_cumulative: bool | None = None
    dates_mark: Literal["start", "end"] | None = None
    keep: Literal["defects", "all"] = "defects"
    keep_repeats: bool = False
    keep_pull_requests: bool = False
    types: tuple[str, ...] | None = None
    rejections: tuple[str, ...] | None = None
    filters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    release: str | None = None
    """The one release that counts, from the version column. "" says that all are meant to count together."""
    hard_values: tuple[str, ...] | None = None
    open_values: tuple[str, ...] | None = None
    severe_values: tuple[str, ...] | None = None
    values_seen: tuple[str, ...] = ()
    """The log's values when `types`, `rejections`, `open_values` and `severe_values` were chosen. Empty for all."""
    meanings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """A sense's name -> values that have it."""
    confirmed: tuple[str, ...] = ()
    """The other guesses that are right: a topic, or "topic:date" for its rows up to that day, or "topic:id"."""
    also_count: tuple[Countable, ...] = ()
    """The guesses that are wrong, so that their rows count as open defects, or as test cases of their own."""
    rows_before: int = 0
    last_before: date | None = None
    last_rows_before: int = 0
    """The number of dated rows in an earlier export, the last of their dates, and the number that have that date."""
    accepted_before: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """A known issue's key -> its severity, date found and title when it was accepted."""
    open_before: tuple[str, ...] = ()
    """The severe defects that were open in an earlier export, each as its date found, a space, and its id or title."""
    start: date | None = None
    end: date | None = None
    start_time: float | None = None
    end_time: float | None = None
    group: Grouping = "day"
    working_days: bool = False
    weekend: tuple[Weekday, ...] | None = None
    """The days that `working_days` takes off the clock."""
    holidays: tuple[date, ...] = ()
    country: str | None = None
    """The code of the country whose holidays are days off, with any subdivision, as in "GB-ENG"."""
    year_end_break: bool = False
    """Whether 29 December to 3 January are days off, as is usual in Japan."""
    pauses: tuple[date, ...] = ()
    tested_through: date | float | None = None
    unit: str | None = None

    def column_for(self, role: Role) -> str | None:
        """The column that the user chose for a role: "" for none, and None for no choice."""
        short = {Role.FOUND: self.date_column, Role.COUNT: self.count_column}.get(role)
        return self.columns.get(role) if short is None else short


@dataclass(frozen=True)
class Choice:
    """One answer to a question, and the options that give it."""

    label: Message
    options: Mapping[str, object]


class AmbiguityError(InputError):
    """The file can be read in more than one way. Each of `.choices` has a `label`, and `options` for `read`.

    >>> import io
    >>> import srgm_core as srgm
    >>> try:
    ...     srgm.read(io.StringIO("Created\\n01/02/2025\\n02/03/2025\\n03/03/2025"))
    ... except srgm.AmbiguityError as error:
    ...     print([choice.options["day_first"] for choice in error.choices])
    [True, False]
    """

    def __init__(self, message: Message, choices: list[Choice]) -> None:
        super().__init__(message)
        self.choices = tuple(choices)

    def __str__(self) -> str:
        def arguments(choice: Choice) -> str:
            return ", ".join(f"{name}={value!r}" for name, value in choice.options.items())

        return " ".join([str(self.message), *(f"{c.label}: {arguments(c)}." for c in self.choices)])
