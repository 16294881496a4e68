"""From the command's arguments to a project."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import click

from srgm_app.cli.output import legible, printable
from srgm_app.cli.reading_flags import read_options
from srgm_app.cli.setting_flags import set_cases, set_costs, set_criteria, set_releases
from srgm_app.project import Project
from srgm_app.project.loading import sorted_source
from srgm_app.project.project_file import is_project, restore
from srgm_app.project.releases import choose_release
from srgm_app.project.state import MIN_FAULTS_TO_LOAD
from srgm_app.project.typed import typed_model_of
from srgm_app.results.data import newer_export
from srgm_app.updating import load_newer
from srgm_core.messages import InputError, msg
from srgm_core.reading.options import File
from srgm_core.reading.reader import open_file
from srgm_core.reading.versions import matching

_PATH_FLAGS = ("files", "newer", "earlier", "release_dates", "cases")
_TODAY = ("end", "end_time")  # these belong to the newest export


def open_project(
    flags: dict[str, Any], *, files: list[File] | None = None, fewest: int = MIN_FAULTS_TO_LOAD
) -> Project:
    """A log or a saved project, with whatever the flags change."""
    flags = {name: value if name in _PATH_FLAGS else _as_text(value) for name, value in flags.items()}
    files = files or [read_file(path) for path in flags["files"]]
    newer = tuple(map(read_file, flags["newer"]))
    flags |= {name: [read_file(path) for path in flags.get(name, ())] for name in ("earlier", "cases")}
    if flags.get("release_dates"):
        flags["release_dates"] = read_file(flags["release_dates"])
    # Results that are named beside the log count too, while those that a project brings along give way.
    flags["keeps_cases"] = not any(map(is_project, files))
    if not any(map(is_project, files)):
        options = replace(read_options(flags), end=None, end_time=None) if newer else read_options(flags)
        project = Project(sorted_source(tuple(files), options), fewest=fewest)
    elif len(files) > 1:
        raise InputError(msg("A project is opened alone. Give a later export with --newer."))
    else:
        project = restore(files[0])
    if newer:
        _move_on(project, newer, flags)
        flags["keeps_cases"] |= any(one.file in newer for one in project.source.cases)
        flags["cases"] = [file for file in flags["cases"] if file not in files]  # the newer workbook has those
    _read_again(project, flags)
    if (flags["start"] or flags["end"]) and not project.data.calendar:
        raise InputError(msg("These data have no dates. Use --set start_time=NUMBER or --set end_time=NUMBER."))
    notes = [*project.source.sorting_notes, *(newer_export.not_newer(project) if newer else [])]
    if typed_model_of(project) and "output" not in flags:
        notes.append(msg("The project's typed model is not used here. See srgm curve and srgm report."))
    set_costs(project, flags)
    notes += set_releases(project, flags)
    set_cases(project, flags)
    notes += set_criteria(project, flags)
    for note in notes:
        click.echo(printable(note), err=True)
    return project


def _move_on(project: Project, newer: tuple[File, ...], flags: dict[str, Any]) -> None:
    """Load the newer export. The flags apply to the export before too, so that only the data differ between the two."""
    if not _names_another_release(project, flags):
        _read_again(project, flags, but=_TODAY)
        for step in (set_costs, set_releases, set_cases, set_criteria):
            with suppress(InputError):  # a flag may suit only the newer export, which is where it is checked
                step(project, flags)
    wanted = read_options(flags)
    load_newer(project, newer, wanted.end, wanted.end_time)


def _names_another_release(project: Project, flags: dict[str, Any]) -> bool:
    reading = project.reading
    name = read_options(flags).release
    known = list(reading.versions.found) if reading.versions else []
    return bool(name and (matching(name, known) or name) != reading.release)


def _read_again(project: Project, flags: dict[str, Any], but: tuple[str, ...] = ()) -> None:
    """Read the files with the options that the flags change. Raises `InputError` if they cannot be read that way."""
    if _names_another_release(project, flags):
        choose_release(project, read_options(flags).release)
    before = project.editing.options
    wanted = read_options(flags, before)
    if wanted.release:  # that release is already chosen, however the flag spells it
        wanted = replace(wanted, release=before.release)
    changes = {name: value for name, value in vars(wanted).items() if value != getattr(before, name)}
    if changes := {name: value for name, value in changes.items() if name not in but}:
        project.change(**changes)
    if project.draft:
        raise project.draft.problem


def input_paths(flags: dict[str, Any]) -> list[str]:
    """Every file that the flags name for reading."""
    given = [flags[name] for name in _PATH_FLAGS if flags.get(name)]
    return [path for paths in given for path in ([paths] if isinstance(paths, str) else paths)]


def read_file(path: str) -> File:
    """The file, under a name that a report or a project can hold. Raises `InputError`."""
    file = open_file(path)
    return replace(file, name=legible(file.name))


def _as_text(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_as_text, value))
    return legible(value) if isinstance(value, str) else value
