"""One visitor's work: the files, how they were read, and the settings."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

import pandas as pd

from srgm_app.project.readings import reading_of
from srgm_app.project.schema import checked
from srgm_app.project.settings import HistorySettings, Settings
from srgm_app.project.source import Draft, Source
from srgm_core.data import FaultData
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.planning.readiness.open_defects import OpenDefects
from srgm_core.reading.files import load
from srgm_core.reading.options import File
from srgm_core.reading.release_dates import read_release_dates
from srgm_core.reading.result import Reading
from srgm_core.reading.sizes import read_sizes
from srgm_core.reading.table import Table
from srgm_core.samples import DEFAULT_SAMPLE

MIN_FAULTS_TO_LOAD = 3
_OPTIONS_KEEPING_ROWS = {
    "end",
    "end_time",
    "tested_through",
    "tally_sheet",
    "open_values",
    "severe_values",
    "meanings",
    "confirmed",
    "also_count",
}
_serials = count()


class Project:
    def __init__(
        self, source: Source | None = None, settings: Settings | None = None, fewest: int = MIN_FAULTS_TO_LOAD
    ) -> None:
        """Raises `InputError` if the source cannot be read."""
        self.source = source or Source.of(DEFAULT_SAMPLE)
        self.settings = settings or self.source.starting_settings()
        self.draft: Draft | None = None
        self.reading = _read(self.source, partial(load, self.source.files, self.source.options), fewest)
        self.serial = next(_serials)
        """Tells this reading from every other, for the keys of widgets that hold on to their content."""
        self._take_tables_that_came_along()

    @property
    def data(self) -> FaultData:
        return self.reading.data

    @property
    def editing(self) -> Source:
        """The source that the Data page's controls act on."""
        return self.draft.source if self.draft else self.source

    @property
    def editing_table(self) -> Table | None:
        return self.draft.table if self.draft else self.reading.table

    def offer(self, source: Source) -> None:
        """Use this source if it can be read. Otherwise keep it as the draft, and change nothing else."""
        table = self.editing_table if source.has_table_of(self.editing) else None
        try:
            table = load(source.files, source.options) if table is None else table
            loaded = table
            reading = _read(source, lambda: loaded)
        except InputError as problem:
            self.draft = Draft(source, table, problem)
            return
        other_files = source.files != self.source.files
        if other_files and source.earlier and not _convertible(self.data, reading.data):
            clash = msg(
                "This export counts in {unit}, and the one before in {other}. Set its time unit, or load it as new.",
                unit=reading.data.unit.plural,
                other=self.data.unit.plural,
            )
            self.draft = Draft(source, table, InputError(clash))
            return
        if reading.release != self.reading.release:
            self._change_opinion_to(reading.release)
        notes = self._carry_settings_to(source, reading)
        self.source = replace(source, sorting_notes=(*source.sorting_notes, *notes)) if notes else source
        self.reading = reading
        self.draft = None
        self.serial = next(_serials)
        self._take_tables_that_came_along()

    def take_release_dates(self, file: File, other_releases: Iterable[str] = ()) -> list[Message]:
        """Take the dates in a table, and give notes on the rows not used. Raises `InputError`."""
        in_log = self.reading.versions.found if self.reading.versions else ()
        known = list(dict.fromkeys([*in_log, *other_releases]))
        dates, notes = read_release_dates(file, known, self.source.options)
        self.settings.history.dates |= checked(HistorySettings, {"dates": dates}).dates
        return notes

    def _take_tables_that_came_along(self) -> None:
        notes = list(self.source.sorting_notes)
        for file in self.source.release_dates:
            try:
                unused = self.take_release_dates(file)
            except InputError as error:
                notes.append(error.message)
            else:
                notes += [msg("The release dates come from {name}.", name=file.name), *unused]
        for file in self.source.sizes:
            try:
                self.settings.defects.take(read_sizes(file))
            except InputError as error:
                notes.append(msg("The sizes in {name} are not used. {why}", name=file.name, why=error.message))
            else:
                notes.append(msg("The components' sizes come from {name}.", name=file.name))
        if self.source.release_dates or self.source.sizes:
            self.source = replace(self.source, release_dates=(), sizes=(), sorting_notes=tuple(notes))

    def _change_opinion_to(self, release: str | None) -> None:
        """An opinion belongs to its release."""
        settings = self.settings
        if settings.opinion:
            settings.other_opinions[self.reading.release or ""] = settings.opinion
        settings.opinion = settings.other_opinions.pop(release or "", "")

    def _carry_settings_to(self, source: Source, reading: Reading) -> list[Message]:
        """Keep or convert the settings that still mean the same for the new source. Says what another log inherits."""
        data = reading.data
        other_files = source.files != self.source.files
        other_unit = data.unit != self.data.unit
        other_log = other_files and source.earlier is None
        if other_log and (source.sample or self.source.sample or not _convertible(self.data, data)):
            self.settings = source.starting_settings()  # lengths in another unit, or a sample's, would mislead
            return []
        settings = self.settings
        if other_unit and _convertible(self.data, data):
            settings.stretch_clock(self.data.unit.in_units_of(data.unit))
        if other_log:  # it may use the same ids, and has its own test cases
            settings.criteria.accepted = []
            settings.criteria.total_cases = None
            settings.defects.cases = {}
            settings.opinion = ""
            settings.other_opinions = {}
        elif other_files:
            by_row = {defect.key for defect in OpenDefects(self.reading, frozenset()).severe if defect.by_row}
            settings.criteria.accepted = [key for key in settings.criteria.accepted if key not in by_row]
        if other_files:
            settings.typed.active = False
        if other_unit or source.earlier is None:
            settings.release.held_defaults = {}
        if data.total != self.data.total and source.earlier is None:
            settings.simulation.capacity = None
        if not other_log:
            return []
        if not _begin_alike(self.reading, reading):  # another product
            settings.history = HistorySettings()
            settings.defects = replace(settings.defects, sizes={})
        inherited = {
            msg("Exit criteria"): settings.criteria.are_set,
            msg("Costs and limits"): settings.release.has_costs,
            msg("Release dates"): settings.history.dates or settings.history.times,
            msg("Sizes"): settings.defects.sizes,
        }
        names = [name for name, is_set in inherited.items() if is_set]
        kept = msg("These settings are kept from {name}, so check them: {names}.", name=self.source.title, names=names)
        return [kept] if names else []

    def change(self, **options: Any) -> None:
        """Read the same files with some options changed."""
        # Once other rows are counted, the result cannot be compared with the export before. Moving today keeps the
        # comparison, and so does correcting a draft, unless the correction chooses another release.
        comparable = options.keys() <= _OPTIONS_KEEPING_ROWS or (self.draft and "release" not in options)
        earlier = self.editing.earlier if comparable else None
        self.offer(replace(self.editing, options=replace(self.editing.options, **options), earlier=earlier))


def _convertible(one: FaultData, other: FaultData) -> bool:
    """Whether what was typed for one history can serve for the other: on the same clock, or on two calendars."""
    return one.unit == other.unit or bool(one.calendar and other.calendar)


def _begin_alike(one: Reading, other: Reading) -> bool:
    """Whether two files seem to be exports of one log: they have the same columns, and the same first day."""

    def first_day(reading: Reading) -> object:
        return reading.first_date if reading.fates is None else pd.Series(reading.fates.found).min()

    return (
        one.table.columns == other.table.columns and first_day(one) is not None and first_day(one) == first_day(other)
    )


def _read(source: Source, table: Callable[[], Table], fewest: int = MIN_FAULTS_TO_LOAD) -> Reading:
    reading = reading_of(source, table)
    if reading.data.total < fewest:
        raise InputError(
            msg_n(
                "Only {n} defect is counted, and a curve needs at least {needed}. Widen the filters or add data.",
                "Only {n} defects are counted, and a curve needs at least {needed}. Widen the filters or add data.",
                reading.data.total,
                needed=fewest,
            )
        )
    return reading
