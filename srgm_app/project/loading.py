"""Files that are loaded together: the log, and beside it the test cases, the release dates and the sizes."""

from collections.abc import Sequence
from dataclasses import replace

from srgm_app.project.source import AddedFile, Source
from srgm_core.messages import msg
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sorting import sort_files, tally_sheet_in


def sorted_source(files: tuple[File, ...], options: ReadOptions, before: Source | None = None) -> Source:
    """With `before`, the files are a newer export of that source, and whatever they do not replace is kept."""
    by_kind = sort_files(files, options)
    source = Source(by_kind.log, options, release_dates=by_kind.release_dates, sizes=by_kind.sizes)
    if before:
        source = replace(source, added=before.added, cases=before.cases)
    answers = {one.file.name: one.options for one in source.cases if one.options.sheet in (None, *by_kind.case_sheets)}
    cases = {file: answers.get(file.name, ReadOptions()) for file in by_kind.cases}
    log = source.files[0]
    for one in source.cases:  # a tally that was in the log's own workbook is now in the newer one
        if before and one.file in before.files and tally_sheet_in(log, one.options):
            cases[log] = one.options
    options = replace(options, tally_sheet=tally_sheet_in(log, cases[log]) if log in cases else None)
    if not cases:
        return replace(source, options=options)
    sheets = [options.tally_sheet] if options.tally_sheet else by_kind.case_sheets
    note = msg("The test cases come from {name}.", name=with_sheets([file.name for file in cases], sheets))
    return replace(source, options=options, cases=tuple(map(AddedFile, cases, cases.values())), sorting_notes=(note,))


def with_sheets(name: object, sheets: Sequence[str]) -> object:
    if not sheets:
        return name
    return msg("{name} ({sheets})", name=name, sheets=[msg("sheet “{sheet}”", sheet=sheet) for sheet in sheets])
