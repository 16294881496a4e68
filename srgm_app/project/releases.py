"""Choosing a release, and adding what is known about the others."""

from dataclasses import replace

from srgm_app.project.arguments import releases_of
from srgm_app.project.source import AddedFile
from srgm_app.project.state import Project
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.readiness.lineage import other_releases
from srgm_core.reading.account import Reason
from srgm_core.reading.meanings.guesses import Topic
from srgm_core.reading.options import File, ReadOptions


def choose_release(project: Project, name: str | None) -> None:
    """Drops any filter on the version column, and the answers that were given about the release chosen before."""
    reading = project.reading
    filters = project.editing.options.filters
    if name:
        column = reading.versions.column if reading.versions else None
        filters = {key: values for key, values in filters.items() if reading.table.column_named(key) != column}
    end = None if is_replay(project) else project.editing.options.end
    options = project.editing.options
    about_release = (Topic.NO_RELEASE, Topic.SIMILAR_RELEASE, Topic.OTHER_SPRINT, Topic.BEFORE_START)
    confirmed = tuple(entry for entry in options.confirmed if not entry.startswith(about_release))
    also_count = tuple(topic for topic in options.also_count if topic not in about_release)
    project.change(release=name, filters=filters, start=None, end=end, confirmed=confirmed, also_count=also_count)


def is_replay(project: Project) -> bool:
    """Whether today was set back to the release day."""
    own = releases_of(project).own
    options = project.source.options
    if own.released_at is None or Reason.LATE not in project.reading.account.left_out:
        return False
    if own.day:
        ends_at_release = options.end == own.day
    else:
        ends_at_release = options.end_time == own.released_at + (options.start_time or 0)
    return ends_at_release or own.released_at == project.data.end


def set_release_dates(project: Project, file: File) -> list[Message]:
    """Take the dates in a table, and give notes on the rows not used. Raises `InputError`."""
    return project.take_release_dates(file, [other.name for other in releases_of(project).others])


def as_earlier_release(project: Project, file: File) -> AddedFile:
    """Another release's file is read on the same kind of clock as the log."""
    own = project.source.options
    clock = ("working_days", "weekend", "holidays", "country", "year_end_break", "unit")
    return AddedFile(file, ReadOptions(**{name: getattr(own, name) for name in clock}))


def add_release(project: Project, added: AddedFile) -> None:
    """Raises `InputError` if it cannot be read, or not be set beside this history."""
    reading = project.reading
    name = added.release_name
    added.reading.data.unit.in_units_of(project.data.unit)  # raises if the two units cannot be converted
    if name == reading.release or name in other_releases(reading, {}):
        raise InputError(msg("The log already has a release “{name}”. Rename the file to add it.", name=name))
    if any(other.release_name == name and other.file.name != added.file.name for other in project.source.added):
        raise named_alike(name)
    if not other_releases(replace(reading, release=None), {name: added.reading}):
        raise InputError(msg("{name} has no defect up to today. Add an earlier release.", name=added.file.name))
    remove_release(project, added.file.name)
    project.source = replace(project.source, added=(*project.source.added, added))


def remove_release(project: Project, file_name: str) -> None:
    kept = tuple(other for other in project.source.added if other.file.name != file_name)
    project.source = replace(project.source, added=kept)


def named_alike(name: str) -> InputError:
    return InputError(msg("Two files would both be the release “{name}”. Rename one of them.", name=name))
