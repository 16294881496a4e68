"""Setting the exit criteria, and the test cases that they may need."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from srgm_app.project.arguments import candidate_of, cases_of, defaults_of
from srgm_app.project.source import AddedFile
from srgm_app.project.state import Project
from srgm_app.project.terms import given
from srgm_core.messages import InputError
from srgm_core.planning.defaults import first_month
from srgm_core.planning.readiness.criteria import CRITERIA
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.sorting import tally_sheet_in


def available_criteria(project: Project) -> list[str]:
    """The criteria that this log can be judged on."""
    candidate = candidate_of(project)
    return [name for name, criterion in CRITERIA.items() if criterion.can_judge(candidate)]


def set_criterion(project: Project, name: str, limit: float | None) -> None:
    """None drops the criterion. For one that has no limit, give True or False."""
    settings = project.settings.criteria
    if CRITERIA[name].bounds:
        setattr(settings, name, limit)
    is_on = limit is not None and limit is not False
    ticked = {*settings.ticked, name} if is_on else set(settings.ticked) - {name}
    settings.ticked = [other for other in CRITERIA if other in ticked]
    # A default length is fixed once a criterion needs it, so that it does not drift as the history grows.
    if settings.needs_length("after"):
        settings.period = given(settings.period, defaults_of(project).period)
    if settings.needs_length("mission"):
        settings.mission = given(settings.mission, defaults_of(project).mission)


def set_like_earlier(project: Project, on: bool) -> None:
    settings = project.settings.criteria
    settings.like_earlier = on
    if on:
        settings.period = suggested_period(project)


def suggested_period(project: Project) -> float:
    """The time after release that the suggested limit on new defects is for."""
    return given(project.settings.criteria.period, first_month(project.data))


def use_cases(project: Project, files: Sequence[AddedFile]) -> None:
    """Use these files of test cases in place of any others. Raises `InputError`, and then nothing is changed."""
    if files:
        cases_of(project, tuple(files))
    project.source = replace(project.source, cases=tuple(files))
    sheet = next((tally_sheet_in(one.file, one.options) for one in files if one.file in project.source.files), None)
    if sheet != project.source.options.tally_sheet and not project.draft:
        project.change(tally_sheet=sheet)


def add_cases(project: Project, *files: File, **answers: Any) -> None:
    """Lists of results count together. A new file replaces one of the same name, and any tally. Raises `InputError`."""
    names = {file.name for file in files}
    kept = [one for one in project.source.cases if one.file.name not in names and not _is_tally(project, one)]
    is_newer = any(one.file.name in names and one.file not in files for one in project.source.cases)
    failed = candidate_of(project).failed_tests if is_newer else ()
    use_cases(project, [*kept, *(AddedFile(file, ReadOptions(**answers)) for file in files)])
    if failed:  # one that the newer file lacks becomes a question
        project.change(open_before=tuple(dict.fromkeys((*project.source.options.open_before, *failed))))


def _is_tally(project: Project, added: AddedFile) -> bool:
    try:
        cases = cases_of(project, (added,))
    except InputError:
        return False
    return cases is not None and cases.results is None


def remove_cases(project: Project, name: str) -> None:
    kept = tuple(one for one in project.source.cases if one.file.name != name)
    project.source = replace(project.source, cases=kept)
