"""What a project is read from: its files, and the options to read them by."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import PurePath
from typing import Annotated, Self

from pydantic import Field

from srgm_app.project.settings import Amount, CriteriaSettings, DefectSettings, HistorySettings, Settings
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.planning.release.verdict import State
from srgm_core.reading.files import load
from srgm_core.reading.interpreting import interpret
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table
from srgm_core.samples import DEFAULT_SAMPLE, SAMPLES, Sample


@dataclass(frozen=True)
class Snapshot:
    """Where the project stood with the export before. Its times count from `start`."""

    start: date | None
    unit: str
    today: Amount
    found: int
    state: State | None
    release: Amount | None
    forecast: Annotated[list[tuple[Amount, float, float, float]], Field(min_length=1)]
    """Times, each with the 5, 50 and 95% quantiles of the new defects up to it."""
    chance: float | None = None
    still_open: int | None = None
    severe: list[str] | None = None
    """The open severe defects, each as its date and name."""
    criteria: CriteriaSettings | None = None
    history: HistorySettings | None = None
    """These two are what `chance` and `release` were worked out under."""


@dataclass(frozen=True)
class AddedFile:
    """An earlier release that is not in the log, or a file of test cases."""

    file: File
    options: ReadOptions = field(default_factory=ReadOptions)

    @property
    def release_name(self) -> str:
        return PurePath(self.file.name).stem or self.file.name

    @cached_property
    def reading(self) -> Reading:
        """The file read as a history. Raises `InputError`."""
        return interpret(load([self.file], self.options), self.options)


@dataclass(frozen=True)
class Source:
    files: tuple[File, ...]
    options: ReadOptions = field(default_factory=ReadOptions)
    sample: str | None = None
    earlier: Snapshot | None = None
    added: tuple[AddedFile, ...] = ()
    cases: tuple[AddedFile, ...] = ()
    release_dates: tuple[File, ...] = ()
    sizes: tuple[File, ...] = ()
    """These two are tables that came with the log. They go into the settings once the log can be read."""
    sorting_notes: tuple[Message, ...] = ()
    """Which of the files that came together was taken for what. The last three fields are not saved."""

    @classmethod
    def of(cls, sample: Sample) -> Self:
        cases = (AddedFile(sample.cases_file),) if sample.cases_file else ()
        return cls((sample.file,), sample.options, sample.name, cases=cases)

    @property
    def every_file(self) -> tuple[File, ...]:
        extras = [extra.file for extra in (*self.added, *self.cases)]
        return (*self.files, *extras)

    @property
    def title(self) -> Message:
        if self.sample:
            return SAMPLES[self.sample].title
        if len(self.files) == 1:
            return msg("{name}", name=self.files[0].name)
        return msg_n(
            "{name} and {n} more file", "{name} and {n} more files", len(self.files) - 1, name=self.files[0].name
        )

    def starting_settings(self) -> Settings:
        dates = SAMPLES[self.sample].release_dates if self.sample else {}
        criteria = CriteriaSettings()
        defects = DefectSettings()
        if self.sample == DEFAULT_SAMPLE.name:
            criteria = CriteriaSettings(
                ticked=["open_defects", "open_severe", "new_defects", "falling"],
                open_defects=20,
                open_severe=1,
                new_defects=15,
                period=30,
            )
            defects = DefectSettings(defects_from=6, defects_to=14, tests_from=60, tests_to=110)
            defects.take(DEFAULT_SAMPLE.sizes)
        return Settings(criteria=criteria, defects=defects, history=HistorySettings(dates=dict(dates)))

    def has_table_of(self, other: "Source") -> bool:
        def key(source: Source) -> tuple[object, ...]:
            return source.files, source.options.sheet, source.options.tally_sheet, source.options.encoding

        return key(self) == key(other)


@dataclass(frozen=True)
class Draft:
    """A source that could not be read yet. It waits for a correction while the earlier data stay in use."""

    source: Source
    table: Table | None
    problem: InputError
