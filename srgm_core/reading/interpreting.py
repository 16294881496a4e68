"""A table to the history in it."""

from collections.abc import Iterator
from dataclasses import astuple, replace
from datetime import date
from typing import cast

from srgm_core.messages import InputError, msg
from srgm_core.reading.cases.tallies import last_filled_day
from srgm_core.reading.counts.by_period import files_as_modules, read_counts
from srgm_core.reading.counts.case_columns import columns_of
from srgm_core.reading.counts.failure_times import read_times
from srgm_core.reading.forms.layout import find_layout
from srgm_core.reading.forms.roles import NoDatesError
from srgm_core.reading.logs.reader import read_log
from srgm_core.reading.logs.undated import without_any_dates
from srgm_core.reading.meanings.guesses import Answer, Effect, Guess, Topic
from srgm_core.reading.options import AmbiguityError, ReadOptions, Role
from srgm_core.reading.public_holidays import calendar_notes
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table
from srgm_core.reading.vocabulary import is_known, meaning

_TRIALS = 12


def interpret(table: Table, options: ReadOptions) -> Reading:
    """The history in a table. Where no answer to a question would lead to one, the real obstacle is raised instead."""
    try:
        return _interpret(table, options)
    except AmbiguityError as question:
        obstacle = _obstacle(table, options, question, iter(range(_TRIALS)))
        raise _on_its_sheet(table, obstacle or question) from None
    except NoDatesError as error:
        raise _on_its_sheet(table, InputError(without_any_dates(table, options) or error.message)) from None
    except InputError as error:
        raise _on_its_sheet(table, error) from None


def _on_its_sheet(table: Table, error: InputError) -> InputError:
    """In a workbook of several sheets, the error names the one that it is about."""
    part = table.parts[0]
    if len(part.sheets) < 2:
        return error
    message = msg("Sheet “{sheet}”: {problem}", sheet=part.sheet, problem=error.message)
    return AmbiguityError(message, list(error.choices)) if isinstance(error, AmbiguityError) else InputError(message)


def leads_somewhere(table: Table, options: ReadOptions) -> bool:
    """Whether the table can be read, at once or after a question."""
    try:
        interpret(table, options)
    except InputError as error:
        return isinstance(error, AmbiguityError)
    return True


def _obstacle(table: Table, options: ReadOptions, question: AmbiguityError, trials: Iterator[int]) -> InputError | None:
    """The error that the first answer leads to, if every answer leads to one. None once the `trials` run out."""
    first = None
    for choice in question.choices:
        if next(trials, None) is None:
            return None
        answered = replace(options, **choice.options)  # type: ignore[arg-type]
        try:
            _interpret(table, answered)
        except AmbiguityError as further:
            if (stop := _obstacle(table, answered, further, trials)) is None:
                return None
        except InputError as error:
            stop = error
        else:
            return None
        first = first or stop
    return first


def _interpret(table: Table, options: ReadOptions) -> Reading:
    layout = find_layout(table, options)
    if options.release and Role.VERSION not in layout.columns:
        raise InputError(
            msg(
                "The release “{name}” is asked for, but no column holds versions. Choose that column, or no release.",
                name=options.release,
            )
        )
    if layout.form == "counts" and (modular := files_as_modules(table, layout)):
        table, layout = modular
    read_form = {"log": read_log, "counts": read_counts, "times": read_times}[layout.form]
    reading = read_form(table, layout, options)
    if layout.form == "log" and (tally := table.parts[0].tally):
        reading = read_log(table, layout, options, last_filled_day(tally, reading, options))
    if not reading.data.total:
        raise InputError(msg("The table counts no defects at all. Check that the right column is chosen."))
    reading = _with_tested_through(replace(reading, options=options), options.tested_through)
    if calendar := reading.data.calendar:
        notes = calendar_notes(options, calendar.start.year, calendar.date_at(reading.data.end).year)
        reading = replace(reading, notes=(*reading.notes, *notes))
    return reading if layout.form == "log" else _with_unused_columns(reading)


def _with_unused_columns(reading: Reading) -> Reading:
    """Name the columns that are not understood. Beside them, or with a module each, the rows may be no periods."""
    table, roles, options = reading.table, reading.layout.columns, reading.options
    used = {*roles.values(), *astuple(columns_of(table, alone=False))}
    unused = [name for name in table.columns if name not in used and table.sample(name) and meaning(name) != Role.COUNT]
    if unknown := [msg("“{value}”", value=name) for name in unused if not is_known(name)]:
        note = msg("These columns are not understood, and the history does not use them: {names}.", names=unknown[:8])
        reading = replace(reading, notes=(*reading.notes, note))
    if reading.layout.form != "counts" or Role.PERIOD in options.columns or Topic.PERIODS in options.confirmed:
        return reading
    modules = roles.get(Role.COMPONENT)
    lists_modules = modules is not None and table.cells[modules].iloc[reading.account.counted].is_unique
    lacks_periods = Role.PERIOD not in roles and bool(unused or modules)
    if not (lists_modules or lacks_periods):
        return reading
    statement = msg("the rows are periods of equal length, in the order of time")
    guess = Guess(statement, Effect.DATED, reading.account.counted, (Answer("confirmed", Topic.PERIODS.value),))
    note = msg("It is assumed that {guess}. If a column has their times, choose it as the period.", guess=statement)
    return replace(reading, notes=(*reading.notes, note), cautions=(*reading.cautions, note), table_guesses=(guess,))


def _with_tested_through(reading: Reading, through: date | float | None) -> Reading:
    if through is None:
        return reading
    calendar = reading.data.calendar
    if isinstance(through, date) != (calendar is not None):
        raise InputError(msg("The option tested_through takes a date, or for data without dates a number."))
    time = calendar.time_by(through) if calendar and isinstance(through, date) else through
    return replace(reading, data=replace(reading.data, tested_through=cast(float, time)))
