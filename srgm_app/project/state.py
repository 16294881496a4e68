"""One visitor's work: the data, how it was read, and the settings."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from srgm_app.project.analysis import Analysis
from srgm_app.project.lineage import Lineage, added_name, histories, lineage, named_alike
from srgm_app.project.schema import checked
from srgm_app.project.settings import HistorySettings, Settings
from srgm_app.project.source import AddedFile, Draft, Source
from srgm_app.project.standing import Standing
from srgm_app.project.terms import Defaults, Terms, defaults, given, terms
from srgm_app.project.typed import TypedModel
from srgm_core.data import FaultData
from srgm_core.forecasting.cases import Cases
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.messages import InputError, Message, msg, msg_n
from srgm_core.reading.account import Reason
from srgm_core.reading.cases import in_own_file, in_same_sheet
from srgm_core.reading.files import load
from srgm_core.reading.interpreting import interpret
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.release_dates import read_release_dates
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table
from srgm_core.samples import DEFAULT_SAMPLE

MIN_FAULTS_TO_LOAD = 3
_SAME_ROWS = {"end", "end_time", "tested_through", "open_values", "severe_values"}


class Project:
    def __init__(
        self, source: Source | None = None, settings: Settings | None = None, fewest: int = MIN_FAULTS_TO_LOAD
    ) -> None:
        """Raises `InputError` if the source cannot be read."""
        self.source = source or Source.of(DEFAULT_SAMPLE)
        self.settings = settings or self.source.starting_settings()
        self.draft: Draft | None = None
        self.analysis = Analysis(_read(load(self.source.files, self.source.options), self.source.options, fewest))

    @property
    def reading(self) -> Reading:
        return self.analysis.reading

    @property
    def data(self) -> FaultData:
        return self.reading.data

    @property
    def cases(self) -> Cases | None:
        """Raises `InputError` if they cannot be read, as when today was moved to before them."""
        return self._cases_in(self.source.cases)

    def _cases_in(self, added: AddedFile | None) -> Cases | None:
        def read() -> Cases | None:
            if added is None:
                entries = in_same_sheet(self.reading, self.source.options)
                return Cases(*entries) if entries else None
            return Cases(*in_own_file(added.file.name, load([added.file], added.options), self.reading, added.options))

        return self.analysis.once(("cases", added and added.file, repr(added and added.options)), read)

    def add_cases(self, file: File, **answers: Any) -> None:
        """Raises `InputError`, and then nothing is changed. Dates are read as the log's are."""
        own, calendar = self.source.options, self.data.calendar
        like = ReadOptions(
            day_first=own.day_first, year_first=own.year_first, year=calendar.start.year if calendar else None
        )
        self._cases_in(added := AddedFile(file, replace(like, **answers)))
        self.source = replace(self.source, cases=added)

    def remove_cases(self) -> None:
        self.source = replace(self.source, cases=None)

    @property
    def data_with_effort(self) -> FaultData:
        """Where the history has no effort of its own, the test cases run serve as that."""
        with suppress(InputError):
            if self.data.effort is None and (cases := self.cases):
                return self.analysis.once((cases, "as effort"), lambda: cases.as_effort(self.data))
        return self.data

    @property
    def usual(self) -> Defaults:
        return defaults(self.data, self.settings.release)

    @property
    def terms(self) -> Terms:
        """Raises `InputError` for impossible costs."""
        return terms(self.data, self.settings.release, self.field_ratio, self.standing.severe_share)

    @property
    def lineage(self) -> Lineage:
        added, settings = self.source.added, self.settings.history
        files = tuple((one.file, repr(one.options)) for one in added)

        def others() -> dict[str, FaultData]:
            return histories(self.reading, [(one.file.name, one.read()) for one in added])

        key = (files, repr((settings.dates, settings.times, settings.left_out)))
        return self.analysis.once(key, lambda: lineage(self.reading, self.analysis.once(files, others), settings))

    @property
    def field_ratio(self) -> float:
        return self.settings.release.field_ratio or self.lineage.field_ratio or 1.0

    @property
    def forecast(self) -> Forecast:
        """What is to come as things are planned. A typed or default ratio of field to test overrides the learnt one."""
        informed, ratio = self.lineage.informed, self.field_ratio
        if self.settings.release.field_ratio is None and self.lineage.field_ratio:
            return informed
        return self.analysis.once((informed, ratio), lambda: informed.with_field_ratio(ratio))

    @property
    def horizon(self) -> float:
        return self.data.end + given(self.settings.simulation.horizon, self.usual.horizon)

    @property
    def typed(self) -> TypedModel | None:
        return TypedModel(self.settings.typed) if self.settings.typed.active else None

    @property
    def standing(self) -> Standing:
        key = (self.forecast, self.field_ratio, accepted := frozenset(self.settings.criteria.accepted))
        return self.analysis.once(key, lambda: Standing(self.reading, accepted, self.forecast, self.field_ratio))

    @property
    def testing_forecast(self) -> Forecast:
        """What is to come if testing goes on. Dates are compared on this one."""
        return self.lineage.informed.under_continued_testing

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
            reading = _read(table, source.options)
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
        self._carry_settings_to(source, reading.data)
        self.source, self.draft, self.analysis = source, None, Analysis(reading)

    def _carry_settings_to(self, source: Source, data: FaultData) -> None:
        """Keep those that still mean the same, and convert those that can be."""
        other_files, other_unit = source.files != self.source.files, data.unit != self.data.unit
        other_log = other_files and source.earlier is None
        if other_log and (source.sample or self.source.sample or not _convertible(self.data, data)):
            self.settings = source.starting_settings()  # lengths in another unit, or a sample's, would mislead
            return
        settings = self.settings
        if other_unit and _convertible(self.data, data):
            settings.stretch_clock(self.data.unit.in_units_of(data.unit))
        if other_log:  # it may use the same ids, and has its own test cases
            settings.criteria.accepted, settings.criteria.total_cases = [], None
        elif other_files:
            by_row = {defect.key for defect in self.standing.severe_open if defect.by_row}
            settings.criteria.accepted = [key for key in settings.criteria.accepted if key not in by_row]
        if other_files:
            settings.typed.active = False
        if other_unit or source.earlier is None:
            settings.release.held_defaults = {}
        if data.total != self.data.total and source.earlier is None:
            settings.simulation.capacity = None

    def change(self, **options: Any) -> None:
        """Read the same files with some options changed."""
        # Other rows cannot be compared with the export before. A draft is still being settled, and today may move.
        comparable = options.keys() <= _SAME_ROWS or (self.draft and "release" not in options)
        earlier = self.editing.earlier if comparable else None
        self.offer(replace(self.editing, options=replace(self.editing.options, **options), earlier=earlier))

    def choose_release(self, name: str | None) -> None:
        """A filter on the version column, and dates that were set for the release before, give way."""
        options, versions = self.editing.options, self.reading.versions
        column = versions.column if versions else None
        filters = {
            key: values for key, values in options.filters.items() if self.reading.table.column_named(key) != column
        }
        end = None if self.replaying else options.end
        self.change(release=name, filters=filters if name else options.filters, start=None, end=end)

    @property
    def replaying(self) -> bool:
        """Whether today was set back to the release day."""
        own, options = self.lineage.own, self.source.options
        if own.released_at is None or Reason.LATE not in self.reading.account.left_out:
            return False
        as_set = options.end == own.day if own.day else options.end_time == own.released_at + (options.start_time or 0)
        return as_set or own.released_at == self.data.end

    def set_release_dates(self, file: File) -> list[Message]:
        """Take the dates in a table, and give notes on the rows not used. Raises `InputError`."""
        in_log = self.reading.versions.found if self.reading.versions else ()
        known = list(dict.fromkeys([*in_log, *(other.name for other in self.lineage.others)]))
        dates, notes = read_release_dates(file, known, self.source.options)
        self.settings.history.dates |= checked(HistorySettings, {"dates": dates}).dates
        return notes

    @property
    def options_for_added(self) -> ReadOptions:
        """How another release's file is read: on the same kind of clock."""
        own = self.source.options
        return ReadOptions(working_days=own.working_days, holidays=own.holidays, country=own.country, unit=own.unit)

    def add_file(self, added: AddedFile) -> None:
        """Raises `InputError` if it cannot be read, or not be set beside this history."""
        other, name = added.read(), added_name(added.file.name)
        other.data.unit.in_units_of(self.data.unit)
        if name == self.reading.release or name in histories(self.reading, []):
            raise InputError(msg("The log already has a release “{name}”. Rename the file to add it.", name=name))
        if any(added_name(one.file.name) == name and one.file.name != added.file.name for one in self.source.added):
            raise named_alike(name)
        if not histories(replace(self.reading, release=None), [(added.file.name, other)]):
            raise InputError(msg("{name} has no defect up to today. Add an earlier release.", name=added.file.name))
        self.remove_file(added.file.name)
        self.source = replace(self.source, added=(*self.source.added, added))

    def remove_file(self, name: str) -> None:
        self.source = replace(self.source, added=tuple(one for one in self.source.added if one.file.name != name))


def _convertible(one: FaultData, other: FaultData) -> bool:
    """Whether what was typed for one history can serve for the other: on the same clock, or on two calendars."""
    return one.unit == other.unit or bool(one.calendar and other.calendar)


def _read(table: Table, options: ReadOptions, fewest: int = MIN_FAULTS_TO_LOAD) -> Reading:
    reading = interpret(table, options)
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
