"""Files that are loaded together: the log, and beside it the test cases and the release dates."""

from collections.abc import Sequence
from dataclasses import replace

from srgm_app.project.source import AddedFile, Source
from srgm_core.messages import msg
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sorting import sort_files


def sorted_source(files: tuple[File, ...], options: ReadOptions, before: Source | None = None) -> Source:
    """With `before`, the files are a newer export of that source, and whatever they do not replace is kept."""
    by_kind = sort_files(files, options)
    source = Source(by_kind.log, options, release_dates=by_kind.release_dates)
    if before:
        source = replace(source, added=before.added, cases=before.cases)
    if len(by_kind.cases) > 1:  # one of them alone could show all cases as run
        note = msg(
            "Several files hold test cases, so none is used: {names}. Put them in one file or workbook.",
            names=[file.name for file in by_kind.cases],
        )
        return replace(source, cases=None, sorting_notes=(note,))
    if not by_kind.cases:
        return source
    (file,) = by_kind.cases
    answers = source.cases.options if source.cases and source.cases.file.name == file.name else ReadOptions()
    note = msg("The test cases come from {name}.", name=with_sheets(file.name, by_kind.case_sheets))
    return replace(source, cases=AddedFile(file, answers), sorting_notes=(note,))


def with_sheets(name: object, sheets: Sequence[str]) -> object:
    if not sheets:
        return name
    return msg("{name} ({sheets})", name=name, sheets=[msg("sheet “{sheet}”", sheet=sheet) for sheet in sheets])
