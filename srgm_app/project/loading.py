"""Files that are loaded together: the log, and beside it the test cases and the release dates."""

from dataclasses import replace

from srgm_app.project.source import AddedFile, Source
from srgm_core.messages import msg
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sorting import sort_files


def sorted_source(files: tuple[File, ...], options: ReadOptions, before: Source | None = None) -> Source:
    """With `before`, as a newer export of that, which keeps whatever the files do not replace."""
    found = sort_files(files, options)
    source = Source(found.log, options, release_dates=found.release_dates)
    if before:
        source = replace(source, added=before.added, cases=before.cases)
    if len(found.cases) > 1:  # one of them alone could show all cases as run
        note = msg(
            "Several files hold test cases, so none is used: {names}. Put them in one file or workbook.",
            names=[file.name for file in found.cases],
        )
        return replace(source, cases=None, sorting_notes=(note,))
    if not found.cases:
        return source
    (file,) = found.cases
    answers = source.cases.options if source.cases and source.cases.file.name == file.name else ReadOptions()
    note = msg("The test cases come from {name}.", name=file.name)
    return replace(source, cases=AddedFile(file, answers), sorting_notes=(note,))
