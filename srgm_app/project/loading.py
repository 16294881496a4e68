"""Files that are loaded together: the log, and beside it the test cases, the release dates and the sizes."""

from collections.abc import Sequence
from dataclasses import replace

from srgm_app.project.source import AddedFile, Source
from srgm_core.messages import msg
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sorting import sort_files


def sorted_source(files: tuple[File, ...], options: ReadOptions, before: Source | None = None) -> Source:
    """With `before`, the files are a newer export of that source, and whatever they do not replace is kept."""
    by_kind = sort_files(files, options)
    source = Source(by_kind.log, options, release_dates=by_kind.release_dates, sizes=by_kind.sizes)
    if before:
        source = replace(source, added=before.added, cases=before.cases)
    if not by_kind.cases:
        return source
    answers = {one.file.name: one.options for one in source.cases}
    cases = tuple(AddedFile(file, answers.get(file.name, ReadOptions())) for file in by_kind.cases)
    names = [file.name for file in by_kind.cases]
    note = msg("The test cases come from {name}.", name=with_sheets(names, by_kind.case_sheets))
    return replace(source, cases=cases, sorting_notes=(note,))


def with_sheets(name: object, sheets: Sequence[str]) -> object:
    if not sheets:
        return name
    return msg("{name} ({sheets})", name=name, sheets=[msg("sheet “{sheet}”", sheet=sheet) for sheet in sheets])
