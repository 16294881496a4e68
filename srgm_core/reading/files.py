"""Files to one table. A file's kind is told from its content, never from its name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.formats import delimited, json_records, junit, markup, reports, xml_records
from srgm_core.reading.formats.encoding import decode
from srgm_core.reading.formats.grid import Cells, from_cells, from_frame
from srgm_core.reading.formats.workbooks import Sheet, is_workbook, read_sheets
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.forms.layout import Layout, find_layout
from srgm_core.reading.forms.not_defects import results_column
from srgm_core.reading.interpreting import leads_somewhere
from srgm_core.reading.options import AmbiguityError, Choice, File, ReadOptions, Role
from srgm_core.reading.table import Part, Table, combine

_SEPARATORS = {",": msg("commas"), ";": msg("semicolons"), "\t": msg("tabs"), " ": msg("spaces")}
_COLUMNS_COMPARED = 2000  # over all sheets, of which each counts as ten at least
_MOST_CHOICES = 30


def load(files: Sequence[File], options: ReadOptions) -> Table:
    """Only the options `sheet`, `tally_sheet` and `encoding` matter here."""
    if not files:
        raise InputError(msg("No file was given. Choose a defect log or a table of counts."))
    return combine([_load(file, options) for file in files])


def load_sheets(file: File, options: ReadOptions) -> dict[str, Table]:
    """Each visible sheet that has rows, by its name. Any other file is one table, and so is a sheet that is named."""
    if options.sheet is not None or not is_workbook(file):
        return {options.sheet or "": _load(file, options)}
    limits.check_file_size(file.name, len(file.content))
    return _visible_tables(file, read_sheets(file))


def _load(file: File, options: ReadOptions) -> Table:
    limits.check_file_size(file.name, len(file.content))
    if is_workbook(file):
        sheets = read_sheets(file)
        table = _from_workbook(file, sheets, options.sheet)
        tally = _table_in(file, sheets, options.tally_sheet) if options.tally_sheet in sheets else None
        return replace(table, parts=(replace(table.parts[0], tally=tally),))
    text, encoding = decode(file, options.encoding)
    if not text or text.isspace():
        raise InputError(msg("{name} is empty. Export it again with the defects in it.", name=file.name))
    if json_records.is_json(text):
        reports.refuse_other_formats(file.name, text[:50_000])
        return json_records.read_json(file.name, text)
    json_records.refuse_if_wrapped(file.name, text)
    if markup.is_markup(text):
        root = xml_records.root_of(file.name, text)
        if root in xml_records.RECORDS:
            return xml_records.read_xml(file.name, text)
        reports.refuse_other_formats(file.name, text[text.find(f"<{root}") :][:60])
        if root in junit.ROOTS:
            return junit.read_report(file.name, text)
        return from_cells(markup.split(file.name, text), Part(file.name, 0, msg("a table in HTML or XML")))
    grid, separator = delimited.split(file.name, text)
    marks = _SEPARATORS.get(separator, separator)
    description = msg("text in {encoding}, separated by {marks}", encoding=encoding, marks=marks)
    part = Part(file.name, 0, description, separator)
    table = from_cells(grid, part) if isinstance(grid, Cells) else from_frame(grid, part)
    if "\ufffd" in text:
        note = msg(
            "Some characters in {name} are not {encoding}, and show as “\ufffd”. You can choose another encoding.",
            name=file.name,
            encoding=encoding,
        )
        return replace(table, notes=(*table.notes, note))
    return table


def _from_workbook(file: File, sheets: Mapping[str, Sheet], sheet: str | None) -> Table:
    names = tuple(sheets)
    if sheet is None or not names:
        return _best_sheet(file, _visible_tables(file, sheets))
    alike = [name for name in names if vocabulary.words(name) == vocabulary.words(str(sheet))]
    if sheet not in names and not alike:
        raise _ask_sheet(file, names, missing=sheet)
    return _table_in(file, sheets, sheet if sheet in names else alike[0])


def _table_in(file: File, sheets: Mapping[str, Sheet], name: str) -> Table:
    description = msg("sheet “{sheet}”", sheet=name)
    return from_cells(sheets[name].cells, Part(file.name, 0, description, sheets=tuple(sheets), sheet=name))


def _visible_tables(file: File, sheets: Mapping[str, Sheet]) -> dict[str, Table]:
    shown = [name for name in sheets if sheets[name].visible] or list(sheets)
    filled = [name for name in shown if sheets[name].cells.height]
    tables: dict[str, Table] = {}
    for name in filled:
        if sum(max(10, len(table.columns)) for table in tables.values()) > _COLUMNS_COMPARED:
            raise _ask_sheet(file, filled)
        if len(table := _table_in(file, sheets, name)):
            tables[name] = table
    if not tables:
        raise InputError(msg("{name} is empty. Export it again with the defects in it.", name=file.name))
    return tables


def _best_sheet(file: File, tables: dict[str, Table]) -> Table:
    """If none can be read, the likeliest is returned all the same, and reading it names the cause."""
    scores = {name: sheet_score(table) if len(tables) > 1 else 1 for name, table in tables.items()}
    best = [name for name in tables if scores[name] == max(scores.values())]
    if len(best) > 1:
        best = [name for name in best if leads_somewhere(tables[name], ReadOptions())] or best[:1]
    if len(best) > 1:
        raise _ask_sheet(file, best)
    table = tables[best[0]]
    if any(scores[name] >= min(scores[best[0]], 1) for name in tables if name != best[0]):
        note = msg("The sheet “{sheet}” was read. The workbook has other tables, which you can choose.", sheet=best[0])
        return replace(table, notes=(*table.notes, note))
    return table


def sheet_score(table: Table) -> float:
    """How likely a sheet is the one to read.

    A log outranks the tallies made from it, and those outrank covers and lists of choices.
    """
    try:
        layout = find_layout(table, ReadOptions())
    except InputError as error:
        if _lists_defects(table):  # an error on what this log lacks helps more than a question about another sheet
            return 1.5
        return 1 if isinstance(error, AmbiguityError) else 0
    if layout.form != "log":
        return 1 if _is_guessed(layout) else 2
    return {Role.FOUND.value: 3, "date": 2}.get(vocabulary.meaning(layout.columns[Role.FOUND]), 1)


def _lists_defects(table: Table) -> bool:
    """Whether its columns are those of a log of defects, though it cannot be read as one."""
    named = {vocabulary.meaning(column): column for column in table.columns}
    about_defects = Role.SEVERITY in named or vocabulary.names_defects(named.get(Role.ID, ""))
    has_roles = len(named.keys() & {Role.ID, Role.TITLE, Role.STATUS, Role.SEVERITY}) >= 3
    return about_defects and has_roles and not results_column(Columns(table, ReadOptions()))


def _is_guessed(layout: Layout) -> bool:
    """Whether no name says what the table's numbers are."""
    column = layout.columns.get(Role.COUNT) or layout.columns[Role.TIME]
    return not (vocabulary.is_known(column) or vocabulary.names_defects(column) or vocabulary.says_cumulative(column))


def _ask_sheet(file: File, sheets: Sequence[str], missing: str | None = None) -> AmbiguityError:
    shown = sheets[:_MOST_CHOICES]
    if missing is None:
        question = msg(
            "Several sheets of {name} could hold the defects: {sheets}. Which is it?", name=file.name, sheets=shown
        )
    else:
        question = msg(
            "{name} has no sheet “{sheet}”. Choose from {sheets}.", name=file.name, sheet=missing, sheets=shown
        )
    return AmbiguityError(question, [Choice(msg("Sheet “{sheet}”", sheet=name), {"sheet": name}) for name in shown])
