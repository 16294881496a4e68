"""Loading a newer export into a project, under the same choices."""

from dataclasses import asdict, replace
from datetime import date

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of, results_of
from srgm_app.project.loading import sorted_source
from srgm_app.project.source import AddedFile, Source
from srgm_app.results.data.newer_export import snapshot_of
from srgm_core.reading.account import value_counts
from srgm_core.reading.options import File


def load_newer(
    project: Project, files: tuple[File, ...], end: date | None = None, end_time: float | None = None
) -> None:
    """Read these files as the present ones were read, except that today moves on."""
    earlier = snapshot_of(project)
    project.settings.release.held_defaults = asdict(defaults_of(project))
    options = replace(
        project.source.options,
        end=end,
        end_time=end_time,
        values_seen=_values_seen(project),
        **candidate_of(project).carried_over,
    )
    source = with_unfinished(sorted_source(files, options, project.source), project)
    project.offer(replace(source, earlier=earlier))


def with_unfinished(source: Source, before: Project) -> Source:
    """The report of a run that broke off stays among the results, so that only a complete run lifts its hold."""
    kept = [one for one in unfinished_reports(before) if one not in source.cases]
    return replace(source, cases=(*kept, *source.cases))


def unfinished_reports(project: Project) -> list[AddedFile]:
    names = dict(results.unfinished) if (results := results_of(project)) else {}
    return [one for one in project.source.cases if one.file.name in names]


def _values_seen(project: Project) -> tuple[str, ...]:
    """A list such as `open_values` speaks only for the values that the log had when it was chosen."""
    options = project.source.options
    lists = (options.types, options.rejections, options.open_values, options.severe_values)
    if options.values_seen or all(values is None for values in lists):
        return options.values_seen
    columns = {meaning.column for meaning in project.reading.meanings}
    table = project.reading.table
    return tuple(sorted({"", *(value for column in columns for value in value_counts(table, column))}))
