"""Which sheets of a file hold the test cases, and how to read them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from srgm_core.case_entries import Entries
from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.cases import tallies
from srgm_core.reading.cases.executions import read_sheet
from srgm_core.reading.cases.layout import CaseLayout, Round, case_layout
from srgm_core.reading.cases.results import Results
from srgm_core.reading.cases.timing import counted_until
from srgm_core.reading.formats.reports import COLUMNS, Report, is_report
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.forms.not_defects import is_about_defects
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions, Role
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table, combine

_MOST_RESULTS = 8  # different values in a column that is offered as that of the results
_MOST_COLUMNS = 0.6  # the share that two sheets of one specification have in common


def lists_results(table: Table, options: ReadOptions) -> bool:
    """Whether its rows are test cases or executions, and not defects that were tested again."""
    layout = case_layout(table, ReadOptions(meanings=options.meanings))
    if layout is None:
        return False
    results = [columns.result for columns in layout.rounds]
    return not is_about_defects(Columns(table, ReadOptions()), results)


def table_of_cases(name: str, sheets: Mapping[str, Table], options: ReadOptions) -> Table:
    """Sheets of results count together, as when each feature has its own. Raises `InputError`."""
    sheets = {sheet: table for sheet, table in sheets.items() if not vocabulary.means_example(sheet)} or sheets
    tables = list(sheets.values())
    if len(tables) == 1:
        return tables[0]
    with_results = {sheet: table for sheet, table in sheets.items() if lists_results(table, options)}
    said = {sheet: tallies.names_cases(table) for sheet, table in sheets.items() if tallies.is_tally(table)}
    with_tallies = {sheet: sheets[sheet] for sheet in said if said[sheet] is (any(said.values()) or None)}
    first = next(iter(with_results.values()), None)
    alike = [table for table in tables if _is_alike(table, first, options)] if first is not None else []
    if alike and all(table in alike for table in with_results.values()):
        return combine(alike)
    possible = with_results or with_tallies
    if len(possible) > 1:
        question = msg(
            "Several sheets of {name} could hold the test cases: {sheets}. Which is it?",
            name=name,
            sheets=list(possible)[:30],
        )
        choices = [Choice(msg("Sheet “{sheet}”", sheet=sheet), {"sheet": sheet}) for sheet in list(possible)[:30]]
        raise AmbiguityError(question, choices)
    return next(iter(possible.values()), tables[0])


def _is_alike(table: Table, with_results: Table, options: ReadOptions) -> bool:
    """Whether it has the same columns of results, and most of the others. It may have no result yet."""
    layout = case_layout(with_results, ReadOptions(meanings=options.meanings))
    assert layout
    shared = set(table.columns) & set(with_results.columns)
    needed = {columns.result for columns in layout.rounds} | {layout.case_id or layout.row_id} - {None}
    return needed <= shared and len(shared) > _MOST_COLUMNS * max(len(table.columns), len(with_results.columns))


def in_own_files(
    tables: Sequence[tuple[Table, ReadOptions]], reading: Reading, total: int | None = None
) -> Results | Entries:
    """Lists of results count together, and outrank a tally. Each has its own options. Raises `InputError`."""
    is_one_of_several = sum(len(table.parts) for table, _options in tables) > 1
    sheets = []
    daily = []
    if all(isinstance(part := one[0].parts[0], Report) and not (part.rows or part.unfinished) for one in tables):
        raise InputError(msg("{name} lists no test. Check that the tests ran.", name=tables[0][0].parts[0].name))
    # Reports that follow each other are read as one table, since each table costs as much as hundreds of tests.
    for _key, group in groupby(tables, lambda one: is_report(one[0]) or one[0]):
        together, own_options = zip(*group, strict=True)
        table = combine(together)
        options = replace(_dated_like(reading, own_options[0]), meanings=reading.options.meanings)
        if layout := _layout(table, options):
            sheets.append(read_sheet(table, layout, reading, options, is_one_of_several=is_one_of_several))
        else:
            daily.append((table, options))
    names = [table.parts[0].name for table, _options in daily]
    if sheets:
        return Results(tuple(sheets), reading.options, counted_until(reading), tuple(names))
    if len(daily) > 1:  # they may be two teams', or two versions of one
        raise InputError(msg("Several files hold daily tallies of cases: {names}. Put them in one sheet.", names=names))
    table, options = daily[0]
    return tallies.in_own_sheet(table.parts[0].name, table, reading, options, total)


def _layout(table: Table, options: ReadOptions) -> CaseLayout | None:
    """None for a daily tally. Raises `InputError` for a table that shows no test cases."""
    if is_report(table):
        result, suite, group, name, project, key, time = COLUMNS
        return CaseLayout([Round(result, time)], False, None, None, [name], [suite, group, key], [project], [], None)
    layout = case_layout(table, options)
    if layout or tallies.is_tally(table):
        return layout
    if layout := case_layout(table, options, is_of_cases=True):
        return layout
    few_values = [column for column in table.columns if 1 < len(set(table.sample(column))) <= _MOST_RESULTS]
    choices = [Choice(msg("Use “{column}”", column=name), {"columns": {Role.RESULT: name}}) for name in few_values]
    raise AmbiguityError(
        msg(
            "{name} shows no test cases. It needs a column of results such as Pass and Fail, which you can choose; or "
            "a column of dates beside Cases run, Cases left, or OK and NG.",
            name=table.parts[0].name,
        ),
        choices[:_MOST_RESULTS],
    )


def _dated_like(reading: Reading, options: ReadOptions) -> ReadOptions:
    """The dates in a file of cases are read as the log's are, unless the options say otherwise."""
    calendar = reading.data.calendar
    like_log = {
        "day_first": reading.options.day_first,
        "year_first": reading.options.year_first,
        "timezone": reading.options.timezone,
        "year": calendar.start.year if calendar else None,
    }
    unset = {name: value for name, value in like_log.items() if getattr(options, name) is None}
    return replace(options, **unset)  # type: ignore[arg-type]
